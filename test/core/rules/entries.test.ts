// How an entry gets into an object, a Set or a Map. What that costs in memory is tested on the packed package.
import { Json, LimitError, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { collidingDoubles, collidingIntegers } from '../../fuzz/colliding.js';
import { box, failure, issues, make } from '../../support/helpers.js';
import { READERS } from '../../support/routes.js';

const count = (length, item) => Array.from({ length }, (_, index) => item(index + 1));
const asMap = (keys) => `{${keys.map((key) => `"${key}":1`)}}`;

describe.each(Object.entries(READERS))('%s', (name, read) => {
  test('keeps integer keys, in the order of JSON.parse', async () => {
    const json = '{"1000":1,"b":2,"17":3,"1073741824":4,"18":5,"1e3":6,"007":7,"99":8}';
    for (const type of [t.any, t.record(Number)]) {
      expect(Object.entries(await read(json, type))).toEqual(Object.entries(JSON.parse(json)));
    }
  });

  test.each([
    ['multiples of 2^64', BigInt, count(1100, (n) => `${n}e64`)],
    ['integers', t.int, collidingIntegers(1100)],
    ['doubles', Number, collidingDoubles(1100)],
  ])('refuses %s that collide', async (_, type, keys) => {
    const items = type === BigInt && name.startsWith('fromPlain') ? keys.map((key) => `"${key}"`) : keys;
    expect(await failure(() => read(`[${items}]`, t.set(type)))).toBeInstanceOf(LimitError);
    expect(await failure(() => read(asMap(keys), t.map(type, Number)))).toBeInstanceOf(LimitError);
  });

  test('gives a Map one entry for keys that are written alike', async () => {
    const json = '{"2026-01-01":1,"2026-01-02":2,"2026-01-01T01:00+01:00":3}';
    expect([...(await read(json, t.map(Date, Number))).values()]).toEqual([3, 2]);
    expect([...(await read('{"[1]":1,"[ 1.0 ]":2}', t.map([Number], Number)))]).toEqual([[[1], 2]]);
  });
});

test('large Sets and Maps of ordinary or repeated keys are no collision', () => {
  expect(unmarshal(`[${count(30_000, (n) => n * 65536)}]`, t.set(t.int)).size).toBe(30_000);
  expect(unmarshal(`[${count(5000, () => '1e64')}]`, t.set(BigInt)).size).toBe(1);
  expect(unmarshal(asMap(count(5000, (n) => BigInt(n) << 32n)), t.map(t.int64, Number)).size).toBe(5000);
});

test('a merge into a Map refuses keys that collide', () => {
  const map = new Map();
  expect(() => unmarshalInto(asMap(count(3000, (n) => `${n}e64`)), map, { type: t.map(BigInt, Number) })).toThrow(
    LimitError,
  );
  expect(map.size).toBe(0);
});

test('two texts of one key are a duplicate', () => {
  const [json, type] = ['{"2026-01-01":1,"2026-01-01T00:00Z":2}', t.map(Date, Number)];
  for (const read of [
    () => unmarshal(json, type, { strict: true }),
    () => unmarshalInto(json, new Map(), { type, strict: true }),
  ]) {
    expect(issues(read)).toEqual([['$["2026-01-01T00:00Z"]', 'each key once', 'duplicate key']]);
  }
});

test('keys that cannot be written are told apart by the text that they came as', () => {
  class Opaque {
    #text = '';
    unmarshalText(text) {
      this.#text = text;
    }
    get text() {
      return this.#text;
    }
  }
  const map = unmarshal('{"a":1,"b":2,"a":3}', t.map(Opaque, Number));
  expect(Array.from(map, ([key, value]) => [key.text, value])).toEqual([
    ['a', 3],
    ['b', 2],
  ]);
});

class Point {
  @Json() x = 1;
}

test.each([
  [t.dateOnly, new Date('2026-01-01'), '2026-01-01'],
  [Date, new Date('2026-01-01'), '2026-01-01'],
  [URL, new URL('https://example.com/'), 'https://EXAMPLE.com'],
  [Uint8Array, Uint8Array.of(1), 'AQ'],
  [t.tuple(t.int, t.int), [1, 2], '[1, 2]'],
  [Point, new Point(), '{}'],
  [t.any, 7, '7'],
  [t.int, '7', '7'],
])('case %#: a merge finds the key that a Map has already', (keyType, key, sent) => {
  const target = make(box(t.map(keyType, Number)), { v: new Map([[key, 1]]) });
  unmarshalInto(JSON.stringify({ v: { [sent]: 2 } }), target);
  expect([...target.v.keys()][0]).toBe(key);
  expect(Object.values(JSON.parse(marshalToString(target)).v)).toEqual([2]);
});

test('keys that repeat, and differ only in the middle, stay apart in an inlined record', () => {
  const Rest = box(t.record(Number), { inline: true });
  const keys = Array.from({ length: 34 }, (_, length) =>
    Array.from({ length }, (_, at) => `${'k'.repeat(at)}x${'k'.repeat(length - at - 1)}`),
  ).flat();
  const objects = keys.flatMap((key) => [1, 2, 3].map((value) => ({ [key]: value, ['__proto__']: 0 })));
  const read = unmarshal(JSON.stringify(objects), [Rest]);
  expect(JSON.stringify(read.map(({ v }) => v))).toBe(JSON.stringify(objects));
});
