import { jsonSchema, t, UnmarshalTypeError, unmarshal } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { box } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((some) => some.join(''));
const optional = (model) => fc.record(model, { requiredKeys: [] });

const PATTERNS = [
  /^[a-z]+$/,
  /^[a-z-]+$/i,
  /^[^a-c]é/i,
  /^.{2}$/,
  /^a.b$/s,
  /^b$/m,
  /b/y,
  /\p{Lu}/u,
  /^(?<first>a)\k<first>/,
  /^\x41{1,2}$/i,
  /^[A-Z\\-]+$/i,
  /^[\w-@]+$/,
  /^a|{b}]/,
  /^a-@/,
];
const letters = joined(['a', 'A', 'b', 'é', 'É', '-', '@', '\n', '😀'], 4);
const atoms = joined(['a', 'Z', '0', '.', '-', '_', '+', ' ', 'é'], 3);
const texts = fc.oneof(
  letters,
  letters,
  fc.tuple(atoms, atoms, atoms).map(([a, b, c]) => `${a}a@${b}b.c${c}`),
  fc.tuple(fc.uuid(), fc.constantFrom('', '', '0', '\n')).map(([id, tail]) => id + tail),
);

const GOOD = {
  url: ['https://example.com/a/b?c=%20#e', 'HTTP://example.com'],
  uri: ['urn:isbn:045', 'ftp://kim@example.com:21/a%20b?c#d', 'ldap://[2001:db8::7]/c'],
  date: ['2024-02-29', '2026-12-31'],
  'date-time': ['2026-01-30T23:04:05.6Z', '1990-12-31T15:59:60-08:00'],
  ipv4: ['192.0.2.255', '10.25.0.1'],
  ipv6: ['2001:db8::8:417a', '1:2:3:4:5:6:7:8', '::ffff:192.0.2.1'],
  hostname: ['a-b.example.com', 'x'],
};
/** As the manual lists them: unescaped characters, and malformed hosts and ports. */
const DIFFERS = {
  url: /é|%(?![\da-f]{2})|\/\/[^/]*(%|:[^/]|\.\d+(\/|$))|\/\/:/i,
  uri: /\/\/([^/]*@)?[^/@[]*:\d*[^\d/][^/@]*(\/|$)|:\/\[/,
};

const low = fc.constantFrom(-101, -10, -0.5, 0, 1, 2.5, 9);
const high = fc.constantFrom(10.5, 11, 99, 100, 127);
const near = fc.tuple(fc.oneof(low, high), fc.constantFrom(-1, -0.5, 0, 0.5, 1)).map(([a, b]) => a + b);
const BOUNDS = optional({ minimum: low, exclusiveMinimum: low, maximum: high, exclusiveMaximum: high });
const LENGTHS = optional({ minLength: fc.nat(2), maxLength: fc.constantFrom(2, 3, 40) });
const COUNTS = optional({ minItems: fc.nat(1), maxItems: fc.constantFrom(1, 2) });
const STRINGS = fc.oneof(
  LENGTHS,
  fc.record({ pattern: fc.constantFrom(...PATTERNS) }),
  fc.record({ format: fc.constantFrom('email', 'uuid') }),
);

/** A type, rules that fit it, and values near their edges. */
const { shape } = fc.letrec((tie) => {
  const shaped = (type, rules, values) => rules.map((own) => ({ type, rules: own, values }));
  const around = (wrap, rules, valuesOf) =>
    tie('shape').chain((inner) => shaped(wrap(t.refine(inner.type, inner.rules)), rules, valuesOf(inner.values)));
  const none = fc.constant({});
  const anything = fc.oneof(near, texts, fc.array(near, { maxLength: 3 }));
  const combined = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
  return {
    shape: fc.oneof(
      { maxDepth: 2 },
      shaped(String, STRINGS, texts),
      ...[Number, t.int, t.int8, BigInt, t.int64].map((type) => shaped(type, BOUNDS, near)),
      STRINGS.chain((rules) => shaped(t.refine(String, rules), STRINGS, texts)),
      shaped(t.nullable(String), STRINGS, fc.option(texts)),
      shaped(t.oneOf(String, Number), combined(BOUNDS, STRINGS), anything),
      shaped(t.any, combined(BOUNDS, STRINGS, COUNTS), anything),
      around(
        (item) => [item],
        COUNTS,
        (values) => fc.array(values, { maxLength: 3 }),
      ),
      around(t.set, COUNTS, (values) => fc.array(values, { maxLength: 3 })),
      around(t.record, none, (values) => fc.record({ key: values })),
      around(
        (value) => t.map(String, value),
        none,
        (values) => fc.record({ key: values }),
      ),
    ),
  };
});

function isRead(document, type) {
  try {
    unmarshal(JSON.stringify(document), type, { strict: true });
    return true;
  } catch (error) {
    if (error instanceof UnmarshalTypeError) return false;
    throw error;
  }
}

/** Ajv knows `nullable`, but not OpenAPI 3.0's flags for exclusive bounds. */
function withoutFlags(_, part) {
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ]) {
    if (part?.[flag] === undefined) continue;
    expect(part[flag]).toBe(true);
    part[flag] = part[bound];
  }
  return part;
}

describe.each(TARGETS)('%s', (target) => {
  const ajv = ajvFor(target, { strictTypes: false, multipleOfPrecision: 7 });
  const compile = (type) => {
    const schema = jsonSchema(type, { target, direction: 'input' });
    return ajv.compile(target === 'openapi-3.0' ? JSON.parse(JSON.stringify(schema), withoutFlags) : schema);
  };

  function expectAgreement(cases, count) {
    const verdicts = { true: 0, false: 0 };
    const property = fc.property(cases, ([type, documents]) => {
      const isValid = compile(type);
      for (const document of documents) {
        const verdict = isValid(document);
        expect(isRead(document, type), JSON.stringify([document, isValid.schema])).toBe(verdict);
        verdicts[verdict]++;
      }
    });
    fc.assert(property, { seed: 14, numRuns: count });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(count);
  }

  const withDocuments = (type, values) =>
    fc
      .array(fc.record({ v: values }, { noNullPrototype: true }), { minLength: 20 })
      .map((documents) => [type, documents]);

  test('classwire and Ajv agree on random rules and values', () => {
    expectAgreement(
      shape.chain(({ type, rules, values }) => withDocuments(box(type, rules), values)),
      runs(600),
    );
  });

  test('they agree on every pattern, whatever its flags', () => {
    const cases = fc.constantFrom(...PATTERNS).chain((pattern) => withDocuments(box(String, { pattern }), letters));
    expectAgreement(cases, runs(400));
  });

  test('they agree on multiples, equal items and counts of keys', () => {
    const small = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(0, 1, '1', null, true),
        fc.array(tie('value'), { maxLength: 2 }),
        tie('object'),
      ),
      object: fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
    }));
    const sizes = optional({ minProperties: fc.nat(2), maxProperties: fc.constantFrom(2, 3) });
    const steps = fc.record({ multipleOf: fc.constantFrom(0.01, 0.05, 0.25, 1, 3) });
    const amounts = fc.integer({ min: -2000, max: 2000 }).chain((n) => fc.constantFrom(n, n / 100, n / 200));
    const cases = fc.oneof(
      fc
        .tuple(fc.constantFrom(Number, t.int), steps, steps)
        .chain(([type, a, b]) => withDocuments(box(t.refine(type, a), b), amounts)),
      fc
        .constantFrom([t.any], t.set(t.any), t.any)
        .chain((type) => withDocuments(box(type, { uniqueItems: true }), fc.array(small.value, { maxLength: 4 }))),
      fc
        .tuple(fc.constantFrom(t.record(t.any), t.map(String, t.any), t.any), sizes)
        .chain(([type, rules]) => withDocuments(box(type, rules), small.object)),
    );
    expectAgreement(cases, runs(300));
  });

  test('they agree on formats, one edit away from a good value', () => {
    const edits = fc.tuple(fc.nat(60), fc.nat(1), fc.constantFrom('', '', ...'0369afgTZ.:-/% _é'));
    const near = (text) => edits.map(([at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut));
    const cases = fc.constantFrom(...Object.entries(GOOD)).chain(([format, texts]) =>
      withDocuments(
        box(String, { format }),
        fc
          .constantFrom(...texts)
          .chain(near)
          .filter((text) => !DIFFERS[format]?.test(text)),
      ),
    );
    expectAgreement(cases, runs(1500));
  });

  test.skipIf(target === 'openapi-3.0')('they agree on the limits of dates', () => {
    const times = fc.integer({ min: -4, max: 4 }).map((halfDays) => new Date(Date.UTC(2026, 0, 9, 12 * halfDays)));
    const bound = fc.tuple(fc.constantFrom('minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'), times);
    const forms = fc.constantFrom(
      [Date, (date) => date.toJSON()],
      [t.dateOnly, (date) => date.toJSON().slice(0, 10)],
      [t.unixSeconds, (date) => date / 1000 + 0.5],
      [t.unixMillis, Number],
    );
    expectAgreement(
      fc
        .tuple(forms, bound)
        .chain(([[type, write], [name, limit]]) => withDocuments(box(type, { [name]: limit }), times.map(write))),
      runs(200),
    );
  });

  test('they agree on integers that are sent as strings', () => {
    const digits = fc.oneof(near.map(Math.round), fc.integer({ min: -1200, max: 1200 })).map(String);
    const bounds = fc.oneof(BOUNDS, optional({ minimum: high, maximum: fc.constant(127) }), optional({ maximum: low }));
    const types = fc.tuple(fc.constantFrom(t.int8, t.int64, BigInt), bounds);
    expectAgreement(
      types.chain(([type, rules]) => withDocuments(box(type, { ...rules, asString: true }), digits)),
      runs(200),
    );
  });
});

const propertyOf = (type, rules, target = 'draft-2020-12') => jsonSchema(box(type, rules), { target }).properties.v;

test('the keywords have the names and values that were given', () => {
  const rules = { minLength: 1, maxLength: 9, format: 'email' };
  expect(propertyOf(String, { ...rules, pattern: /^[a-z]/i })).toEqual({
    type: 'string',
    ...rules,
    pattern: '^[a-zA-Z]',
  });
  expect(propertyOf(t.uint8, { minimum: 1, maximum: 999n })).toEqual({ type: 'integer', minimum: 1, maximum: 255 });
  expect(propertyOf(Number, { exclusiveMinimum: 0 }, 'openapi-3.0')).toEqual({
    type: 'number',
    minimum: 0,
    exclusiveMinimum: true,
  });
});

test('a pattern that JSON Schema cannot say is left out', () => {
  expect(propertyOf(String, { pattern: /(a)\1/i })).toEqual({ type: 'string' });
});

test('the keys of a Map show their rules', () => {
  const { propertyNames } = propertyOf(t.map(t.refine(String, { format: 'uuid' }), Number), {});
  expect(propertyNames).toEqual({ type: 'string', format: 'uuid' });
});

test('a Standard Schema adds only a known format, and a class with a check is one definition', () => {
  expect(propertyOf(String, { check: z.iso.duration() })).toMatchObject({ type: 'string', format: 'duration' });
  expect(propertyOf(String, { check: z.string().trim().max(1).regex(/^a$/i).startsWith('a') })).toEqual({
    type: 'string',
  });
  const Inner = box(Number);
  const { $defs } = jsonSchema(t.tuple(Inner, t.refine(Inner, { check: () => {} })));
  expect(Object.keys($defs)).toEqual(['Box']);
});

test('the arguments of a generic class give it a name for each set of keywords', () => {
  const Box = box(t.param(0));
  const boxes = [{ maxLength: 2 }, { pattern: /[a]/ }, { pattern: /(a)/ }].map((rules) =>
    t.generic(Box, t.refine(String, rules)),
  );
  const pattern = expect.stringMatching(/^Box_string_pattern_\w+$/);
  expect(Object.keys(jsonSchema(t.tuple(...boxes)).$defs)).toEqual(['Box_string_maxLength_2', pattern, pattern]);
});
