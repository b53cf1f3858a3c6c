// Which keys and items count as sent.
import { defineClass, Json, JsonClass, RawMessage, stringify, t, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, failure } from '../../support/helpers.js';
import { CLASS_READERS, READERS } from '../../support/routes.js';

const id = { type: Number, required: true };
const Note = defineClass(class Note {}, { id });
const replyWith = (result) => defineClass(class Reply {}, { id, result: { required: true, ...result } });
const REST = { type: t.record(t.any), inline: true };

describe.each(Object.entries(READERS))('%s', (_, read) => {
  const maybe = t.codec({ wire: t.nullable(String), encode: ([text]) => text, decode: (text) => [text] });

  test.each([RawMessage, maybe, t.any, t.nullable(String)])(
    'a null that a field takes chooses its class',
    async (type) => {
      const Reply = replyWith({ type });
      const reply = await read('{"id":1,"result":null}', t.oneOf(Reply, Note));
      expect([reply instanceof Reply, stringify(reply)]).toEqual([true, '{"id":1,"result":null}']);
    },
  );

  test.each([
    ['{"id":1,"result":"a","RESULT":null}', {}, 'Reply'],
    ['{"id":1,"result":null,"RESULT":"a"}', {}, 'Note'],
    ['{"id":1,"RESULT":"a"}', {}, 'Reply'],
    ['{"id":1,"RESULT":"a"}', { caseSensitive: true }, 'Note'],
  ])('the key that counts in %s, with %j, chooses a %s', async (body, options, name) => {
    expect((await read(body, t.oneOf(replyWith({ type: String }), Note), options)).constructor.name).toBe(name);
  });

  test('null in the place of an outer object chooses no class', async () => {
    const Reply = replyWith({ type: t.nullable(String), path: ['out', 'result'] });
    expect(await read('{"id":1,"out":null}', t.oneOf(Reply, Note))).toBeInstanceOf(Note);
  });

  test('a Set has enough members, and was sent few enough items', async () => {
    const Pair = t.refine(t.set(Number), { minItems: 2, maxItems: 2 });
    expect([...(await read('[1,2]', Pair))]).toEqual([1, 2]);
    for (const [body, rules] of [
      ['[1,1]', ['minItems']],
      ['[1,1.0]', ['minItems']],
      ['[1,1,2]', ['maxItems']],
      ['["a","b"]', [undefined, undefined]],
    ])
      expect((await failure(() => read(body, Pair))).issues.map(({ rule }) => rule)).toEqual(rules);
  });
});

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  class Base {
    @Json(String, { name: 'level', aliases: ['rank'] }) tier = 'low';
    @Json(box(String), { inline: true }) perms;
  }
  const Inner = defineClass(class {}, { pin: '-' });
  @JsonClass({ naming: 'snake_case' })
  class User extends Base {
    @Json('-') role = 'user';
    @Json('-') isAdmin = false;
    @Json('-') declare tier: string;
    @Json('-') declare perms;
    @Json(Inner, { inline: true, prefix: 'card_' }) card;
    @Json(t.record(t.any), { inline: true }) rest = {};
  }

  test.each([{}, { caseSensitive: true }])(
    'an inlined record takes no key of a hidden member, with %j',
    async (options) => {
      const body = '{"role":1,"ROLE":1,"is_admin":1,"isAdmin":1,"level":1,"rank":1,"v":1,"card_pin":1,"pin":1}';
      const user = await read(body, User, options);
      expect([stringify(user), user.role]).toEqual(['{"pin":1}', 'user']);
      expect((await failure(() => read('{"role":1}', User, { disallowUnknownFields: true }))).path).toMatch(/\.role$/);
    },
  );
});

test('a null that a field takes chooses the class of a row too', () => {
  const type = t.oneOf(replyWith({ type: RawMessage }), Note);
  expect(stringify({ id: 1, result: null }, { type })).toBe('{"id":1,"result":null}');
});

test("the record of a merge's type takes no key that the target hides", () => {
  const [Entity, Input] = [defineClass(class {}, { role: '-', rest: REST }), defineClass(class {}, { rest: REST })];
  expect(stringify(unmarshalInto('{"role":1,"a":1}', new Entity(), { type: Input }))).toBe('{"a":1}');
  const list = unmarshalInto('{"v":[{"role":1,"a":1}]}', new (box([Entity]))(), { type: box([Input]) });
  expect(stringify(list)).toBe('{"v":[{"a":1}]}');
});
