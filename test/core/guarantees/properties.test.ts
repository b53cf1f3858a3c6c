// Laws that hold for random classes, options and values.
import { configure, Decoder, Flags, fromPlain, JsonError, marshal, marshalFlags, toPlain, unmarshal } from 'classwire';
import * as rjson from 'classwire/rjson';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { samples } from '../../support/arbitraries.js';
import { engine } from '../../support/engine.js';
import { text } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const RUNS = { seed: 8, numRuns: runs(250) };
const holds = (...args) => fc.assert(fc.asyncProperty(...args), RUNS);

const optional = (model) => fc.record(model, { requiredKeys: [] });
const readOptions = optional({
  strict: fc.boolean(),
  partial: fc.constantFrom(false, true, 'objects'),
  coerce: fc.boolean(),
  caseSensitive: fc.boolean(),
  useNumber: fc.boolean(),
  bigIntegers: fc.boolean(),
  maxDepth: fc.nat(5),
});
const strays = fc.constantFrom(
  null,
  undefined,
  '12',
  'x',
  1.5,
  -0,
  NaN,
  true,
  7n,
  [],
  [null],
  {},
  { tag: 'a' },
  new Date(NaN),
  new Map(),
  () => {},
);
const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.constantFrom('null', '"x"', '"1"', '1.5', '-0', '[]', '{}', 'true', '', ' ', '"FIELD_NO0"', '"fieldNo1"'),
  ),
  { maxLength: 2 },
);

/** Replaces some tokens of a document. */
function edited(bytes, changes) {
  const tokens = text(bytes).match(/"(\\.|[^"\\])*"|[\w.+-]+|./gs);
  for (const [place, token] of changes) tokens[place % tokens.length] = token;
  return tokens.join('');
}

async function outcome(call) {
  try {
    return { value: await call() };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return { ...error, message: error.message, partial: error.partial };
  }
}

test('a round trip returns the value, under any flags', () =>
  holds(samples, fc.nat(63), async ({ type, instances }, flags) => {
    expect(unmarshal(marshalFlags(instances, flags), [type], { strict: true })).toEqual(instances);
    expect(rjson.unmarshal(rjson.marshalIndent(instances, '', ' ', { flags }), [type])).toEqual(instances);
    expect(fromPlain(toPlain(instances), [type])).toEqual(instances);
  }));

/** It also checks that nothing changes where generated code takes over in the middle of the call. */
async function onBothEngines(call) {
  const outcomes = [];
  for (const settings of [{ jit: true, jitThreshold: 1 }, { jitThreshold: 0 }, { jit: false }]) {
    configure(settings);
    outcomes.push(await outcome(call));
  }
  configure({ jit: engine === 'generated' });
  expect(outcomes[0]).toEqual(outcomes[2]);
  return outcomes.slice(1);
}

test('both engines write the same bytes and errors', () =>
  holds(
    samples,
    fc.nat(255),
    fc.array(fc.tuple(fc.nat(4), strays), { maxLength: 2 }),
    optional({ cycles: fc.constant('omit'), nonFinite: fc.constant('null'), maxDepth: fc.nat(5) }),
    fc.boolean(),
    async ({ type, instances }, flags, changes, options, isTyped) => {
      const stray = Object.assign(
        new type(),
        instances[0],
        Object.fromEntries(changes.map(([index, value]) => [`fieldNo${index}`, value])),
      );
      const [generated, table] = await onBothEngines(() =>
        marshalFlags([...instances, stray], flags, { ...options, type: isTyped ? [type] : undefined }),
      );
      expect(generated).toEqual(table);
    },
  ));

test('both engines read the same values and errors', () =>
  holds(
    samples,
    edits,
    fc.constantFrom(0, Flags.PrettySpaces),
    readOptions,
    async ({ type, instances }, changes, flags, options) => {
      const body = edited(marshalFlags(instances, flags), changes);
      const [generated, table] = await onBothEngines(() => unmarshal(body, [type], options));
      expect(generated).toEqual(table);
    },
  ));

test('marshal agrees with toPlain, but for the quotes of bigints', () =>
  holds(samples, async ({ instances }) => {
    const loosely = (json) =>
      JSON.parse(json.replace(/"(\\.|[^"\\])*"|[-\d][\d.e+-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)));
    expect(loosely(JSON.stringify(toPlain(instances)))).toEqual(loosely(text(marshal(instances))));
  }));

test('unmarshal agrees with fromPlain', () =>
  holds(
    samples,
    edits,
    optional({ partial: fc.constantFrom(false, true, 'objects'), coerce: fc.boolean() }),
    async ({ type, instances }, changes, options) => {
      const source = edited(marshalFlags(instances, 0), changes);
      const parsed = await outcome(() => unmarshal(source));
      // fromPlain cannot see digits that parsing has rounded, and takes a bigint in quotes instead.
      fc.pre('value' in parsed && !/\d{16}|e\+|-0\b|"1"/.test(source));
      const body = JSON.stringify(parsed.value);
      expect(await outcome(() => fromPlain(parsed.value, [type], options))).toEqual(
        await outcome(() => unmarshal(body, [type], options)),
      );
    },
  ));

test('unmarshal agrees with Decoder under any chunking', () =>
  holds(
    samples,
    edits,
    readOptions,
    fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
    async ({ type, instances }, changes, options, sizes) => {
      const body = Buffer.from(edited(marshal(instances), changes));
      const chunks = [];
      for (let at = 0; at < body.length; at += chunks.at(-1).length)
        chunks.push(body.subarray(at, at + sizes[chunks.length % sizes.length]));
      const whole = await outcome(() => unmarshal(body, [type], options));
      // What follows the first value is the Decoder's next one.
      fc.pre(!whole.message?.includes('the end of the input'));
      const streamed = await outcome(() => new Decoder(chunks, options).decode([type]));
      // Advice looks at the text around a fault, of which a stream may have less.
      const facts = (result) => (result.name === 'JsonSyntaxError' ? { ...result, message: undefined } : result);
      // Only a stream gives every error a position.
      const unplaced = ({ offset, line, column, message, issues, ...rest }) => ({
        ...rest,
        message: message?.replace(` (line ${line ?? issues?.[0].line}, column ${column ?? issues?.[0].column})`, ''),
        issues: issues?.map(unplaced),
      });
      expect(streamed.name === 'JsonSyntaxError' ? facts(streamed) : unplaced(streamed)).toEqual(facts(whole));
    },
  ));
