// The valid texts are those of RFC 3339, sections 5.7 and 5.8, and other spellings of the same instant.
import { Temporal as Reference } from '@js-temporal/polyfill';
import { fromPlain, jsonSchema, schemaOf, t, unmarshal, unmarshalTrusted } from 'classwire';
import dayjs from 'dayjs';
import { DateTime } from 'luxon';
import { Temporal as Compact } from 'temporal-polyfill';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { box, failure, readAs } from '../../support/helpers.js';
import { CLASS_READERS } from '../../support/routes.js';

const LAST = Date.UTC(1991, 0, 1) - 1;
const VALID = [
  '1990-12-31T23:59:60Z',
  '1990-12-31T15:59:60-08:00',
  '1991-01-01T05:29:60+05:30',
  '1990-12-31T23:59:60.000Z',
  '1990-12-31T23:59:60.5Z',
  '1990-12-31T23:59:60.999999999+00:00',
];
const INVALID = [
  '1990-12-31T23:58:60Z',
  '1990-12-31T22:59:60.000Z',
  '1990-12-31T23:59:60-08:00',
  '1990-12-31T23:59:60+00:01',
  '1990-12-31T23:59:61Z',
  '1990-12-31T23:60:00Z',
  '1990-11-31T23:59:60Z',
];

afterEach(() => vi.unstubAllEnvs());

describe('a Date', () => {
  test.each([...VALID, '1990-12-31 23:59:60,25z'])('reads %s as the last millisecond, on every route', async (v) => {
    for (const read of [...Object.values(CLASS_READERS), unmarshalTrusted])
      for (const options of [{}, { strict: true }, { coerce: true }])
        for (const type of [Date, t.date({ digits: 0 }), t.oneOf(Number, Date)])
          expect((await read(JSON.stringify({ v }), box(type), options)).v).toEqual(new Date(LAST));
    for (const map of [unmarshal(`{"${v}":1}`, t.map(Date, Number)), fromPlain({ [v]: 1 }, t.map(Date, Number))])
      expect([...map.keys()]).toEqual([new Date(LAST)]);
  });

  test.each(INVALID)('refuses %s on every route', async (v) => {
    for (const read of Object.values(CLASS_READERS))
      expect((await failure(() => read(JSON.stringify({ v }), box(Date)))).message).toMatch(/no such reading/);
  });

  test('says when a leap second can come', () => {
    expect(() => readAs(Date, '"1990-12-31T23:59:60+01:00"')).toThrow('23:59:60 in UTC');
  });

  test('before 1970 too', () => {
    expect(readAs(Date, '"1960-06-30T23:59:60Z"').getTime()).toBe(Date.UTC(1960, 6, 1) - 1);
  });

  test('with no offset is in the zone of naiveDates', () => {
    vi.stubEnv('TZ', 'America/Los_Angeles');
    const read = (time, naiveDates) => readAs(Date, `"1990-12-31T${time}"`, {}, { naiveDates }).getTime();
    expect([read('23:59:60', 'utc'), read('15:59:60', 'local')]).toEqual([LAST, LAST]);
    expect(() => read('15:59:60', 'utc')).toThrow('leap second');
    expect(() => read('23:59:60', 'local')).toThrow('leap second');
    expect(() => read('23:59:60', undefined)).toThrow('names no zone');
  });

  test('is not rounded up to the next day by t.dateOnly', () => {
    expect(() => readAs(t.dateOnly, `"${VALID[0]}"`)).toThrow('time of day would be lost');
  });

  test.each([dayjs, DateTime.fromJSDate])('brings it to a codec', (decode) => {
    const type = t.codec({ wire: Date, encode: (value) => new Date(+value), decode: (date) => decode(date) });
    expect(+readAs(type, `"${VALID[1]}"`)).toBe(LAST);
  });
});

describe.each([Compact, Reference])('Temporal', ({ Instant, ZonedDateTime, PlainDateTime }) => {
  const lastNanosecond = BigInt(LAST + 1) * 1_000_000n - 1n;

  test.each([
    ...VALID.map((text) => [text, Instant]),
    ['1990-12-31 23:59:60,25z', Instant],
    ['1990-12-31T15:59:60-08:00[America/Los_Angeles]', ZonedDateTime],
    ['1991-01-01T00:59:60.5[Europe/Zurich]', ZonedDateTime],
    ['1990-12-31T23:59:60Z[Asia/Tokyo]', ZonedDateTime],
  ])('reads %s as the last nanosecond, on every route', async (v, type) => {
    for (const read of Object.values(CLASS_READERS))
      expect((await read(JSON.stringify({ v }), box(type))).v.epochNanoseconds).toBe(lastNanosecond);
  });

  test('before 1970 too', () => {
    expect(String(readAs(Instant, '"1960-06-30T23:59:60Z"'))).toBe('1960-06-30T23:59:59.999999999Z');
  });

  test.each([
    ...INVALID.map((text) => [text, Instant]),
    ['1990-12-31T23:59:60[Europe/Zurich]', ZonedDateTime],
    ['1990-12-31T23:59:60', PlainDateTime],
  ])('refuses %s', (v, type) => {
    expect(() => readAs(type, `"${v}"`)).toThrow('$.v: Expected');
  });
});

describe.each([Date, Compact.Instant])('schemas', (type) => {
  test.each(TARGETS)('for %s agree with reading', (target) => {
    const accepts = ajvFor(target).compile(jsonSchema(type, { target, direction: 'input' }));
    expect([...VALID, ...INVALID].filter((text) => accepts(text))).toEqual(VALID);
  });

  test.each(['input', 'output'])('of the direction %s agree with reading', (direction) => {
    const { validate } = schemaOf(box(type), { direction })['~standard'];
    expect([...VALID, ...INVALID].filter((v) => validate({ v }).issues === undefined)).toEqual(VALID);
  });
});
