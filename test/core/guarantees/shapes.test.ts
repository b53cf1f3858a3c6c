// Seeded classes with paths, prefixes and omitDefault. The expected documents are built here, from the declarations.
import { defineClass, fromPlain, jsonSchema, marshalIndentToString, schemaOf, unmarshalTrusted } from 'classwire';
import { expect, test } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { chooser } from '../../support/canary-graphs.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const SEEDS = Array.from({ length: runs(100) }, (_, index) => index + 1);
const OUTER_KEYS = [[], [], ['meta'], ['meta', 'deep'], ['spec'], ['spec', 'meta', 'é"']];
const KINDS = [
  { type: Number, values: [0, 1, 2.5] },
  { type: String, values: ['', 'a', 'b'] },
  { type: Boolean, values: [true, false] },
  { type: [Number], values: [[], [1], [1, 2]] },
];

/** `sample` gives an instance, and the keys and wire value of each field that it writes. */
function shape(random, depth, counter = { count: 0 }) {
  const members = Array.from({ length: 1 + random.below(5) }, () => {
    const property = `p${counter.count++}`;
    const role = depth > 0 ? random.pick(['leaf', 'leaf', 'child', 'inlined']) : 'leaf';
    const path = [...random.pick(OUTER_KEYS), property];
    if (role === 'leaf') {
      const { type, values } = random.pick(KINDS);
      const options = { type, path, omitDefault: random.below(2) === 0, required: random.below(5) === 0 };
      return [{ property, options, values, initial: () => structuredClone(values[0]) }];
    }
    const inner = shape(random, depth - 1, counter);
    const member = (name, options) => ({
      property: name,
      inner,
      options: { type: inner.Type, ...options },
      initial: () => new inner.Type(),
    });
    if (role === 'child') return [member(property, { path })];
    return [member(property, { inline: true }), member(`${property}b`, { inline: true, prefix: `${property}_` })];
  }).flat();
  class Type {
    constructor() {
      for (const { property, initial } of members) this[property] = initial();
    }
  }
  defineClass(Type, Object.fromEntries(members.map(({ property, options }) => [property, options])));

  const sample = () => {
    const instance = new Type();
    const entries = members.flatMap(({ property, options, values, inner }) => {
      if (inner === undefined) {
        const value = random.pick(values);
        instance[property] = structuredClone(value);
        return options.omitDefault && !options.required && value === values[0] ? [] : [[options.path, value]];
      }
      const part = inner.sample();
      instance[property] = part.instance;
      if (!options.inline) return [[options.path, documentOf(part.entries)]];
      return part.entries.map(([[first, ...further], value]) => [[(options.prefix ?? '') + first, ...further], value]);
    });
    return { instance, entries };
  };
  return { Type, sample };
}

function documentOf(entries) {
  const root = {};
  for (const [keys, value] of entries) {
    let object = root;
    for (const key of keys.slice(0, -1)) object = object[key] ??= {};
    object[keys.at(-1)] = value;
  }
  return root;
}

/** Takes one key out of some object, or gives it a value of another kind. */
function spoil(object, random) {
  const key = random.pick([...Object.keys(object), 'unknown']);
  if (object[key]?.constructor === Object && random.below(2) === 0) spoil(object[key], random);
  else object[key] = random.pick([undefined, 7, 'x', {}]);
}

test('each route writes the declared shape, and reads it back', async () => {
  for (const seed of SEEDS) {
    const { Type, sample } = shape(chooser(seed), 2);
    const { instance, entries } = sample();
    const document = documentOf(entries);
    const written = marshalIndentToString(instance, '', ' ');
    expect(JSON.parse(written), `seed ${seed}`).toEqual(document);
    expect(written).toBe(JSON.stringify(JSON.parse(written), null, ' '));
    for (const [route, write] of Object.entries(WRITERS))
      for (const options of [{}, { type: Type }])
        expect(await write(instance, options), `${route}, seed ${seed}`).toBe(JSON.stringify(JSON.parse(written)));
    for (const [route, read] of Object.entries({ ...CLASS_READERS, unmarshalTrusted }))
      expect(await read(JSON.stringify(document), Type, { strict: true }), `${route}, seed ${seed}`).toStrictEqual(
        instance,
      );
    expect(fromPlain(instance, Type), `seed ${seed}`).toStrictEqual(instance);
    expect(schemaOf(Type, { direction: 'output' })['~standard'].validate(instance)).toEqual({ value: document });
  }
});

test('the routes and the schemas agree on which documents are sound', async () => {
  const verdicts = [];
  for (const seed of SEEDS) {
    const random = chooser(seed);
    const { Type, sample } = shape(random, 1);
    const document = documentOf(sample().entries);
    const target = TARGETS[seed % TARGETS.length];
    const accepts = (direction, value) => ajvFor(target).validate(jsonSchema(Type, { direction, target }), value);
    expect(accepts('output', document), `seed ${seed}`).toBe(true);
    const spoiled = structuredClone(document);
    spoil(spoiled, random);
    const body = JSON.stringify(spoiled);
    const outcomes = [];
    // A merge takes the defaults of its target for the required keys.
    for (const [route, read] of Object.entries(CLASS_READERS).filter(([name]) => name !== 'unmarshalInto')) {
      try {
        outcomes.push({ value: await read(body, Type) });
      } catch ({ issues }) {
        outcomes.push({ paths: issues.map(({ path }) => path.replace(/^\$(\.v|\[0\])/, '$')) });
      }
      expect(outcomes.at(-1), `${route}, seed ${seed}`).toEqual(outcomes[0]);
    }
    verdicts.push('value' in outcomes[0]);
    expect(accepts('input', JSON.parse(body)), `seed ${seed}`).toBe(verdicts.at(-1));
  }
  expect(new Set(verdicts).size).toBe(2);
});
