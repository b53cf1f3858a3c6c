import { addCodec, defineClass, Json, JsonClass, JsonNumber, marshalToString, schemaOf, t, toPlain } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { samples } from '../../support/arbitraries.js';
import { box, make } from '../../support/helpers.js';
import { mutated, mutations } from '../../support/mutations.js';
import { runs } from '../../support/runs.js';

const reading = (type, options = {}) => schemaOf(type, options)['~standard'];
const writing = (type, options = {}) => schemaOf(type, { ...options, direction: 'output' })['~standard'];
const pathsOf = ({ issues }) => issues?.map(({ path }) => path.join('.'));
const ajv = ajvFor('draft-2020-12');
const compile = (convert) => ajv.compile(convert({ target: 'draft-2020-12' }));
const changes = fc.array(mutations, { minLength: 10 });
const variantsOf = (document, all) => [document, ...all.map((change) => mutated(document, change))];
const parsed = (value) => JSON.parse(JSON.stringify(value) ?? 'null');

/** OpenAPI 3.0 cannot give each item of a tuple its type, nor a Map's keys theirs. */
const isExact = (target, standard) =>
  target !== 'openapi-3.0' || !/propertyNames/.test(JSON.stringify(standard.jsonSchema.input({ target: 'draft-07' })));

/** The numbers in a value, as text. */
function numbersIn(value) {
  if (typeof value !== 'object' || value === null) return typeof value === 'number' ? [String(value)] : [];
  return [...(value instanceof Map || value instanceof Set ? value.values() : Object.values(value))].flatMap(numbersIn);
}

/** No pattern can tell which long literals a double holds, so under `asString` those are sent without quotes. */
function spellingOf(instance) {
  const long = numbersIn(instance).filter((text) => /^-?\d{16}|e.\d{3}/.test(text));
  return JSON.parse(JSON.stringify(toPlain(instance)), (_, part) => (long.includes(part) ? Number(part) : part));
}

describe.each(TARGETS)('%s', (target) => {
  // A JsonNumber may be written as 1e999, which parses to Infinity.
  const own = ajvFor(target, { strictNumbers: false });
  const testsOf = ({ jsonSchema }) =>
    [jsonSchema.input, jsonSchema.output].map((side) => own.compile(side({ target })));

  test('reading: every value has a spelling, the input schema is enough, and the output schema holds', () => {
    const flags = ['partial', 'strict', 'disallowUnknownFields', 'coerce', 'useNumber', 'caseSensitive'];
    const options = fc.record(Object.fromEntries(flags.map((flag) => [flag, fc.boolean()])), { requiredKeys: [] });
    const verdicts = { true: 0, false: 0 };
    const property = fc.property(samples, changes, options, ({ type, instances }, all, given) => {
      const standard = reading(type, given);
      const [isInput, isOutput] = testsOf(standard);
      for (const instance of instances) {
        const plain = spellingOf(instance);
        expect(isInput(plain), JSON.stringify(isInput.errors)).toBe(true);
        for (const document of [...variantsOf(plain, all), { ...plain, other: 1 }].map(parsed)) {
          const { value, issues } = standard.validate(document);
          const isAccepted = isInput(document);
          verdicts[isAccepted]++;
          if (isAccepted && isExact(target, standard)) expect(issues, JSON.stringify(document)).toBeUndefined();
          if (!issues) expect(isOutput(JSON.parse(marshalToString(value))), JSON.stringify(isOutput.errors)).toBe(true);
        }
      }
    });
    fc.assert(property, { seed: 15, numRuns: runs(120) });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(runs(400));
  });

  test('writing: the result keeps to the output schema, and the input schema is enough', () => {
    const verdicts = { true: 0, false: 0 };
    const property = fc.property(samples, changes, ({ type, instances }, all) => {
      const standard = writing(type);
      const [isInput, isOutput] = testsOf(standard);
      for (const instance of instances) {
        expect(standard.validate(instance)).toEqual({ value: toPlain(instance, { type }) });
        const byProperty = JSON.stringify(toPlain(instance)).replaceAll('"field_no', '"fieldNo');
        for (const row of [...variantsOf(instance, all), ...variantsOf(JSON.parse(byProperty), all).map(parsed)]) {
          const { value, issues } = standard.validate(row);
          verdicts[!issues]++;
          if (!issues) expect(isOutput(value), JSON.stringify(isOutput.errors)).toBe(true);
        }
        for (const row of variantsOf(JSON.parse(byProperty), all).map(parsed)) {
          if (isInput(row) && isExact(target, standard))
            expect(standard.validate(row).issues, JSON.stringify(row)).toBeUndefined();
        }
      }
    });
    fc.assert(property, { seed: 16, numRuns: runs(120) });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(runs(400));
  });
});

describe('reading', () => {
  /** Whether Ajv and `validate` accept the value, which they must agree on. */
  function verdict(standard, value) {
    const isAccepted = compile(standard.jsonSchema.input)(value);
    expect(standard.validate(value).issues === undefined, JSON.stringify(value)).toBe(isAccepted);
    return isAccepted;
  }
  const Cents = t.codec({ wire: t.int64, encode: (cents) => cents, decode: (cents) => cents });
  const numbers = [2 ** 53 - 1, 2 ** 53, -(2 ** 53)];

  test.each([
    ['int64', t.int64, ['9223372036854775807', '-9223372036854775808', -1], ['9223372036854775808', 2 ** 53, 0.5]],
    ['uint64', t.uint64, ['18446744073709551615', 0, numbers[0]], ['18446744073709551616', '-1', -1, numbers[1]]],
    ['BigInt', BigInt, ['9'.repeat(40), numbers[0]], [numbers[1], numbers[2], 1e300, 'x']],
    ['JsonNumber', JsonNumber, ['0.1000000000000000000001', '1e999', 1.5], ['x', '']],
    ['a typed array', BigUint64Array, [['18446744073709551615', 1]], [[numbers[1]]]],
    ['the wire type of a codec', Cents, ['9007199254740993'], [numbers[1]]],
    ['a rule', t.refine(t.int64, { minimum: 2n ** 53n + 1n }), ['9007199254740993'], ['9007199254740992', 5]],
    ['an option', t.oneOf(Boolean, t.int64), ['9007199254740993', true], [numbers[1]]],
    ['an option beside a string', t.oneOf(t.enum(['all']), t.nullable(t.int64)), ['all', 5, null], ['5']],
    ['a key', t.map(t.oneOf(t.int64, Boolean), String), [{ '9007199254740993': '', true: '' }], [{ x: '' }]],
  ])('long numbers: %s', (_, type, good, bad) => {
    const verdicts = [...good, ...bad].map((value) => verdict(reading(type), value));
    expect(verdicts).toEqual([...good.map(() => true), ...bad.map(() => false)]);
  });

  class Inner {
    @Json({ required: true, aliases: ['n', 'nr'] }) number: number;
  }
  class Outer {
    @Json({ required: true }) inner: Inner;
    @Json({ type: t.union('kind', { a: Inner }) }) member: Inner;
  }
  const inner = { number: 1 };

  test.each([
    [{}, { inner: {} }, false],
    [{ partial: true }, {}, true],
    [{ partial: true }, { inner: {}, member: { kind: 'a' } }, true],
    [{ partial: true }, { member: {} }, false],
    [{ partial: true }, { inner: null }, false],
    [{}, { inner: { ...inner, other: 1, n: 2 } }, true],
    [{ strict: true }, { inner, member: { kind: 'a', ...inner } }, true],
    [{ strict: true }, { inner: { ...inner, other: 1 } }, false],
    [{ strict: true }, { inner: { ...inner, n: 2 } }, false],
    [{ strict: true, disallowUnknownFields: false }, { inner, other: 1 }, true],
    [{ strict: true, rejectDuplicateKeys: false }, { inner: { ...inner, n: 2 } }, true],
    [{ disallowUnknownFields: true }, { inner, other: 1 }, false],
    [{ rejectDuplicateKeys: true, partial: true }, { inner: { n: 1, nr: 2 } }, false],
  ])('under %j, %j is accepted: %s', (options, value, expected) => {
    expect(verdict(reading(Outer, options), value)).toBe(expected);
  });

  test('the output schema requires no field that reading leaves unset, and names no secret', () => {
    const Account = defineClass(
      class Account {},
      { id: { type: t.int, readOnly: true }, name: { type: String }, pin: { type: String, writeOnly: true } },
      { required: true },
    );
    const outputOf = (options) => reading(Account, options).jsonSchema.output({ target: 'openapi-3.0' });
    expect([outputOf({}).required, outputOf({ partial: true }).required]).toEqual([['name'], undefined]);
    expect(Object.keys(outputOf({}).properties)).toEqual(['id', 'name']);
  });
});

describe('writing', () => {
  class Stamps {
    @Json() createdAt: Date;
  }
  @JsonClass({ naming: 'snake_case' })
  class User {
    @Json({ type: t.int64, readOnly: true, required: true }) userId: bigint;
    @Json() displayName: string = 'nobody';
    @Json({ writeOnly: true }) password: string;
    @Json({ groups: ['admin'] }) notes: string;
    @Json({ inline: true }) stamps: Stamps;
    role = 'admin';
  }
  const row = { userId: 2n ** 53n + 1n, password: 'p', notes: 'n', role: 'root', stamps: { createdAt: new Date(0) } };
  const wire = { user_id: '9007199254740993', created_at: '1970-01-01T00:00:00.000Z' };

  test('a row, an instance and one of a subclass show what the type names, and a row gains no default', () => {
    class Admin extends User {
      @Json() key = 'k';
    }
    expect(writing(User).validate(row)).toStrictEqual({ value: wire });
    expect(writing(User).validate(make(Admin, row))).toStrictEqual({ value: { ...wire, display_name: 'nobody' } });
    expect(writing(User, { groups: ['admin'] }).validate(row)).toStrictEqual({ value: { ...wire, notes: 'n' } });
  });

  test('the input schema describes a row by its properties, and names no secret', () => {
    const { properties, required } = writing(User).jsonSchema.input({ target: 'draft-07' });
    expect([Object.keys(properties), required]).toEqual([['userId', 'displayName', 'stamps'], ['userId']]);
    expect(properties.stamps.properties).toEqual({ createdAt: { type: 'string', format: 'date-time' } });
  });

  const cyclic = {};
  cyclic.self = cyclic;
  const Shape = t.union('kind', { a: box(Number), b: box(String) });

  test.each([
    ['null', String, null],
    ['text for a number', Number, 'hunter2'],
    ['a bigint for a number', Number, 5n],
    ['a fraction', t.int, 1.5],
    ['a number out of range', t.uint8, 256],
    ['a bigint out of range', t.uint64, -1n],
    ['a rounded number', t.int64, 2 ** 60],
    ['no member', t.enum(['a']), 'hunter2'],
    ['a time with no zone', Date, '2026-01-02 03:04:05'],
    ['an impossible day', t.dateOnly, '2026-02-30'],
    ['text for bytes', Uint8Array, 'hunter2'],
    ['a key for an entity', Stamps, 7],
    ['a list for an object', Stamps, [{}]],
    ['a scalar for a union', Shape, 'hunter2'],
    ['a broken rule', t.refine(String, { format: 'email' }), 'hunter2'],
    ['a second pattern', t.refine(t.refine(String, { pattern: /h/ }), { pattern: /x/ }), 'hunter2'],
    ['too few items', t.refine([String], { minItems: 1 }), []],
    ['NaN', Number, Number.NaN],
    ['an invalid Date', Date, new Date(Number.NaN)],
    ['a Promise', String, Promise.resolve('hunter2')],
    ['an object for a string', String, { secret: 'hunter2' }],
  ])('%s is an issue that shows no value', (_, type, v) => {
    const result = writing(box(type)).validate({ v });
    expect(pathsOf(result)).toEqual(['v']);
    expect(JSON.stringify(result)).not.toContain('hunter2');
  });

  test('issues have wire paths, and there are at most a hundred', () => {
    expect(pathsOf(writing([User]).validate([row, { displayName: null }]))).toEqual(['1.display_name', '1.user_id']);
    expect(pathsOf(writing(t.nullable(Shape)).validate({ kind: 'b', v: null }))).toEqual(['v']);
    expect(pathsOf(writing(t.map(t.int8, String)).validate(new Map([[300, '']])))).toEqual(['300']);
    expect(pathsOf(writing(User).validate(undefined))).toEqual(['']);
    expect(writing(t.any).validate(cyclic).issues).toHaveLength(1);
    expect(writing([String]).validate(Array(500).fill(null)).issues).toHaveLength(100);
  });

  test.each([
    ['digits for a number', Number, '12', 12],
    ['a number for a bigint', t.int64, 12, '12'],
    ['1 for true', Boolean, 1, true],
    ['a date as text', t.dateOnly, '2024-02-29', '2024-02-29'],
    ['a long literal', JsonNumber, new JsonNumber('1e999'), '1e999'],
    ['a URL that RFC 3986 forbids', URL, new URL('https://a.example/?b[]=|'), 'https://a.example/?b[]=|'],
    ['a value that a check would refuse', t.refine(String, { check: () => 'No.' }), 'a', 'a'],
  ])('%s is written', (_, type, value, expected) => {
    expect(writing(type).validate(value)).toEqual({ value: expected });
    expect(compile(writing(type).jsonSchema.output)(expected)).toBe(true);
  });

  test('a negative zero in quotes is an integer', () => {
    expect(writing(box(t.int8, { asString: true })).validate({ v: -0 }).issues).toBeUndefined();
  });

  test('large and deep values pass', () => {
    expect(writing(Uint8Array).validate(new Uint8Array(21_000_000)).value).toHaveLength(28_000_000);
    const Link = defineClass(class Link {}, {
      next: { type: () => t.nullable(t.union('kind', { a: Link, b: Link })) },
    });
    const chain = Array.from({ length: 900 }).reduce((next) => ({ next, kind: 'b' }), null);
    expect(writing(Link).validate(chain).issues).toBeUndefined();
  });

  test('a codec gets the context, and counts from when it is added', () => {
    class Price {
      @Json() cents: number = 5;
    }
    const standard = writing(Price, { context: '€' });
    expect(standard.validate(new Price())).toEqual({ value: { cents: 5 } });
    addCodec(Price, { wire: String, encode: ({ cents }, sign) => `${cents}${sign}`, decode: () => new Price() });
    expect(standard.validate(new Price())).toEqual({ value: '5€' });
  });

  test("the program's own mistakes are thrown", () => {
    expect(() => schemaOf(User, { direction: 'out' })).toThrow(/direction must be/);
    expect(() => writing(User, { maxDepth: -1 }).validate(row)).toThrow(/maxDepth/);
    expect(() => writing(box([String, String])).validate({})).toThrow(/declared wrongly/);
  });
});
