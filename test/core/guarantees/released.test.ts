// Stored data keeps opening. The files in test/released are never edited; a new form gets a new file.
import { readFileSync } from 'node:fs';
import { Complex, defineClass, hash, JsonNumber, marshalToString, RawMessage, t, unmarshal } from 'classwire';
import * as rjson from 'classwire/rjson';
import { expect, test } from 'vitest';
import { fnv1a } from '../../support/fnv.js';
import { make, text } from '../../support/helpers.js';

const stored = (name) => readFileSync(`test/released/${name}`, 'utf8').trimEnd();

const Circle = defineClass(class {}, { radius: { type: Number } });
const FIELDS = {
  id: [{ type: BigInt }, 9007199254740993n],
  idText: [{ type: t.int64, asString: true }, -(2n ** 63n)],
  text: [{ type: String }, 'Zoë 😀 "\\\n\u0001<&>\u2028'],
  numbers: [{ type: [Number] }, [0, -1.5, 0.1 + 0.2, 1e21, 1e-7]],
  at: [{ type: Date }, new Date(Date.UTC(2026, 0, 2, 3, 4, 5, 678))],
  day: [{ type: t.dateOnly }, new Date(Date.UTC(2026, 0, 2))],
  seconds: [{ type: t.unixSeconds }, new Date(Date.UTC(2026, 0, 2, 3, 4, 5))],
  bytes: [{ type: Uint8Array }, Uint8Array.of(0xfb, 0xff)],
  url: [{ type: URL }, new URL('https://example.com/a')],
  complex: [{ type: Complex }, new Complex(1.5, -2)],
  literal: [{ type: JsonNumber }, new JsonNumber('1.50')],
  raw: [{ type: RawMessage }, new RawMessage('{"z":1.0}')],
  set: [{ type: t.set(t.int) }, new Set([2, 1])],
  pair: [{ type: t.tuple(String, Boolean) }, ['a', true]],
  byNumber: [
    { type: t.map(t.int, String) },
    new Map([
      [9, 'nine'],
      [10, 'ten'],
    ]),
  ],
  byPair: [{ type: t.map([t.int], t.any) }, new Map([[[1, 2], null]])],
  record: [{ type: t.record(t.any) }, { '😀': 2, '\uffff': 1, é: [], a: {} }],
  shape: [{ type: t.union('kind', { circle: Circle }) }, make(Circle, { radius: 1 })],
  none: [{ type: String, nullable: true }, null],
};
const column = (index) => Object.fromEntries(Object.entries(FIELDS).map(([property, pair]) => [property, pair[index]]));
const Stored = defineClass(class {}, column(0), { naming: 'snake_case' });
const record = make(Stored, column(1));

test('stored JSON is read whole, and written again byte for byte', () => {
  expect(unmarshal(stored('record.json'), Stored, { strict: true })).toEqual(record);
  expect(marshalToString(record)).toBe(stored('record.json'));
});

test('a hash keeps its value', () => {
  expect(hash(record)).toBe(fnv1a(stored('record.json')));
});

test('stored rjson is read whole, and written again byte for byte', () => {
  const value = { é: null, 'c d': {}, a: [new JsonNumber('9007199254740993'), { 'b-2': 'é <' }, []] };
  expect(rjson.unmarshal(stored('record.rjson'), undefined, { useNumber: true })).toEqual(value);
  expect(text(rjson.marshalIndent(value, '', '  '))).toBe(stored('record.rjson'));
});

test('stored local dates are read as those days, and written again byte for byte', () => {
  const days = unmarshal(stored('local-date.json'), [t.localDate]);
  expect(days).toEqual([new Date('2026-01-02T00:00'), new Date('0099-12-31T00:00')]);
  expect(marshalToString(days, { type: [t.localDate] })).toBe(stored('local-date.json'));
});

test('stored seconds keep their fraction, which a hash leaves out as ever', () => {
  const type = [t.unixSeconds];
  const times = unmarshal(stored('seconds.json'), type);
  expect(times).toEqual([new Date(1_700_000_000_250), new Date(1_700_000_000_000), new Date(-1)]);
  expect(marshalToString(times, { type })).toBe(stored('seconds.json'));
  expect(hash(times, { type })).toBe(fnv1a('[1700000000,1700000000,-1]'));
});
