// A patch gives `after` under the real merge, and `diff` throws only where none that is tried does.
import { deepStrictEqual } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { defineClass, diff, JsonError, stringify, t, UnsupportedValueError, unmarshalInto } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { typed } from '../../support/arbitraries.js';
import { box, make } from '../../support/helpers.js';
import { applied, naivePatch } from '../../support/merge-patch.js';
import { runs } from '../../support/runs.js';

const isRecord = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
const isInstance = (value) => /^(Sample|Box|Page|Shape)$/.test(Object.getPrototypeOf(value ?? 0).constructor.name);
const withEntries = (object, entries) =>
  Object.create(Object.getPrototypeOf(object), Object.getOwnPropertyDescriptors(Object.fromEntries(entries)));

/** Copies all that a merge may change. A property without a value is dropped, and so is an empty inlined object. */
function copy(value) {
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Set) return new Set([...value].map(copy));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copy(item)]));
  if (!isRecord(value) && !isInstance(value)) return value;
  const isThere = ([key, item]) => item !== undefined && !(/^inlined/.test(key) && Object.keys(item).length === 0);
  return withEntries(
    value,
    Object.entries(value)
      .map(([key, item]) => [key, copy(item)])
      .filter(isThere),
  );
}

/** `b` with some parts of `a`, since two random values have next to nothing in common. */
function mixed(a, b, coins) {
  if (coins.next().value) return a;
  const isAlike = (isRecord(a) || isInstance(a)) && Object.getPrototypeOf(b ?? 0) === Object.getPrototypeOf(a);
  if (!isAlike) return b;
  const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : undefined);
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return withEntries(
    b,
    keys.map((key) => [key, mixed(own(a, key), own(b, key), coins)]),
  );
}

const coins = fc.infiniteStream(fc.nat(3).map((side) => side === 0));
const pairsOf = (types) =>
  types.chain(({ type, values }) =>
    fc.tuple(values, values, coins).map(([a, b, flips]) => {
      const Box = box(type, { required: true });
      return [a, mixed(a, b, flips)].map((v) => copy(make(Box, { v })));
    }),
  );

const merged = (before, json, options?) => copy(unmarshalInto(json, copy(before), { mergePatch: true, ...options }));

/** Numbers stay exact, as marked texts. */
const parsed = (json) =>
  JSON.parse(
    json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) => (token[0] === '"' ? token : `"\\u0007n${token}"`)),
  );
const printed = (wire) => JSON.stringify(wire).replace(/"\\u0007n([^"]*)"/g, '$1');

function givesAfter(before, after, patch) {
  try {
    return isDeepStrictEqual(merged(before, printed(patch)), after);
  } catch (error) {
    if (error instanceof JsonError) return false;
    throw error;
  }
}

/** Gives the patch, or nothing if there is none. */
function checkedPatch(before, after, options?) {
  const originals = copy([before, after]);
  let patch: unknown;
  try {
    patch = diff(before, after, options);
  } catch (error) {
    expect(error).toBeInstanceOf(UnsupportedValueError);
    expect(error.message).toMatch(/^\$.*: No merge patch can/s);
    const [old, next] = [before, after].map((value) => parsed(stringify(value, options)));
    for (const tried of [naivePatch(old, next), naivePatch(old, next, true), next])
      expect(givesAfter(before, after, tried), `${error.message} But ${printed(tried)} does.`).toBe(false);
    return undefined;
  }
  deepStrictEqual([before, after], originals);
  deepStrictEqual(merged(before, stringify(patch), { strict: true }), after);
  expect(diff(after, copy(after), options)).toStrictEqual({});
  return patch;
}

function expectMostlyPatches(patches, least) {
  const changes = patches.filter((patch) => patch !== undefined && Object.keys(patch).length > 0);
  expect(changes.length / patches.length).toBeGreaterThan(least);
}

test('for any type, the patch works in the merge and in another implementation of RFC 7396', () => {
  const patches = [];
  let compared = 0;
  const property = fc.property(pairsOf(typed), fc.boolean(), ([before, after], isTyped) => {
    const patch = checkedPatch(before, after, { type: isTyped ? before.constructor : undefined });
    patches.push(patch);
    const [old, next] = [before, after].map((value) => parsed(stringify(value)));
    // The two disagree where a new member of a union takes the null for a key of the old one as a value.
    if (patch === undefined || !givesAfter(before, after, naivePatch(old, next, true))) return;
    // RFC 7396 has no nullable fields, so it leaves out those that are null.
    deepStrictEqual(applied({}, applied(old, parsed(stringify(patch)))), applied({}, next));
    compared++;
  });
  fc.assert(property, { seed: 7396, numRuns: runs(3000) });
  expectMostlyPatches(patches, 0.4);
  expect(compared / patches.length).toBeGreaterThan(0.9);
});

const few = (values) => fc.array(values, { maxLength: 2 });
const recordsOf = (values) => few(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), values)).map(Object.fromEntries);
const LEAVES = [
  { type: String, values: fc.constantFrom('', 'x', 'y') },
  { type: Boolean, values: fc.boolean() },
  { type: t.nullable(Number), values: fc.constantFrom(null, 0, 1) },
  { type: t.any, values: fc.constantFrom(null, 0, [null], {}, { a: null }, { a: { b: 1 } }, { a: { c: 2 } }) },
];
const OPTIONS = [
  {},
  {},
  { omitEmpty: true },
  { omitNull: true },
  { omitDefault: true },
  { required: true },
  { writeOnly: true },
];

let count = 0;

/** A class whose fields have initial values, paths and options, and which may inline a class and a record. */
function shapeOf(fields, isBuilt, rest) {
  const named = fields.map((field) => ({
    ...field,
    property: `${field.place === 'inline' && field.mayBeInlined ? 'inlined' : 'p'}${count++}`,
  }));
  const Shape = class Shape {
    constructor() {
      for (const { property, initial } of named) if (initial !== undefined) this[property] = copy(initial);
    }
  };
  const declared = named.map(({ property, type, options, place }) => {
    if (/^inlined/.test(property)) return [property, { type, inline: true }];
    return [property, { type, ...options, ...(place === 'path' && { path: [`outer${count}`, property] }) }];
  });
  const construct = (values) => Object.assign(new Shape(), values);
  if (rest) declared.push(['inlined', { type: t.record(t.nullable(Number)), inline: true }]);
  defineClass(Shape, Object.fromEntries(declared), isBuilt ? { construct } : {});
  const values = fc
    .tuple(
      fc.tuple(
        ...named.map(({ values, options }) => (options.required ? values : fc.option(values, { nil: undefined }))),
      ),
      recordsOf(fc.constantFrom(1, 2, null)),
    )
    .map(([all, entries]) => {
      const own = named.map((field, at) => [field.property, all[at]]);
      return copy(Object.assign(new Shape(), Object.fromEntries(own), rest && { inlined: entries }));
    });
  return { type: Shape, values, mayBeInlined: !rest && !fields.some(({ options }) => options.required) };
}

const { shaped } = fc.letrec((tie) => ({
  field: fc
    .tuple(tie('shaped'), fc.constantFrom(...OPTIONS), fc.constantFrom('key', 'key', 'path', 'inline'))
    .chain(([field, options, place]) =>
      fc.option(field.values, { nil: undefined, freq: 2 }).map((initial) => ({ ...field, options, place, initial })),
    ),
  shape: fc
    .tuple(fc.array(tie('field'), { minLength: 1, maxLength: 3 }), fc.nat(3), fc.nat(4))
    .map(([fields, built, rest]) => shapeOf(fields, built === 0, rest === 0)),
  shaped: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    { arbitrary: fc.constantFrom(...LEAVES), weight: 3 },
    { arbitrary: tie('shape'), weight: 5 },
    tie('shaped').map((item) => ({ type: [item.type], values: few(item.values) })),
    tie('shaped').map((item) => ({ type: t.record(item.type), values: recordsOf(item.values) })),
    tie('shaped').map((item) => ({
      type: t.codec({ wire: item.type, encode: (value) => value, decode: (wire) => wire }),
      values: item.values.filter((value) => value !== null),
    })),
    fc.tuple(tie('shape'), tie('shape')).map(([a, b]) => ({
      type: t.union('tag', { a: a.type, b: b.type }),
      values: fc.oneof(a.values, b.values),
    })),
  ),
}));

test('so it does with initial values, omitted values, secrets, paths, inlining and codecs', () => {
  const patches = [];
  const property = fc.property(pairsOf(shaped), ([before, after]) => {
    patches.push(checkedPatch(before, after, { side: 'client' }));
  });
  fc.assert(property, { seed: 7396, numRuns: runs(3000) });
  expectMostlyPatches(patches, 0.3);
  expect(patches).toContain(undefined);
});
