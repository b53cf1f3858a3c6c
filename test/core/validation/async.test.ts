import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Transform, Type } from 'class-transformer';
import * as json from 'classwire';
import { Decoder, DefinitionError, defineClass, fromPlainAsync, Json, schemaOf, t, unmarshalAsync } from 'classwire';
import 'classwire/class-transformer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { classes } from '../../support/arbitraries.js';
import { box, collect, failure, rejection } from '../../support/helpers.js';
import { ASYNC_READERS, agreedAnswer, agreedCodes, CLASS_READERS } from '../../support/routes.js';
import { runs } from '../../support/runs.js';

const isFree = async (name) => {
  // Later checks end sooner.
  await setTimeout(name === 'taken first' ? 3 : 0);
  return name.startsWith('taken') ? { code: 'taken' } : undefined;
};
const Name = t.refine(String, { trim: true, minLength: 2, asyncCheck: isFree });
const User = defineClass(class User {}, {
  name: { type: Name, aliases: ['nick'] },
  age: { type: t.int, required: true },
});
const codes = (body, type, options?) => agreedCodes(ASYNC_READERS, body, type, options);
const { fromPlainAsync: _, ...FROM_TEXT } = ASYNC_READERS;

test('a value that passes is given, and the issues of one that does not join the others in order', async () => {
  expect((await agreedAnswer(ASYNC_READERS, '{"name":" kim","age":1}', User)).value).toEqual({ name: 'kim', age: 1 });
  const body = '[{"name":"taken first"},{"age":"x","name":"taken"},{"name":"t","age":1},{"name":"taken","age":"x"}]';
  expect(await codes(body, [User])).toEqual([
    '$[0].name taken',
    '$[0].age required',
    '$[1].age type',
    '$[1].name taken',
    '$[2].name minLength',
    '$[3].name taken',
    '$[3].age type',
  ]);
});

test.each([
  [t.record(Name), '{"a":"ok","b":"taken"}', '$.b'],
  [t.map(Name, Number), '{"taken":1}', '$.taken'],
  [t.set(Name), '["ok","taken"]', '$[1]'],
  [t.tuple(Number, t.nullable(Name)), '[1,"taken"]', '$[1]'],
  [t.oneOf(Number, Name), '"taken"', '$'],
  [t.codec({ wire: Name, decode: (name) => [name], encode: ([name]) => name }), '"taken"', '$'],
  [t.union('kind', { user: User }), '{"kind":"user","age":1,"name":"taken"}', '$.name'],
  [t.union('kind', { user: User }, { content: 'c' }), '{"c":{"age":1,"name":"taken"},"kind":"user"}', '$.c.name'],
  [box(Name, { path: ['a', 'b'] }), '{"a":{"b":"taken"}}', '$.a.b'],
  [box(User, { inline: true }), '{"age":1,"name":"taken"}', '$.name'],
  [box(t.record(Name), { inline: true }), '{"x":"taken"}', '$.x'],
  [box(box(String), { inline: true, asyncCheck: async () => ({ field: 'v', code: 'taken' }) }), '{"v":"x"}', '$.v'],
  [t.generic(box(t.param(0)), Name), '{"v":"taken"}', '$.v'],
])('case %#: it is found in any type', async (type, body, path) => {
  expect(await codes(body, type)).toEqual([`${path} taken`]);
  expect(() => json.unmarshal('null', t.nullable(type))).toThrow(DefinitionError);
});

test('it is not run for a value that a later key replaces', async () => {
  const Admin = defineClass(class {}, { name: { type: String } });
  for (const [type, body] of [
    [User, '{"name":"taken","age":1,"name":"ok"}'],
    [User, '{"name":"taken","age":1,"nick":"ok"}'],
    [t.record(Name), '{"a":"taken","a":"ok"}'],
    [t.union('kind', { user: User, admin: Admin }), '{"kind":"user","name":"taken","age":1,"kind":"admin"}'],
  ])
    expect(await agreedCodes(FROM_TEXT, body, type)).toEqual([]);
});

test("a class's check waits for all else, and a value that another check blames is not looked up", async () => {
  const seen = [];
  const asyncCheck = async ({ name }, context) => {
    seen.push([name, context]);
    return { field: 'age', code: 'quota' };
  };
  const checks = [
    {
      fields: ['name'],
      check: ({ name }) => (name === 'taken root' ? { field: 'name', code: 'reserved' } : undefined),
    },
  ];
  const Limited = defineClass(class extends User {}, {}, { asyncCheck, checks });
  expect(await codes('{"name":"taken","age":1}', Limited)).toEqual(['$.name taken']);
  expect(await codes('{"name":"ok"}', Limited)).toEqual(['$.age required']);
  expect(await codes('{"name":"taken root","age":1}', Limited)).toEqual(['$.name reserved']);
  expect(seen).toEqual([]);
  expect(await codes('{"name":"ok","age":1}', Limited, { context: 7 })).toEqual(['$.age quota']);
  expect(seen).toEqual(Object.keys(ASYNC_READERS).map(() => ['ok', 7]));
});

test("a class's check sees the values from before afterRead", async () => {
  const asyncCheck = async ({ password }) => (password === 'hunter2' ? { code: 'breached' } : undefined);
  const afterRead = (user) => Object.assign(user, { password: 'hash' });
  const Hashed = defineClass(class {}, { password: { type: String, writeOnly: true } }, { afterRead, asyncCheck });
  for (const type of [Hashed, box(Hashed, { inline: true })])
    expect(await codes('{"password":"hunter2"}', type)).toEqual(['$ breached']);
  expect(await unmarshalAsync('{"password":"other"}', Hashed)).toEqual({ password: 'hash' });
});

test('under partial, one with fields follows those, and one without always runs', async () => {
  const asyncCheck = async () => 'No.';
  const fields = { a: { type: t.int }, b: { type: t.int } };
  const Named = defineClass(class {}, fields, { checks: [{ fields: ['a', 'b'], asyncCheck }] });
  expect(await codes('{}', Named, { partial: true })).toEqual([]);
  expect(await codes('{"a":1}', Named, { partial: true })).toEqual(['$.b required']);
  expect(await codes('{"a":1,"b":2}', Named, { partial: true })).toEqual(['$ asyncCheck']);
  expect(await codes('{}', defineClass(class {}, fields, { asyncCheck }), { partial: true })).toEqual(['$ asyncCheck']);
});

test.each(Object.entries(ASYNC_READERS))(
  '%s runs eight at a time, each once, and stops at 100 issues',
  async (_, read) => {
    let [running, most, calls] = [0, 0, 0];
    const asyncCheck = async (n) => {
      calls++;
      most = Math.max(most, ++running);
      await setTimeout(0);
      running--;
      return n < 0 ? 'No.' : undefined;
    };
    const type = [t.refine(Number, { asyncCheck })];
    await read(JSON.stringify(Array(30).fill(1)), type);
    expect([most, calls]).toEqual([8, 30]);
    const { issues } = await rejection(read(JSON.stringify(Array(1000).fill(-1)), type));
    expect(issues.map(({ segments }) => segments.at(-1))).toEqual([...Array(100).keys()]);
    expect([running, calls]).toEqual([0, expect.toSatisfy((count) => count < 150)]);
  },
);

test('calls that wait side by side keep their own documents', async () => {
  const bodies = ['{"name":"taken first","age":1}', '{"age":1,   "nick":"taken"}'];
  const waiting = bodies.map((body) => rejection(unmarshalAsync(body, User)));
  json.unmarshal('{"other":[1,2,3,4,5,6,7,8,9,10,11,12]}', box(Number));
  expect((await Promise.all(waiting)).map(({ path }) => path)).toEqual(['$.name', '$.nick']);
});

test('a stream gives positions, and goes on after a value that is refused', async () => {
  const decoder = new Decoder([...'["ok",\n "taken",\n "fine"]']);
  const items = decoder.items(Name);
  const [first, second] = [items.next(), rejection(items.next())];
  expect((await first).value).toBe('ok');
  expect((await second).issues).toMatchObject([{ path: '$[1]', line: 2, column: 2 }]);
  expect(await collect(decoder.items(Name))).toEqual(['fine']);
});

test('a synchronous call throws whatever was sent, unless it skips', async () => {
  const routes = { ...CLASS_READERS, unmarshalTrusted: json.unmarshalTrusted };
  for (const [route, read] of Object.entries(routes)) {
    if (!(route in ASYNC_READERS))
      expect(await failure(() => read('{}', box([User]))), route).toMatchObject({
        code: 'INVALID_DEFINITION',
        message: expect.stringContaining('unmarshalAsync'),
      });
    expect((await read('{"name":" taken","age":1}', User, { asyncChecks: 'skip' })).name, route).toBe('taken');
  }
  expect(() => json.unmarshal('1', Number, { asyncChecks: 'off' })).toThrow("asyncChecks must be 'skip'");
  expect(json.unmarshal('{}', box(User, { readOnly: true }))).toEqual({});
});

test("a merge does not pass over the check of its target's real class", () => {
  const Base = box(String);
  const target = new (defineClass(class extends Base {}, {}, { asyncCheck: async () => {} }))();
  expect(() => json.unmarshalInto('{"v":"a"}', target, { type: Base })).toThrow(DefinitionError);
  expect(target.v).toBeUndefined();
});

test('schemaOf gives a promise only for a type that has one', async () => {
  const validate = (type, value, options?) => schemaOf(type, options)['~standard'].validate(value);
  expect(validate(box(String), {})).toEqual({ value: {} });
  expect(validate(User, { age: 1 }, { asyncChecks: 'skip' })).toEqual({ value: { age: 1 } });
  expect(validate(User, { age: 1, name: 'taken' }, { direction: 'output' })).toEqual({
    value: { age: 1, name: 'taken' },
  });
  expect(validate(User, { age: 1 }).issues).toMatchObject([{ message: expect.stringContaining('Await') }]);
  await expect(validate(User, { age: 1 })).resolves.toEqual({ value: { age: 1 } });
  await expect(validate(User, { name: 'taken' }, { message: ({ code }) => code })).resolves.toEqual({
    issues: [
      { code: 'taken', rule: 'asyncCheck', path: ['name'], message: 'taken' },
      { code: 'required', path: ['age'], message: 'required' },
    ],
  });
});

test('messages word its issues, each issue is worded once, and an async schema serves too', async () => {
  const type = box(t.oneOf(Name, Number), { messages: { taken: 'Vergeben' } });
  expect((await agreedAnswer(ASYNC_READERS, '{"v":"taken"}', type)).issues[0].message).toBe('Vergeben');
  const worded = [];
  await rejection(unmarshalAsync('{"name":"taken"}', User, { message: ({ code }) => void worded.push(code) }));
  expect(worded.sort()).toEqual(['required', 'taken']);
  const asyncCheck = z.string().refine(async (text) => text === 'a');
  expect(await codes('["a","b"]', [t.refine(String, { asyncCheck })])).toEqual(['$[1] asyncCheck']);
});

test("what one throws is no issue of the sender's, and shows no secret", async () => {
  const asyncCheck = async (text) => Promise.reject(new Error(`No connection for ${text}`));
  for (const read of Object.values(ASYNC_READERS)) {
    expect(await rejection(read('{"v":["a"]}', box([t.refine(String, { asyncCheck })])))).toMatchObject({
      code: 'USER_CODE_FAILED',
      path: expect.stringMatching(/\.v\[0\]$/),
      cause: { message: 'No connection for a' },
    });
    for (const own of [asyncCheck, async (text) => text])
      expect(
        inspect(await rejection(read('{"v":"hunter2"}', box(String, { asyncCheck: own, writeOnly: true })))),
      ).not.toContain('hunter2');
  }
  await expect(schemaOf(box(String, { asyncCheck }))['~standard'].validate({ v: 'a' })).rejects.toThrow(
    'No connection',
  );
  await expect(fromPlainAsync({ v: 'a' }, box(String, { asyncCheck: async () => false }))).rejects.toThrow(
    DefinitionError,
  );
});

test('it runs behind a @Transform, and is not skipped inside a class that class-transformer makes', async () => {
  class Team {}
  Type(() => User)(Team.prototype, 'users');
  class Club {}
  Json(Name, { messages: { taken: 'Vergeben' } })(Club.prototype, 'title');
  Transform(({ value }) => value.toLowerCase())(Club.prototype, 'title');
  Json([Name])(Club.prototype, 'tags');
  Transform(({ value }) => value.split(','))(Club.prototype, 'tags');
  Json(Team)(Club.prototype, 'team');
  const { issues } = await agreedAnswer(ASYNC_READERS, '{"title":"TAKEN","tags":" ok,taken"}', Club, {
    message: ({ path }) => path.slice(-8),
  });
  expect(issues).toMatchObject([
    { path: '$.title', message: 'Vergeben' },
    { path: '$.tags[1]', message: '.tags[1]' },
  ]);
  expect((await unmarshalAsync('{"title":" OK","tags":" ok"}', Club)).title).toBe('ok');
  expect(await rejection(unmarshalAsync('{"team":{"users":[{"age":1}]}}', Club))).toBeInstanceOf(DefinitionError);
});

test('1,000 levels fit the stack', async () => {
  class Link {}
  defineClass(Link, { next: { type: () => Link } }, { asyncCheck: async ({ next }) => (next ? undefined : 'End.') });
  const body = `${'{"next":'.repeat(999)}{}${'}'.repeat(999)}`;
  for (const route of ['unmarshalAsync', 'fromPlainAsync'])
    expect((await rejection(ASYNC_READERS[route](body, Link))).issues).toMatchObject([{ code: 'asyncCheck' }]);
});

test('any type is read as without the check', async () => {
  const asyncCheck = async () => {};
  const documents = classes.chain(({ type, values }) => values.map((value) => [type, json.marshalToString(value)]));
  const property = fc.asyncProperty(documents, async ([type, body]) => {
    const checked = t.refine(type, { asyncCheck, clean: (value) => value, messages: { type: 'x' } });
    expect(await unmarshalAsync(body, checked)).toEqual(json.unmarshal(body, type));
    const plain = json.toPlain(json.unmarshal(body, type));
    expect(await fromPlainAsync(plain, checked)).toEqual(json.fromPlain(plain, type));
  });
  await fc.assert(property, { seed: 30, numRuns: runs(600) });
});
