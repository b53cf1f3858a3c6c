import { defineClass, Json, JsonClass, jsonSchema, marshalToString, t, unmarshal } from 'classwire';
import { expect, onTestFinished, test, vi } from 'vitest';
import { make } from '../../support/helpers.js';
import { WRITERS } from '../../support/routes.js';

const withDefault = (initial, options = {}) =>
  defineClass(
    class {
      v = initial();
    },
    { v: { omitDefault: true, ...options } },
  );

class Point {
  @Json({ type: Number }) x = 1;
  @Json({ type: String, writeOnly: true }) pin = '';
}
class Point3 extends Point {}

test.each([
  ['a boolean', Boolean, () => true, [false]],
  ['zero', Number, () => 0, [-0, 1]],
  ['minus zero', Number, () => -0, [0]],
  ['NaN', Number, () => Number.NaN, [0]],
  ['a bigint', t.int64, () => 1n, [0n]],
  ['null', t.nullable(String), () => null, ['']],
  ['an array', [[Number]], () => [[1], []], [[], [[1], [2]], [[], [1]], [[1], [], []]]],
  ['a record', t.record(Number), () => ({ a: 1, b: 2 }), [{}, { a: 1, c: 2 }, { a: 1, b: 2, c: 3 }]],
  ['a Map', t.map(String, Number), () => new Map([['a', 1]]), [new Map(), new Map([['a', 2]])]],
  ['a Set', t.set(Number), () => new Set([1, 2]), [new Set([1]), new Set([2, 1])]],
  ['a Date', Date, () => new Date(0), [new Date(1)]],
  ['a URL', URL, () => new URL('https://a.example/'), [new URL('https://b.example/')]],
  ['bytes', Uint8Array, () => Uint8Array.of(1), [Uint8Array.of(2)]],
  ['an instance', Point, () => new Point(), [make(Point, { x: 2 }), new Point3()]],
  ['any value', t.any, () => [], [{}, '', new Set()]],
])('%s is left out only where it equals the default', async (_, type, initial, others) => {
  const Box = withDefault(initial, { type });
  for (const [route, write] of Object.entries(WRITERS)) {
    expect(await write(make(Box, { v: initial() })), route).toBe('{}');
    expect(await write({ v: initial() }, { type: Box }), route).toBe('{}');
    for (const v of others) expect(await write(make(Box, { v })), route).toMatch(/^\{"v":/);
  }
});

test('the order of a record and a field that is not written do not count', () => {
  const Table = withDefault(() => ({ a: 1, b: 2 }), { type: t.record(Number) });
  expect(marshalToString(make(Table, { v: { b: 2, a: 1 } }))).toBe('{}');
  expect(
    marshalToString(
      make(
        withDefault(() => new Point()),
        { v: make(Point, { pin: 'x' }) },
      ),
    ),
  ).toBe('{}');
});

let count = 0;
test.each([
  ['a counter', () => ++count],
  ['a Date', () => new Date()],
  ['milliseconds', () => Date.now() + 3_600_000],
  ['seconds', () => Math.floor(Date.now() / 1000)],
  ['a day', () => new Date().toISOString().slice(0, 10)],
])('%s that each instance gets for itself is written, even while the clock stands still', (_, initial) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const Box = withDefault(initial, { type: t.any });
  expect(marshalToString(new Box())).toMatch(/^\{"v":/);
  for (let v = 0; v < 10; v++) expect(marshalToString(make(Box, { v }))).toBe(`{"v":${v}}`);
});

test('once a shared default has changed, both its old and its new content are written', () => {
  const shared = ['a'];
  const Box = withDefault(() => shared, { type: [String] });
  expect(marshalToString(new Box())).toBe('{}');
  shared.push('b');
  expect(marshalToString([new Box(), make(Box, { v: ['a'] })])).toBe('[{"v":["a","b"]},{"v":["a"]}]');
});

test('a subclass with another default is read back as either class', () => {
  const Base = withDefault(() => 1, { type: Number });
  class Sub extends Base {
    v = 2;
  }
  class Same extends Base {}
  expect(marshalToString(new Same())).toBe('{}');
  for (const v of [1, 2]) {
    expect(marshalToString(make(Sub, { v }))).toBe(`{"v":${v}}`);
    expect(unmarshal(marshalToString(make(Sub, { v }), { type: Base }), Base).v).toBe(v);
  }
});

test("a required field is written, and a class's omitEmpty does not apply", () => {
  @JsonClass({ omitEmpty: true })
  class Flags {
    @Json({ omitDefault: true }) enabled: boolean = true;
    @Json({ omitDefault: true, required: true }) level: number = 1;
  }
  expect(marshalToString(make(Flags, { enabled: false }))).toBe('{"enabled":false,"level":1}');
  expect(jsonSchema(Flags, { direction: 'output' }).required).toEqual(['level']);
});

test("an inlined field has its parent's default, and an inlined object is not lost", () => {
  class Inner {
    @Json({ omitDefault: true }) size: number = 1;
    @Json({ type: String }) name: string | undefined = undefined;
  }
  const Preset = defineClass(
    class {
      inner = make(Inner, { size: 2 });
    },
    { inner: { inline: true, type: Inner } },
  );
  expect(marshalToString([new Preset(), make(Preset, { inner: new Inner() })])).toBe('[{},{"size":1}]');
  const Bare = defineClass(class {}, { inner: { inline: true, type: Inner } });
  expect(marshalToString(make(Bare, { inner: new Inner() }))).toBe('{"size":1}');
  expect(marshalToString(make(Bare, { inner: make(Inner, { name: 'a' }) }))).toBe('{"name":"a"}');
});

test('a class that cannot be made, or that writes itself while it is made, is written', () => {
  const Fussy = withDefault(
    () => {
      throw new Error('No.');
    },
    { type: Number },
  );
  expect(marshalToString({ v: 1 }, { type: Fussy })).toBe('{"v":1}');
  class Logged {
    @Json({ omitDefault: true, type: Number }) v = 1;
    constructor() {
      marshalToString(this);
    }
  }
  expect(marshalToString(new Logged())).toBe('{}');
});
