import { addCodec, Complex, defineClass, fromPlain, JsonNumber, schemaOf, t } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, make } from '../../support/helpers.js';

const validate = (type, value, options = {}) =>
  schemaOf(type, { ...options, direction: 'output' })['~standard'].validate(value);
const issuesOf = (...given) => validate(...given).issues?.map(({ message, ...issue }) => issue);
const quoted = (type, rules = {}) => box(type, { asString: true, ...rules });
const broken = (rule, limit, path = ['v']) => [{ code: rule, rule, limit, path }];
const coded = (code, path = ['v']) => [{ code, path }];

const Point = defineClass(class Point {}, { x: { type: t.int8, required: true, minimum: 0 } });
const Cents = t.codec({ wire: t.refine(Number, { minimum: 5 }), encode: (v) => v, decode: (v) => v });

describe('a rule that the JSON Schema lacks, or has in another form', () => {
  test.each([
    ['a quoted decimal', quoted(Number, { minimum: 5 }), 5, 1, 'minimum', 5],
    ['a quoted open bound', quoted(Number, { exclusiveMaximum: 0.5 }), 0.25, 0.5, 'exclusiveMaximum', 0.5],
    ['a quoted integer', quoted(t.int8, { maximum: 9 }), 9, 10, 'maximum', 9],
    ['a nullable quoted number', quoted(t.nullable(Number), { minimum: 5 }), null, 1, 'minimum', 5],
    ['a quoted option', quoted(t.oneOf(Boolean, Number), { minimum: 5 }), true, 1, 'minimum', 5],
    ['a quoted wire value', quoted(Cents), 5, 1, 'minimum', 5],
    ['a bigint', box(t.int64, { maximum: 2n ** 53n }), 2n ** 53n, 2n ** 53n + 1n, 'maximum', '9007199254740992'],
    [
      'a limit that no double holds',
      box(Number, { minimum: 2n ** 53n + 1n }),
      2 ** 54,
      2 ** 53,
      'minimum',
      '9007199254740993',
    ],
    ['a pattern with a flag', box(String, { pattern: /^a$/i }), 'A', 'b', 'pattern', '^a$'],
    ['a pattern that no schema holds', box(String, { pattern: /^(a)\1$/i }), 'aA', 'ab', 'pattern', '^(a)\\1$'],
    ['code points', box(String, { minLength: 2 }), 'ab', '😀', 'minLength', 2],
    ['a format', box(String, { format: 'email' }), 'a@b.example', 'a', 'format', 'email'],
    ['a list', box([Point], { maxItems: 1 }), [{ x: 1 }], [{ x: 1 }, { x: 1 }], 'maxItems', 1],
    ['equal items of a Set', box(t.set(String), { minItems: 2 }), ['a', 'b'], ['a', 'a'], 'minItems', 2],
    ['a Set of Dates', box(t.set(Date), { minItems: 2 }), [new Date(0), new Date(0)], [], 'minItems', 2],
    ['any value', box(t.any, { minItems: 1, minimum: 1 }), { a: 0 }, [], 'minItems', 1],
  ])('%s', (_, type, good, bad, rule, limit) => {
    expect(issuesOf(type, { v: good })).toBeUndefined();
    expect(issuesOf(type, { v: bad })).toStrictEqual(broken(rule, limit));
    expect(() => fromPlain(validate(type, { v: good }).value, type)).not.toThrow();
  });

  test('the items of a quoted list', () => {
    // The largest 32-bit float is about 3.4e38 (IEEE 754).
    expect(issuesOf(quoted(Float32Array), { v: [3e38, 4e38] })).toEqual(coded('type', ['v', 1]));
    expect(issuesOf(quoted([t.refine(Number, { minimum: 5 })]), { v: [5, 1] })).toEqual(broken('minimum', 5, ['v', 1]));
  });
});

// A Date reaches 8.64e15 ms from 1970 (ECMA-262), and the leap second is an example in RFC 3339.
test.each([
  ['a quoted int8', quoted(t.int8), -128, 128],
  ['a quoted number that overflows', quoted(Number), '1e308', '1e999'],
  ['a quoted integer that a double rounds', quoted(Number), 2n ** 53n, 2n ** 53n + 1n],
  ['a quoted boolean', quoted(Boolean), true, 'yes'],
  ['a JsonNumber', box(JsonNumber), '1e999', '1e'],
  ['unix seconds', box(t.unixSeconds), 8.64e12, 8.64e12 + 1],
  ['quoted unix milliseconds', quoted(t.unixMillis), '8640000000000000', '8640000000000001'],
  ['a day', box(t.dateOnly), '2000-02-29', '1900-02-29'],
  ['a day with a time', box(t.dateOnly), '2026-01-02', '2026-01-02T00:00:00Z'],
  ['an hour', box(Date), '2026-01-02T23:00:00Z', '2026-01-02T24:00:00Z'],
  ['an offset', box(Date), '2026-01-02T03:04:05+23:59', '2026-01-02T03:04:05+24:00'],
  ['a leap second', box(Date), '1990-12-31T15:59:60-08:00', '1990-12-31T15:59:60Z'],
  ['decimals', box(Date), '2026-01-02T03:04:05.123456789Z', '2026-01-02T03:04:05.1234567891Z'],
  ['a spelling that is not RFC 3339', box(Date), '2026-01-02t03:04:05z', '2026-01-02T03:04Z'],
  ['a Complex', box(Complex), '(1e+308+0i)', '(1e+999+0i)'],
  ['base64', box(Uint8Array), 'QQ==', 'QQ'],
])('the type refuses %s', (_, type, good, bad) => {
  expect(issuesOf(type, { v: good })).toBeUndefined();
  expect(issuesOf(type, { v: bad })).toStrictEqual(coded('type'));
});

test.each([
  ['a decimal', t.refine(Number, { minimum: 5 }), 5.5, 1.5, broken('minimum', 5, ['1.5'])],
  ['a nullable type', t.nullable(t.int8), null, 300, coded('type', ['300'])],
  ['any value', t.refine(t.any, { minLength: 2 }), '[]', 1, broken('minLength', 2, ['1'])],
  ['an enum', t.enum([1, 2]), 1, 3, coded('enum', ['3'])],
  ['a tuple', t.tuple(t.int8, t.int64), [1, 2n], [300, 2n], coded('type', ['[300,"2"]'])],
  ['a class', Point, make(Point, { x: 0 }), make(Point, { x: -1 }), broken('minimum', 0, ['{"x":-1}'])],
  ['a class, from a text', Point, { x: 0 }, '{', coded('type', ['{'])],
])("a Map's key of %s", (_, key, good, bad, issues) => {
  expect(issuesOf(t.map(key, String), new Map([[good, '']]))).toBeUndefined();
  expect(issuesOf(t.map(key, String), new Map([[bad, '']]))).toStrictEqual(issues);
});

test('each issue has a code', () => {
  const Shape = t.union('kind', { a: Point, b: box(String) });
  const cyclic = [];
  cyclic.push(cyclic);
  expect(issuesOf(Point, {})).toStrictEqual(coded('required', ['x']));
  expect(issuesOf(box(String), { v: null })).toStrictEqual(coded('type'));
  expect(issuesOf(box(Number), { v: Number.NaN })).toStrictEqual(coded('type'));
  expect(issuesOf(box(t.enum(['a'])), { v: 'b' })).toStrictEqual(coded('enum'));
  for (const type of [Shape, t.union('kind', { a: Point }, { content: 'data' }), t.keyed({ a: Point })])
    expect(issuesOf(box(type), { v: { kind: 'c' } })).toStrictEqual(coded('tag'));
  const Childless = defineClass(class Childless {}, {}, { tagKey: 'kind' });
  expect(issuesOf(box(Childless), { v: 1 })).toStrictEqual(coded('tag'));
  expect(issuesOf(t.any, cyclic)).toMatchObject([{ code: 'cycle' }]);
  expect(issuesOf([[Number]], [[1]], { maxDepth: 1 })).toMatchObject([{ code: 'max_depth' }]);
});

test('a path shows no key that may hold a secret', () => {
  const Login = defineClass(class Login {}, { id: { type: t.int }, pin: { type: String, writeOnly: true } });
  const result = validate(box(t.map(Login, String)), { v: new Map([['{"id":0.5,"pin":"hunter2"}', '']]) });
  expect(result.issues).toMatchObject(coded('type'));
  expect(JSON.stringify(result)).not.toContain('hunter2');
});

test('no check and no constructor runs', () => {
  let calls = 0;
  const check = () => void calls++;
  class Item {
    id = check();
  }
  defineClass(Item, { id: { type: t.int, minimum: 1, check } });
  const type = box([Item], { minItems: 1, check });
  validate(type, { v: [{ id: 1 }] });
  calls = 0;
  expect(issuesOf(type, { v: [{ id: 1 }] })).toBeUndefined();
  expect(calls).toBe(0);
});

// These come last, since a codec for a built-in class stays registered.
describe('a registered codec', () => {
  test('the rules of the type hold for what it decodes, in the context of the call', () => {
    addCodec(BigInt, {
      wire: String,
      encode: (value, prefix) => `${prefix}${value}`,
      decode: (text, prefix) => BigInt(text.slice(prefix.length)),
    });
    const type = box(BigInt, { minimum: 5 });
    expect(validate(type, { v: 5n }, { context: '#' })).toEqual({ value: { v: '#5' } });
    expect(issuesOf(type, { v: 1n }, { context: '#' })).toStrictEqual(broken('minimum', 5));
  });

  test.each([[Date, new Date(0), '2026-02-30T00:00:00Z']])(
    'with no rules, it decodes nothing: %o',
    (Class, good, bad) => {
      addCodec(Class, { wire: Class, encode: (value) => value, decode: () => expect.unreachable() });
      expect(issuesOf(box(Class), { v: good })).toBeUndefined();
      expect(issuesOf(box(Class), { v: bad })).toStrictEqual(coded('type'));
    },
  );
});
