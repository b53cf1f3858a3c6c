// Small documents that are made to be expensive for checks, rules, `partial`, merges, views and refusals. Each comes with
// a type and options, and with a `twin`: the same classes without their checks, rules, hooks and required fields.
import { defineClass, t } from 'classwire';
import { collidingDoubles } from './colliding.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const fields = (count, options) => Object.fromEntries(times(count, (n) => [`f${n}`, { type: t.int, ...options }]));
const nested = (opening, depth, core, closing = '}') => opening.repeat(depth) + core + closing.repeat(depth);

const CHECKS = {
  passes: () => undefined,
  objects: () => 'No.',
  quotes: ({ note }) => `No: ${note}`,
  'objects often': ({ note }) => times(100, (n) => `${n}: ${note}`),
  'reaches down': ({ next }) => (next?.next?.f0 < 0 ? 'No.' : undefined),
  throws: ({ items, next }) => (items ?? [next]).every((item) => item.f0.toFixed()) && undefined,
};

/** `rules` gives an option only to the class that is measured. */
function model({ check, fieldCount, isRequired, hasHook, namesFields }, rules) {
  class Node {
    constructor() {
      for (let n = 0; n < 8; n++) this[`state${n}`] = n;
    }
  }
  const Sets = t.lazy(() => t.oneOf(t.int, t.refine(t.set(Sets), rules({ minItems: 1, maxItems: 2 ** 30 }))));
  const own = {
    ...fields(fieldCount, rules({ required: isRequired })),
    note: { type: String, groups: ['a'], since: 1, ...rules({ trim: true, messages: { type: 'No.' } }) },
    codes: { type: [String], writeOnly: true },
    numbers: { type: [t.refine(Number, rules({ multipleOf: 1e-300 }))], ...rules({ uniqueItems: true }) },
    sets: { type: Sets },
    data: { type: t.any },
    next: { type: () => Node },
    other: { type: () => Node },
    items: { type: [() => Node], ...rules({ uniqueItems: namesFields }) },
    byKey: { type: t.record(() => Node), ...rules({ minProperties: 1 }) },
  };
  const checks = namesFields ? { checks: [{ fields: ['note'], check: CHECKS[check] }] } : { check: CHECKS[check] };
  return defineClass(Node, own, rules({ ...checks, afterRead: hasHook ? () => {} : undefined }));
}

const tree = (depth) => (depth === 0 ? '{}' : `{"next":${tree(depth - 1)},"other":${tree(depth - 1)}}`);
const DOUBLES = collidingDoubles(12_000);

/** Each gives an object of about `size` characters, whose nesting is about `depth` where it has any. */
export const BODIES = {
  'empty items': (size) => `{"items":[${times(size / 3, () => '{}')}]}`,
  'empty entries': (size) => `{"byKey":{${times(size / 12, (n) => `"k${n}":{}`)}}}`,
  'null entries': (size) => `{"data":{${times(size / 14, (n) => `"k${n}":null`)}}}`,
  'integer keys': (size) => `{"data":{${times(size / 20, (n) => `"k${n}":{"1000":1}`)}}}`,
  chain: (_, depth) => nested('{"next":', depth, '{}'),
  chains: (size, depth) =>
    `{"byKey":{${times(Math.ceil(size / 9 / depth), (n) => `"k${n}":${BODIES.chain(0, depth - 2)}`)}}}`,
  'chain around items': (size, depth) => nested('{"next":', depth - 2, BODIES['empty items'](size)),
  'chain of lists': (size, depth) =>
    nested('{"items":[{},', Math.min(depth >> 1, 490), BODIES['colliding numbers'](size), ']}'),
  tree: (size) => tree(Math.floor(Math.log2(size / 20))),
  'colliding numbers': (size) =>
    `{"numbers":[${DOUBLES.slice(0, size / 20)}],"data":[${times(size / 20, (n) => `${n}e64`)}]}`,
  secrets: (size) => `{"note":"${'a'.repeat(size / 2)}","codes":[${times(size / 24, (n) => `"aaaa${n}b"`)}]}`,
  'long secrets': (size) =>
    `{"note":"${'a'.repeat(size / 2)}","codes":[${times(5, (n) => `"${'a'.repeat(size / 20)}${n}${'a'.repeat(size / 20)}"`)}]}`,
  'nested sets': (size, depth) =>
    `{"sets":${nested(
      '[',
      Math.min(depth, 490),
      times(size / 2, () => 1),
      ']',
    )}}`,
};

export function ruledTypes(features) {
  return { type: model(features, (options) => options), twin: model(features, () => ({})) };
}

/** Gives `{ name, text, type, twin, options }`. */
export function ruledDocument(below, size) {
  const pick = (choices) => choices[below(choices.length)];
  const features = {
    check: pick(Object.keys(CHECKS)),
    fieldCount: pick([1, 20, 40]),
    isRequired: below(3) === 0,
    hasHook: below(3) === 0,
    namesFields: below(2) === 0,
  };
  const body = pick(Object.keys(BODIES));
  const options = {
    partial: pick([false, true, true, 'objects']),
    mergePatch: below(2) === 0,
    groups: ['a', ...times(pick([0, 1, 500]), () => `g${below(2 ** 30)}`)],
    version: pick([undefined, 1 + below(2 ** 30)]),
  };
  const name = `${body}, ${JSON.stringify(features)}`;
  return {
    name,
    text: BODIES[body](size, pick([3 + below(50), 3 + below(987), 990])),
    ...ruledTypes(features),
    options,
  };
}
