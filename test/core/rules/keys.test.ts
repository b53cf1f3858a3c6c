// Which field a key names, and which keys of an object count.
import {
  Decoder,
  defineClass,
  Json,
  JsonClass,
  marshalToString,
  t,
  unmarshal,
  unmarshalInto,
  unmarshalTrusted,
} from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test, vi } from 'vitest';
import { box, collect, everyCut, failure, make, rejection, thrown } from '../../support/helpers.js';
import { CLASS_READERS, READERS } from '../../support/routes.js';

const THROWING = t.codec({ wire: String, encode: String, decode: BigInt });

class Inner {
  @Json() x = 0;
  @Json() y = 0;
}
class Thing {
  @Json({ aliases: ['q'] }) p = 'default';
  @Json({ type: t.nullable(Inner) }) a? = new Inner();
  @Json({ type: THROWING }) big?: bigint;
  @Json({ type: t.record(Number) }) record?: object;
  @Json({ type: t.map(t.int, THROWING) }) map?: object;
  @Json({ type: box(Number, { name: 'z' }), inline: true }) holder?: object;
}

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  test.each([
    ['{"p":"1","P":"2"}', { p: '1' }],
    ['{"P":"2","p":"1"}', { p: '1' }],
    ['{"P":"2","q":"1"}', { p: '1' }],
    ['{"P":"1","Q":"2"}', { p: '2' }],
    ['{"P":5,"p":"1"}', { p: '1' }],
    ['{"P":"2","p":null}', {}],
    ['{"\\u0050":"2","\\u0070":"1","P":"3"}', { p: '1' }],
    ['{"p":"1","p":null}', {}],
    ['{"p":5,"a":{"y":1},"p":"1"}', { p: '1', a: make(Inner, { y: 1 }) }],
    ['{"a":null,"a":{"x":2}}', { a: make(Inner, { x: 2 }) }],
    ['{"a":{"y":1},"a":{"x":2}}', { a: make(Inner, { x: 2 }) }],
    ['{"a":{"x":"bad"},"a":null}', { a: null }],
    ['{"big":"bad","big":"1"}', { big: 1n }],
    ['{"record":{"k":"bad","j":2,"k":1}}', { record: { k: 1, j: 2 } }],
    ['{"map":{"1":"bad","1":"2"}}', { map: new Map([[1, 2n]]) }],
    ['{"z":1,"z":null}', {}],
  ])('reads %s', async (json, values) => {
    expect(await read(json, Thing)).toStrictEqual(make(Thing, values));
  });

  test.each(['{"p":"1","P":"2"}', '{"P":"2","p":"1"}'])('in %s, P is an unknown key', async (json) => {
    const { issues } = await failure(() => read(json, Thing, { disallowUnknownFields: true }));
    expect(issues).toMatchObject([{ path: expect.stringMatching(/\.P$/), received: 'unknown key' }]);
  });

  test('a replaced value that is full of problems hides no other', async () => {
    const json = `{"v":[${Array(200).fill('"x"')}],"w":"bad","v":[]}`;
    const Pair = defineClass(class {}, { v: { type: [Number] }, w: { type: Number } });
    expect((await failure(() => read(json, Pair))).issues).toMatchObject([{ path: expect.stringMatching(/\.w$/) }]);
  });
});

test('a key that does not count reaches no setter, and no constructor runs twice', () => {
  const [made, set] = [vi.fn(), vi.fn()];
  class Watched {
    constructor() {
      made();
    }
    @Json({ type: String }) set role(value) {
      set(value);
    }
  }
  for (const read of [unmarshal, unmarshalTrusted]) read('{"ROLE":"admin","role":"user","Role":"root"}', Watched);
  expect([made.mock.calls.length, set.mock.calls]).toEqual([2, [['user'], ['user']]]);
});

describe('the tag of a union', () => {
  class A {
    @Json({ type: THROWING }) n?: bigint;
  }
  class B {
    @Json({ type: String }) n?: string;
  }
  const Either = t.union('type', { a: A, b: B });

  describe.each(Object.entries(READERS))('in %s', (_, read) => {
    test.each([
      '{"type":"a","type":"b","n":"x"}',
      '{"type":"a","n":"x","type":"b"}',
      '{"n":"x","type":"c","type":"b"}',
      '{"TYPE":"a","n":"x","type":"b"}',
      '{"type":"b","n":"x","TYPE":"a"}',
      '{"Type":"a","n":"x","TYPE":"b"}',
    ])('%s', async (json) => {
      expect(await read(json, Either)).toStrictEqual(make(B, { n: 'x' }));
    });

    test('a last tag of null is none', async () => {
      expect((await failure(() => read('{"type":"a","type":null}', Either))).issues).toMatchObject([
        { received: 'null' },
      ]);
    });
  });

  test('that changes at each of 300 levels makes each instance at most twice', () => {
    const made = vi.fn();
    const member = () =>
      defineClass(class {}, { inner: { type: () => Tree } }, { create: (Type) => made() ?? new Type() });
    const [First, Last] = [member(), member()];
    const Tree = t.union('type', { first: First, last: Last });
    const tree = unmarshal(`${'{"type":"first","inner":'.repeat(300)}null${',"type":"last"}'.repeat(300)}`, Tree);
    expect([tree.constructor, tree.inner.inner.constructor]).toEqual([Last, Last]);
    expect(made.mock.calls.length).toBeLessThanOrEqual(602);
  });
});

describe('a key of an inlined record', () => {
  const withRest = (role) =>
    defineClass(class {}, { role: { type: String, ...role }, rest: { type: t.record(t.any), inline: true } });

  test.each([
    [{ groups: ['admin'] }, 'user'],
    [{ readOnly: true }, 'user'],
    [{ writeOnly: true }, 'user'],
    [{ since: 2 }, 'user'],
    [{ name: 'rank', aliases: ['role'], groups: ['admin'] }, 'user'],
    [{}, undefined],
    [{ omitEmpty: true }, ''],
  ])('that could be read into a field with %j is refused', (options, role) => {
    for (const rest of [{ ROLE: 'admin' }, new Map([['Role', 'admin']])]) {
      expect(thrown(() => marshalToString(make(withRest(options), { role, rest })))).toMatchObject({
        code: 'UNSUPPORTED_VALUE',
        message: expect.stringContaining('another letter case'),
      });
    }
  });

  test.each(Object.entries(CLASS_READERS))('is never one that cannot be written, after %s', async (_, read) => {
    const again = async (json, role, options?) => marshalToString(await read(json, withRest(role), options));
    expect(await again('{"role":null,"ROLE":"x"}', {})).toBe('{}');
    expect(await again('{"role":"","ROLE":"x"}', { omitEmpty: true })).toBe('{}');
    expect(await again('{"ROLE":"x"}', { groups: ['admin'] }, { caseSensitive: true })).toBe('{}');
    expect(await again('{"ROLE":"x"}', {}, { caseSensitive: true })).toBe('{"ROLE":"x"}');
  });

  test("and so is such a property under fields: 'all'", () => {
    @JsonClass({ fields: 'all' })
    class Open {
      @Json({ groups: ['admin'] }) role = 'user';
    }
    expect(thrown(() => marshalToString(make(Open, { ROLE: 'admin' }))).path).toBe('$.ROLE');
  });

  test.each(Object.entries(CLASS_READERS))('that has lost to an exact key comes back, in %s', async (_, read) => {
    expect(marshalToString(await read('{"ROLE":"x","role":"y"}', withRest({})))).toBe('{"role":"y","ROLE":"x"}');
    expect((await read('{"ROLE":"x","role":"y"}', withRest({ writeOnly: true }))).rest).toBeUndefined();
  });
});

describe.each([
  ['Decoder', Decoder],
  ['rjson.Decoder', rjson.Decoder],
])("%s's items", (_, Reader) => {
  test.each([
    '{"DATA":[1],"data":[2]}',
    '{"data":[2],"DATA":[1]}',
    '{"Data":[1],"x":{"data":[1]},"DATA":[2]}',
    '{"data":null,"data":[2]}',
  ])('takes the key that counts in %s', async (json) => {
    for (const chunks of everyCut(json)) expect(await collect(new Reader(chunks).items(Number, ['data']))).toEqual([2]);
  });

  test('streams a large array under another case, and refuses a rival that comes too late', async () => {
    const json = `{"DATA":["${'x'.repeat(2 ** 20)}"],"data":[]}`;
    const items = new Reader(json).items(String, ['data']);
    expect((await items.next()).value).toHaveLength(2 ** 20);
    expect(await rejection(items.next())).toMatchObject({ path: '$.data', issues: [{ received: 'duplicate key' }] });
  });

  test.each([
    ['{"page":{"data":null,"n":[1]},"z":{}}', '$.page.data'],
    ['{"page":{"n":1},"z":2}', '$.page.data'],
    ['{"page":7}', '$.page'],
    ['{"page":{"data":[],"data":[1]}}', '$.page.data'],
    ['"text"', '$'],
  ])('goes on with the next document after %s', async (first, path) => {
    const json = `${first}\n{"page":{"data":[3]}}\n${first} 4`;
    for (const chunks of [json, [...json]]) {
      const decoder = new Reader(chunks);
      const next = () => collect(decoder.items(Number, ['page', 'data']));
      expect(await rejection(next())).toMatchObject({ code: 'TYPE_MISMATCH', path });
      expect(await next()).toEqual([3]);
      expect((await rejection(next())).path).toBe(path);
      expect([await decoder.more(), await decoder.decode()]).toEqual([true, 4]);
    }
  });

  test.each([
    ['{"x":1,"x":2,"data":[]}', '$.x'],
    ['{"x":1,"data":[],"x":2}', '$.x'],
    ['{"DATA":[],"data":[]}', '$.data'],
    ['{"data":[],"DATA":[]}', '$.DATA'],
    ['{"y":{"x":1,"x":2},"z":{"x":1,"x":2},"data":[]}', '$.y.x'],
    ['{"data":[],"y":{"x":1,"x":2}}', '$.y.x'],
  ])('under rejectDuplicateKeys, refuses %s and goes on', async (first, path) => {
    const json = `${first}\n{"x":1,"data":[3]}`;
    for (const chunks of [json, [...json]]) {
      const decoder = new Reader(chunks, { rejectDuplicateKeys: true });
      const next = () => collect(decoder.items(Number, ['data']));
      expect(await rejection(next())).toMatchObject({ path, issues: [{ received: 'duplicate key' }] });
      expect(await next()).toEqual([3]);
    }
  });

  test('holds no more than maxBytes of keys to find duplicates', async () => {
    const json = `{${Array.from({ length: 50 }, (_, index) => `"key${index}":1`)},"data":[1]}`;
    const read = (options) => collect(new Reader(json, { maxBytes: 100, ...options }).items(Number, ['data']));
    expect(await read({})).toEqual([1]);
    expect((await rejection(read({ strict: true }))).name).toBe('LimitError');
  });
});

test('the last duplicate alone is merged into a record or a Map', () => {
  const json = '{"a":{"x":1},"a":null,"a":{"y":2}}';
  expect(unmarshalInto(json, { a: { z: 3 } })).toEqual({ a: { z: 3, y: 2 } });
  expect(unmarshalInto(json, new Map([['a', { z: 3 }]])).get('a')).toEqual({ z: 3, y: 2 });
});
