import { DefinitionError, defineClass, jsonSchema, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { expect, test } from 'vitest';
import { ajvFor } from '../../support/ajv.js';
import { box, make, thrown } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';

const needed = (type, more = {}) => ({ type, required: true, ...more });
const Customer = defineClass(class Customer {}, { id: needed(String), email: { type: String } });
const Deleted = defineClass(class Deleted {}, { id: needed(String), deleted: needed(Boolean, { aliases: ['gone'] }) });
const Guest = defineClass(class Guest {}, { ticket: needed(t.int) });
const Ref = t.oneOf(String, Customer, Deleted, Guest);

test('the required keys tell the classes apart, in any order of either', async () => {
  const json = '["c",{"id":"a","email":"e"},{"id":"b","deleted":true},{"ticket":1}]';
  const expected = [
    'c',
    make(Customer, { id: 'a', email: 'e' }),
    make(Deleted, { id: 'b', deleted: true }),
    make(Guest, { ticket: 1 }),
  ];
  for (const type of [Ref, t.oneOf(Guest, Deleted, t.nullable(Customer), String)])
    await roundTrip([type], json, expected);
});

test.each([
  ['{"gone":true,"id":"a"}', Deleted],
  ['{"Deleted":true,"id":"a"}', Deleted],
  ['{"id":"a","deleted":null}', Customer],
  ['{"id":"a","deleted":true,"deleted":null}', Customer],
  ['{"id":"a","extra":{"deleted":true}}', Customer],
])('keys count as they do for a field: %s', (json, Type) => {
  expect(unmarshal(json, Ref)).toBeInstanceOf(Type);
});

test('an error is that of the chosen class, and no other is tried', async () => {
  await refused(Ref, '{"id":"a","deleted":"yes"}', '.deleted');
  await refused(Ref, '{"deleted":true}', '.id');
});

test.each(['{}', '{"id":"a","ticket":1}'])('%s is of no one class', async (json) => {
  expect(await refused(Ref, json, '')).toContain('Customer ("id") or Deleted ("id", "deleted") or Guest ("ticket")');
});

test('classes that cannot be told apart are refused in both directions', () => {
  const Maybe = defineClass(class Maybe {}, { id: needed(String), deleted: { type: Boolean } });
  const Grouped = defineClass(class Grouped {}, { id: needed(String), x: needed(String, { groups: ['a'] }) });
  for (const type of [t.oneOf(Maybe, Deleted), t.oneOf(Maybe, Customer), t.oneOf(Customer, Grouped)]) {
    expect(() => unmarshal('{}', type)).toThrow(/cannot tell \w+ from \w+/);
    expect(() => marshalToString(new Customer(), { type })).toThrow(DefinitionError);
  }
  expect(() => unmarshal('{}', t.oneOf(Customer, Deleted, t.record(String)))).toThrow(DefinitionError);
});

test('an instance is written by its nearest class, and a row by its keys', () => {
  const Vip = defineClass(class Vip extends Customer {}, { level: needed(t.int) });
  const type = [t.oneOf(Customer, Vip, Deleted)];
  const values = [make(Vip, { id: 'a', level: 1 }), { id: 'b', deleted: true, email: 'e' }, { id: 'c', hidden: 1 }];
  expect(marshalToString(values, { type })).toBe('[{"id":"a","level":1},{"id":"b","deleted":true},{"id":"c"}]');
  const Stranger = defineClass(class Stranger {}, { secret: { type: String } });
  expect(thrown(() => marshalToString(make(box(Ref), { v: make(Stranger, { secret: 's' }) }))).path).toBe('$.v');
});

test('a tagged union is told by its tag', async () => {
  const type = [t.oneOf(t.union('k', { a: Customer, b: Deleted }), Guest)];
  await roundTrip(type, '[{"k":"a","id":"1"},{"ticket":2}]', [make(Customer, { id: '1' }), make(Guest, { ticket: 2 })]);
});

test('a merge changes the class only for a key that the present one lacks', () => {
  const merged = (v, json) => unmarshalInto(`{"v":${json}}`, make(box(Ref), { v })).v;
  const deleted = () => make(Deleted, { id: 'a', deleted: true });
  expect(merged(make(Customer, { id: 'a' }), '{"email":"e"}')).toStrictEqual(make(Customer, { id: 'a', email: 'e' }));
  expect(merged(make(Customer, { id: 'a', email: 'e' }), '{"id":"a","deleted":true}')).toStrictEqual(deleted());
  expect(merged(deleted(), '{"id":"a"}')).toStrictEqual(deleted());
  expect(merged(deleted(), '{"id":"a","email":"e"}')).toBeInstanceOf(Customer);
});

test('nested choices make each instance once', () => {
  let made = 0;
  class Counted {
    constructor() {
      made++;
    }
  }
  const next = { type: () => Link };
  const Left = defineClass(class Left extends Counted {}, { next, left: needed(t.int) });
  const Right = defineClass(class Right extends Counted {}, { next, right: needed(t.int) });
  const Link = t.oneOf(Left, Right);
  const json = `${'{"next":'.repeat(500)}{"right":"x"}${',"right":1}'.repeat(500)}`;
  expect(thrown(() => unmarshal(json, Link)).issues).toHaveLength(1);
  expect(made).toBe(501);
});

test('any number of keys may be required', () => {
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`k${at}`, needed(t.int)]));
  const Wide = defineClass(class Wide {}, many);
  const json = JSON.stringify([Object.fromEntries(Object.keys(many).map((key) => [key, 1])), { ticket: 1, k1: 1 }]);
  expect(unmarshal(json, [t.oneOf(Wide, Guest)]).map(({ constructor: type }) => type)).toEqual([Wide, Guest]);
});

test('a key that is never written does not turn the output into another class', () => {
  const pw = needed(String, { writeOnly: true });
  const Login = defineClass(class Login {}, { id: needed(String), pw });
  expect(() => unmarshal('{}', t.oneOf(Login, Customer))).toThrow('without its writeOnly or empty fields');
  const Member = defineClass(class Member {}, { id: needed(String), pw, level: needed(t.int) });
  const row = { id: 'a', level: 1 };
  expect(marshalToString(row, { type: t.oneOf(Member, Customer) })).toBe(JSON.stringify(row));
  const ByToken = defineClass(class ByToken {}, { id: needed(String), token: pw });
  expect(unmarshal('{"id":"a","token":"t"}', t.oneOf(Login, ByToken))).toBeInstanceOf(ByToken);
});

test('a generic reference is written by its own class too', () => {
  const Expandable = box(t.oneOf(String, t.param(0)));
  const json = '[{"v":"a"},{"v":{"id":"b"}}]';
  expect(marshalToString(unmarshal(json, [t.generic(Expandable, Customer)]))).toBe(json);
});

test('under partial, the input schema still asks for the keys that choose the class', () => {
  const schema = jsonSchema(t.oneOf(Customer, Deleted), { direction: 'input', partial: true });
  expect([{ email: 'e' }, { id: 'a' }].map((value) => ajvFor('draft-2020-12').validate(schema, value))).toEqual([
    false,
    true,
  ]);
});
