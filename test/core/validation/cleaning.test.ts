import { DefinitionError, defineClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { expect, test } from 'vitest';
import { box, make, readAs, thrown } from '../../support/helpers.js';
import { agreedAnswer, agreedCodes, CLASS_READERS } from '../../support/routes.js';

const read = async (type, rules, json, options?) =>
  (await agreedAnswer(CLASS_READERS, `{"v":${json}}`, box(type, rules), options)).value.v;
const codes = (type, rules, json) => agreedCodes(CLASS_READERS, `{"v":${json}}`, box(type, rules));
const LOWER = t.refine(String, { trim: true, lowerCase: true });

test.each([
  [String, { trim: true, lowerCase: true, format: 'email' }, '" Kim@Example.COM\\u00a0\\n"', 'kim@example.com'],
  [String, { upperCase: true, pattern: /^[A-Z]+$/ }, '"straße"', 'STRASSE'],
  [String, { trim: false }, '" a "', ' a '],
  [t.refine(String, { maxLength: 1 }), { trim: true }, '" a "', 'a'],
  [String, { trim: true, clean: (text) => `<${text}>`, minLength: 3 }, '" a "', '<a>'],
  [t.nullable(String), { trim: true, clean: (text) => text || null, minLength: 1 }, '" "', null],
  [String, { nullable: true, clean: (text) => text.trim() }, 'null', null],
  [t.int, { clean: (n) => Math.min(n, 50), maximum: 50 }, '70', 50],
  [t.enum(['EUR', 'usd']), { trim: true, upperCase: true }, '" eur"', 'EUR'],
  [t.enum(['EUR', 'usd']), { upperCase: true }, '"usd"', 'usd'],
  [t.oneOf(String, Number), { trim: true, clean: (v) => v + v, minLength: 2, minimum: 2 }, '" a"', 'aa'],
  [t.any, { trim: true }, '[" a"]', [' a']],
  [[LOWER], { clean: (all) => all.filter(Boolean), maxItems: 1 }, '[" ", "A"]', ['a']],
  [t.set(t.int), { clean: (all) => new Set([Math.max(...all)]), maxItems: 1 }, '[1,2]', new Set([2])],
  [t.set(LOWER), {}, '["A", " a"]', new Set(['a'])],
  [t.map(LOWER, LOWER), {}, '{" K":"V "}', new Map([['k', 'v']])],
  [t.codec({ wire: LOWER, decode: (text) => [text], encode: ([text]) => text }), {}, '" A"', ['a']],
])('case %#: a value is cleaned before its rules, on every route', async (type, rules, json, expected) => {
  expect(await read(type, rules, json)).toEqual(expected);
});

test('the rules and the checks see the cleaned value', async () => {
  expect(await codes(String, { trim: true, minLength: 1 }, '"  "')).toEqual(['$.v minLength']);
  expect(await codes([LOWER], { uniqueItems: true }, '["a", " A"]')).toEqual(['$.v uniqueItems']);
  expect(await codes(String, { trim: true, check: (text) => (text === 'a' ? 'No.' : undefined) }, '" a"')).toEqual([
    '$.v check',
  ]);
});

test('clean gets the context, and no value that has a problem', async () => {
  expect(await read(String, { clean: (text, prefix) => prefix + text }, '"a"', { context: '#' })).toBe('#a');
  expect(await codes([String], { clean: (all) => all.map((text) => text.trim()) }, '[1]')).toEqual(['$.v[0] type']);
});

test('writing and defaults are untouched', () => {
  class Draft {
    v = ' A ';
  }
  defineClass(Draft, { v: { type: LOWER, clean: () => 'cleaned' } });
  expect(marshalToString(unmarshal('{}', Draft))).toBe('{"v":" A "}');
});

test.each([[() => {}], [() => null], [() => 5], [() => ['a']], [async (text) => text]])(
  'a clean that gives no string cannot dodge a rule: %s',
  (clean) => {
    expect(thrown(() => readAs(String, '"a"', { clean, minLength: 5 }))).toBeInstanceOf(DefinitionError);
  },
);

test.each([
  [t.int, '3', (n) => n / 2],
  [t.uint8, '3', (n) => n * 100],
  [Number, '3', () => Number.NaN],
  [t.enum(['a']), '"a"', () => 'z'],
])('case %#: nor can it leave its type', (type, json, clean) => {
  expect(thrown(() => readAs(type, json, { clean }))).toMatchObject({ code: 'INVALID_DEFINITION', path: '$.v' });
});

test('what a clean throws has the path, and does not show a secret', () => {
  const clean = (text) => JSON.parse(text);
  expect(thrown(() => readAs(String, '"x"', { clean }))).toMatchObject({ code: 'USER_CODE_FAILED', path: '$.v' });
  expect(thrown(() => readAs(String, '"hunter2"', { clean, writeOnly: true })).message).not.toContain('hunter2');
});

test.each([
  [Number, { trim: true }, 'trim is for strings'],
  [[String], { trim: true }, 'with t.refine'],
  [String, { lowerCase: true, upperCase: true }, 'both lowerCase and upperCase'],
  [t.record(String), { inline: true, clean: (all) => all }, 'takes no clean'],
  [t.record(String), { inline: true, minProperties: 1 }, 'takes no minProperties'],
])('case %#: cleaning that cannot work is refused', (type, rules, text) => {
  expect(() => readAs(type, 'null', rules)).toThrow(text);
});

test('a merge cleans the merged value, holds it to the rules, and takes it back', () => {
  const withoutBlanks = (all) => Object.fromEntries(Object.entries(all).filter(([, text]) => text !== ''));
  const Labels = box(t.record(LOWER), { clean: withoutBlanks, maxProperties: 2 });
  const target = make(Labels, { v: { a: 'x', b: 'y' } });
  expect(unmarshalInto('{"v":{"a":" ","c":"Z"}}', target).v).toEqual({ b: 'y', c: 'z' });
  expect(thrown(() => unmarshalInto('{"v":{"d":"w"}}', target)).issues).toMatchObject([
    { code: 'maxProperties', path: '$.v' },
  ]);
  expect(target.v).toEqual({ b: 'y', c: 'z' });
  const type = t.refine(t.record(String), { clean: withoutBlanks });
  expect(thrown(() => unmarshalInto('{}', {}, { type }))).toBeInstanceOf(DefinitionError);
  expect(unmarshalInto('{" K":1}', { k: 0 }, { type: t.map(LOWER, Number) })).toEqual({ k: 1 });
});
