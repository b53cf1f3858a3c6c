import {
  addCodec,
  DefinitionError,
  defineClass,
  fromPlain,
  Json,
  JsonClass,
  marshalToString,
  schemaOf,
  t,
  UnmarshalTypeError,
  unmarshal,
  unmarshalInto,
  unmarshalTrusted,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, failure, make, readAs, thrown } from '../../support/helpers.js';
import { CLASS_READERS, READERS } from '../../support/routes.js';

const broken = (error) =>
  error.issues.map(({ path, rule, limit }) => [path.replace(/^\$(\.v|\[0\])?/, ''), rule, limit]);

const CASES = [
  [Number, { minimum: 1.5 }, ['1.5', '2'], ['1.4', '-2']],
  [Number, { maximum: 0 }, ['0', '-0', '-1'], ['1e-9']],
  [t.int, { exclusiveMinimum: 1 }, ['2'], ['1', '0']],
  [t.uint8, { exclusiveMaximum: 10n }, ['9'], ['10']],
  [BigInt, { minimum: -5n }, ['-5'], ['-6']],
  [
    String,
    { minLength: 2 },
    ['"ab"', '"😀😀"', '"e\\u0301"', '"\\ude00\\ud83d"'],
    ['""', '"a"', '"😀"', '"\\ud83d\\ude00"'],
  ],
  [String, { maxLength: 2 }, ['""', '"😀😀"', '"\\n\\u0041"'], ['"abc"', '"😀😀a"']],
  [String, { pattern: /b.$/g }, ['"abc"', '"abc"', '"b😀"'], ['"b"', '"B1"']],
  [
    String,
    { format: 'email' },
    ['"a.b+c@d-e.org"', '"a\\u0040b.de"'],
    ['"a@b"', '"a..b@c.de"', '"a@-b.de"', '"a@b.de\\n"', '"é@b.de"'],
  ],
  [String, { pattern: /^[a-z].$/i }, ['"K😀"'], ['"\\u212aa"']],
  [String, { format: 'uuid' }, ['"123e4567-E89B-12d3-a456-426614174000"'], ['"123e4567e89b12d3a456426614174000"']],
  [[Number], { minItems: 1 }, ['[1]'], ['[]']],
  [[String], { maxItems: 1 }, ['[]', '["a"]'], ['["a","b"]']],
  [t.set(Number), { maxItems: 2 }, ['[1,2]'], ['[1,1,1]']],
  [t.nullable(String), { minLength: 1 }, ['null', '"a"'], ['""']],
  [t.oneOf(String, Number), { minimum: 2 }, ['"1"', '2'], ['1']],
  [t.any, { maxLength: 1 }, ['22', 'null', '["abc"]', '"a"'], ['"ab"']],
];

describe.each(Object.entries(READERS))('%s', (_, read) => {
  test.each(CASES.map(([type, rules, ...rest]) => [rules, type, ...rest]))('%o', async (rules, type, good, bad) => {
    const [[rule, limit]] = Object.entries(rules);
    const places = [
      [box(type, rules), (json) => `{"v":${json}}`, /^(\.v)?$/],
      [t.refine(type, rules), (json) => json, /^$/],
      [[t.refine(type, rules)], (json) => `[${json}]`, /^(\[0\])?$/],
      [t.map(String, t.refine(type, rules)), (json) => `{"key":${json}}`, /^\.key$/],
      [t.record(t.refine(type, rules)), (json) => `{"key":${json}}`, /^\.key$/],
    ];
    for (const [place, wrap, path] of places) {
      for (const json of good)
        expect(marshalToString(await read(wrap(json), place))).toBe(marshalToString(unmarshal(wrap(json))));
      for (const json of bad) {
        const error = await failure(() => read(wrap(json), place));
        expect(error).toBeInstanceOf(UnmarshalTypeError);
        expect(broken(error)).toEqual([[expect.stringMatching(path), rule, limit.source ?? limit]]);
      }
    }
  });
});

@JsonClass({ naming: 'snake_case', required: true })
class Account {
  @Json({ type: String, minLength: 3, pattern: /^[a-z]+$/ }) userName: string;
  @Json({ type: Number, minimum: 18, required: false }) age = 18;
  @Json({ type: String, minLength: 8, writeOnly: true }) password: string;
  @Json({ type: [t.refine(String, { maxLength: 2 })], maxItems: 1, required: false }) tags: string[];
}

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  test('gives broken rules and wrong types in one error, and shows no writeOnly value', async () => {
    const body = '{"user_name":"A","age":"x","password":"hunter2","tags":["abc","d"]}';
    const error = await failure(() => read(body, Account));
    expect(broken(error)).toEqual([
      ['.user_name', 'minLength', 3],
      ['.user_name', 'pattern', '^[a-z]+$'],
      ['.age', undefined, undefined],
      ['.password', 'minLength', 8],
      ['.tags', 'maxItems', 1],
      ['.tags[0]', 'maxLength', 2],
    ]);
    expect(error.issues[0].message).toMatch(/user_name: Expected at least 3 characters, but received string "A"/);
    expect(JSON.stringify([error.message, error.issues])).not.toContain('hunter2');
  });

  test('a class can require its fields, and a field can opt out', async () => {
    expect(broken(await failure(() => read('{}', Account))).map(([path]) => path)).toEqual(['.user_name', '.password']);
    expect(await read('{}', Account, { partial: true })).toBeInstanceOf(Account);
  });
});

test('limits of 64 bits are exact', () => {
  const rules = { maximum: 9007199254740992n };
  expect(readAs(t.int64, '9007199254740992', rules)).toBe(9007199254740992n);
  expect(broken(thrown(() => readAs(t.int64, '9007199254740993', rules)))).toEqual([
    ['', 'maximum', 9007199254740992n],
  ]);
});

test.each([
  ['asString', () => readAs(Number, '"0"', { minimum: 1, asString: true })],
  ['coerce', () => readAs(Number, '"0"', { minimum: 1 }, { coerce: true })],
  ['an alias', () => unmarshal('{"w":0}', box(Number, { minimum: 1, aliases: ['w'] }))],
  ['another letter case', () => fromPlain({ V: 0 }, box(Number, { minimum: 1 }))],
  ['unmarshalTrusted', () => unmarshalTrusted('{"v":0}', box(Number, { minimum: 1 }))],
  ['a key of a Map', () => unmarshal('{"0":1}', t.map(t.refine(t.int, { minimum: 1 }), Number))],
  ['a tuple', () => unmarshal('[0]', t.tuple(t.refine(Number, { minimum: 1 })))],
  ['a generic argument', () => unmarshal('{"v":0}', t.generic(box(t.param(0)), t.refine(Number, { minimum: 1 })))],
  ['a member of a union', () => unmarshal('{"v":0,"k":"a"}', t.union('k', { a: box(Number, { minimum: 1 }) }))],
  ['an inlined class', () => unmarshal('{"v":0}', box(box(Number, { minimum: 1 }), { inline: true }))],
  ['an inlined record', () => unmarshal('{"a":0}', box(t.record(t.refine(Number, { minimum: 1 })), { inline: true }))],
  [
    'a codec’s wire type',
    () => unmarshal('0', t.codec({ wire: t.refine(Number, { minimum: 1 }), encode: Number, decode: String })),
  ],
  ['useNumber', () => unmarshal('0.5', t.refine(t.any, { minimum: 1 }), { useNumber: true })],
  ['a field and its type alike', () => readAs(t.refine(Number, { minimum: 1 }), '0', { minimum: 1 })],
  ['a field with no type', () => unmarshal('{"v":0}', defineClass(class {}, { v: { minimum: 1 } }))],
])('a rule holds through %s', (_, read) => {
  expect(thrown(read).issues.map(({ rule }) => rule)).toEqual(['minimum']);
});

test('a field with no type takes only what its rules speak of', () => {
  const Untyped = defineClass(class {}, { v: { minLength: 2 } });
  expect(thrown(() => unmarshal('{"v":1}', Untyped)).issues).toMatchObject([
    { expected: 'string', received: 'number' },
  ]);
});

test.each([{}, { strict: true }, { partial: true }])(
  'it takes null only if it is declared nullable, under %o',
  async (options) => {
    const rules = { minLength: 2 };
    const Nullable = defineClass(
      class {
        w = null;
      },
      { v: { ...rules, nullable: true }, w: rules },
    );
    for (const read of Object.values(CLASS_READERS)) {
      const { issues } = await failure(() => read('{"v":null}', defineClass(class {}, { v: rules }), options));
      expect(issues).toMatchObject([{ received: 'null' }]);
      expect({ ...(await read('{"v":null,"w":null}', Nullable, options)) }).toEqual({ v: null, w: null });
    }
  },
);

test('the keys of a Map keep their rules with no type, and in a merge into a record', () => {
  const short = { maxLength: 1 };
  expect(broken(thrown(() => unmarshal('{"ab":1}', t.map(t.refine(t.any, short), Number))))).toEqual([
    ['.ab', 'maxLength', 1],
  ]);
  const target = make(box(t.map(t.refine(String, short), Number)), { v: { a: 1 } });
  expect(broken(thrown(() => unmarshalInto('{"v":{"bc":2}}', target)))).toEqual([['.bc', 'maxLength', 1]]);
  expect(unmarshalInto('{"v":{"b":2}}', target).v).toEqual({ a: 1, b: 2 });
});

test('a generic class may hold itself with rules on its argument', () => {
  const labels = { type: () => t.generic(Tree, t.refine(String, { minLength: 1, check: () => {} })) };
  const Tree = defineClass(class {}, { v: { type: t.param(0) }, labels });
  const error = thrown(() => unmarshal('{"v":1,"labels":{"labels":{"v":""}}}', t.generic(Tree, Number)));
  expect(broken(error)).toEqual([['.labels.labels.v', 'minLength', 1]]);
});

test('a keyword is not applied to what a registered codec gives', () => {
  class Cents {}
  addCodec(Cents, { wire: Number, encode: () => 1, decode: () => new Cents() });
  expect(thrown(() => readAs(Cents, '1', { minimum: 1 }))).toBeInstanceOf(DefinitionError);
});

test('a merge that breaks a rule changes nothing', () => {
  const account = make(Account, { userName: 'ada', password: 'long enough', tags: ['a'] });
  const before = structuredClone(account);
  thrown(() => unmarshalInto('{"age":30,"tags":["a","b"]}', account));
  expect({ ...account }).toEqual(before);
});

test('a Standard Schema reports broken rules', () => {
  const { issues } = schemaOf(box(Number, { minimum: 1 }))['~standard'].validate({ v: 0 });
  expect(issues).toEqual([
    { code: 'minimum', rule: 'minimum', limit: 1, path: ['v'], message: expect.stringContaining('at least 1') },
  ]);
});

test('writing checks no rule, and reading no default', () => {
  expect(marshalToString(make(Account, { userName: 'A', age: 1 }))).toBe('{"user_name":"A","age":1}');
  class Draft {
    @Json({ type: String, minLength: 1 }) title = '';
  }
  expect(unmarshal('{}', Draft).title).toBe('');
});

test.each([
  [Number, { minLength: 1 }, 'minLength is for strings, but the type is number'],
  [Date, { minimum: 1 }, 'minimum is for numbers'],
  [[String], { maxLength: 1 }, 'Put it on the type inside, with t.refine'],
  [t.record(String), { minItems: 1 }, 'minItems is for arrays'],
  [Number, { minimum: 2, maximum: 1 }, 'No value lies between minimum 2 and maximum 1'],
  [Number, { minimum: 1, exclusiveMaximum: 1 }, 'No value lies between'],
  [t.uint8, { minimum: 256 }, 'No value lies between minimum 256 and the limit of uint8'],
  [t.refine(String, { minLength: 3 }), { maxLength: 2 }, 'No value lies between minLength 3 and maxLength 2'],
  [String, { minLength: -1 }, 'minLength must be a whole number from 0'],
  [Number, { minimum: Number.NaN }, 'minimum must be a finite number or a bigint'],
  [String, { pattern: '^a' }, 'pattern must be a RegExp'],
  [String, { format: 'phone' }, "format must be 'email' or 'uuid'"],
  [String, { check: true }, 'check must be a function or a Standard Schema'],
])('a rule that cannot be meant is a DefinitionError: %#', (type, rules, text) => {
  for (const use of [() => readAs(type, 'null', rules), () => unmarshal('null', t.refine(type, rules))]) {
    const error = thrown(use);
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.message).toContain(text);
  }
});

test.each([
  [`${'a.'.repeat(3e6)}a@${'b-b.'.repeat(3e6)}c`, false],
  [`${'a.'.repeat(31)}aa@${'b-b.'.repeat(47)}c`, true],
  [`${'a.'.repeat(3e6)}@b.c`, false],
  [`a@${'b-'.repeat(3e6)}.c`, false],
  [`${'a'.repeat(3e6)}@b.c@d.e`, false],
  [`${'a'.repeat(3e6)}@b`, false],
])('a long e-mail address is judged like any other: %#', (address, isGood) => {
  const result = schemaOf(t.refine(String, { format: 'email' }))['~standard'].validate(address);
  expect(result.issues === undefined).toBe(isGood);
});
