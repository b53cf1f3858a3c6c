import {
  defineClass,
  Json,
  JsonClass,
  MarshalerError,
  stringify,
  t,
  UnmarshalTypeError,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { box, failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, READERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const paths = (error) => error.issues.map(({ path }) => path.replace(/^\$(\.v(?=[.[]|$)|\[0\])?/, ''));

class Line {
  @Json(String, { required: true }) sku: string;
  @Json(Number) qty = 1;
}

const valuesIn = (lines) =>
  lines instanceof Map ? [...lines.values()] : Object.values(lines[Symbol.iterator] ? [...lines] : lines);
const noNegative = (lines) => (valuesIn(lines).some(({ qty }) => qty < 0) ? 'A quantity is negative.' : undefined);

const asArray = (items) => `[${items}]`;
const asObject = (items) => `{${items.map((item, at) => `"k${at}":${item}`)}}`;
const COLLECTIONS = [
  ['a list', [Line], asArray, '[1]'],
  ['a Set', t.set(Line), asArray, '[1]'],
  ['a tuple', t.tuple(Line, Line), asArray, '[1]'],
  ['a Map', t.map(String, Line), asObject, '.k1'],
  ['a record', t.record(Line), asObject, '.k1'],
];

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  describe.each(COLLECTIONS)('%s', (_, type, wrap, second) => {
    const body = (...items) => `{"lines":${wrap(items)}}`;

    test('an empty item switches no check off', async () => {
      for (const Order of [
        defineClass(class {}, { lines: { type, check: noNegative } }),
        defineClass(class {}, { lines: { type } }, { check: ({ lines }) => noNegative(lines) }),
      ]) {
        const error = await failure(() => read(body('{}', '{"qty":-5}'), Order, { partial: true }));
        expect(error.issues).toMatchObject([{ rule: 'check', message: expect.stringContaining('negative') }]);
        await read(body('{}', '{"qty":5}'), Order, { partial: true });
      }
    });

    test('a check that throws on an item that lacks a field is an issue', async () => {
      const check = (lines) => (valuesIn(lines).some(({ sku }) => sku.startsWith('x')) ? 'Sold out.' : undefined);
      for (const Order of [
        defineClass(class {}, { lines: { type, check } }),
        defineClass(class {}, { lines: { type } }, { check: ({ lines }) => check(lines) }),
      ]) {
        const error = await failure(() => read(body('{}', '{"sku":"x"}'), Order, { partial: true }));
        expect(error.issues).toMatchObject([{ rule: 'check', message: expect.stringContaining('lacks a field') }]);
      }
    });

    test("under 'objects', items are whole and nested objects are not", async () => {
      const Order = defineClass(class {}, {
        name: { type: String, required: true },
        first: { type: Line },
        lines: { type },
      });
      const options = { partial: 'objects' };
      const order = await read(`{"first":{},"lines":${wrap(['{"sku":"a"}', '{"sku":"b","qty":2}'])}}`, Order, options);
      expect(Object.keys(order.first)).toEqual([]);
      expect(valuesIn(order.lines)).toEqual([make(Line, { sku: 'a' }), make(Line, { sku: 'b', qty: 2 })]);
      const error = await failure(() => read(body('{"sku":"a"}', '{}'), Order, options));
      expect(paths(error)).toEqual([`.lines${second}.sku`]);
      const { lines } = await read(body('{}', '{}'), Order, { partial: true });
      expect(valuesIn(lines).map(Object.keys)).toEqual([[], []]);
    });
  });

  test("under 'objects', all inside an item is whole, as is what an inlined record or a codec takes", async () => {
    const viaCodec = t.codec({ wire: Line, encode: (line) => line, decode: (line) => line });
    const Order = defineClass(class {}, {
      boxes: { type: [box(Line)] },
      coded: { type: viaCodec },
      rest: { type: t.record(Line), inline: true },
    });
    const error = await failure(() =>
      read('{"boxes":[{"v":{}}],"coded":{},"other":{}}', Order, { partial: 'objects' }),
    );
    expect(paths(error)).toEqual(['.boxes[0].v.sku', '.coded.sku', '.other.sku']);
  });

  test('the check of an item has its say, whatever the item lacks', async () => {
    const check = ({ from, to }) => (from < to ? undefined : 'It is backwards.');
    const Span = defineClass(class {}, { from: { type: Number }, to: { type: Number } }, { check });
    const Plan = defineClass(class {}, { next: { type: Span }, all: { type: [box(Span)] } });
    const error = await failure(() => read('{"next":{"from":1},"all":[{"v":{"from":1}}]}', Plan, { partial: true }));
    expect(paths(error)).toEqual(['.all[0].v']);
  });
});

test("a list at the top has whole items under 'objects', and any other word is refused", () => {
  expect(thrown(() => unmarshal('[{}]', [Line], { partial: 'objects' })).path).toBe('$[0].sku');
  expect(() => unmarshal('{}', Line, { partial: 'object' })).toThrow("true, false or 'objects'");
});

test("a merge under 'objects' changes an entry that is there, and wants a new one whole", () => {
  const target = make(box(t.record(Line)), { v: { a: make(Line, { sku: 'a' }) } });
  expect(thrown(() => unmarshalInto('{"v":{"b":{}}}', target, { partial: 'objects' })).path).toBe('$.v.b.sku');
  unmarshalInto('{"v":{"a":{"qty":2},"b":{"sku":"b"}}}', target, { partial: 'objects' });
  expect(stringify(target)).toBe('{"v":{"a":{"sku":"a","qty":2},"b":{"sku":"b","qty":1}}}');
});

test('a check that throws on whole items is still a fault of the program', () => {
  const check = () => {
    throw new Error('down');
  };
  const Stored = defineClass(class extends Line {}, { id: { type: Number, readOnly: true }, note: { type: String } });
  const read = (item, partial) => unmarshal(`{"v":[${item}]}`, box([Stored], { check }), { partial });
  expect(thrown(() => read('{"sku":"a","qty":1,"note":""}', true))).toBeInstanceOf(MarshalerError);
  expect(thrown(() => read('{"sku":"a"}', 'objects'))).toBeInstanceOf(MarshalerError);
});

test.each([true, 'objects'])('a schema keeps its objections to what was sent, under %s', (partial) => {
  const line = z.object({ sku: z.string(), qty: z.number().min(0) });
  const check = z.object({ name: z.string().min(2), first: line, lines: z.array(line) });
  const Order = defineClass(
    class {},
    { name: { type: String }, first: { type: Line }, lines: { type: [Line] } },
    { check },
  );
  const read = (body) => unmarshal(body, Order, { partial });
  expect(Object.keys(read('{"first":{"qty":1}}'))).toEqual(['first']);
  const error = thrown(() => read('{"first":{"qty":-1},"lines":[{"sku":"a","qty":-5}]}'));
  expect(paths(error)).toEqual(['.first.qty', '.lines[0].qty']);
});

test('a check runs once, on the real instances, and leaves no trace on them', () => {
  const seen = vi.fn();
  @JsonClass({ check: (range: Range) => seen(range) ?? range.verdict() })
  class Range {
    #limit = 10;
    @Json(Number) from: number;
    @Json(() => Range) inner: Range;
    @Json(Number) to: number;
    verdict() {
      return this.inner.to < this.#limit ? undefined : 'It is too far.';
    }
  }
  const range = unmarshal('{"inner":{"from":1},"to":2}', Range, { partial: true });
  expect(seen.mock.calls.map(([given]) => [range.inner, range].indexOf(given))).toEqual([0, 1]);
  const data = (value) => ({ value, writable: true, enumerable: true, configurable: true });
  expect(Object.getOwnPropertyDescriptors(range)).toEqual({ inner: data(range.inner), to: data(2) });
  expect(Reflect.ownKeys(range.inner)).toEqual(['from']);
  expect(thrown(() => unmarshal('{"inner":{"to":11}}', Range, { partial: true })).path).toBe('$');
});

test('a check at each level of a deep value looks at no other level', () => {
  let looks = 0;
  @JsonClass({ check: () => undefined })
  class Link {
    @Json(() => Link) next: Link;
    @Json(Number) get length() {
      return ++looks;
    }
  }
  unmarshal(`${'{"next":'.repeat(989)}{}${'}'.repeat(989)}`, Link, { partial: true });
  expect(looks).toBeLessThanOrEqual(990);
});

test('an empty item or an unknown key never gets a refused body accepted', async () => {
  const ordered = ({ from, to }) => (from <= to ? undefined : 'It is backwards.');
  const Span = defineClass(class {}, { from: { type: Number }, to: { type: Number } }, { check: ordered });
  const Item = defineClass(
    class {},
    { qty: { type: Number }, sku: { type: String }, span: { type: Span } },
    { check: ({ qty, sku }) => (qty === 3 && sku.length > 0 ? 'Not three.' : undefined) },
  );
  const throwing = (lines) => (valuesIn(lines).some(({ qty }) => qty.toFixed() === '2') ? 'Not two.' : undefined);
  const Order = defineClass(
    class {},
    {
      list: { type: [Item], check: noNegative },
      set: { type: t.set(Item), check: throwing },
      map: { type: t.map(String, Item), check: noNegative },
      record: { type: t.record(Item) },
      inner: { type: () => Order },
    },
    { check: ({ record, inner }) => noNegative(record) ?? noNegative(inner.record) },
  );
  const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
  const small = fc.integer({ min: -1, max: 4 });
  const items = fc.array(some({ qty: small, sku: fc.constant('a'), span: some({ from: small, to: small }) }), {
    maxLength: 2,
  });
  const entries = items.map((all) => Object.fromEntries(all.map((item, at) => [`k${at}`, item])));
  const own = { list: items, set: items, map: entries, record: entries };
  const containersIn = (value) =>
    typeof value === 'object' ? [value, ...Object.values(value).flatMap(containersIn)] : [];
  let refusals = 0;
  const holds = async (given, place, isFirst, partial, read) => {
    const body = structuredClone(given);
    const outcome = async () => read(JSON.stringify(body), Order, { partial });
    if (await outcome().then(Boolean, () => false)) return;
    refusals++;
    const containers = containersIn(body);
    const container = containers[place % containers.length];
    if (Array.isArray(container)) container.splice(isFirst ? 0 : container.length, 0, {});
    else {
      const old = { ...container };
      if (isFirst) for (const key of Object.keys(old)) delete container[key];
      Object.assign(container, { unknown: {} }, old);
    }
    const error = await failure(outcome);
    expect(error instanceof UnmarshalTypeError || error instanceof MarshalerError).toBe(true);
  };
  const bodies = some({ ...own, inner: some(own) });
  const routes = fc.constantFrom(...Object.values(READERS));
  await fc.assert(fc.asyncProperty(bodies, fc.nat(), fc.boolean(), fc.constantFrom(true, 'objects'), routes, holds), {
    numRuns: runs(3000),
  });
  expect(refusals).toBeGreaterThan(50);
});
