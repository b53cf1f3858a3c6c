// One document, with keys in other cases and repeated, has one meaning on every route.
import { defineClass, t, UnmarshalTypeError, unmarshal } from 'classwire';
import { expect, test } from 'vitest';
import { chooser } from '../../support/canary-graphs.js';
import { ASYNC_READERS, CLASS_READERS, PATH_PREFIXES } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

/** An object as its entries, which may repeat. */
class Entries extends Array {}

const print = (value) => {
  if (value instanceof Entries)
    return `{${Array.from(value, ([key, inner]) => `${JSON.stringify(key)}:${print(inner)}`)}}`;
  return Array.isArray(value) ? `[${value.map(print)}]` : JSON.stringify(value);
};

/** Without the entries that a later one with the same identity replaces. */
const lastOnly = (entries, identity = ([key]) => key) =>
  entries.filter((entry, index) => !entries.slice(index + 1).some((later) => identity(later) === identity(entry)));

/** What a parser gives that keeps each key where it came last. */
const parsed = (value) => {
  if (value instanceof Entries) return Entries.from(lastOnly(value), ([key, inner]) => [key, parsed(inner)]);
  return Array.isArray(value) ? value.map(parsed) : value;
};

const some = (random, most, make) => Array.from({ length: random.below(most + 1) }, make);
const scalar = (type, values) => ({ type, sample: (random) => random.pick(values), meaning: (value) => value });
const SCALARS = [
  scalar(String, ['a', 'b', 'c']),
  scalar(t.int, [1, 2, 3]),
  scalar(t.nullable(Boolean), [true, false, null]),
  scalar(Date, ['2026-01-01', '2026-01-02']),
];
const sampleOrWrong = (node, random) =>
  random.below(12) === 0 ? random.pick([null, null, 'wrong', 1.5]) : node.sample(random);

/**
 * The reference for the rules of keys. It gives the document with only the keys that count, each spelled exactly, and
 * with unknown keys as they came. Read with `caseSensitive`, that needs none of the rules.
 */
function settle(object, fields) {
  const spelled = (key) => fields.find(({ names }) => names.includes(key.toLowerCase()));
  const isExact = (key) => spelled(key)?.names.includes(key);
  const named = (key) =>
    isExact(key) || !object.some(([other]) => isExact(other) && spelled(other) === spelled(key))
      ? spelled(key)
      : undefined;
  return Entries.from(
    lastOnly(object, ([key]) => named(key) ?? key),
    ([key, value]) => (named(key) ? [named(key).names[0], named(key).node.meaning(value)] : [key, parsed(value)]),
  );
}

function classOf(random, depth, tag?) {
  const fields = ['ab', 'cd', 'ef'].map((key) => ({ names: [key, `${key}x`], node: nodeOf(random, depth - 1) }));
  const declared = fields.map(({ names, node }) => [
    names[0],
    { type: node.type, aliases: [names[1]], required: random.below(12) === 0 },
  ]);
  const hasRest = random.below(4) === 0;
  class Sample {
    ab = fields[0].node.type === String ? 'default' : undefined;
  }
  defineClass(Sample, {
    ...Object.fromEntries(declared),
    ...(hasRest && { rest: { type: t.record(t.any), inline: true } }),
  });
  const entry = (random) => {
    const { names, node } = random.pick(fields);
    const name = random.pick(names);
    // An inlined record takes no key that has lost to a `null`, which the reference does not model.
    const value = sampleOrWrong(node, random) ?? (hasRest ? 'wrong' : null);
    return [random.pick([name, name, name.toUpperCase(), name[0].toUpperCase() + name.slice(1), 'other']), value];
  };
  const all = tag === undefined ? fields : [...fields, { names: ['tag'], node: scalar(String, []) }];
  return {
    type: Sample,
    sample: (random) => Entries.from(some(random, 5, () => entry(random))),
    meaning: (value) => (value instanceof Entries ? settle(value, all) : value),
  };
}

function unionOf(random, depth) {
  const members = { a: classOf(random, depth, 'a'), b: classOf(random, depth, 'b') };
  const tagField = [{ names: ['tag'], node: scalar(String, []) }];
  return {
    type: t.union('tag', { a: members.a.type, b: members.b.type }),
    sample(random) {
      const tag = random.pick(['a', 'b']);
      const entries = members[tag].sample(random);
      for (const value of [tag, ...some(random, 2, () => random.pick([tag, tag, 'a', 'b', 'c']))]) {
        entries.splice(random.below(entries.length + 1), 0, [random.pick(['tag', 'tag', 'TAG']), value]);
      }
      return entries;
    },
    meaning(value) {
      if (!(value instanceof Entries)) return value;
      const settled = settle(value, tagField);
      return members[settled.find(([key]) => key === 'tag')?.[1]]?.meaning(value) ?? settled;
    },
  };
}

function nodeOf(random, depth) {
  const kind = depth <= 0 ? 'scalar' : random.pick(['scalar', 'scalar', 'class', 'union', 'list', 'record', 'map']);
  if (kind === 'scalar') return random.pick(SCALARS);
  if (kind === 'class' || kind === 'union') return (kind === 'class' ? classOf : unionOf)(random, depth);
  const inner = nodeOf(random, depth - 1);
  if (kind === 'list') {
    return {
      type: [inner.type],
      sample: (random) => some(random, 2, () => inner.sample(random)),
      meaning: (value) => (Array.isArray(value) && !(value instanceof Entries) ? value.map(inner.meaning) : value),
    };
  }
  return {
    type: kind === 'record' ? t.record(inner.type) : t.map(String, inner.type),
    sample: (random) => Entries.from(some(random, 3, () => [random.pick(['k', 'K']), sampleOrWrong(inner, random)])),
    meaning: (value) =>
      value instanceof Entries ? Entries.from(lastOnly(value), ([key, item]) => [key, inner.meaning(item)]) : value,
  };
}

/** The value, or else what is wrong with it, whatever the route puts before a path and however a key was spelled. */
async function answer(read, prefix = '') {
  try {
    return { value: await read() };
  } catch (error) {
    if (!(error instanceof UnmarshalTypeError)) throw error;
    const place = (path) =>
      path
        .replace(prefix, '')
        .toLowerCase()
        .replace(/(ab|cd|ef)x/g, '$1');
    return {
      issues: error.issues.map(({ path, expected, received }) => `${place(path)} ${expected} ${received}`).sort(),
    };
  }
}

test('every route gives the answer of the rules', async () => {
  const answers = [];
  for (let seed = 1; seed <= runs(250); seed++) {
    const random = chooser(seed);
    const { type, sample, meaning } = classOf(random, 3);
    const awaited = t.refine(type, { asyncCheck: async () => {} });
    for (let round = 0; round < 5; round++) {
      const document = sample(random);
      const options = { disallowUnknownFields: random.below(4) === 0 };
      const expected = await answer(() =>
        unmarshal(print(meaning(document)), type, { ...options, caseSensitive: true }),
      );
      answers.push(expected);
      for (const [route, read] of Object.entries(CLASS_READERS)) {
        const body = print(route.startsWith('fromPlain') ? parsed(document) : document);
        expect(
          await answer(() => read(body, type, options), PATH_PREFIXES[route]),
          `${route}, seed ${seed}: ${body}`,
        ).toStrictEqual(expected);
        if (route in ASYNC_READERS)
          expect(
            await answer(() => read(body, awaited, options), PATH_PREFIXES[route]),
            `${route} with an async check, seed ${seed}: ${body}`,
          ).toStrictEqual(expected);
      }
    }
  }
  const share = answers.filter((found) => 'value' in found).length / answers.length;
  expect(share).toSatisfy((value) => value > 0.3 && value < 0.9);
});
