import { inspect } from 'node:util';
import {
  DefinitionError,
  defineClass,
  fieldTable,
  fromPlain,
  Json,
  JsonClass,
  jsonSchema,
  marshalIndentToString,
  marshalToString,
  t,
  toPlain,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import 'classwire/class-transformer';
import { readFileSync } from 'node:fs';
import { Expose, Transform } from 'class-transformer';
import { describe, expect, test } from 'vitest';
import { failure, issues, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, TEXT_READERS, WRITERS } from '../../support/routes.js';

class Pod {
  @Json({ path: ['meta', 'id'], type: Number, aliases: ['uid'] }) id = 0;
  @Json({ type: String }) kind = 'Pod';
  @Json({ path: ['meta', 'labels', 'app'], type: String }) app: string | undefined = undefined;
}

class Strict {
  @Json({ path: ['meta', 'id'], type: Number, required: true }) id: number;
  @Json({ path: ['meta', 'labels', 'app'], type: String, required: true }) app: string;
}

const problem = (fields) => {
  const error = thrown(() => marshalToString(new (defineClass(class Wrong {}, fields))()));
  expect(error).toBeInstanceOf(DefinitionError);
  return error.message;
};

describe('writing', () => {
  test.each(Object.entries(WRITERS))('%s groups fields, and leaves an empty outer object out', async (_, write) => {
    expect(await write(make(Pod, { app: 'a' }))).toBe('{"meta":{"id":0,"labels":{"app":"a"}},"kind":"Pod"}');
    expect(await write(new Pod())).toBe('{"meta":{"id":0},"kind":"Pod"}');
    expect(await write(make(Pod, { id: undefined }))).toBe('{"kind":"Pod"}');
    expect(await write({ id: 3, meta: { id: 4 } }, { type: Pod })).toBe('{"meta":{"id":3}}');
  });

  test('a long document and its layout are those of JSON.stringify', () => {
    const apps = Array.from({ length: 3000 }, (_, index) => (index % 3 ? `é"${index}`.repeat(5) : undefined));
    const pods = apps.map((app) => make(Pod, { id: undefined, app }));
    const plain = apps.map((app) => ({ meta: app && { labels: { app } }, kind: 'Pod' }));
    expect(marshalToString(pods)).toBe(JSON.stringify(plain));
    expect(marshalIndentToString(pods, '', '  ')).toBe(JSON.stringify(plain, null, 2));
  });

  test('an error has the whole path, and the field table lists each field', () => {
    expect(thrown(() => marshalToString([make(Pod, { id: Number.NaN })])).path).toBe('$[0].meta.id');
    expect(fieldTable(Pod).map(({ key, path }) => [key, path])).toEqual([
      ['meta', ['meta', 'id']],
      ['meta', ['meta', 'labels', 'app']],
      ['kind', undefined],
    ]);
  });
});

describe.each(Object.entries(CLASS_READERS))('%s', (route, read) => {
  const found = async (body, Type, options?) =>
    (await failure(() => read(body, Type, options))).issues.map(({ path, received }) => [
      path.replace(/^\$(\.v|\[0\])/, '$'),
      received,
    ]);

  test.each([
    ['{"meta":{"labels":{"app":"a","x":1},"id":2}}', { id: 2, app: 'a' }],
    ['{"meta":{"uid":2},"id":3}', { id: 2 }],
    ['{"meta":null}', {}],
    ['{"META":{"ID":2}}', { id: 2 }],
    ['{"Meta":{"id":2},"meta":{"labels":{"app":"a"}}}', { app: 'a' }],
    ['{"meta":{"id":2},"meta":{"labels":{"app":"a"}}}', { app: 'a' }],
    ['{"meta":{"id":"x"},"meta":7,"meta":{}}', {}],
    ['{"meta":{"id":2},"meta":null}', {}],
    ['{"meta":{"id":2,"id":null,"labels":{"app":"a"},"labels":{}}}', {}],
  ])('reads %s', async (body, values) => expect(await read(body, Pod)).toStrictEqual(make(Pod, values)));

  test('reports in wire names', async () => {
    expect(await found('{"meta":{"id":"x","labels":[]}}', Pod)).toEqual([
      ['$.meta.id', 'string'],
      ['$.meta.labels', 'array'],
    ]);
    expect(await found('{}', Strict)).toEqual([
      ['$.meta.id', 'missing'],
      ['$.meta.labels.app', 'missing'],
    ]);
    expect(await found('{"meta":{"id":1}}', Strict)).toEqual([['$.meta.labels.app', 'missing']]);
    expect(await found('{"meta":null}', Strict)).toEqual([['$.meta', 'null']]);
    expect(await found('{"meta":{"id":1,"labels":3}}', Strict)).toEqual([['$.meta.labels', 'number']]);
    expect(await found('{"meta":null}', Pod, { strict: true })).toEqual([['$.meta', 'null']]);
    expect(await found('{"meta":{"x":1}}', Pod, { disallowUnknownFields: true })).toEqual([
      ['$.meta.x', 'unknown key'],
    ]);
    expect(await found('{"meta":{"id":1,"uid":1}}', Pod, { strict: true })).toEqual([['$.meta.uid', 'duplicate key']]);
    if (route in TEXT_READERS)
      expect(await found('{"meta":{},"meta":{}}', Pod, { strict: true })).toEqual([['$.meta', 'duplicate key']]);
  });

  test('names the key of a check and of a setter that fails', async () => {
    @JsonClass({ check: ({ id }) => (id < 0 ? { field: 'id', message: 'Too low.' } : undefined) })
    class Checked extends Pod {
      @Json({ path: ['meta', 'boom'], type: Number }) set boom(_) {
        throw new Error('No.');
      }
    }
    expect((await found('{"meta":{"id":-1}}', Checked))[0][0]).toBe('$.meta.id');
    expect((await failure(() => read('{"meta":{"boom":1}}', Checked))).path).toMatch(/\.meta\.boom$/);
  });

  test('keeps guards, and gives an inlined record nothing of an outer object', async () => {
    class Open {
      @Json({ path: ['meta', 'id'], type: Number, readOnly: true }) id = 1;
      @Json({ path: ['meta', 'pin'], type: Number, writeOnly: true }) pin = 1;
      @Json({ path: ['meta', 'size'], type: Number }) size = 1;
      @Json({ path: ['admin', 'role'], type: Number, groups: ['admin'] }) role = 1;
      @Json({ inline: true, type: t.record(t.any) }) rest = {};
    }
    const body = '{"meta":{"id":2,"pin":2,"x":2},"META":3,"admin":{"role":2},"y":2}';
    expect(await read(body, Open)).toStrictEqual(make(Open, { pin: 2, rest: { y: 2 } }));
    for (const secret of ['{"meta":{"pin":"hunter2"}}', '{"meta":"hunter2"}', '{"meta":{"pin":{"hunter2":1}}}'])
      expect(inspect(await failure(() => read(secret, Open)))).not.toContain('hunter2');
    expect((await failure(() => read('{"meta":{"size":"big"}}', Open))).message).toContain('"big"');
    for (const key of ['meta', 'META', 'admin'])
      expect(() => marshalToString(make(Open, { rest: { [key]: {} } }))).toThrow('has this key too');
  });
});

test('partial, coerce and a merge touch only what was sent', () => {
  expect({ ...unmarshal('{"meta":{"id":"2"}}', Pod, { partial: true, coerce: true }) }).toEqual({ id: 2 });
  expect(unmarshalInto('{"meta":{"id":2}}', make(Pod, { app: 'a' }))).toEqual(make(Pod, { id: 2, app: 'a' }));
  expect(thrown(() => unmarshal('{"meta":{"id":2},"kind":1}', Pod)).partial.id).toBe(2);
});

test('a class may contain itself under a path, and a merge goes into it', () => {
  class Link {
    @Json({ path: ['to', 'n'], type: Number }) n = 0;
    @Json({ path: ['to', 'next'], type: () => Link }) next: Link | undefined = undefined;
  }
  const link = unmarshal('{"to":{"n":1,"next":{"to":{"n":2,"next":{}}}}}', Link);
  const { next } = link;
  expect([link.n, next.n, next.next.n]).toEqual([1, 2, 0]);
  expect(unmarshalInto('{"to":{"next":{"to":{"n":3}}}}', link).next).toBe(next);
  expect(next.n).toBe(3);
  next.next = link;
  expect(thrown(() => marshalToString(link))).toMatchObject({ code: 'CYCLE', path: '$.to.next.to.next' });
  const deep = `${'{"to":{"next":'.repeat(501)}{}${'}}'.repeat(501)}`;
  expect(thrown(() => unmarshal(deep, Link)).code).toBe('MAX_DEPTH');
});

test('the real class of a target keeps its secret under a path', () => {
  const Base = defineClass(class {}, { pin: { type: Number } });
  const Sub = defineClass(class extends Base {}, { pin: { type: Number, writeOnly: true } });
  const Holder = defineClass(class {}, { held: { path: ['a', 'b'], type: Base } });
  const error = thrown(() => unmarshalInto('{"a":{"b":{"pin":"hunter2"}}}', make(Holder, { held: new Sub() })));
  expect(error.message).not.toContain('hunter2');
});

test('a check that quotes a writeOnly value under a path is withheld', () => {
  const type = t.codec({ wire: String, encode: String, decode: () => 'hashed' });
  const check = () => 'It is not hunter2.';
  const Login = defineClass(class {}, { pin: { path: ['a', 'b'], type, writeOnly: true } }, { check });
  expect(thrown(() => unmarshal('{"a":{"b":"hunter2"}}', Login)).message).not.toContain('hunter2');
});

test('fromPlain takes an instance, and gives its secret only to a field', () => {
  const Login = defineClass(class {}, { pin: { path: ['a', 'pin'], type: String, writeOnly: true } });
  expect(fromPlain(make(Login, { pin: 'x' }), Login).pin).toBe('x');
  expect(fromPlain(make(Login, { pin: 'x' }), t.record(t.record(String)))).toEqual({});
});

test('a transform gets the value at the path', () => {
  class Trimmed {
    @Json({ path: ['a', 'b'], type: String })
    @Expose({ name: 'old' })
    @Transform(({ value }) => value?.trim() ?? 'none', { toClassOnly: true })
    b: string;
  }
  expect(fromPlain({ a: { b: ' x ' } }, Trimmed).b).toBe('x');
  expect(unmarshal('{"a":{"b":" x "}}', Trimmed).b).toBe('x');
  expect(unmarshal('{}', Trimmed).b).toBe('none');
});

test('any text is a key', () => {
  const Odd = defineClass(class {}, { v: { path: ['__proto__', 'constructor', ''], type: Number } });
  const json = '{"__proto__":{"constructor":{"":1}}}';
  expect(JSON.stringify(toPlain(fromPlain(JSON.parse(json), Odd)))).toBe(json);
});

test('JSON Schema describes outer objects in place', () => {
  const labels = { type: 'object', properties: { app: { type: 'string' } }, required: ['app'] };
  expect(jsonSchema(Strict, { direction: 'output' })).toMatchObject({
    properties: {
      meta: { type: 'object', properties: { id: { type: 'number' }, labels }, required: ['id', 'labels'] },
    },
    required: ['meta'],
  });
});

test.each([
  [{ a: { path: [] } }, 'a list of one or more strings'],
  [{ a: { path: ['x', 'y'], name: 'z' } }, 'Remove the name'],
  [{ a: { path: ['x'], inline: true, type: Pod } }, 'Remove its path'],
  [{ a: { path: ['x', 'y'] }, x: {} }, 'Wrong.x has the key "x", so the path of Wrong.a cannot lead through it'],
  [{ a: { path: ['x', 'y'] }, b: { aliases: ['x'] } }, 'Wrong.b has the key "x"'],
  [{ a: { path: ['x', 'y', 'z'] }, b: { path: ['x', 'y'] } }, 'Wrong.b has the path ["x","y"]'],
  [{ a: { path: ['x', 'y'] }, b: { path: ['x', 'y'] } }, 'Wrong.a and Wrong.b use the path ["x","y"]'],
  [{ a: { prefix: 'x', type: Pod } }, 'Only an inlined class takes a prefix'],
  [{ a: { prefix: 'x', inline: true, type: t.record(String) } }, 'is an inlined record'],
  [{ a: { omitDefault: true, inline: true, type: Pod } }, 'Give its own fields omitDefault'],
])('%j is declared wrongly', (fields, message) => expect(problem(fields)).toContain(message));

test('a path may stand beside the tag of a union, but not lead through it', () => {
  expect(unmarshal('{"meta":{"id":1},"is":"a"}', t.union('is', { a: Pod })).id).toBe(1);
  expect(() => unmarshal('{"meta":"a"}', t.union('meta', { a: Pod }))).toThrow('is the tag of a union');
});

test('prefixes add up, before keys, aliases and the first key of a path', () => {
  const Place = defineClass(class {}, {
    city: { type: String, aliases: ['town'] },
    pod: { type: Pod, inline: true, prefix: 'p.' },
  });
  const Trip = defineClass(class {}, {
    a: { type: Place, inline: true, prefix: 'A' },
    b: { type: Place, inline: true, prefix: 'B' },
  });
  const trip = unmarshal('{"Atown":"x","Bp.meta":{"uid":2}}', Trip);
  expect(marshalToString(trip)).toBe('{"Acity":"x","Bp.meta":{"id":2},"Bp.kind":"Pod"}');
  expect(issues(() => unmarshal('{"Ap.meta":{"id":""}}', Trip))[0][0]).toBe('$["Ap.meta"].id');
});

test('a stored document with paths, prefixes and omitted defaults keeps opening', () => {
  const stored = readFileSync('test/released/shapes.json', 'utf8').trimEnd();
  const Place = defineClass(class {}, { city: { type: String }, lat: { type: Number, path: ['geo', 'lat'] } });
  class Shapes {
    @Json({ type: String, path: ['metadata', 'name'] }) name: string;
    @Json({ type: Place, inline: true, prefix: 'from_' }) from: object;
    @Json({ type: Place, inline: true, prefix: 'to_' }) to: object;
    @Json({ type: String, path: ['metadata', 'labels', 'app'] }) app: string;
    @Json({ omitDefault: true }) enabled: boolean = true;
    @Json({ omitDefault: true }) replicas: number = 1;
  }
  const [from, to] = [make(Place, { city: 'Rome', lat: 41.9 }), make(Place, { city: 'Oslo' })];
  const value = make(Shapes, { name: 'web', app: 'shop', from, to, enabled: false });
  expect(unmarshal(stored, Shapes)).toEqual(value);
  expect(marshalToString(value)).toBe(stored);
});
