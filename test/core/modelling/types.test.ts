import { Complex, Json, JsonNumber, marshalToString, RawMessage, t, unmarshal } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, issues, make, readAs, thrown, writeAs } from '../../support/helpers.js';

enum Level {
  Low,
  High,
}
enum Color {
  Red = 'red',
}
class Point {
  @Json() x = 0;
}
const point = (x) => make(Point, { x });
const day = new Date('2026-01-02T00:00:00Z');

describe('each type, both ways', () => {
  test.each([
    [String, 'a"\\\n\u0001é😀', '"a\\"\\\\\\n\\u0001é😀"'],
    [Boolean, false, 'false'],
    [Number, -1.5e-7, '-1.5e-7'],
    [Number, 2 ** 53, '9007199254740992'],
    [Number, 1e21, '1e+21'],
    [t.int, -Number.MAX_SAFE_INTEGER, '-9007199254740991'],
    [t.uint32, 4294967295, '4294967295'],
    [BigInt, -(10n ** 30n), `-1${'0'.repeat(30)}`],
    [t.int64, -(2n ** 63n), '-9223372036854775808'],
    [t.uint64, 2n ** 64n - 1n, '18446744073709551615'],
    [Date, new Date(1767323045678), '"2026-01-02T03:04:05.678Z"'],
    [Date, new Date(-8.64e15), '"-271821-04-20T00:00:00.000Z"'],
    [t.dateOnly, day, '"2026-01-02"'],
    [t.unixSeconds, day, '1767312000'],
    [t.unixMillis, day, '1767312000000'],
    [Uint8Array, Uint8Array.of(251, 255), '"+/8="'],
    [Buffer, Buffer.from('foobar'), '"Zm9vYmFy"'],
    [URL, new URL('https://example.com/a?b'), '"https://example.com/a?b"'],
    [Point, point(1), '{"x":1}'],
    [[[Point]], [[], [point(1), point(2)]], '[[],[{"x":1},{"x":2}]]'],
    [t.tuple(String, Date, [Number]), ['a', day, [1]], '["a","2026-01-02T00:00:00.000Z",[1]]'],
    [t.set(BigInt), new Set([2n, 1n]), '[2,1]'],
    [Int16Array, Int16Array.of(-1, 2), '[-1,2]'],
    [Float32Array, Float32Array.of(0.5), '[0.5]'],
    [BigUint64Array, BigUint64Array.of(2n ** 64n - 1n), '[18446744073709551615]'],
    [t.record(Point), { a: point(1) }, '{"a":{"x":1}}'],
    [t.map(String, Point), new Map([['a', point(1)]]), '{"a":{"x":1}}'],
    [t.map(t.int, Boolean), new Map([[-5, true]]), '{"-5":true}'],
    [t.map(Boolean, Number), new Map([[true, 1]]), '{"true":1}'],
    [t.map(BigInt, Number), new Map([[2n ** 64n, 1]]), '{"18446744073709551616":1}'],
    [t.map(Date, Number), new Map([[day, 1]]), '{"2026-01-02T00:00:00.000Z":1}'],
    [t.map(t.enum(Level), Number), new Map([[Level.High, 1]]), '{"1":1}'],
    [t.map(Point, Number), new Map([[point(1), 1]]), '{"{\\"x\\":1}":1}'],
    [t.map(t.tuple(String, Number), Number), new Map([[['a', 1], 1]]), '{"[\\"a\\",1]":1}'],
    [t.map(t.nullable(Number), Number), new Map([[null, 1]]), '{"null":1}'],
    [t.enum(Level), Level.High, '1'],
    [t.enum(Color), Color.Red, '"red"'],
    [t.enum(['a', 1, true, null]), null, 'null'],
    [[t.nullable(Date)], [null, day], '[null,"2026-01-02T00:00:00.000Z"]'],
    [t.any, { a: [1, null, { b: 'c' }] }, '{"a":[1,null,{"b":"c"}]}'],
    [RawMessage, new RawMessage('{"a":1.0e0}'), '{"a":1.0e0}'],
    [RawMessage, new RawMessage('null'), 'null'],
    [JsonNumber, new JsonNumber('1.10000000000000000001'), '1.10000000000000000001'],
    [Complex, new Complex(1.5, -2), '"(1.5-2i)"'],
    [Complex, new Complex(-1e21, 1e-7), '"(-1e+21+1e-7i)"'],
  ])('case %#: %2$o', (type, value, json) => {
    expect(writeAs(type, value)).toBe(json);
    expect(marshalToString(value, { type })).toBe(json);
    expect(readAs(type, json)).toStrictEqual(value);
    expect(unmarshal(Buffer.from(json), type)).toStrictEqual(value);
  });
});

describe('other spellings on reading', () => {
  test.each([
    [t.int, '1.0', 1],
    [t.int, '1e2', 100],
    [t.int, '-0', 0],
    [Number, '-0', -0],
    [Number, '100000000000000000000', 1e20],
    [Number, '0.1234567890123456789', 0.12345678901234568],
    [BigInt, '1.5e1', 15n],
    [Uint8Array, '"-_8"', Uint8Array.of(251, 255)],
    [Date, '"2026-01-02"', day],
    [Date, '"2026-01-02 00:00:00z"', day],
    [Date, '"2026-01-02t01:00:00+0100"', day],
    [Date, '"2026-01-01T18:30:00.000999999-05:30"', day],
    [Date, '"2024-02-29T00:00:00.000Z"', new Date(Date.UTC(2024, 1, 29))],
    [t.unixSeconds, '1.5', new Date(1500)],
    [Complex, '"2i"', new Complex(0, 2)],
  ])('case %#: %2$s', (type, json, value) => {
    expect(readAs(type, json)).toStrictEqual(value);
  });
});

describe('a value that does not fit is an error', () => {
  test.each([
    [String, '123', 'string', 'number'],
    [Number, '"12"', 'number', 'string'],
    [Number, '9007199254740993', 'number', 'number'],
    [Number, '1e999', 'number', 'number'],
    [Boolean, '1', 'boolean', 'number'],
    [Boolean, '"true"', 'boolean', 'string'],
    [t.int, '1.5', 'int', 'number'],
    [t.int, '1.0000000000000000001', 'int', 'number'],
    [t.int, '9007199254740992', 'int', 'number'],
    [t.int8, '128', 'int8', 'number'],
    [t.int16, '-32769', 'int16', 'number'],
    [t.int32, '2147483648', 'int32', 'number'],
    [t.uint8, '-1', 'uint8', 'number'],
    [t.uint16, '65536', 'uint16', 'number'],
    [t.int64, '9223372036854775808', 'int64', 'number'],
    [t.uint64, '-1', 'uint64', 'number'],
    [BigInt, '1.5', 'integer', 'number'],
    [BigInt, '1e999999999', 'integer', 'number'],
    [Date, '"soon"', 'date', 'string'],
    [Date, '"2026-02-29T00:00:00.000Z"', 'date', 'string'],
    [Date, '"2026-01-02T24:00:00.000Z"', 'date', 'string'],
    [Date, '"2026-01-02T03:04:05"', 'date', 'string'],
    [Date, '1767312000', 'date', 'number'],
    [t.dateOnly, '"2026-01-02T03:00:00Z"', 'date', 'string'],
    [t.unixMillis, '1e16', 'milliseconds since 1970', 'number'],
    [Uint8Array, '"a b="', 'base64', 'string'],
    [URL, '"/relative"', 'URL', 'string'],
    [Point, '[]', 'object', 'array'],
    [[String], '"a"', 'array', 'string'],
    [t.tuple(Number, Number), '[1,2,3]', 'array of 2', 'array'],
    [t.record(Number), '[]', 'object', 'array'],
    [t.map(String, Number), 'true', 'object', 'boolean'],
    [t.enum(Level), '"Low"', 'one of 0, 1', 'string'],
    [Complex, '"1+i"', 'complex number', 'string'],
  ])('case %#: %2$s', (type, json, expected, received) => {
    expect(issues(() => readAs(type, json))).toEqual([['$.v', expected, received]]);
  });

  test('inside containers, with the path of the entry or key', () => {
    expect(issues(() => readAs([Number], '[1,null]'))).toEqual([['$.v[1]', 'number', 'null']]);
    expect(issues(() => readAs(Float32Array, '[1e39]'))).toEqual([['$.v[0]', 'float32', 'number']]);
    expect(issues(() => readAs(t.map(t.int, Number), '{"a b":1}'))).toEqual([['$.v["a b"]', 'int', 'string']]);
    expect(thrown(() => readAs(t.map(Point, Number), '{"{x}":1}')).path).toBe('$.v["{x}"]');
  });
});

describe('asString', () => {
  test.each([
    [Number, 1.5, '"1.5"', '1.5'],
    [BigInt, 5n, '"5"', '5'],
    [Boolean, true, '"true"', 'true'],
    [String, 'a', '"a"', '"a"'],
    [[t.int], [1, 2], '["1","2"]', '[1,"2"]'],
    [t.enum(Level), Level.High, '"1"', '1'],
    [t.record(Number), { a: 1 }, '{"a":"1"}', '{"a":1}'],
    [Point, point(1), '{"x":1}', '{"x":1}'],
  ])('case %#: %3$s', (type, value, quoted, bare) => {
    expect(writeAs(type, value, { asString: true })).toBe(quoted);
    expect(readAs(type, quoted, { asString: true })).toStrictEqual(value);
    expect(readAs(type, bare, { asString: true })).toStrictEqual(value);
  });

  test.each(['""', '" 1"', '"0x10"', '"1,5"', '"NaN"', '"9007199254740993"'])('%s is no number', (json) => {
    expect(issues(() => readAs(Number, json, { asString: true }))).toEqual([['$.v', 'number', 'string']]);
  });
});

test('keys of records and Maps are data', () => {
  const json = '{"__proto__":{"x":1},"constructor":{"x":2}}';
  for (const type of [t.record(Point), t.any]) {
    const record = readAs(type, json);
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(Object.keys(record)).toEqual(['__proto__', 'constructor']);
    expect(writeAs(type, record)).toBe(json);
  }
  expect([...readAs(t.map(String, Point), json).keys()]).toEqual(['__proto__', 'constructor']);
  expect(unmarshal(json, box(Number))).toEqual({});
  expect({}.x).toBeUndefined();
});

test('two Map keys with one text are an error', () => {
  const map = new Map().set(1, 'a').set('1', 'b');
  expect(thrown(() => marshalToString({ map }))).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: '$.map["1"]' });
});

test('a tuple of the wrong length is not written', () => {
  expect(thrown(() => writeAs(t.tuple(Point), [point(1), { secret: 1 }])).path).toBe('$.v');
});

test('JsonNumber converts exactly, and holds only numbers', () => {
  expect(new JsonNumber('9007199254740993').toBigInt()).toBe(2n ** 53n + 1n);
  expect(new JsonNumber('1.5e1').toNumber()).toBe(15);
  expect(() => new JsonNumber('1.5').toBigInt()).toThrow(/whole/);
  expect(() => new JsonNumber('1,"admin":true')).toThrow(/JSON number/);
});
