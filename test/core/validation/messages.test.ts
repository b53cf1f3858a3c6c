import { inspect } from 'node:util';
import { configure, Decoder, defineClass, fromPlain, schemaOf, t, unmarshal, unmarshalInto } from 'classwire';
import { expect, onTestFinished, test } from 'vitest';
import { box, collect, make, readAs, rejection, thrown } from '../../support/helpers.js';
import { agreedAnswer, CLASS_READERS, READERS } from '../../support/routes.js';

const issuesOf = async (body, type, options?) => (await agreedAnswer(CLASS_READERS, body, type, options)).issues;
const messagesOf = async (...call) => (await issuesOf(...call)).map(({ message }) => message);
const byCode = ({ code }, language) => `${language}:${code}`;

const Card = defineClass(class {}, { number: { type: String, required: true } }, { disallowUnknownFields: true });

test.each([
  [String, { required: true }, '{}', 'required'],
  [String, { required: true, path: ['a', 'b'] }, '{}', 'required'],
  [String, { required: true }, '{"v":null}', 'type'],
  [t.nullable(t.int), {}, '{"v":"x"}', 'type'],
  [Date, {}, '{"v":"x"}', 'type'],
  [t.enum(['a']), {}, '{"v":"x"}', 'enum'],
  [String, { minLength: 2, writeOnly: true }, '{"v":"x"}', 'minLength'],
  [[String], { minItems: 1 }, '{"v":[]}', 'minItems'],
  [t.oneOf(String, Number), { minimum: 1 }, '{"v":0}', 'minimum'],
  [String, { check: () => 'No.' }, '{"v":"x"}', 'check'],
  [String, { check: () => ({ code: 'weak' }) }, '{"v":"x"}', 'weak'],
  [Card, {}, '{"v":{"number":"1","other":1}}', 'unknown_key'],
  [t.union('kind', { card: Card }), {}, '{"v":{"kind":"cash"}}', 'tag'],
  [t.union('kind', { card: Card }), {}, '{"v":{}}', 'tag'],
])('case %#: messages give the exact text on every route', async (type, rules, body, code) => {
  expect(
    await messagesOf(body, box(type, { ...rules, messages: { [code]: '$5 fehlen' } }), { message: byCode }),
  ).toEqual(['$5 fehlen']);
  const { path: _, required: __, writeOnly: ___, ...own } = rules;
  const refined = t.refine(type, { ...own, messages: { [code]: byCode } });
  expect(await messagesOf(body, box(refined, rules), { context: 'de' })).toEqual([`de:${code}`]);
});

test("a field's messages speak of its own value, and the outer ones replace those of its type", async () => {
  const messages = { type: 'outer', required: 'outer' };
  expect(await messagesOf('{"v":{}}', box(Card, { messages }))).toEqual([expect.stringMatching(/^\$\.v\.number: /)]);
  expect(await messagesOf('{"v":[1]}', box([String], { messages }))).toEqual([expect.stringMatching(/^\$\.v\[0\]: /)]);
  const Text = t.refine(String, { messages: { type: 'inner' } });
  expect(await messagesOf('{"v":[1]}', box([Text], { messages }))).toEqual(['inner']);
  expect(await messagesOf('{"v":1}', box(Text, { messages }))).toEqual(['outer']);
});

test('messages change nothing that is accepted', async () => {
  for (const type of [t.any, String, t.nullable(String), [t.int]])
    for (const body of ['{"v":null}', '{"v":"a"}', '{"v":[1]}']) {
      const [plain, worded] = [{}, { messages: { other: 'x' } }].map((rules) =>
        agreedAnswer(READERS, body, box(type, rules)),
      );
      expect(await worded).toEqual(await plain);
    }
});

const Form = defineClass(class {}, {
  a: { type: String, minLength: 2, messages: { minLength: () => undefined } },
  b: { type: String, check: () => 'Own.' },
  c: { type: String, check: () => ({ code: 'constructor', params: { n: 1 } }) },
  d: { type: String, required: true },
});
const FORM = '{"a":"","b":"","c":""}';

test('the option words each issue that has no message of its own, and configure gives its default', async () => {
  const expected = ['de:minLength', '$.b: Own.', 'de:constructor', 'de:required'];
  expect(await messagesOf(FORM, Form, { message: byCode, context: 'de' })).toEqual(expected);
  const usual = await messagesOf(FORM, Form);
  onTestFinished(() => configure({ message: undefined }));
  configure({ message: byCode });
  configure({});
  expect(await messagesOf(FORM, Form, { context: 'de' })).toEqual(expected);
  expect(await messagesOf(FORM, Form, { message: () => undefined })).toEqual(usual);
  configure({ message: undefined });
  expect(await messagesOf(FORM, Form)).toEqual(usual);
});

test('the error itself still tells the place', async () => {
  const type = box(String, { messages: { type: 'Falsch' } });
  expect(thrown(() => unmarshal('{"v":1}', type)).message).toBe('$.v: Falsch');
  const error = await rejection(new Decoder('\n{"v":1}').decode(type));
  expect(error.message).toBe('$.v: Falsch (line 2, column 6)');
  expect(error.issues).toMatchObject([{ message: 'Falsch', line: 2, column: 6 }]);
});

test('schemas, merges and streams word what they find themselves', async () => {
  const options = { message: byCode, context: 'de' };
  const validate = (type, value, more?) => schemaOf(type, { ...options, ...more })['~standard'].validate(value).issues;
  expect(validate(Form, JSON.parse(FORM))).toMatchObject([
    { message: 'de:minLength' },
    { message: 'Own.' },
    { params: { n: 1 } },
    { path: ['d'] },
  ]);
  expect(validate(t.any, [[[]]], { maxDepth: 1 })).toMatchObject([{ message: 'de:max_depth' }]);
  expect((await rejection(collect(new Decoder('{}', options).items(Number)))).issues[0].message).toBe('de:type');
  const Holder = box(Card, { messages: { unknown_key: 'Fremd' } });
  const target = make(Holder, { v: make(Card, { number: '1' }) });
  expect(thrown(() => unmarshalInto('{"v":{"x":1}}', target)).issues[0].message).toBe('Fremd');
});

test("a function that fails or gives no text is the program's fault", () => {
  const broken = () => {
    throw new Error('No catalogue');
  };
  expect(() => schemaOf(String, { message: broken })['~standard'].validate(1)).toThrow('No catalogue');
  expect(() => unmarshal('1', String, { message: async () => 'x' })).toThrow('returned an instance of Promise');
  expect(() => unmarshal('"a"', String, { message: 'x' })).toThrow('message must be a function');
  expect(() => t.refine(String, { messages: { type: 1 } })).toThrow('a text or a function for each code');
});

test('the issue keeps all that a check returns, and the blamed field words it', async () => {
  const verdict = { message: 'Too early.', code: 'order', params: { days: 2 }, field: 'lastDay' };
  const stay = (rules) =>
    defineClass(class {}, { lastDay: { type: t.int, ...rules } }, { naming: 'snake_case', check: () => verdict });
  expect(await issuesOf('{"last_day":1}', stay({}))).toMatchObject([{ ...verdict, rule: 'check', path: '$.last_day' }]);
  const messages = { order: ({ params }) => `${params.days} Tage zu früh` };
  expect(await messagesOf('{"last_day":1}', stay({ messages }))).toEqual(['2 Tage zu früh']);
});

test.each([
  (user) => ({ code: 'weak', message: user.password }),
  (user) => ({ code: `weak_${user.password}` }),
  (user) => ({ code: 'weak', field: user.password }),
  (user) => ({ code: 'weak', params: { deep: [{ [user.password]: 1 }] } }),
  (user) => ({ code: 'weak', params: { user } }),
  (user) => ({ code: 'weak', params: { all: new Set([user.password]) } }),
])('neither the issue nor a message function is shown a secret: %s', async (check) => {
  const User = defineClass(class {}, { password: { type: String, writeOnly: true } }, { check });
  const shown = [];
  const issues = await issuesOf('{"password":"hunter2"}', User, { message: (...given) => void shown.push(given) });
  expect(shown.length).toBeGreaterThan(0);
  expect(inspect([issues, shown], { depth: null })).not.toContain('hunter2');
});

test('a few letters of a password do not take the code from an issue', async () => {
  const type = box(String, { writeOnly: true, check: (text) => ({ code: text === '123' ? text : 'mismatch' }) });
  expect(await issuesOf('{"v":"mis"}', type)).toMatchObject([{ code: 'mismatch' }]);
  expect(await issuesOf('{"v":"123"}', type)).toMatchObject([{ code: 'check' }]);
});

test.each([
  [Date, '"2026-01-02T03:04:05"', /naiveDates/],
  [Date, '5', /t\.unixSeconds/],
  [[String], '[null]', /nullable/],
  [Card, '[]', /as in \[User\]/],
  [Number, '"5"', /asString/],
  [Boolean, '"true"', /asString/],
  [Card, '"{}"', /unmarshal the string/],
  [t.union('op', { 9: Card }), '{"op":9}', /as pairs/],
])('case %#: advice for the programmer is a hint, which only the error shows', async (type, json, advice) => {
  const [issue] = await issuesOf(`{"v":${json}}`, box(type));
  expect(issue.hint).toMatch(advice);
  expect(issue.message).not.toMatch(advice);
  expect(thrown(() => readAs(type, json)).message).toMatch(advice);
  const { issues } = schemaOf(type)['~standard'].validate(JSON.parse(json));
  expect(issues[0].hint).toMatch(advice);
  expect(JSON.stringify(issues)).not.toMatch(advice);
});

test.each([
  [[[[]]], { maxDepth: 1 }, /maxDepth/],
  ['long text', { maxBytes: 2 }, /maxBytes/],
])('so is the advice of a limit: %j', (value, options, advice) => {
  const { issues } = schemaOf(t.any, options)['~standard'].validate(value);
  expect(issues[0].hint).toMatch(advice);
  expect(JSON.stringify(issues)).not.toMatch(advice);
  expect(() => fromPlain(value, t.any, options)).toThrow(advice);
});

const formatted = (format) => t.refine(String, { format });
const UUID = '123e4567-e89b-12d3-a456-426614174000';

test.each([
  [[t.int], '1,2', /Commas do not separate/],
  [t.set(t.enum(['a', 'b'])), 'a,b', /Commas do not separate/],
  [[formatted('uuid')], `${UUID},${UUID}`, /Commas do not separate/],
  [Number, '1,5', /decimals or thousands/],
  [Date, '2026-01-02T03:04:05 01:00', /%2B/],
  [Date, '2026-01-02 03:04:05 01:00', /%2B/],
  [Number, '1e 5', /%2B/],
  [Uint8Array, 'a b/', /%2B/],
  [t.enum(['c++']), 'c  ', /%2B/],
  [formatted('email'), 'kim news@example.com', /%2B/],
  [t.refine(String, { trim: true, pattern: /^\+\d+$/ }), ' 4930', /%2B/],
  [formatted('email'), 'kim@example.com ', /space at its start or end/],
  [formatted('uuid'), `${UUID}\u200b`, /U\+200B/],
  [t.int, '\u202a5\u202c', /U\+202A/],
  [Date, '2026-01-02\u00a003:04Z', /U\+00A0/],
  [t.enum(['red']), '\ufeffred', /U\+FEFF/],
  [t.int, 'two words\u200b', /Correct the value\.$/],
  [formatted('email'), 'no address', /Correct the value\.$/],
])('case %#: the real cause is named, and no other', async (type, text, cause) => {
  expect(await messagesOf(JSON.stringify({ v: text }), box(type), { coerce: true })).toEqual([
    expect.stringMatching(cause),
  ]);
});

test('no cause is named for a secret, nor a + outside a query', async () => {
  const body = '{"v":"a b@example.com"}';
  expect((await messagesOf(body, box(formatted('email'))))[0]).not.toContain('%2B');
  expect((await messagesOf(body, box(formatted('email'), { writeOnly: true }), { coerce: true }))[0]).not.toContain(
    '%2B',
  );
  expect((await messagesOf('{"number":"1","number\u200b":1}', Card))[0]).toContain('U+200B');
});
