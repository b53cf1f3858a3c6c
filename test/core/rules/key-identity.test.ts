// Reading tells the keys of a Map apart without the writer, and must agree with it.
import {
  addCodec,
  addValueEncoder,
  append,
  defineClass,
  Flags,
  fromPlain,
  marshalFlags,
  RawMessage,
  t,
  unmarshal,
} from 'classwire';
import { Expose } from 'classwire/class-transformer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { typed } from '../../support/arbitraries.js';
import { text } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

function sizeOf(type, keys) {
  const plain = Object.fromEntries(keys.map((key) => [key, 1]));
  const { size } = unmarshal(JSON.stringify(plain), t.map(type, Number));
  expect(fromPlain(plain, t.map(type, Number)).size).toBe(size);
  return size;
}

/** An enum with a fallback is none. */
function isKeyType(type) {
  try {
    return sizeOf([type], []) === 0;
  } catch (error) {
    if (/fallback would make one key/.test(error.message)) return false;
    throw error;
  }
}

test('keys of any type are one exactly where they are written alike', () => {
  const cases = typed.chain(({ type, values }) => fc.tuple(fc.constant(type), fc.array(values, { maxLength: 6 })));
  fc.assert(
    fc.property(cases, ([type, values]) => {
      fc.pre(isKeyType(type));
      const texts = values.map((value) => text(marshalFlags([value], Flags.SortMapKeys, { type: [type] })));
      const keys = texts.flatMap((json) => [json, `[ ${json.slice(1)}`]);
      expect(sizeOf([type], keys)).toBe(new Set(texts).size);
    }),
    { numRuns: runs(400), seed: 1 },
  );
});

/** A class that is read from a text, and is written in lower case by these methods. */
function word(methods = {}) {
  class Word {
    unmarshalText(sent) {
      this.lower = sent.toLowerCase();
    }
  }
  Object.assign(Word.prototype, methods);
  return Word;
}

const HOOKS = {
  marshalText: (lower) => lower,
  marshalJSON: (lower) => `[ "${lower}" ]`,
  toJSON: (lower) => ({ lower }),
  appendText: (lower, dst) => dst.writeString(lower),
  appendJSON: (lower, dst) => dst.writeValue([lower]),
};

test.each([
  ...Object.entries(HOOKS),
  ['appendJSON', (lower, dst) => append(dst, { lower })],
  ['appendText', (lower, dst) => dst.writeNumber(lower.charCodeAt(0))],
  [
    'appendText',
    (lower, dst) => {
      dst.reserve(1);
      dst.buffer[dst.length++] = lower.charCodeAt(0);
    },
  ],
])('case %#: %s tells keys apart', (name, hook) => {
  const Word = word({
    [name](dst) {
      return hook(this.lower, dst);
    },
  });
  expect(sizeOf(Word, ['a', 'A', 'b'])).toBe(2);
});

test('so do an encoder, a codec and the decorators of class-transformer', () => {
  const [Encoded, Converted] = [word(), word()];
  addValueEncoder(
    Encoded,
    () =>
      (dst, { lower }) =>
        dst.writeString(lower),
  );
  addCodec(Converted, {
    wire: String,
    encode: ({ lower }) => lower,
    decode: (sent) => ({ lower: sent.toLowerCase() }),
  });
  const codec = t.codec({ wire: String, encode: ([lower]) => lower, decode: (sent) => [sent.toLowerCase()] });
  for (const type of [Encoded, Converted, codec]) expect(sizeOf(type, ['a', 'A', 'b'])).toBe(2);
  class Foreign {}
  Expose()(Foreign.prototype, 'a');
  expect(sizeOf(Foreign, ['{"a":1}', '{"a": 1}', '{"a":2}'])).toBe(2);
});

const holder = (options, classOptions) => defineClass(class Holder {}, { a: options }, classOptions);

test.each([
  [t.unixSeconds, ['1.2', '1.2001', '1.7'], 2],
  [t.date({ digits: 1 }), ['2026-01-01T00:00:00.11Z', '2026-01-01T00:00:00.19Z', '2026-01-01T00:00:00.2Z'], 2],
  [t.record(Number), ['{"a":1,"b":-0}', '{"b":0,"a":1}', '{"a":1}'], 2],
  [t.set(Number), ['[1,2]', '[1,2,1]', '[2,1]'], 2],
  [[RawMessage], ['[{"a":" "}]', '[{ "a": " " }]', '[{"a":""}]'], 2],
  [holder({ type: String, omitEmpty: true }), ['{}', '{"a":""}', '{"a":"x"}'], 2],
  [holder({ type: t.nullable(String), omitNull: true }), ['{}', '{"a":null}', '{"a":""}'], 2],
  [holder({ type: t.record(Number), inline: true }), ['{"x":1,"y":2}', '{"y":2,"x":1}', '{}'], 2],
  [holder({ type: holder({ type: Number }), inline: true }), ['{"a":1}', '{"a":1.0}', '{"a":2}'], 2],
  [holder({ type: String, writeOnly: true }), ['{"a":"x"}', '{"a":"y"}'], 2],
])('case %#: what writing drops or keeps counts', (type, keys, size) => {
  expect(sizeOf(type, keys)).toBe(size);
});

test('a part that shows nothing of its content does not make two keys one', () => {
  class Opaque {
    #text = '';
    unmarshalText(sent) {
      this.#text += sent;
    }
  }
  expect(sizeOf(holder({ type: Opaque }), ['{"a":"x"}', '{"a":"y"}'])).toBe(2);
});
