// The codecs of docs/value-classes.md, against the real packages.
import {
  addCodec,
  defineClass,
  fromPlain,
  Json,
  JsonError,
  JsonNumber,
  jsonSchema,
  marshalToString,
  unmarshal,
} from 'classwire';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import moment from 'moment';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { box, issues, make, readAs, thrown, writeAs } from '../../support/helpers.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

const AT = new Date('2026-01-02T03:04:05.678Z');
const JSON_TEXT = JSON.stringify({ v: AT });

describe.each([
  ['Day.js', dayjs, dayjs, 'toDate'],
  ['Moment', moment, moment, 'toDate'],
  ['Luxon', DateTime, (date) => DateTime.fromJSDate(date, { zone: 'utc' }), 'toJSDate'],
])('%s', (_, type, from, toDate) => {
  addCodec(type, { wire: Date, encode: (value) => value[toDate](), decode: (date) => from(date) });
  const Box = box(type);
  const Inferred = defineClass(
    class {
      v = from(new Date(0));
    },
    { v: {} },
  );

  test.each([Box, Inferred])('goes by every route', async (Holder) => {
    for (const read of Object.values(CLASS_READERS)) expect((await read(JSON_TEXT, Holder)).v[toDate]()).toEqual(AT);
    for (const write of Object.values(WRITERS)) {
      expect(await write(make(Holder, { v: from(AT) }))).toBe(JSON_TEXT);
      expect(await write({ v: from(AT) }, { type: Holder })).toBe(JSON_TEXT);
    }
    for (const v of [AT, from(AT)]) expect(fromPlain({ v }, Holder).v[toDate]()).toEqual(AT);
    expect(jsonSchema(Holder).properties.v).toEqual({ type: 'string', format: 'date-time' });
  });

  test('an invalid date is an error', () => {
    const v = from(new Date(NaN));
    expect(issues(() => readAs(type, '"2026-02-30"'))).toEqual([['$.v', 'date', 'string']]);
    for (const call of [() => writeAs(type, v), () => marshalToString({ v }), () => fromPlain({ v }, Box)])
      expect(thrown(call)).toMatchObject({ path: '$.v', message: expect.stringContaining('invalid Date') });
  });
});

test('a factory that a minifier left nameless is still a type', () => {
  const nameless = Object.assign([() => {}][0], { prototype: dayjs.prototype });
  expect(dayjs.isDayjs(readAs(nameless, JSON.stringify(AT)))).toBe(true);
});

test('a field whose class is missing at run time warns once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  class Visit {}
  // This is what tsc emits for `at!: Dayjs`.
  Reflect.defineMetadata('design:type', dayjs.Dayjs, Visit.prototype, 'at');
  Json()(Visit.prototype, 'at');
  for (const _ of [1, 2]) unmarshal('{"at":"2026-01-02"}', Visit);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Visit .*: at\. .*type: dayjs/)]]);
});

test('decimal.js keeps every digit, and refuses what is no number', () => {
  addCodec(Decimal, {
    wire: JsonNumber,
    encode: (value) => new JsonNumber(value.toString()),
    decode: (number) => new Decimal(number.text),
  });
  const digits = '0.12345678901234567890123456789';
  expect(writeAs(Decimal, readAs(Decimal, digits))).toBe(digits);
  expect(fromPlain(new Decimal(digits), Decimal).toString()).toBe(digits);
  expect(issues(() => readAs(Decimal, '"NaN"', { asString: true }))).toHaveLength(1);
  for (const value of [NaN, Infinity]) expect(() => writeAs(Decimal, new Decimal(value))).toThrow(JsonError);
});
