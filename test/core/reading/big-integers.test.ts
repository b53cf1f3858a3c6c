import * as json from 'classwire';
import { Expose, Transform, Type } from 'classwire/class-transformer';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { box, failure, issues } from '../../support/helpers.js';
import { CLASS_READERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const { defineClass, fromPlain, Json, JsonNumber, marshalToString, schemaOf, t, unmarshal } = json;
const BIG = { bigIntegers: true };
const ID = 9007199254740993n;

class Open {
  @Json() loose?: unknown;
  @Json({ type: t.any }) any?: unknown;
  @Json({ type: t.record(t.any), inline: true }) rest = {};
}

/** The route `fromPlain` starts from `JSON.parse`, which has rounded already. */
const { fromPlain: _, fromPlainAsync: __, ...fromText } = CLASS_READERS;
const ROUTES = Object.entries({ ...fromText, unmarshalTrusted: json.unmarshalTrusted });

describe.each(ROUTES)('%s', (route, read) => {
  test.each([
    ['9007199254740991', 2 ** 53 - 1],
    ['9007199254740992', 2 ** 53],
    ['9007199254740993', ID],
    ['-9007199254740993', -ID],
    ['9223372036854775808', 2n ** 63n],
    ['100000000000000000000', 1e20],
    ['1000000000000000000000', 10n ** 21n],
    [`1${'0'.repeat(400)}`, 10n ** 400n],
    ['9007199254740993.0', 2 ** 53],
    ['1e21', 1e21],
    ['-0', -0],
    ['0.1', 0.1],
  ])('reads case %#', async (literal, value) => {
    const open = await read(`{"loose":[${literal}],"any":{"a":${literal}},"other":${literal}}`, Open, BIG);
    expect({ ...open }).toStrictEqual({ loose: [value], any: { a: value }, rest: { other: value } });
    if (route !== 'unmarshalInto') expect(await read(literal, t.any, BIG)).toBe(value);
  });

  test('a Number stays an error, and so does an overflow in a field with no type', async () => {
    expect((await failure(() => read(`{"v":${ID}}`, box(Number), BIG))).message).toContain('A double cannot hold it');
    expect((await failure(() => read('{"loose":1e400}', Open, BIG))).code).toBe('TYPE_MISMATCH');
  });

  test('useNumber takes precedence', async () => {
    const { any, loose } = await read(`{"any":${ID},"loose":1}`, Open, { ...BIG, useNumber: true });
    expect([any, loose]).toStrictEqual([new JsonNumber(`${ID}`), new JsonNumber('1')]);
  });

  test("the JSON in a Map's key follows", async () => {
    const { v } = await read(`{"v":{"[${ID}]":1}}`, box(t.map([t.any], Number)), BIG);
    expect([...v]).toEqual([[[ID], 1]]);
  });
});

test('every integer is written back with its digits, and is a bigint only where it has to be', async () => {
  const near = (base) =>
    fc.tuple(fc.bigInt(0n, 80n), fc.bigInt(-2n, 2n)).map(([power, offset]) => base ** power + offset);
  const sizes = fc.oneof(fc.bigInt(0n, 2n ** 54n), fc.bigInt(0n, 2n ** 64n), near(2n), near(10n));
  const integers = fc.tuple(sizes, fc.constantFrom(1n, -1n)).map(([size, sign]) => size * sign);
  const property = fc.asyncProperty(fc.array(integers, { maxLength: 3 }), fc.nat(20), async (list, indent) => {
    const expected = list.map((integer) => (String(Number(integer)) === String(integer) ? Number(integer) : integer));
    const padded = `["${'1'.repeat(indent)}",0.${'1'.repeat(indent + 1)},[${list}]]`;
    expect(unmarshal(padded, undefined, BIG)[2]).toStrictEqual(expected);
    const body = `{"loose":[${list}],"any":[${list}],"other":[${list}]}`;
    for (const [route, read] of ROUTES) {
      const open = await read(body, Open, BIG);
      expect(open.any, route).toStrictEqual(expected);
      expect(marshalToString(open), route).toBe(body);
    }
  });
  await fc.assert(property, { numRuns: runs(500), seed: 1 });
});

test('a document with no type is left to JSON.parse, unless it has a long integer', () => {
  const parse = vi.spyOn(JSON, 'parse');
  try {
    const usual = '[999999999999999,0.12345678901234567,"1234567890123456789"]';
    expect(unmarshal(usual, undefined, BIG)).toEqual([999999999999999, 0.12345678901234566, '1234567890123456789']);
    expect(parse).toHaveBeenCalledWith(usual);
  } finally {
    parse.mockRestore();
  }
  for (let indent = 0; indent < 40; indent++) expect(unmarshal(`${' '.repeat(indent)}${ID}`, undefined, BIG)).toBe(ID);
});

test('the option ends with its call, and the limit on numbers holds', () => {
  expect([unmarshal(`${ID}`, undefined, BIG), unmarshal(`${ID}`)]).toEqual([ID, 2 ** 53]);
  expect(() => unmarshal('1'.repeat(5001), undefined, BIG)).toThrow(json.LimitError);
});

test('merges into a record or a Map, and keywords', () => {
  expect(json.unmarshalInto(`{"a":{"b":${ID}}}`, { a: { c: 1 } }, BIG)).toEqual({ a: { b: ID, c: 1 } });
  expect(json.unmarshalInto(`{"a":${ID}}`, new Map(), BIG).get('a')).toBe(ID);
  expect(issues(() => unmarshal(`${ID}`, t.refine(t.any, { maximum: 2 ** 53 }), BIG))).toHaveLength(1);
});

test('a parsed value stays what it is', () => {
  const list = [ID, 1n, 2 ** 63, 1e21, `${ID}`];
  for (const values of [list, [2 ** 63, 1e21]]) {
    const plain = { loose: values, any: values, other: values };
    for (const open of [fromPlain(plain, Open, BIG), schemaOf(Open, BIG)['~standard'].validate(plain).value])
      expect({ ...open }).toStrictEqual({ loose: values, any: values, rest: { other: values } });
  }
});

describe("class-transformer's decorators", () => {
  class Legacy {}
  Expose()(Legacy.prototype, 'id');
  Type(() => String)(Legacy.prototype, 'text');
  Type(() => Number)(Legacy.prototype, 'count');

  test('get the bigint', () => {
    expect({ ...unmarshal(`{"id":${ID},"text":${ID}}`, Legacy, BIG) }).toEqual({ id: ID, text: `${ID}` });
    const Typed = defineClass(class {}, { v: { type: String } });
    Transform(({ value }) => String(value))(Typed.prototype, 'v');
    expect(unmarshal(`{"v":${10n ** 21n}}`, Typed, BIG).v).toBe(`${10n ** 21n}`);
  });

  test('do not round it to a Number', () => {
    expect(() => unmarshal(`{"count":${ID}}`, Legacy, BIG)).toThrow(/double cannot hold/);
  });
});
