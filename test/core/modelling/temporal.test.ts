// The texts follow the grammar and the canonical forms of the Temporal standard.
import { Temporal as Reference } from '@js-temporal/polyfill';
import {
  addCodec,
  defineClass,
  fromPlain,
  Json,
  jsonSchema,
  marshalToString,
  schemaOf,
  t,
  toPlain,
  unmarshal,
  unmarshalTrusted,
} from 'classwire';
import { Temporal as Compact } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { box, failure, issues, make, readAs, thrown, writeAs } from '../../support/helpers.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

const CANONICAL = {
  Instant: ['2026-01-02T03:04:05.123456789Z', '2026-01-02T03:04:05Z', '-271821-04-20T00:00:00Z'],
  PlainDate: ['2024-02-29', '0000-02-29', '+012026-01-02', '2026-01-02[u-ca=gregory]'],
  PlainDateTime: ['2026-01-02T03:04:05.000000001', '-000004-02-29T00:00:00[u-ca=gregory]'],
  PlainTime: ['23:59:59.999999999', '00:00:00'],
  ZonedDateTime: [
    '2026-10-25T02:30:00.000000001+01:00[Europe/Paris]',
    '2026-10-25T02:30:00+02:00[Europe/Paris]',
    '2026-01-02T03:04:05-03:30[-03:30][u-ca=gregory]',
    '2026-01-02T03:04:05-05:00[Etc/GMT+5]',
  ],
  Duration: ['-P1Y2M3W4DT5H6M7.000000008S', 'PT0S', 'P1D', 'PT1H5S', 'PT90M', 'PT9007199254740991.999999999S'],
};

const SPELLINGS = [
  ['Instant', '2026-01-02 04:04+0100', '2026-01-02T03:04:00Z'],
  ['Instant', '2026-01-02t03:04:05,5z', '2026-01-02T03:04:05.5Z'],
  ['PlainDateTime', '2026-01-02 03:04', '2026-01-02T03:04:00'],
  ['PlainTime', '03:04', '03:04:00'],
  ['ZonedDateTime', '2026-01-02T03:04[Europe/Paris]', '2026-01-02T03:04:00+01:00[Europe/Paris]'],
  ['ZonedDateTime', '2026-01-02T03:04Z[Europe/Paris]', '2026-01-02T04:04:00+01:00[Europe/Paris]'],
  ['Duration', 'pt1.5h', 'PT1H30M'],
];

const MALFORMED = {
  Instant: [
    '2026-01-02',
    '2026-01-02T03:04:05',
    '2026-01-02T03:04:05Z[UTC]',
    '2016-12-31T23:58:60Z',
    '2026-01-02T03:04:05.0123456789Z',
  ],
  PlainDate: ['2026-01-02T03:04:05', '2026-01-02[UTC]', '2026-01-02[a=b]', '2026-02-29', '1900-02-29', '2026-04-31'],
  PlainDateTime: ['2026-01-02', '2026-01-02T03:04:05Z', '2026-01-02T03:04:05+01:00', '2026-01-02T03:04:05[UTC]'],
  PlainTime: ['2026-01-02T03:04:05', '03:04:05+01:00', '03:04:05Z', '24:00:00', '23:59:60'],
  ZonedDateTime: ['2026-01-02T03:04:05+01:00', '2026-01-02[Europe/Paris]', '2026-01-02T03:04:05Z[UTC][a=b]'],
  Duration: ['P', 'PT', 'P1DT', 'P1.5D', 'PT1.5H30M', '1 day'],
};

/** No schema can tell these from right ones. */
const IMPOSSIBLE = [
  ['Instant', '+999999-01-02T03:04:05Z'],
  ['PlainDate', '2026-01-02[u-ca=unknown]'],
  ['ZonedDateTime', '2026-01-02T03:04:05+05:00[Europe/Paris]'],
  ['ZonedDateTime', '2026-01-02T03:04:05Z[Mars/Olympus]'],
  ['ZonedDateTime', '2026-03-29T02:30:00[Europe/Paris]'],
  ['ZonedDateTime', '2026-10-25T02:30:00[Europe/Paris]'],
  ['Duration', 'P4294967296Y'],
];

const pairs = (table) => Object.entries(table).flatMap(([name, texts]) => texts.map((text) => [name, text]));

describe.each([
  ['temporal-polyfill', Compact, Reference],
  ['@js-temporal/polyfill', Reference, Compact],
])('%s', (_, Temporal, Other) => {
  const shown = (value, name) => value instanceof Temporal[name] && String(value);

  describe.each(pairs(CANONICAL))('%s %s', (name, v) => {
    const type = Temporal[name];
    const Box = box(type);
    const json = JSON.stringify({ v });

    test('is read on every route', async () => {
      for (const read of [...Object.values(CLASS_READERS), unmarshalTrusted])
        for (const options of [{}, { strict: true }, { partial: true }, { coerce: true }])
          expect(shown((await read(json, Box, options)).v, name)).toBe(v);
      expect(shown(schemaOf(Box)['~standard'].validate({ v }).value.v, name)).toBe(v);
    });

    test.each([type.from(v), Other[name].from(v)])('is written and taken live, from either polyfill', async (value) => {
      const Untyped = defineClass(class {}, { v: {} });
      for (const write of Object.values(WRITERS)) {
        expect(await write({ v: value })).toBe(json);
        for (const Holder of [Box, Untyped, box(t.any), box(t.oneOf(Number, box(String), type))]) {
          expect(await write(make(Holder, { v: value }))).toBe(json);
          expect(await write({ v: value }, { type: Holder })).toBe(json);
        }
      }
      for (const Holder of [Box, box(t.oneOf(Number, type))])
        expect(shown(fromPlain({ v: value }, Holder).v, name)).toBe(v);
      for (const Holder of [Untyped, box(t.any)]) expect(fromPlain({ v: value }, Holder).v).toBe(value);
    });

    test('is a key of a Map', () => {
      const Keyed = t.map(type, Number);
      const map = unmarshal(`{"${v}":1,"${v}":2}`, Keyed);
      for (const { size, keys } of [map, fromPlain(map, Keyed)].map((m) => ({ size: m.size, keys: [...m.keys()] })))
        expect([size, shown(keys[0], name)]).toEqual([1, v]);
      expect(marshalToString(map, { type: Keyed })).toBe(`{"${v}":2}`);
    });
  });

  test.each(SPELLINGS)('%s reads %s', (name, text, canonical) => {
    expect(shown(readAs(Temporal[name], `"${text}"`), name)).toBe(canonical);
  });

  test.each([...pairs(MALFORMED), ...IMPOSSIBLE, ['Instant', 5], ['Duration', { days: 1 }]])(
    '%s refuses %j',
    async (name, v) => {
      for (const read of Object.values(CLASS_READERS)) {
        const error = await failure(() => read(JSON.stringify({ v }), box(Temporal[name])));
        expect(error).toMatchObject({ name: 'UnmarshalTypeError', path: expect.stringMatching(/\.v$/) });
      }
    },
  );

  test('fromPlain drops no part of a live value', () => {
    const zoned = Temporal.ZonedDateTime.from(CANONICAL.ZonedDateTime[0]);
    expect(issues(() => fromPlain([zoned, zoned.toPlainDateTime(), new Date(0)], [Temporal.PlainDate]))).toHaveLength(
      3,
    );
    expect(fromPlain(new Date(1), Temporal.Instant).epochNanoseconds).toBe(1_000_000n);
  });

  test('the type comes from metadata or from the initial value', () => {
    class Job {
      day = new Temporal.PlainDate(2000, 1, 1);
    }
    Reflect.defineMetadata('design:type', Temporal.Instant, Job.prototype, 'at');
    for (const property of ['day', 'at']) Json()(Job.prototype, property);
    const job = unmarshal('{"day":"2026-01-02","at":"1970-01-01T00:00:00.000000001Z"}', Job);
    expect([job.day.day, job.at.epochNanoseconds]).toEqual([2, 1n]);
  });

  test('a zero is not empty', () => {
    expect(writeAs(Temporal.Duration, new Temporal.Duration(), { omitEmpty: true })).toBe('"PT0S"');
  });

  test('an error says what to send, and keeps a secret', () => {
    const read = (options) => thrown(() => readAs(Temporal.PlainDate, '"1999-12-31T00:00"', options)).message;
    expect(read({})).toMatch(/1999-12-31T00:00.*no time or zone/);
    expect(read({ writeOnly: true })).not.toContain('1999');
  });
});

describe.each(TARGETS)('schemas for %s', (target) => {
  test.each(Object.keys(CANONICAL))('%s', (name) => {
    for (const direction of ['input', 'output']) {
      const accepts = ajvFor(target).compile(jsonSchema(Compact[name], { target, direction }));
      expect(CANONICAL[name].filter((text) => !accepts(text))).toEqual([]);
      expect(MALFORMED[name].filter((text) => accepts(text))).toEqual([]);
    }
  });
});

test.each(pairs(CANONICAL))('an output schema holds a %s to its form: %s', (name, v) => {
  const { validate } = schemaOf(box(Compact[name]), { direction: 'output' })['~standard'];
  expect(validate({ v: Compact[name].from(v) })).toEqual({ value: { v } });
  expect(validate({ v: MALFORMED[name][0] }).issues).toHaveLength(1);
});

test.each(IMPOSSIBLE)('an output schema refuses the %s %s, as reading does', (name, v) => {
  const { validate } = schemaOf(box(Compact[name]), { direction: 'output' })['~standard'];
  expect(validate({ v }).issues).toMatchObject([{ code: 'type', path: ['v'] }]);
});

test('a generic class has a schema for each Temporal class', () => {
  const Page = defineClass(class Page {}, { item: { type: t.param(0) } });
  const type = t.tuple(t.generic(Page, Compact.PlainTime), t.generic(Page, Compact.Duration));
  for (const schema of [jsonSchema(type), schemaOf(type)['~standard'].jsonSchema.input({ target: 'draft-2020-12' })]) {
    const accepts = ajvFor('draft-2020-12').compile(schema);
    expect(accepts([{ item: '03:04' }, { item: 'P1D' }])).toBe(true);
    expect(accepts([{ item: 'P1D' }, { item: 'P1D' }])).toBe(false);
  }
});

test('a codec wins, also for a value of the other polyfill in a field of its class', () => {
  const { Instant } = Reference;
  addCodec(Instant, {
    wire: t.int,
    encode: (at) => Number(at.epochNanoseconds),
    decode: (n) => new Instant(BigInt(n)),
  });
  expect(readAs(Instant, '7').epochNanoseconds).toBe(7n);
  expect(toPlain([new Instant(7n), new Compact.Instant(0n)])).toEqual([7, '1970-01-01T00:00:00Z']);
  expect(writeAs([Instant], [new Instant(7n), new Compact.Instant(8n)])).toBe('[7,8]');
  expect(writeAs(t.oneOf(String, Instant), new Compact.Instant(8n))).toBe('8');
  expect(fromPlain(new Instant(7n), Instant).epochNanoseconds).toBe(7n);
  expect(jsonSchema(Instant)).toMatchObject({ type: 'integer' });
});
