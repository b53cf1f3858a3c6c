// Each fast path against the platform, on seeded values that crowd around its edges.
import {
  defineClass,
  Flags,
  marshalFast,
  marshalFlags,
  marshalPrettyFast,
  marshalToString,
  t,
  unmarshal,
} from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { box, readAs, text, thrown } from '../../support/helpers.js';
import { isQuick, runs } from '../../support/runs.js';

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 6) / 2 ** 26;
  };
}

const bits = new DataView(new ArrayBuffer(8));
function neighbour(value, steps) {
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(steps));
  return bits.getFloat64(0);
}

const differences = (actual, expected) =>
  expected.flatMap((item, index) => (Object.is(item, actual[index]) ? [] : [[item, actual[index]]]));

describe('doubles', () => {
  const random = seeded(7);
  const doubles = [];
  for (let exponent = -8; exponent < 18; exponent++) {
    for (let count = 0; count < runs(3000); count++) {
      const value = (random() + random() / 2 ** 26) * 10 ** exponent;
      const short = Number(value.toPrecision(1 + (count % 17)));
      doubles.push(-value, short, neighbour(short, 1), Math.fround(value));
    }
    for (let steps = -50; steps <= 50; steps++) doubles.push(neighbour(Number(`1e${exponent}`), steps));
  }
  for (let exponent = -30; exponent < 60; exponent++) {
    for (let steps = -9; steps <= 9; steps++)
      doubles.push(neighbour(2 ** exponent, steps), (steps + 19) * 2 ** exponent + 0.5);
  }

  test('are written with the digits of the platform', () => {
    expect(differences(text(marshalFast(doubles)).split(','), JSON.stringify(doubles).split(','))).toEqual([]);
  });

  test('are read as the platform reads them, at any length and between two doubles', () => {
    const literals = doubles
      .flatMap((value, index) => [String(value), value.toPrecision(16 + (index % 10))])
      .filter((literal) => /[.e]/.test(literal));
    for (let count = 0; count < runs(20_000); count++) {
      // The exact middle of two doubles, cut at several lengths, and the same with its last digit raised.
      const decimals = 4 + (count % 50);
      const odd = 2n ** 53n + 2n * BigInt(Math.floor((random() + random() / 2 ** 26) * 2 ** 52)) + 1n;
      const digits = String(odd * 5n ** BigInt(decimals));
      const middle = `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`.slice(0, 18 + (count % 8));
      literals.push(middle, `${middle.slice(0, -1)}9`);
    }
    expect(differences(readAs([Number], `[${literals}]`), literals.map(Number))).toEqual([]);
  });

  test('are no integers, even where their nearest double is one', () => {
    for (let zeros = 10; zeros < 25; zeros++) {
      expect(readAs(t.int, `12.${'0'.repeat(zeros)}`)).toBe(12);
      expect(thrown(() => readAs(t.int, `12.${'0'.repeat(zeros)}1`)).path).toBe('$.v');
    }
  });

  test('keep their places in short arrays', () => {
    const lists = [0, 1, 2, 3, 4, 5].flatMap((length) => [doubles.slice(0, length), Array(length).fill(7)]);
    expect(readAs([[Number]], JSON.stringify(lists))).toEqual(lists);
    for (const list of [['x'], [1.5, 'x'], ['x', 1, 2], [1, 2, 3, 'x'], [1, 2, 3, 4, 'x']]) {
      const { partial } = thrown(() => readAs([Number], JSON.stringify(list)));
      expect(partial.v).toStrictEqual(list.map((item) => (item === 'x' ? undefined : item)));
    }
  });
});

describe('strings', () => {
  const unit = fc.constantFrom(
    ...'ab !#"\\\n\u0000\u001f\u007f<>&=?%\'é\u0080\u00a2\u00dc\u2028\u2029\u2027日한\ufffd😀',
    '\ud83d',
    '\ude00',
    'plain text',
  );
  // The padding moves the rest across the edges of short strings, and of the pieces of long ones.
  const padding = fc.oneof(fc.nat(40), fc.integer({ min: 4085, max: 4097 }));
  const strings = fc
    .tuple(padding, fc.constantFrom('x', 'é'), fc.string({ unit, maxLength: 12 }))
    .map(([count, filler, rest]) => filler.repeat(count) + rest);
  const escaped = (json) =>
    json.replace(/[<>&\u2028\u2029]/g, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);

  test('are written and read as the platform does', () => {
    const check = (value) => {
      const json = JSON.stringify(value);
      expect(text(marshalFast(value))).toBe(json);
      expect(marshalToString(value, { flags: Flags.EscapeHTML })).toBe(escaped(json));
      expect(readAs(String, json)).toBe(value);
      expect(unmarshal(Buffer.from(json))).toBe(value);
      expect(unmarshal(`"${value.replace(/["\\\p{Cc}]/gu, '')}"`)).toBe(value.replace(/["\\\p{Cc}]/gu, ''));
    };
    fc.assert(fc.property(strings, check), { seed: 7, numRuns: runs(4000) });
  });
});

describe('plain data', () => {
  const key = fc.oneof(
    fc.constantFrom('a', 'b', '0', '__proto__', 'constructor', 'then', 'toJSON', '<'),
    fc.string({ unit: 'binary', maxLength: 40, size: 'max' }),
  );
  const data = fc.anything({
    key,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 3,
    values: [fc.constantFrom(undefined, null, true, 1.5, 'x', new Date(0), Symbol.iterator)],
  });

  test('is written as the platform writes it, and as the general encoder does', () => {
    const check = (value) => {
      expect(text(marshalFast([value]))).toBe(JSON.stringify([value]));
      expect(text(marshalPrettyFast([value]))).toBe(JSON.stringify([value], null, '\t'));
      expect(marshalFlags([value], 31)).toEqual(marshalFlags([value], 31, { cycles: 'omit' }));
    };
    fc.assert(fc.property(data, check), { seed: 7, numRuns: runs(1500) });
  });

  test.skipIf(isQuick)('is written right while the cache of keys fills up and starts anew', () => {
    const record = Object.fromEntries(Array.from({ length: 300_000 }, (_, index) => [`k${index}`, { index }]));
    expect(text(marshalFast(record)) === JSON.stringify(record)).toBe(true);
  });

  test('meets the same limits with a type and without', () => {
    const number = (length) =>
      `${'1'.repeat(length / 3)}.${'2'.repeat(length / 3)}e-${'0'.repeat(length - 2 * Math.floor(length / 3) - 3)}`;
    for (const padding of [0, 1, 311, 624]) {
      expect(thrown(() => unmarshal(`[${' '.repeat(padding)}${number(5001)}]`)).code).toBe('MAX_NUMBER_LENGTH');
      expect(unmarshal(`[${' '.repeat(padding)}${number(5000)}]`)).toEqual([Infinity]);
    }
    const nested = (depth) => `${'["]\\"]",'.repeat(depth)}1${']'.repeat(depth)}`;
    expect(unmarshal(nested(1000))).toEqual(JSON.parse(nested(1000)));
    expect(thrown(() => unmarshal(nested(1001))).code).toBe('MAX_DEPTH');
    expect(thrown(() => unmarshal('[[[]]]', undefined, { maxDepth: 2 })).code).toBe('MAX_DEPTH');
  });
});

test('white space of any length is passed over, and nothing that only looks like it', () => {
  const Pair = defineClass(class Pair {}, { a: { type: [Number] }, b: { type: String } });
  const unit = fc.oneof({ arbitrary: fc.constant(' '), weight: 12 }, fc.constantFrom('\t', '\n', '\r\n'));
  const blank = fc
    .tuple(fc.constantFrom('', '\n'), fc.string({ unit, maxLength: 20, size: 'max' }))
    .map((parts) => parts.join(''));
  const check = (blanks, place, intruder) => {
    const spaced = (all) =>
      '{ "a" : [ 1 , 2 ] , "b" : "x" }'
        .split(' ')
        .map((token, at) => token + all[at])
        .join('');
    expect({ ...unmarshal(spaced(blanks), Pair) }).toEqual({ a: [1, 2], b: 'x' });
    const broken = spaced(blanks.with(place, blanks[place] + intruder + blanks[0]));
    expect(thrown(() => unmarshal(broken, Pair)).name).toBe('JsonSyntaxError');
  };
  const intruders = fc.constantFrom('\0', '\v', '\f', '\u001f', '!', '\u00a0');
  const blanks = fc.array(blank, { minLength: 13, maxLength: 13 });
  fc.assert(fc.property(blanks, fc.nat(12), intruders, check), { seed: 13, numRuns: runs(2000) });
});

test('a key is found exactly or in another case, and no near miss is', () => {
  const key = fc.string({ unit: fc.constantFrom(...'aAkK_\u007f\u212aſsé'), maxLength: 11 });
  const near = (name, place, letter) => name.slice(0, place) + letter + name.slice(place + 1);
  const check = (name, place, letter) => {
    const Box = box(t.int, { name });
    const fold = (value) => value.toUpperCase().toLowerCase();
    for (const sent of [name, name.toUpperCase(), fold(name), near(name, place, letter), name + letter]) {
      expect(unmarshal(`{"?":0,${JSON.stringify(sent)} :1}`, Box).v).toBe(fold(sent) === fold(name) ? 1 : undefined);
    }
  };
  fc.assert(fc.property(key, fc.nat(10), fc.constantFrom(...'aAk_\u007f '), check), { seed: 7, numRuns: runs(1000) });
});
