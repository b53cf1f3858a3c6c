import {
  addCodec,
  DefinitionError,
  defineClass,
  jsonSchema,
  RawMessage,
  schemaOf,
  t,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { box, make, readAs, thrown } from '../../support/helpers.js';
import { agreedAnswer, agreedCodes, CLASS_READERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const day = (text) => new Date(`2026-${text}`);
const Point = defineClass(class {}, { x: { type: Number }, pin: { type: String, writeOnly: true } });
class Money {
  readonly #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}
addCodec(Money, { wire: t.int, encode: ({ cents }) => cents, decode: (cents) => new Money(cents) });
const quoted = (...texts) => texts.map((text) => JSON.stringify(text));
const format = (name, good, bad) => [String, { format: name }, quoted(...good), quoted(...bad)];

/** A type, one rule, the JSON that keeps it, and the JSON that breaks it. */
const CASES = [
  [
    Number,
    { multipleOf: 0.01 },
    ['19.99', '0', '-0.07', '1e21', '4.35', '1234567890123.45'],
    ['19.999', '1e-7', '0.30000000000000004'],
  ],
  [Number, { multipleOf: 1e-30 }, ['3e-29', '1'], ['1.5e-30']],
  [t.int, { multipleOf: 1.5 }, ['3', '9007199254740990'], ['4', '9007199254740991']],
  [BigInt, { multipleOf: 5n }, ['15'], ['16']],
  [[Number], { uniqueItems: true }, ['[]', '[1,2]'], ['[1,2,1.0]', '[0,-0]']],
  [t.set(String), { uniqueItems: true }, ['["a","A"]'], ['["a","a"]']],
  [Uint16Array, { uniqueItems: true }, ['[1,2]'], ['[1,1]']],
  [[Date], { uniqueItems: true }, ['["2026-01-01","2026-01-02"]'], ['["2026-01-01","2026-01-01T01:00+01:00"]']],
  [
    [URL],
    { uniqueItems: true },
    ['["http://a.example","http://b.example"]'],
    ['["http://a.example","http://A.example/"]'],
  ],
  [[Point], { uniqueItems: true }, ['[{"x":1,"pin":"a"},{"x":1,"pin":"b"}]'], ['[{"x":1},{"x":2},{"x":1}]']],
  [
    t.any,
    { uniqueItems: true },
    ['[1,"1",[1],{"1":1},null,"null",[[]],[[],[]]]', '"aa"'],
    ['[{"a":1,"b":[2]},{"b":[2],"a":1}]'],
  ],
  [[Money], { uniqueItems: true }, ['[1,2]'], ['[1,2,1]']],
  [[RawMessage], { uniqueItems: true }, ['[{"a":1},{"a":2}]'], ['[{"a":1},{"a": 1}]']],
  [[t.union('k', { a: Point, b: Point })], { uniqueItems: true }, ['[{"k":"a"},{"k":"b"}]'], ['[{"k":"a"},{"k":"a"}]']],
  [t.record(Number), { minProperties: 2 }, ['{"a":1,"b":1}'], ['{}', '{"a":1,"a":2}']],
  [t.map(t.int, Number), { maxProperties: 1 }, ['{"1":1}'], ['{"1":1,"2":1}']],
  [t.any, { maxProperties: 0 }, ['{}', '[1]'], ['{"a":1}']],
  [Date, { minimum: day('01-02') }, quoted('2026-01-02'), quoted('2026-01-01T23:59:59.999Z')],
  [t.dateOnly, { exclusiveMaximum: () => day('01-02') }, quoted('2026-01-01'), quoted('2026-01-02')],
  [t.nullable(t.unixSeconds), { maximum: new Date(1500) }, ['1.5', 'null'], ['1.501']],
  [URL, { format: 'url' }, quoted('HTTPS://example.com/a b'), quoted('javascript:alert(1)', 'ftp://example.com')],
  format(
    'url',
    ['http://localhost:3000', 'https://münchen.example/ö?ids[]=1'],
    [
      'ftp://a.example',
      'https:a.example',
      'https://',
      ' http://a.example',
      'http://a.exa\nmple',
      'http://a\\b',
      'http://a:99999',
      'http://a\u200b.example',
    ],
  ),
  format(
    'uri',
    ['urn:isbn:0451450523', 'ldap://[2001:db8::7]/c=GB?objectClass?one', 'mailto:John.Doe@example.com'],
    ['//example.com', '/a', 'http://a/%zz', 'http://a/b c', 'http://a/#b#c', 'http://a:b/', 'http://ö'],
  ),
  format('date', ['2024-02-29', '0001-01-01'], ['2026-02-29', '2026-13-01', '2026-1-1', '2026-01-01T00:00:00Z']),
  format(
    'date-time',
    ['1985-04-12T23:20:50.52Z', '1990-12-31T15:59:60-08:00'],
    ['2026-01-01T00:00:00', '2026-01-01', '2026-01-01T24:00:00Z', '1990-12-31T23:58:60Z'],
  ),
  format('ipv4', ['192.0.2.1', '0.0.0.0'], ['192.0.2', '192.0.2.256', '192.0.02.1', '192.0.2.1.', '0x7f.0.0.1']),
  format(
    'ipv6',
    ['::', '2001:DB8::8:800:200C:417A', '::ffff:192.0.2.1'],
    ['1::2::3', '[::1]', 'fe80::1%eth0', '::1]/[', '192.0.2.1'],
  ),
  format(
    'hostname',
    ['localhost', 'xn--bcher-kva.example.', `${'a'.repeat(63)}.example`],
    ['', '-a.example', 'a_b.example', 'a..example', `${'a'.repeat(64)}.example`, `${'a.'.repeat(127)}a`],
  ),
  format(
    'email',
    [`${'a'.repeat(64)}@example.com`, 'kim@123.example', 'kim@example.xn--p1ai'],
    [`${'a'.repeat(65)}@example.com`, `a@${'b'.repeat(64)}.com`, `a@${'b.'.repeat(2500)}com`, 'kim@example.123'],
  ),
];

test.each(CASES)('case %#: every route holds a value to the rule', async (type, rules, good, bad) => {
  const codes = (json) => agreedCodes(CLASS_READERS, `{"v":${json}}`, box(type, rules));
  for (const json of good) expect(await codes(json), json).toEqual([]);
  for (const json of bad) expect(await codes(json), json).toEqual([`$.v ${Object.keys(rules)[0]}`]);
});

test.each([
  /^[^\uD800-\uDFFF]*$/,
  /[\ud83d]/,
  /^(?:[\uD800-\uDBFF][\uDC00-\uDFFF]|[a-z ])+$/,
  /^[^\x80-\uFFFF]*$/,
  /^[ -\uffff]+$/,
  new RegExp(`[${'\ud83d'}]`),
  /^[^\uD800-\uDFFF]*$/u,
])('%s means what its test does, and no schema says otherwise', async (pattern) => {
  const type = box(String, { pattern });
  const published = jsonSchema(type).properties.v.pattern;
  for (const v of ['hi 😀', 'hi']) {
    expect('value' in (await agreedAnswer(CLASS_READERS, JSON.stringify({ v }), type))).toBe(pattern.test(v));
    if (published !== undefined) expect(new RegExp(published, 'u').test(v)).toBe(pattern.test(v));
  }
});

test('multipleOf agrees with whole numbers of cents, at any scale', () => {
  const decimal = (digits, exponent) => Number(`${digits}e${exponent}`);
  const parts = [
    fc.integer({ min: -1e14, max: 1e14 }),
    fc.integer({ min: 1, max: 25 }),
    fc.integer({ min: -30, max: 5 }),
  ];
  const property = fc.property(...parts, (digits, step, exponent) => {
    const { issues } = schemaOf(t.refine(Number, { multipleOf: decimal(step, exponent) }))['~standard'].validate(
      decimal(digits, exponent),
    );
    expect(issues === undefined).toBe(digits % step === 0);
  });
  fc.assert(property, { seed: 30, numRuns: runs(5000) });
});

test('a function gives the limit of a date anew, from the context', () => {
  const rules = { minimum: (now) => now };
  const read = (context) => readAs(Date, '"2026-01-02"', rules, { context });
  expect(read(day('01-01'))).toEqual(day('01-02'));
  expect(thrown(() => read(day('01-03'))).issues).toMatchObject([
    { rule: 'minimum', limit: '2026-01-03T00:00:00.000Z' },
  ]);
  expect(thrown(() => read(Date.now()))).toBeInstanceOf(DefinitionError);
});

test.each([
  [Number, { minimum: new Date(0) }, 'minimum is for dates'],
  [Number, { minimum: () => 1 }, 'minimum is for dates'],
  [Date, { minimum: new Date(Number.NaN) }, 'a valid Date'],
  [Date, { minimum: day('01-02'), maximum: day('01-01') }, 'No value lies between'],
  [Number, { multipleOf: 0 }, 'above 0'],
  [Point, { minProperties: 1 }, 'is for records and Maps'],
  [t.record(Number), { minProperties: 2, maxProperties: 1 }, 'No value lies between'],
  [URL, { format: 'email' }, 'format is for strings'],
])('case %#: a rule that cannot be meant is refused', (type, rules, text) => {
  expect(() => readAs(type, 'null', rules)).toThrow(text);
});

test('an entry that fails is not held against its container too', async () => {
  const type = box(t.record(Number), { minProperties: 1 });
  expect(await agreedCodes(CLASS_READERS, '{"v":{"a":"x"}}', type)).toEqual(['$.v.a type']);
  expect(await agreedCodes(CLASS_READERS, '{"v":["x","y"]}', box([Number], { uniqueItems: true }))).toHaveLength(2);
});

test('a merge counts the entries of the result', () => {
  const target = make(box(t.record(Number), { minProperties: 2 }), { v: { a: 1, b: 2 } });
  expect(unmarshalInto('{"v":{"a":3}}', target).v).toEqual({ a: 3, b: 2 });
  expect(() => unmarshalInto('{"v":{"a":null}}', target, { mergePatch: true })).toThrow('at least 2 keys');
  expect(target.v).toEqual({ a: 3, b: 2 });
});

test('an output schema holds a result to the rules that it publishes', () => {
  const codes = (type, rules, v) =>
    schemaOf(box(type, rules), { direction: 'output' })
      ['~standard'].validate({ v })
      .issues?.map(({ code }) => code);
  expect(codes([Point], { uniqueItems: true }, [{ x: 1 }, { x: 2 }])).toBeUndefined();
  expect(codes([Point], { uniqueItems: true }, [{ x: 1 }, { x: 1 }])).toEqual(['uniqueItems']);
  expect(codes(t.record(Point), { maxProperties: 1 }, { a: {} })).toBeUndefined();
  expect(codes(t.map(String, Point), { maxProperties: 0 }, new Map([['a', {}]]))).toEqual(['maxProperties']);
  expect(codes(Date, { minimum: day('01-02') }, day('01-01'))).toEqual(['minimum']);
  expect(codes(Date, { minimum: () => day('01-02') }, day('01-01'))).toBeUndefined();
  expect(codes(String, { trim: true, maxLength: 1 }, 'a ')).toEqual(['maxLength']);
});

test('a URL in Latin-1 is still read once the engine has optimised the call', () => {
  const urls = Array(30_000).fill('https://münchen.example');
  expect(unmarshal(JSON.stringify(urls), [URL])).toHaveLength(urls.length);
});
