// An integer that a double would change is no Number, however it is spelled.
import * as json from 'classwire';
import { Json, RawMessage, t } from 'classwire';
import { Transform, Type } from 'classwire/class-transformer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { box, failure } from '../../support/helpers.js';
import { READERS } from '../../support/routes.js';

const CHANGED = [
  '9007199254740993.0',
  '-9007199254740993.000',
  '9007199254740993e0',
  '90071992547409930e-1',
  '9.007199254740993e15',
  '0.9007199254740993E+16',
  '9007199254740993e1',
  '12345678901234567890.0',
  '1.2345678901234567891e19',
  '1000000000000000000001.0',
  '1.000000000000000000001e21',
];

const PRINTED = [
  '1e21',
  '1e23',
  '1e64',
  '6.02214076e23',
  '1.7976931348623157e308',
  '1.2345678901234567e+30',
  '1.0000000000000001e+300',
  '1.00000000000000005250e+300',
  '1.9999999999999998E23',
  '9007199254740992.0',
  '9223372036854775808.000000',
  '9.2233720368547758e+18',
  '9007199254740993.5',
];

class Loose {
  @Json() v?: unknown;
}

/** The route `fromPlain` starts from `JSON.parse`, which has rounded already. */
const { fromPlain: _, fromPlainAsync: __, ...fromText } = READERS;

describe.each(Object.entries(fromText))('%s', (_, read) => {
  const places = (literal) => [
    [literal, Number],
    [`{"v":${literal}}`, box(Number)],
    [`{"v":${literal}}`, box(Number), { bigIntegers: true }],
    [`{"v":"${literal}"}`, box(Number), { coerce: true }],
    [`{"v":"${literal}"}`, box(Number, { asString: true })],
    [`{"v":[${literal}]}`, Loose],
    [`{"v":[${literal}]}`, box([Number])],
    [`[${literal}]`, Float64Array],
    [`{"${literal}":true}`, t.map(Number, Boolean)],
    [`{"v":${literal}}`, box(t.enum([Number(literal)]))],
  ];

  test.each(CHANGED)('%s is refused, except by t.any', async (literal) => {
    for (const place of places(literal)) expect((await failure(() => read(...place))).code).toBe('TYPE_MISMATCH');
    expect(await read(literal, t.any)).toBe(Number(literal));
  });

  test.each(PRINTED)('%s is read', async (literal) => {
    for (const place of places(literal))
      expect(json.stringify(await read(...place))).toContain(String(Number(literal)));
  });
});

test('a double is read at every precision that leads back to it', () => {
  const large = fc.oneof(fc.double({ min: 2 ** 53, max: 1e22, noNaN: true }), fc.double({ min: 1e22, noNaN: true }));
  fc.assert(
    fc.property(large.filter(Number.isFinite), fc.integer({ min: 16, max: 60 }), (value, decimals) => {
      for (const literal of [value.toExponential(), value.toExponential(decimals), `${BigInt(value)}.0`])
        expect(json.unmarshal(literal, Number)).toBe(value);
    }),
  );
});

test("class-transformer's decorators round none", async () => {
  class Legacy {
    @Type(() => Number) v?: number;
  }
  class Converted {
    @Json({ type: Number }) @Transform(({ value }) => value) v?: number;
  }
  for (const type of [Legacy, Converted])
    for (const options of [{}, { bigIntegers: true }])
      await failure(() => json.unmarshal('{"v":9007199254740993.0}', type, options));
});

test('toPlain keeps one in raw JSON as text', () => {
  expect(json.toPlain(new RawMessage('[9.007199254740993e15,1e64]'))).toEqual(['9.007199254740993e15', 1e64]);
});
