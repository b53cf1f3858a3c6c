// Random types, each with random values of it.
import { Temporal as Reference } from '@js-temporal/polyfill';
import { Complex, defineClass, JsonNumber, t } from 'classwire';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';

const between = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.bigInt({ min, max }));
const whole = (min, max) => between(BigInt(min), BigInt(max)).map(Number);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
const inSteps = (step) => dates.map((date) => new Date(Math.floor(date.getTime() / step) * step));
const texts = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constantFrom('__proto__', 'constructor'));
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));

const instants = between(-(10n ** 21n), 10n ** 21n).map((nanoseconds) => new Temporal.Instant(nanoseconds));
const zoned = fc
  .tuple(between(0n, 4n * 10n ** 18n), fc.constantFrom('UTC', 'Europe/Paris', '-03:30'))
  .map((parts) => new Temporal.ZonedDateTime(...parts));
const clocks = instants.map((instant) => instant.toZonedDateTimeISO('UTC'));
const durations = fc
  .tuple(fc.constantFrom(1, -1), fc.array(fc.nat(999), { maxLength: 10 }))
  .map(([sign, parts]) => new Reference.Duration(...parts.map((part) => sign * part)));

const KEYS = [
  { type: String, values: texts },
  { type: Boolean, values: fc.boolean() },
  { type: t.int8, values: whole(-128, 127) },
  { type: t.uint32, values: whole(0, 2 ** 32 - 1) },
  { type: t.int64, values: between(-(2n ** 63n), 2n ** 63n - 1n) },
  { type: t.enum(['a', 'b"', 3]), values: fc.constantFrom('a', 'b"', 3) },
];

const SCALARS = [
  ...KEYS,
  { type: Number, values: finite },
  { type: t.int, values: fc.maxSafeInteger() },
  { type: BigInt, values: fc.bigInt() },
  { type: t.uint64, values: between(0n, 2n ** 64n - 1n) },
  { type: Date, values: dates },
  { type: t.dateOnly, values: inSteps(86_400_000) },
  { type: t.localDate, values: fc.nat(40_000).map((days) => new Date(1950, 0, days)) },
  { type: t.unixSeconds, values: fc.date({ noInvalidDate: true }) },
  { type: t.date({ digits: 0 }), values: inSteps(1000) },
  { type: t.date({ digits: 2 }), values: inSteps(10) },
  { type: Temporal.Instant, values: instants },
  { type: Temporal.ZonedDateTime, values: zoned },
  { type: Temporal.PlainDate, values: clocks.map((clock) => clock.toPlainDate()) },
  { type: Temporal.PlainDateTime, values: clocks.map((clock) => clock.toPlainDateTime()) },
  { type: Temporal.PlainTime, values: clocks.map((clock) => clock.toPlainTime()) },
  { type: Reference.Duration, values: durations },
  { type: Uint8Array, values: fc.uint8Array() },
  { type: Int16Array, values: fc.int16Array() },
  { type: URL, values: fc.nat().map((path) => new URL(`https://example.com/${path}`)) },
  { type: Complex, values: fc.tuple(finite, finite).map((parts) => new Complex(...parts)) },
  { type: JsonNumber, values: finite.map((value) => new JsonNumber(String(value))) },
  { type: t.enum(['x', 'y', null]), values: fc.constantFrom('x', 'y', null) },
  { type: t.enum(['x', 'other'], { fallback: 'other' }), values: fc.constantFrom('x', 'other') },
  { type: t.any, values: json, isAny: true },
];

const few = (values) => fc.array(values, { maxLength: 3 });

function classOf(fields, classOptions = {}, Base = Object) {
  const options = fields.map(([{ type, isAny }, asString, required], index) => [
    `fieldNo${index}`,
    { type, required, asString: asString && !isAny },
  ]);
  const Type = defineClass(
    Base === Object ? class Sample {} : class Sample extends Base {},
    Object.fromEntries(options),
    classOptions,
  );
  const values = fc
    .tuple(...fields.map(([{ values }, , required]) => (required ? values : fc.option(values, { nil: undefined }))))
    .map((all) => {
      const entries = all.map((value, index) => [`fieldNo${index}`, value]).filter(([, value]) => value !== undefined);
      return Object.assign(new Type(), Object.fromEntries(entries));
    });
  return { type: Type, values };
}

const construct = (values, Type) => Object.assign(new Type(), values);

/** A subclass with one more field, which holds this value. */
function withField({ type, values }, property, options, held) {
  const Type = defineClass(class Sample extends type {}, { [property]: options });
  return {
    type: Type,
    values: fc.tuple(values, held).map(([base, value]) => Object.assign(new Type(), base, { [property]: value })),
  };
}

/** Each makes a union of two classes. */
const UNIONS = [
  (a, b) => [t.union('tag', { a: a.type, b: b.type }), a, b],
  (a, b) => [
    t.union(
      'tag',
      [
        [1, a.type],
        [true, b.type],
      ],
      { default: 1 },
    ),
    a,
    b,
  ],
  (a, b) => [t.union('tag', { a: a.type, b: b.type }, { content: 'data' }), a, b],
  (a, b) => [t.keyed({ a: a.type, b: b.type }), a, b],
  (a, b) => {
    const other = withField(b, 'tag', { type: String }, fc.constantFrom('b', '', 'A'));
    return [t.union('tag', { a: a.type }, { fallback: other.type }), a, other];
  },
  (a, b) => {
    const [left, right] = [a, b].map((own, at) =>
      withField(own, `mark${at}`, { type: Boolean, required: true }, fc.boolean()),
    );
    return [t.oneOf(left.type, right.type), left, right];
  },
];

/** `isAny` marks a type that holds `t.any`, whose numbers would not come back from `asString`. */
export const { typed, classes } = fc.letrec((tie) => ({
  fields: fc.array(fc.tuple(tie('typed'), fc.boolean(), fc.boolean()), { maxLength: 5 }),
  classes: fc
    .tuple(tie('fields'), fc.constantFrom({}, {}, { naming: 'snake_case' }, { construct }, { afterRead: () => {} }))
    .map(([fields, options]) => classOf(fields, options)),
  typed: fc.oneof(
    { maxDepth: 3, depthSize: 'medium' },
    { arbitrary: fc.constantFrom(...SCALARS), weight: 5 },
    { arbitrary: tie('classes'), weight: 3 },
    tie('typed').map((item) => ({ ...item, type: [item.type], values: few(item.values) })),
    tie('typed').map((item) => ({ ...item, type: t.nullable(item.type), values: fc.option(item.values) })),
    tie('typed').map((item) => ({
      ...item,
      type: t.set(item.type),
      values: few(item.values).map((all) => new Set(all)),
    })),
    tie('typed').map((item) => ({
      ...item,
      type: t.record(item.type),
      values: few(fc.tuple(texts, item.values)).map(Object.fromEntries),
    })),
    fc.tuple(fc.constantFrom(...KEYS), tie('typed')).map(([key, item]) => ({
      ...item,
      type: t.map(key.type, item.type),
      values: few(fc.tuple(key.values, item.values)).map((entries) => new Map(entries)),
    })),
    tie('typed').map((item) => ({
      ...item,
      type: t.tuple(item.type, item.type),
      values: fc.tuple(item.values, item.values),
    })),
    {
      arbitrary: fc.tuple(fc.constantFrom(...UNIONS), tie('classes'), tie('classes')).map(([unite, ...members]) => {
        const [type, a, b] = unite(...members);
        return { type, values: fc.oneof(a.values, b.values) };
      }),
      weight: 3,
    },
    fc.tuple(tie('fields'), tie('fields')).map((fields) => {
      const Base = defineClass(class Base {}, {}, { tagKey: 'kind' });
      const subclasses = fields.map((own, tag) => classOf(own, { tag }, Base));
      return { type: Base, values: fc.oneof(...subclasses.map(({ values }) => values)) };
    }),
    tie('typed').map((item) => ({
      ...item,
      type: t.tuple(item.type, t.optional(item.type)),
      values: fc.array(item.values, { minLength: 1, maxLength: 2 }),
    })),
    tie('classes').map((leaf) => {
      const Tree = t.oneOf(leaf.type, [t.lazy(() => Tree)]);
      return { type: Tree, values: fc.oneof(leaf.values, few(fc.oneof(leaf.values, few(leaf.values)))) };
    }),
    tie('classes').map((a) => ({
      type: t.oneOf(String, t.int8, a.type),
      values: fc.oneof(texts, whole(0, 9), a.values),
    })),
    tie('typed').map((item) => {
      const Page = defineClass(class Page {}, { items: { type: [t.param(0)] } });
      return {
        type: t.generic(Page, item.type),
        values: few(item.values).map((items) => Object.assign(new Page(), { items })),
      };
    }),
  ),
}));

/** A class, and some of its instances. */
export const samples = classes.chain(({ type, values }) =>
  fc.array(values, { minLength: 3, maxLength: 3 }).map((instances) => ({ type, instances })),
);
