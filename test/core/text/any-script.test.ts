// A string that is not ASCII is scanned through a shadow. JSON.parse and the same text as UTF-8 say what is right.
import { defineClass, JsonError, RawMessage, t, unmarshal, unmarshalInto, unmarshalTrusted } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../support/runs.js';

const Texts = defineClass(class Texts {}, { all: [String] });

test('no unit is taken for the ASCII character in its low byte', () => {
  const all = Array.from({ length: 0x10000 - 0x80 }, (_, index) => `a${String.fromCharCode(0x80 + index)}z`);
  // JSON.stringify would escape the lone surrogates.
  const body = `{"all":["${all.join('","')}"]}`;
  expect(unmarshal(body, Texts).all).toEqual(all);
  expect(unmarshal(body)).toEqual({ all });
});

test.each([0, 1, 15, 16, 95, 511, 1023, 1025, 2047, 24 * 1024 - 10, 70_000])('after and in %i characters', (length) => {
  for (const letter of ['é', '東', '😀']) {
    const all = ['x'.repeat(length), `${letter}"\n${letter}`, letter.repeat(length), `${letter.repeat(length)}\\`];
    expect(unmarshal(JSON.stringify({ all }), Texts).all).toEqual(all);
    expect(unmarshal(`\ufeff${JSON.stringify({ all })}`, Texts).all).toEqual(all);
  }
});

test('maxBytes counts the bytes of UTF-8', () => {
  const body = JSON.stringify({ all: ['東'.repeat(1000)] });
  const maxBytes = Buffer.byteLength(body);
  expect(unmarshal(body, Texts, { maxBytes }).all).toHaveLength(1);
  expect(() => unmarshal(body, Texts, { maxBytes: maxBytes - 1 })).toThrow(
    expect.objectContaining({ code: 'MAX_BYTES' }),
  );
});

test('a tag that is not ASCII makes its member once, beside a fallback', () => {
  let made = 0;
  const Counted = defineClass(class Counted {}, {}, { afterRead: () => made++ });
  const Cat = defineClass(class Cat {}, {});
  const Pet = t.union('kind', { 猫: Cat }, { fallback: defineClass(class Other {}, { kind: String }) });
  const Home = defineClass(class Home {}, { counted: Counted, pet: Pet });
  const home = unmarshal('{"kind":"home","counted":{},"pet":{"kind":"猫"}}', t.union('kind', { home: Home }));
  expect([home.pet.constructor, made]).toEqual([Cat, 1]);
});

const Note = defineClass(class Note {}, {
  名前: { type: String, maxLength: 6 },
  住所: Number,
  ÿÿ: Boolean,
  色: t.enum(['赤', '青']),
  mail: { type: String, format: 'email' },
  pin: { type: Number, writeOnly: true },
  raw: RawMessage,
  any: t.any,
  byKey: t.map(String, Number),
});
const WORDS = [
  '名前',
  '住所',
  '名所',
  'ÿÿ',
  'éé',
  '色',
  '赤',
  '緑',
  'mail',
  'pin',
  'raw',
  'any',
  'byKey',
  'é@b.co',
  '😀',
  'Ģ',
];
const word = fc.oneof(fc.constantFrom(...WORDS), fc.string({ unit: 'grapheme', maxLength: 30 }));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.nat(),
    fc.boolean(),
    fc.array(tie('value')),
    fc.dictionary(word, tie('value')),
  ),
}));
const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom('', '“', '😀', '\u00a0', '\n', '\\', '"')), { freq: 2 });

function outcome(call) {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // An offset counts units in a string, and bytes in bytes.
    const { code, message, path, line, column, issues, partial } = error;
    return { code, message, path, line, column, issues, partial };
  }
}

test('a string gives the values and errors of its bytes', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(word, value)),
      damage,
      fc.boolean(),
      fc.nat(1),
      (entries, change, strict, padding) => {
        const written = entries.map(([key, own]) => `${JSON.stringify(key)}:${JSON.stringify(own)}`);
        const characters = [...`${' '.repeat(600 * padding)}{${written.join(',\n')}}`];
        if (change !== null)
          characters[characters.length - 1 - (change[0] % (characters.length - 600 * padding))] = change[1];
        const body = characters.join('');
        for (const read of [
          (data) => unmarshal(data, Note, { strict }),
          (data) => unmarshalTrusted(data, Note),
          (data) => unmarshalInto(data, new Note(), { strict }),
          (data) => unmarshal(data),
        ])
          expect(outcome(() => read(body))).toEqual(outcome(() => read(Buffer.from(body))));
      },
    ),
    { seed: 3, numRuns: runs(3000) },
  ));

test('the offset of a syntax error counts units', () => {
  const body = '{"all":["東京😀",é]}';
  expect(() => unmarshal(body, Texts)).toThrow(expect.objectContaining({ offset: body.indexOf('é'), column: 15 }));
});
