import { inspect } from 'node:util';
import { defineClass, fromForm, fromPlain, fromPlainAsync, Json, JsonClass, schemaOf, t } from 'classwire';
import { Expose } from 'classwire/class-transformer';
import { expect, test } from 'vitest';
import { box, failure, make, thrown } from '../../support/helpers.js';

const KEYS = { keys: 'properties' } as const;
const validate = (type, value, options = {}) => schemaOf(type, { ...KEYS, ...options })['~standard'].validate(value);
const pathsOf = (...call) => validate(...call).issues?.map(({ path }) => path.join('.'));

class Address {
  @Json(String, { minLength: 2, required: true }) zipCode = '';
}

@JsonClass({
  naming: 'snake_case',
  checks: [
    {
      fields: ['passWord', 'passAgain'],
      check: (user) => (user.passWord === user.passAgain ? undefined : { field: 'passAgain', message: 'They differ.' }),
    },
  ],
})
class User {
  @Json(String, { required: true, minLength: 1, aliases: ['given'] }) firstName = '';
  @Json(Date, { name: 'dob' }) bornAt?: Date;
  @Json(String, { writeOnly: true }) passWord = '';
  @Json(String, { writeOnly: true }) passAgain = '';
  @Json(Number, { readOnly: true }) userId = 0;
  @Json('-') isAdmin = false;
  @Json(Number, { path: ['meta', 'rev'] }) revisionNo = 0;
  @Json(Address, { inline: true, prefix: 'home_' }) homeAddress = new Address();
  @Json([Address]) otherAddresses: Address[] = [];
  @Json(t.record(t.any), { inline: true }) moreKeys = {};
}

const DATA = {
  firstName: 'Ada',
  bornAt: new Date(0),
  passWord: 'pw',
  passAgain: 'pw',
  revisionNo: 2,
  homeAddress: { zipCode: '10' },
  otherAddresses: [{ zipCode: '20' }],
  moreKeys: { colour: 'red' },
};
const user = () =>
  make(User, {
    ...DATA,
    homeAddress: make(Address, { zipCode: '10' }),
    otherAddresses: [make(Address, { zipCode: '20' })],
  });

test('the data of a class is read by its properties, as is an instance', async () => {
  expect(fromPlain(DATA, User, KEYS)).toStrictEqual(user());
  expect(fromPlain(user(), User, KEYS)).toStrictEqual(user());
  expect(fromPlain({ ...user() }, User, KEYS)).toStrictEqual(user());
  expect(await fromPlainAsync(DATA, User, KEYS)).toStrictEqual(user());
  expect(validate(User, DATA)).toStrictEqual({ value: user() });
});

test('wire names and aliases name no field, and a call without the option is as ever', () => {
  expect(pathsOf(User, { ...DATA, firstName: undefined, first_name: 'a', given: 'a' })).toEqual(['firstName']);
  expect(fromPlain({ first_name: 'a', home_zip_code: '10' }, User).homeAddress.zipCode).toBe('10');
  expect(pathsOf(User, { ...DATA, dob: 1 }, { strict: true })).toEqual(['dob']);
});

test('paths have the names of properties', () => {
  const wrong = { firstName: '', bornAt: 'x', revisionNo: 'x', homeAddress: {}, otherAddresses: [{ zipCode: '1' }] };
  const paths = ['firstName', 'bornAt', 'passAgain', 'revisionNo', 'homeAddress.zipCode', 'otherAddresses.0.zipCode'];
  expect(pathsOf(User, { ...DATA, ...wrong, passAgain: 'other' }).sort()).toEqual(paths.sort());
  expect(thrown(() => fromPlain({ ...DATA, firstName: '' }, User, KEYS)).path).toBe('$.firstName');
});

test('the check of an inlined class, and an async one, report by property', async () => {
  const Inner = defineClass(
    class {},
    { zipCode: { type: String, name: 'zip' } },
    { check: () => ({ field: 'zipCode', message: 'No.' }) },
  );
  expect(pathsOf(box(Inner, { inline: true }), { v: { zipCode: '1' } })).toEqual(['v.zipCode']);
  const Later = box(String, { name: 'wire', asyncCheck: async () => 'Taken.' });
  expect((await failure(() => fromPlainAsync({ v: 'a' }, Later, KEYS))).path).toBe('$.v');
});

test('no guarded field is set, nor shadowed by the inlined record', () => {
  const moreKeys = { is_admin: true, user_id: 1, colour: 'red' };
  expect(fromPlain({ ...DATA, userId: 1, isAdmin: true, moreKeys }, User, KEYS)).toStrictEqual(user());
});

test('no issue shows a writeOnly value', () => {
  const quoting = (value) => `Not ${inspect(value)}.`;
  const Secret = defineClass(class {}, { pinCode: { type: Number, name: 'pin', writeOnly: true } });
  const Checked = defineClass(
    class {},
    { pinCode: { type: String, name: 'pin', writeOnly: true } },
    { check: quoting },
  );
  const cases = [
    [Secret, { pinCode: 'hunter2' }],
    [box(Secret, { inline: true }), { v: { pinCode: 'hunter2' } }],
    [box([Secret], { path: ['a', 'b'] }), { v: [{ pinCode: 'hunter2' }] }],
    [box(t.record(Number), { inline: true, writeOnly: true }), { v: { hunter2: 'hunter2' } }],
    [Checked, { pinCode: 'hunter2' }],
    [defineClass(class {}, { pinCode: { type: Number } }), make(Checked, { pinCode: 'hunter2' })],
  ];
  for (const [type, value] of cases) {
    const { issues } = validate(type, value);
    expect(issues).toHaveLength(1);
    expect(inspect(issues, { depth: 9 })).not.toContain('hunter2');
  }
});

test('a union finds its tag, and t.oneOf its keys, by property', () => {
  const member = (own) => defineClass(class {}, { petKind: { type: String, name: 'type' }, ...own });
  const [Cat, Dog] = [member({ livesLeft: { type: Number, name: 'lives' } }), member({})];
  const Pet = t.union('type', { cat: Cat, dog: Dog });
  expect(fromPlain({ petKind: 'cat', livesLeft: 9 }, Pet, KEYS)).toStrictEqual(
    make(Cat, { petKind: 'cat', livesLeft: 9 }),
  );
  expect(fromPlain(make(Dog, {}), Pet, KEYS)).toBeInstanceOf(Dog);
  expect([pathsOf(Pet, { type: 'cat' }), pathsOf(Pet, { petKind: 'cow' })]).toEqual([['petKind'], ['petKind']]);

  const Card = defineClass(class {}, { cardNo: { type: String, name: 'card', required: true } });
  const Bank = defineClass(class {}, { bankNo: { type: String, name: 'iban', required: true } });
  expect(fromPlain({ bankNo: 'x' }, t.oneOf(Card, Bank), KEYS)).toBeInstanceOf(Bank);
  expect(validate(t.oneOf(Card, Bank), {}).issues[0].message).toContain('"cardNo"');
});

test("a codec's field has what the property holds, or text as on the wire", () => {
  const cents = t.codec({
    wire: String,
    encode: (n) => (n / 100).toFixed(2),
    decode: (text) => Math.round(text * 100),
  });
  const halves = t.codec({ wire: Number, encode: (n) => n / 2, decode: (n) => n * 2 });
  const prefixed = t.codec({ wire: String, encode: (id) => `usr_${id}`, decode: (text) => text.slice(4) });
  const read = (type, v) => fromPlain({ v }, box(type), KEYS).v;
  expect([read(cents, 1250), read(cents, '12.50'), read(halves, 8), read(prefixed, 'abcde')]).toEqual([
    1250,
    1250,
    8,
    'abcde',
  ]);
  expect([read([halves], [8]), read(t.nullable(halves), 8), read(t.nullable(halves), null)]).toEqual([[8], 8, null]);
  const Box = box(halves);
  expect(fromPlain(make(Box, { v: 8 }), Box, KEYS).v).toBe(8);
});

const INPUTS = { keys: 'properties', coerce: true };

test("the text of a number is the property's value, and never that of the wire", () => {
  const Cents = t.codec({ wire: t.int, encode: (euros) => Math.round(euros * 100), decode: (cents) => cents / 100 });
  const Price = box(Cents);
  expect(['20', '19.99', 20].map((v) => fromPlain({ v }, Price, INPUTS).v)).toEqual([20, 19.99, 20]);
  expect(['.5', '05'].map((v) => fromPlain({ v }, Price, INPUTS).v)).toEqual([0.5, 5]);
  for (const v of ['12', 12, ['12']]) expect(fromPlain({ v }, box([Cents]), INPUTS).v).toEqual([12]);
  for (const v of [true, [], [7]]) expect(thrown(() => fromPlain({ v }, Price, INPUTS)).issues[0].code).toBe('type');
  const Day = box(t.codec({ wire: t.int, encode: (date) => +date / 1000, decode: (time) => new Date(time * 1000) }));
  expect(thrown(() => fromPlain({ v: '20' }, Day, INPUTS)).issues).toMatchObject([{ path: '$.v', code: 'type' }]);
});

test('under coerce, a blank input is what it is to fromForm', () => {
  class Entry {
    @Json(String, { format: 'email' }) mail?: string;
    @Json(Number) count = 1;
    @Json(t.nullable(Date)) day: Date | null = new Date(0);
    @Json(String) note = 'none';
    @Json(File) scan?: File;
  }
  const blanks = { mail: '', count: '', day: '', note: '', scan: '' };
  const expected = make(Entry, { day: null, note: '' });
  expect(fromForm(blanks, Entry)).toStrictEqual(expected);
  for (const values of [blanks, { ...blanks, count: Number.NaN }, make(Entry, blanks)])
    expect(fromPlain(values, Entry, INPUTS)).toStrictEqual(expected);
  expect(thrown(() => fromPlain({ v: ' ' }, box(Number, { required: true }), INPUTS)).issues[0].code).toBe('required');
  expect(thrown(() => fromPlain({ mail: '' }, Entry, { keys: 'properties' })).issues[0].rule).toBe('format');
});

test('the JSON Schema has the names of properties', () => {
  const { properties, required } = schemaOf(User, KEYS)['~standard'].jsonSchema.input({ target: 'draft-07' });
  expect(Object.keys(properties)).toEqual(Object.keys(DATA));
  expect(required).toEqual(['firstName', 'homeAddress']);
});

test('a misspelt value of keys is refused', () => {
  expect(thrown(() => fromPlain({}, User, { keys: 'property' })).message).toContain("'wire' or 'properties'");
});

test('a class that class-transformer reads is refused, since it would drop a renamed property', () => {
  class Legacy {
    @Expose({ name: 'first_name' }) firstName = '';
  }
  expect(thrown(() => fromPlain({ firstName: 'Ada' }, Legacy, KEYS)).message).toMatch(/Legacy .* with @Json/);
});
