// `toPlain` and `fromPlain` have generated code for common values. A call with `maxBytes` never uses it, and so says what
// is right.
import assert from 'node:assert';
import { addUnsafeEncoder, defineClass, fromPlain, Json, t, toPlain } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { typed } from '../../support/arbitraries.js';
import { engine } from '../../support/engine.js';
import { box, make, thrown } from '../../support/helpers.js';
import { isQuick, runs } from '../../support/runs.js';

const BY_TEXT = { maxBytes: 2 ** 29 };

/** Unlike equality, this shows the order of keys. */
const keysOf = (value) =>
  typeof value === 'object' && value !== null ? Object.entries(value).map(([key, inner]) => [key, keysOf(inner)]) : 0;

function outcome(call) {
  try {
    const value = call();
    return { value, keys: keysOf(value) };
  } catch ({ name, message, code, path, issues }) {
    return { name, message, code, path, issues };
  }
}

function expectSame(call, options) {
  assert.deepStrictEqual(
    outcome(() => call(options)),
    outcome(() => call({ ...options, ...BY_TEXT })),
  );
}

const STRAYS = [
  ...[undefined, null, true, 0, -0, 1.5, 3, 200, -1, 2 ** 53, 1e300, NaN, 5n, Symbol.iterator, () => {}],
  ...['', 'a', 'x', '12', 'true', '\ud800', '2026-01-02', '2026-01-02T03:04:05.678Z', '2026-02-30T03:04:05.678Z'],
  ...[
    new Date(1e12),
    new Date(NaN),
    new Date(3e14),
    [],
    [1],
    ['a', undefined],
    Array(2),
    {},
    { a: 1 },
    { a: undefined },
  ],
  ...[new Map([['a', 1]]), new Set([1]), { toJSON: () => 'own' }, Object.assign(Object.create(null), { fieldNo0: 1 })],
];

/** A copy with some values replaced, and some keys added, respelled or reordered. */
function disturbed(value, dice) {
  const roll = dice.next().value;
  if (roll % 13 === 0) return STRAYS[(roll >> 4) % STRAYS.length];
  if (Array.isArray(value)) return value.map((item) => disturbed(item, dice));
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const entries = Object.entries(value).map(([key, inner]) => [
    roll % 31 === 1 ? key.toUpperCase() : key,
    disturbed(inner, dice),
  ]);
  if (roll % 5 === 1) entries.reverse();
  if (roll % 7 === 1) entries.push(['other', STRAYS[(roll >> 4) % STRAYS.length]]);
  return Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(value));
}

// The scalars with shortcuts are few among random types, so half of the classes have only such fields.
const COMMON = [
  [String, fc.string()],
  [Number, fc.double({ noNaN: true, noDefaultInfinity: true })],
  [t.int8, fc.nat(127)],
  [Boolean, fc.boolean()],
  [Date, fc.date({ noInvalidDate: true })],
  [t.enum(['a', 0, 3]), fc.constantFrom('a', 0, 3)],
  [t.any, fc.jsonValue({ maxDepth: 2 })],
  [Array, fc.array(fc.nat(), { maxLength: 2 })],
].map(([type, values]) => ({ type, values }));
const OPTIONS = ['omitEmpty', 'omitNull', 'asString', 'required', 'nullable'].map((name) => ({ [name]: true }));
const fieldOptions = fc.constantFrom(
  {},
  {},
  {},
  ...OPTIONS,
  { readOnly: true },
  { writeOnly: true },
  { groups: ['admin'] },
);
const NAMES = ['fieldNo0', 'b', '__proto__', '12', 'constructor', 'é"'];

const { common } = fc.letrec((tie) => ({
  common: fc.array(fc.tuple(tie('inner'), fieldOptions), { minLength: 1, maxLength: NAMES.length }).map((fields) => {
    const entries = fields.map(([{ type }, options], index) => [`f${index}`, { type, name: NAMES[index], ...options }]);
    const Type = defineClass(class Common {}, Object.fromEntries(entries));
    const values = fc.record(Object.fromEntries(fields.map(([{ values }], index) => [`f${index}`, values])));
    return { type: Type, values: values.map((all) => make(Type, all)) };
  }),
  inner: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...COMMON), weight: 6 },
    tie('common'),
    tie('inner').map(({ type, values }) => ({ type: [type], values: fc.array(values, { maxLength: 3 }) })),
    tie('inner').map(({ type, values }) => ({ type: t.nullable(type), values: fc.option(values) })),
    tie('inner').map(({ type, values }) => ({
      type: t.record(type),
      values: fc.dictionary(fc.constantFrom(...NAMES), values, { maxKeys: 2, noNullPrototype: true }),
    })),
  ),
}));

const cases = fc.oneof(common, typed).chain(({ type, values }) => fc.tuple(fc.constant(type), values));
const dice = fc.infiniteStream(fc.noBias(fc.nat()));
const SEEDED = { seed: 13, numRuns: runs(2500), endOnFailure: true };

test('toPlain gives the values and errors of the way of text', () => {
  const options = fc.constantFrom({}, { groups: ['admin'] }, { maxDepth: 2 }, { nonFinite: 'null' });
  const check = ([type, value], rolls, given) => {
    for (const each of [value, disturbed(value, rolls), disturbed(value, rolls)]) {
      expectSame((all) => toPlain([each], all), given);
      expectSame((all) => toPlain(each, all), { ...given, type });
    }
  };
  fc.assert(fc.property(cases, dice, options, check), SEEDED);
});

test('fromPlain gives the values and errors of the field table', () => {
  const switches = ['strict', 'partial', 'coerce', 'useNumber', 'caseSensitive'].map((name) => ({ [name]: true }));
  switches.push({ partial: 'objects' });
  const options = fc.constantFrom({}, {}, {}, ...switches, { groups: ['admin'] }, { maxDepth: 2 });
  const check = ([type, value], rolls, given) => {
    const { value: plain } = outcome(() => toPlain(value, { type, groups: ['admin'] }));
    for (const each of [plain, disturbed(plain, rolls), disturbed(plain, rolls), disturbed(plain, rolls)]) {
      expectSame((all) => fromPlain(each, type, all), given);
    }
  };
  fc.assert(fc.property(cases, dice, options, check), SEEDED);
});

describe("users' code", () => {
  const calls = [];
  class Item {
    constructor() {
      calls.push('new');
    }
    @Json({ type: Number })
    get n() {
      calls.push(/copyFields/.test(new Error().stack) ? 'get directly' : 'get');
      return 1;
    }
    set n(value) {
      calls.push(`set ${value}${/convertGenerated/.test(new Error().stack.split('\n')[2]) ? ' directly' : ''}`);
      if (value < 0) throw new Error(`${value} is negative`);
    }
  }
  const Order = defineClass(class Order {}, {
    items: { type: t.record([Item]) },
    hidden: { type: Item, writeOnly: true },
    set: { type: t.set(Number) },
  });
  const called = (call) => {
    calls.length = 0;
    outcome(call);
    return [...calls];
  };
  const directly = engine === 'generated' ? ' directly' : '';
  const counted = (n) => ({
    get n() {
      calls.push(`read ${n}`);
      return n;
    },
  });
  fromPlain({ items: { a: [{}] } }, Order);

  test('runs once where the shortcut is taken', () => {
    expect(called(() => toPlain([new Item()]))).toEqual(['new', `get${directly}`]);
    expect(called(() => fromPlain({ items: { a: [counted(1)] } }, Order))).toEqual([
      'read 1',
      'new',
      `set 1${directly}`,
    ]);
  });

  test('runs once where a late value has no shortcut', () => {
    const plain = { items: { a: [counted(1), counted(2)] }, set: [1] };
    expect(called(() => fromPlain(plain, Order))).toEqual([
      'read 1',
      'new',
      `set 1${directly}`,
      'read 2',
      'new',
      `set 2${directly}`,
    ]);
  });

  test('fails with its path, and tells nothing of a writeOnly value', () => {
    const open = thrown(() => fromPlain({ items: { a: [{ n: 1 }, { n: -7 }] } }, Order));
    expect(open.message).toBe('$.items.a[1].n: Setting Item.n failed: -7 is negative');
    const secret = thrown(() => fromPlain({ hidden: { n: -7 } }, Order));
    expect([secret.path, secret.cause]).toEqual(['$.hidden.n', undefined]);
    expect(secret.message).not.toContain('-7');
  });
});

test('the results share no object with their input', () => {
  const Box = box(t.any);
  const v = { list: [{ a: 1 }] };
  for (const { v: copy } of [toPlain(make(Box, { v })), fromPlain({ v }, Box)]) {
    expect(copy).toEqual(v);
    expect([copy === v, copy.list === v.list, copy.list[0] === v.list[0]]).toEqual([false, false, false]);
  }
});

test.skipIf(isQuick)('a value that is too large as text is refused, although its parts are shared', () => {
  const Box = box([String]);
  const v = Array(600).fill('x'.repeat(2 ** 20));
  expect(thrown(() => toPlain(make(Box, { v }))).code).toBe('MAX_BYTES');
  expect(thrown(() => fromPlain({ v }, Box)).code).toBe('MAX_BYTES');
  expect(toPlain(make(Box, { v: v.slice(0, 100) })).v).toHaveLength(100);
});

test('an unsafe encoder may write more than its own value', () => {
  class Money {}
  addUnsafeEncoder(Money, () => (writer) => writer.writeRaw('5,"currency":"EUR"'));
  expect(toPlain({ price: new Money() })).toEqual({ price: 5, currency: 'EUR' });
});

test('a long value that is handed over deep inside is written once', () => {
  let count = 0;
  const entries = [
    ['p', 'x'.repeat(600)],
    ['s', '\ud800'],
    ['k', ['y'.repeat(30_000)]],
  ];
  const value = {
    get count() {
      return ++count;
    },
    a: { b: new Map(entries) },
  };
  expect(toPlain(value)).toEqual({ count: 1, a: { b: Object.fromEntries(entries) } });
});
