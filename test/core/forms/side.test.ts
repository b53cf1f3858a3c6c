import { inspect } from 'node:util';
import {
  configure,
  defineClass,
  Json,
  JsonClass,
  jsonSchema,
  schemaOf,
  stringify,
  t,
  unmarshal,
  unmarshalAsync,
  unmarshalInto,
  unmarshalTrusted,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, failure, make, thrown } from '../../support/helpers.js';
import { agreedAnswer, agreedCodes, CLASS_READERS, READERS, WRITERS } from '../../support/routes.js';

const CLIENT = { side: 'client' } as const;

class Audit {
  @Json(String) by = '';
  @Json(String, { writeOnly: true }) pin = '';
}

class Account {
  @Json(Number, { readOnly: true, required: true }) id = 0;
  @Json(String) name = '';
  @Json(String, { writeOnly: true, required: true }) password = '';
  @Json('-') hash = 'hidden';
  @Json(String, { groups: ['admin'], writeOnly: true }) key = '';
  @Json(Audit, { inline: true, readOnly: true }) audit = new Audit();
  @Json(Number, { path: ['meta', 'rev'], readOnly: true }) rev = 0;
  @Json(String, { path: ['meta', 'otp'], writeOnly: true }) otp = '';
  @Json(String) get label() {
    return `#${this.id}`;
  }
  @Json(String) set alias(value: string) {
    this.name = value;
  }
}

const account = () => make(Account, { id: 7, name: 'Ada', password: 'pw', key: 'k', rev: 3, otp: '123' });

test.each(Object.keys(WRITERS))('%s writes writeOnly fields for a client, and no readOnly ones', async (route) => {
  const write = async (options) => JSON.parse(await WRITERS[route](account(), options));
  const ofServer = { id: 7, name: 'Ada', by: '', meta: { rev: 3 }, label: '#7' };
  const ofClient = { name: 'Ada', password: 'pw', meta: { otp: '123' } };
  expect(await write({})).toEqual(ofServer);
  expect(await write(CLIENT)).toEqual(ofClient);
  expect(await write({ ...CLIENT, groups: ['admin'] })).toEqual({ ...ofClient, key: 'k' });
  expect(await write({ groups: ['admin'] })).toEqual(ofServer);
  expect(await write({ side: 'server' })).toEqual(ofServer);
});

const ALL = JSON.stringify({
  ...{ id: 7, name: 'Ada', password: 'pw', hash: 'x', key: 'k', by: 'Bo', pin: '1' },
  ...{ meta: { rev: 3, otp: '123' }, label: 'x', alias: 'other' },
});

test('every route reads readOnly fields for a client, and no writeOnly ones', async () => {
  const routes = { ...CLASS_READERS, unmarshalTrusted };
  const { value } = await agreedAnswer(routes, ALL, Account, { ...CLIENT, groups: ['admin'] });
  expect(value).toEqual(make(Account, { id: 7, name: 'Ada', rev: 3, audit: make(Audit, { by: 'Bo' }) }));
  const onServer = await agreedAnswer(routes, ALL, Account);
  expect(onServer.value).toEqual(make(Account, { name: 'other', password: 'pw', otp: '123' }));
});

test('required follows the side', async () => {
  expect(await agreedCodes(READERS, '{}', Account, CLIENT)).toEqual(['$.id required']);
  expect(await agreedCodes(READERS, '{}', Account)).toEqual(['$.password required']);
});

test('a client does not miss a required key that the server leaves out', () => {
  @JsonClass({ required: true, omitEmpty: true })
  class Counter {
    @Json(Number, { readOnly: true }) count = 0;
  }
  expect(unmarshal(stringify(new Counter()), Counter, CLIENT)).toEqual(new Counter());
});

test('schemas follow the side', () => {
  const outline = (direction) => {
    const { properties, required } = jsonSchema(Account, { ...CLIENT, direction });
    return [Object.keys(properties), required];
  };
  expect(outline('input')).toEqual([['id', 'name', 'by', 'meta'], ['id']]);
  expect(outline('output')).toEqual([['name', 'password', 'meta'], ['password']]);
  expect(schemaOf(Account, { ...CLIENT, direction: 'output' })['~standard'].validate(account())).toEqual({
    value: { name: 'Ada', password: 'pw', meta: { otp: '123' } },
  });
});

test('a client reads a readOnly tag, and the readOnly values of a class with construct', () => {
  const Cat = defineClass(class {}, { kind: { type: String, readOnly: true } });
  expect(unmarshal('{"kind":"cat"}', t.union('kind', { cat: Cat }), CLIENT).kind).toBe('cat');
  expect(unmarshal('{"kind":"cat"}', t.union('kind', { cat: Cat })).kind).toBeUndefined();

  @JsonClass({ construct: ({ id }) => new Frozen(id) })
  class Frozen {
    #id;
    constructor(id) {
      this.#id = id;
    }
    @Json(Number, { readOnly: true }) get id() {
      return this.#id;
    }
  }
  expect([unmarshal('{"id":4}', Frozen, CLIENT).id, unmarshal('{"id":4}', Frozen).id]).toEqual([4, undefined]);
});

test('readOnly values tell the items of a client apart', async () => {
  const Tag = defineClass(class {}, { id: { type: Number, readOnly: true } });
  const Tags = t.refine([Tag], { uniqueItems: true });
  expect(await agreedCodes(READERS, '[{"id":1},{"id":2}]', Tags, CLIENT)).toEqual([]);
  expect(await agreedCodes(READERS, '[{"id":1},{"id":1}]', Tags, CLIENT)).toHaveLength(1);
});

test('a client needs no writeOnly key to choose a class of t.oneOf', async () => {
  const required = { type: String, required: true };
  const Login = defineClass(class {}, { user: required, password: { ...required, writeOnly: true } });
  const Guest = defineClass(class {}, { room: required });
  expect((await agreedAnswer(READERS, '{"user":"a"}', t.oneOf(Login, Guest), CLIENT)).value).toBeInstanceOf(Login);
});

test('an async check counts on the side that reads its field', async () => {
  const Type = box(String, { readOnly: true, asyncCheck: async () => 'No.' });
  expect(unmarshal('{"v":"a"}', Type).v).toBeUndefined();
  expect(thrown(() => unmarshal('{}', Type, CLIENT)).message).toContain('asyncCheck');
  expect((await failure(() => unmarshalAsync('{"v":"a"}', Type, CLIENT))).issues[0].code).toBe('asyncCheck');
});

test("a check that may look at a writeOnly value is the server's, and any other runs on both sides", async () => {
  const isLong = ({ pin }) => (pin.length < 4 ? 'Too short.' : undefined);
  const isNamed = ({ name }) => (name === 'x' ? 'No name.' : undefined);
  const fields = { name: { type: String }, pin: { type: String, writeOnly: true } };
  const Plain = defineClass(class {}, fields);
  const inV = ({ v }) => isLong(v);
  const flat = (pin) => ({ name: 'a', pin });
  const nested = (pin) => ({ v: flat(pin) });
  for (const [Type, bodyOf] of [
    [defineClass(class {}, fields, { check: isLong }), flat],
    [defineClass(class {}, fields, { checks: [{ fields: ['name', 'pin'], check: isLong }] }), flat],
    [defineClass(class {}, { v: { type: Plain, inline: true } }, { check: inV }), flat],
    [defineClass(class {}, { v: { type: Plain, inline: true, check: isLong } }), flat],
    [defineClass(class {}, { v: { type: Plain } }, { check: inV }), nested],
    [box(Plain, { check: isLong }), nested],
  ]) {
    expect(await agreedCodes(CLASS_READERS, JSON.stringify(bodyOf()), Type, CLIENT)).toEqual([]);
    expect(await agreedCodes(CLASS_READERS, JSON.stringify(bodyOf('1')), Type)).toHaveLength(1);
  }
  const Named = defineClass(class {}, fields, { checks: [{ fields: ['name'], check: isNamed }] });
  for (const Type of [Named, defineClass(class {}, { name: { type: String } }, { check: isNamed })])
    expect(await agreedCodes(CLASS_READERS, '{"name":"x"}', Type, CLIENT)).toEqual(['$ check']);
});

test('omitDefault keeps an object that differs only in a writeOnly value', () => {
  class Form {
    @Json(Audit, { omitDefault: true }) audit = new Audit();
  }
  const form = make(Form, { audit: make(Audit, { pin: '1' }) });
  expect([stringify(form), stringify(form, CLIENT)]).toEqual(['{}', '{"audit":{"by":"","pin":"1"}}']);
});

test("a client's merge leaves a default that instances share", () => {
  const shared = box(box(Number));
  const inner = unmarshal('{"v":{"v":1}}', shared);
  const Outer = defineClass(
    class {
      v = inner;
    },
    { v: { type: shared, readOnly: true } },
  );
  expect(unmarshalInto('{"v":{"v":{"v":2}}}', new Outer(), CLIENT).v.v.v).toBe(2);
  expect(inner.v.v).toBe(1);
});

describe('no error of a client shows a writeOnly value', () => {
  const SECRET = 'hunter2';
  const fail = (value) => {
    throw new Error(`bad ${inspect(value)}`);
  };
  const failing = t.codec({ wire: String, encode: fail, decode: String });
  const secret = (type, v, options = {}) => make(box(type, { writeOnly: true, ...options }), { v });
  const Key = box(String, { writeOnly: true });
  class Getter {
    @Json(String, { writeOnly: true }) get v(): string {
      return fail(SECRET);
    }
    set v(_) {}
  }
  const CASES = {
    'a codec': [secret(failing, SECRET), '$.v'],
    'a codec inside': [secret([box(failing)], [{ v: SECRET }]), '$.v'],
    'the key of a record': [secret(t.record(Number), { [SECRET]: Number.NaN }), '$.v'],
    'the key of an inlined record': [secret(t.record(Number), { [SECRET]: Number.NaN }, { inline: true }), '$'],
    'a toJSON': [secret(t.any, { toJSON: () => fail(SECRET) }), '$.v'],
    'a getter': [new Getter(), '$.v'],
    'the key of a Map': [
      make(box(t.map(Key, Number)), { v: new Map([[make(Key, { v: SECRET }), Number.NaN]]) }),
      '$.v',
    ],
  };
  test.each(Object.keys(CASES))('%s', async (name) => {
    const [value, path] = CASES[name];
    for (const [route, write] of Object.entries(WRITERS)) {
      const error = await failure(() => write(value, CLIENT));
      expect(error.path.replace('[0]', ''), route).toBe(path);
      expect(inspect(error, { depth: 9 }), route).not.toContain(SECRET);
    }
  });

  test('in reading', async () => {
    const error = await failure(() => unmarshal(`{"password":"${SECRET}\\x"}`, Account, CLIENT));
    expect(error.message).toContain('withheld');
  });
});

test('side is checked, and is no global setting', () => {
  expect(thrown(() => stringify({}, { side: 'Client' })).message).toContain("'server' or 'client'");
  expect(thrown(() => configure({ side: 'client' })).message).toContain('each call');
});
