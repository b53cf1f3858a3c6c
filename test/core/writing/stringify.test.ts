import { Flags, Json, MarshalerError, RawMessage, stringify, t, unmarshal } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thrown } from '../../support/helpers.js';

const indents = fc.oneof(
  fc.constantFrom(undefined, '', '\t', '  ', '--', ' '.repeat(12), NaN, Infinity),
  fc.integer({ min: -2, max: 12 }),
  fc.constant(2.7),
);

test('equals JSON.stringify on plain data, under any indent', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), indents, (value, indent) => {
      expect(stringify(value, { indent })).toBe(JSON.stringify(value, null, indent));
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['HTML and separators', { '<a>': '&\u2028\u2029' }],
  ['lone surrogates', { '\ud800': ['\udc00', 'a\ud83d'] }],
  ['what JSON leaves out', { a: undefined, b() {}, c: Symbol(), d: [undefined, () => 1], e: {}, f: [] }],
  ['dates, -0, toJSON and boxes', [new Date(0), -0, { toJSON: () => ({ z: 1, a: 2 }) }, Object('a'), Object(1)]],
])('equals JSON.stringify on %s', (_, value) => {
  expect(stringify(value)).toBe(JSON.stringify(value));
  expect(stringify(value, { indent: 2 })).toBe(JSON.stringify(value, null, 2));
});

test('keeps the order of keys in records, Maps and inlined records', () => {
  class Manifest {
    @Json(t.record(t.record(String))) exports = {};
    @Json(t.map(String, String)) scripts = new Map();
    @Json(t.record(t.any), { inline: true }) rest = {};
  }
  const json =
    '{"exports":{".":{"types":"a","import":"b","default":"c"}},"scripts":{"test":"a && b","2":"x"},"z":{"y":1,"x":2},"a":1}';
  expect(stringify(unmarshal(json, Manifest))).toBe(json);
});

test("takes marshal's options", () => {
  class User {
    @Json(Number) score = 0;
    @Json(String, { groups: ['admin'] }) role = '';
  }
  const row = { score: NaN, role: 'owner', password: 'secret' };
  expect(stringify(row, { type: User, groups: ['admin'], nonFinite: 'null', indent: 1 })).toBe(
    '{\n "score": null,\n "role": "owner"\n}',
  );
  expect(thrown(() => stringify(row, { type: User })).path).toBe('$.score');
  expect(stringify({ b: '<', a: 1 }, { flags: Flags.SortMapKeys, indent: 1 })).toBe('{\n "a": 1,\n "b": "<"\n}');
});

test('lays raw JSON out like the rest, and refuses it if it is broken', () => {
  const value = { raw: new RawMessage('{ "b" : [ 1.50 ] }') };
  expect(stringify(value)).toBe('{"raw":{"b":[1.50]}}');
  expect(stringify(value, { indent: 1 })).toBe('{\n "raw": {\n  "b": [\n   1.50\n  ]\n }\n}');
  expect(() => stringify([{ marshalJSON: () => '{' }].map((hook) => Object.create(hook)))).toThrow(MarshalerError);
});

test('always gives text, and serves as a callback', () => {
  expect([undefined, [1n]].map(stringify)).toEqual(['null', '[1]']);
});

test('refuses an indent that is neither text nor a number', () => {
  expect(thrown(() => stringify(1, { indent: true }))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('indent is a string or a number'),
  });
});

test.each([
  ['a replacer', [() => undefined]],
  ['a list of keys', [['a']]],
  ['a third argument', [null, 2]],
])('refuses %s of JSON.stringify, and does not ignore it', (_, args) => {
  expect(thrown(() => stringify({ a: 1, password: 'secret' }, ...args)).code).toBe('INVALID_ARGUMENT');
});
