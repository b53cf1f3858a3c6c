// A type that is written anew in each call is compiled once.
import { defineClass, fieldTable, fromPlain, marshalToString, schemaOf, t, toPlain, unmarshal } from 'classwire';
import { describe, expect, test } from 'vitest';
import { generatedBy } from '../../support/compilations.js';
import { issues, readAs, writeAs } from '../../support/helpers.js';

const Page = defineClass(class {}, { items: [t.param(0)] });
const Cat = defineClass(class {}, { lives: Number });
const Dog = defineClass(class {}, { tricks: Number });
const Tree = t.lazy(() => t.oneOf(Number, [Tree]));
const same = (value) => value;
const check = () => undefined;

const tableOf = (type) => fieldTable(t.generic(Page, type));

const INLINE = [
  ['an enum of a list', () => t.enum(['a', 1, null]), 'a'],
  ['an enum of an object', () => t.enum({ A: 'a', B: 'b' }, { fallback: 'b' }), 'a'],
  ['keywords', () => t.refine(String, { pattern: /^a/i, maxLength: 3 }), 'a'],
  ['a check', () => t.refine(Number, { minimum: 1, check }), 1],
  ['a union', () => t.union('kind', { cat: Cat, dog: Dog }), { kind: 'cat', lives: 9 }],
  ['a union with content', () => t.union('kind', { cat: Cat }, { content: 'pet' }), { kind: 'cat', pet: {} }],
  ['a keyed union', () => t.keyed({ cat: Cat, dog: Dog }), { dog: { tricks: 1 } }],
  ['a tuple', () => t.tuple(t.enum(['a']), t.optional(Number)), ['a']],
  ['a date', () => t.date({ digits: 0 }), '2026-01-02T03:04:05Z'],
  ['a codec', () => t.codec({ wire: t.enum(['a']), encode: same, decode: same }), 'a'],
  ['a codec of built-in functions', () => t.codec({ wire: String, encode: String, decode: BigInt }), '1'],
  ['t.lazy and a thunk', () => t.lazy(() => [() => t.enum(['a'])]), ['a']],
  ['a recursive type inside', () => t.lazy(() => t.tuple(Tree, t.enum(['a']))), [[[1]], 'a']],
  ['collections', () => t.map(t.enum(['a']), t.set(t.nullable(t.enum([1])))), { a: [1, null] }],
];

test.each(INLINE)('%s is one type in each call', async (_, inline, item) => {
  const plain = { items: [item] };
  const page = () => t.generic(Page, inline());
  const callAll = () => {
    const value = unmarshal(JSON.stringify(plain), page());
    expect(JSON.parse(marshalToString(value, { type: page() }))).toEqual(plain);
    expect(toPlain(fromPlain([plain], [page()]), { type: [page()] })).toEqual([plain]);
    expect(schemaOf(page(), { direction: 'output' })['~standard'].validate(value)).toEqual({ value: plain });
  };
  callAll();
  expect(await generatedBy(callAll)).toBe(0);
  expect(tableOf(inline())).toBe(tableOf(inline()));
});

describe('types that differ stay apart', () => {
  test('by their members, fallbacks and limits', () => {
    const lists = [
      [1],
      ['1'],
      [0],
      [-0],
      [null],
      ['null'],
      [true],
      ['true'],
      ['a', 'b'],
      ['b', 'a'],
      ['a,b'],
      ['a","b'],
    ];
    const types = [
      ...lists.map((members) => t.enum(members)),
      t.enum(['a', 'b'], { fallback: 'a' }),
      t.enum(['a', 'b'], { fallback: 'b' }),
      ...[1, 1n, 0, -0].flatMap((limit) => [
        t.refine(Number, { minimum: limit }),
        t.refine(Number, { maximum: limit }),
      ]),
      ...[/a/, /a/i, /a/y, /a\/i/].map((pattern) => t.refine(String, { pattern })),
      ...[() => 'no', () => 'no'].map((check) => t.refine(String, { check })),
    ];
    expect(new Set(types.map(tableOf)).size).toBe(types.length);
  });

  test('where a list changes after its use', () => {
    const members = ['a'];
    const before = t.enum(members);
    expect(unmarshal('"a"', before)).toBe('a');
    members.push('b');
    expect(unmarshal('"b"', t.enum(members))).toBe('b');
    for (const type of [before, t.enum(['a'])]) expect(issues(() => readAs(type, '"b"'))).toHaveLength(1);
  });

  test('where the functions of a codec use their object', () => {
    function encode(value) {
      return value * (this.scale ?? 1);
    }
    const [first, second] = [1, 2].map(() => ({ wire: Number, encode, decode: same }));
    expect(writeAs(t.codec(first), 2)).toBe('2');
    second.scale = 10;
    expect(writeAs(t.codec(second), 2)).toBe('20');
    first.scale = 3;
    expect(writeAs(t.codec({ wire: Number, encode, decode: same }), 2)).toBe('2');
    const hidden = new Proxy(encode, {});
    for (const scale of [4, 5])
      expect(writeAs(t.codec({ wire: Number, encode: hidden, decode: same, scale }), 1)).toBe(String(scale));
  });
});

test.each([
  ['enums', (value) => t.enum([value])],
  ['limits', (value) => t.refine(Number, { maximum: value })],
])('only so many %s stay compiled, besides those that the program holds', (_, typeOf) => {
  const held = typeOf(-1);
  const [ofHeld, ofDropped] = [tableOf(held), tableOf(typeOf(-2))];
  for (let value = 0; value < 300; value++) unmarshal(String(value), typeOf(value));
  expect(tableOf(held)).toBe(ofHeld);
  expect(tableOf(typeOf(-2))).not.toBe(ofDropped);
});
