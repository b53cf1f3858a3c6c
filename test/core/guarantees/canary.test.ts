// No output, error or hash depends on a hidden value, and no input sets a guarded field.
import { inspect } from 'node:util';
import * as classwire from 'classwire';
import {
  diff,
  fromPlain,
  hash,
  JsonError,
  MarshalString,
  marshalToString,
  RawMessage,
  t,
  toForm,
  unmarshalInto,
  unmarshalTrusted,
} from 'classwire';
import { instanceToPlain } from 'classwire/class-transformer';
import { expect, test } from 'vitest';
import { chooser, graph, VIEW } from '../../support/canary-graphs.js';
import { box } from '../../support/helpers.js';
import { ASYNC_READERS, CLASS_READERS, FORM_READERS, WRITERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const SEEDS = Array.from({ length: runs(200) }, (_, index) => index + 1);
const MARKERS = ['canary-one', 'canary-two'];

async function outcome(call) {
  try {
    return { value: await call() };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { error: inspect([error.message, error.path, error.issues, error.cause?.message], { depth: 9 }) };
  }
}

/** Runs a call once with each marker, on values that are otherwise the same. */
async function withEachMarker(seed, route, call) {
  const [one, other] = await Promise.all(MARKERS.map((marker) => outcome(() => call(chooser(seed), marker))));
  expect(one, `${route}, seed ${seed}`).toEqual(other);
  return one;
}

const copiedAs = (target) => (value, options) =>
  marshalToString(fromPlain(value, target, VIEW), { ...options, type: undefined });

const asForm = (value, options) => String(toForm(value, options));

const BY_OWN_RULES = {
  MarshalString: (value) => new MarshalString().get([value]),
  instanceToPlain: (value) => instanceToPlain(value, VIEW),
  'fromPlain, as t.any': copiedAs(t.any),
  'fromPlain, as a record': copiedAs(t.record(t.any)),
  'fromPlain, as an inlined record': copiedAs(box(t.record(t.any), { inline: true })),
  'fromPlain, as raw JSON': copiedAs(RawMessage),
};

test.each([true, false])("nothing that is written depends on a marker, with a call's type: %s", async (isBound) => {
  const results = [];
  for (const seed of SEEDS) {
    const { type, value } = graph(classwire, chooser(seed), 2);
    const options = { ...VIEW, type: isBound ? type : undefined };
    for (const [route, write] of Object.entries({ ...WRITERS, hash, asForm, ...(!isBound && BY_OWN_RULES) })) {
      results.push(
        await withEachMarker(seed, route, (random, marker) => write(value(random, { marker, isBound }), options)),
      );
    }
  }
  // The values have to reach both outcomes, or they would prove little.
  const written = results.filter((result) => 'value' in result).length;
  expect(written / results.length).toSatisfy((share) => share > 0.4 && share < 0.98);
});

test.each([true, false])("nor does a patch, or the lack of one, with a call's type: %s", async (isBound) => {
  const results = [];
  for (const seed of SEEDS) {
    const { type, value } = graph(classwire, chooser(seed), 2);
    const options = { ...VIEW, type: isBound ? type : undefined };
    const made = (own, marker) => value(chooser(own), { marker, isBound });
    // The other side has the same marker in one run, and another in the next.
    const [same, other] = [seed, seed + 1].map((own) => made(own, MARKERS[0]));
    const empty = Object.assign(new type(), { v: undefined });
    for (const fixed of [same, other, empty]) {
      results.push(await withEachMarker(seed, 'diff, to', (_, marker) => diff(fixed, made(seed, marker), options)));
      results.push(await withEachMarker(seed, 'diff, from', (_, marker) => diff(made(seed, marker), fixed, options)));
    }
  }
  const changes = results.filter(({ value }) => value?.v).length;
  expect(changes / results.length).toSatisfy((share) => share > 0.05 && share < 0.9);
});

test('no document sets a guarded field, and no error depends on a writeOnly value', async () => {
  const results = [];
  for (const seed of SEEDS) {
    const { type, body } = graph(classwire, chooser(seed), 2);
    for (const [route, read] of Object.entries({ ...CLASS_READERS, ...FORM_READERS, unmarshalTrusted })) {
      const call = (random, marker) =>
        read(JSON.stringify(body(random, { marker, isFaulty: seed % 2 === 0 })), type, VIEW);
      results.push(await withEachMarker(seed, route, call));
    }
  }
  const read = results.filter((result) => 'value' in result).length;
  expect(read / results.length).toSatisfy((share) => share > 0.4 && share < 0.98);
});

test.each([{}, { partial: true }, { partial: 'objects' }])(
  'nor does the message of a check, with %j',
  async (options) => {
    const check = (value) => inspect(value, { depth: null, breakLength: Infinity });
    const messages = [];
    for (const seed of SEEDS) {
      const { type, body } = graph(classwire, chooser(seed), 2);
      const checked = t.refine([type], { check });
      for (const route of ['unmarshal', 'fromPlain', 'fromForm', 'fromForm, of JSON in keys']) {
        const call = (random, marker) =>
          ({ ...CLASS_READERS, ...FORM_READERS })[route](
            JSON.stringify([body(random, { marker, sendsSecret: true })]),
            checked,
            {
              ...VIEW,
              ...options,
            },
          );
        messages.push(JSON.stringify(await withEachMarker(seed, route, call)));
      }
    }
    const withheld = messages.filter((message) => message.includes('withheld')).length;
    expect(withheld / messages.length).toSatisfy((share) => share > 0.5);
  },
);

test('nor does what an async check returns, or what a message function is shown', async () => {
  const shown = (value) => inspect(value, { depth: null, breakLength: Infinity });
  const asyncCheck = async (value) => [
    { code: 'own', message: shown(value), params: { text: shown(value) } },
    { code: shown(value), params: { value } },
  ];
  const messages = [];
  for (const seed of SEEDS) {
    const { type, body } = graph(classwire, chooser(seed), 2);
    for (const [route, read] of Object.entries(ASYNC_READERS)) {
      const call = (random, marker) =>
        read(JSON.stringify([body(random, { marker, sendsSecret: true })]), t.refine([type], { asyncCheck }), {
          ...VIEW,
          message: shown,
        });
      messages.push(JSON.stringify(await withEachMarker(seed, route, call)));
    }
  }
  expect(messages.filter((message) => message.includes('withheld')).length / messages.length).toBeGreaterThan(0.5);
});

test("no error on a client's side, or by the names of properties, depends on a marker", async () => {
  const results = [];
  for (const seed of SEEDS) {
    const { type, value } = graph(classwire, chooser(seed), 2);
    const calls = Object.entries({ ...WRITERS, asForm }).map(([route, write]) => [
      route,
      (given) => write(given, { ...VIEW, type, side: 'client' }),
    ]);
    calls.push(['keys', (given) => fromPlain(given, type, { ...VIEW, keys: 'properties', strict: true })]);
    for (const [route, call] of calls) {
      const succeeds = async (random, marker) => Boolean(await call(value(random, { marker, isBound: true })));
      results.push(await withEachMarker(seed, route, succeeds));
    }
  }
  const failed = results.filter((result) => 'error' in result).length;
  expect(failed / results.length).toSatisfy((share) => share > 0.02 && share < 0.6);
});

const MERGES = [{}, { mergePatch: true }, { partial: 'objects' }];

test.each(MERGES)(
  "no merge sets a field that the call's type does not name, or that the real class guards: %j",
  (options) => {
    const found = (value, seen = new Set()) => {
      if (typeof value !== 'object' || value === null || seen.has(value)) return [];
      seen.add(value);
      const entries = typeof value.entries === 'function' ? [...value.entries()] : Object.entries(value);
      return [value, ...entries.flatMap(([, inner]) => found(inner, seen))];
    };
    let guarding = 0;
    for (const seed of SEEDS) {
      const { type, value, body } = graph(classwire, chooser(seed), 2);
      const target = value(chooser(seed), { isTarget: true });
      unmarshalInto(JSON.stringify(body(chooser(seed), { marker: 'canary', triesHideable: true })), target, {
        ...VIEW,
        ...options,
        type,
      });
      for (const object of found(target)) {
        const isGuarding = object.constructor.name === 'Guarding';
        const forbidden = isGuarding ? ['canary', 'hideable canary'] : ['canary'];
        expect(
          Object.values(object).filter((held) => forbidden.includes(held)),
          `seed ${seed}`,
        ).toEqual([]);
        if (isGuarding && Object.values(object).includes('new')) guarding++;
      }
    }
    expect(guarding).toBeGreaterThan(SEEDS.length / 10);
  },
);
