import { DefinitionError, defineClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';

const Circle = defineClass(class Circle {}, {
  r: { type: Number },
  kind: { type: String },
  pin: { type: t.int, writeOnly: true },
});
const Square = defineClass(class Square {}, { side: { type: Number } });
const members = { circle: Circle, disc: Circle, square: Square };

describe.each([
  [
    'content',
    t.union('kind', members, { content: 'data' }),
    (tag, json) => `{"kind":"${tag}","data":${json}}`,
    () => '.data',
  ],
  ['t.keyed', t.keyed(members), (tag, json) => `{"${tag}":${json}}`, (tag) => `.${tag}`],
])('%s', (_, Shape, wrap, pathOf) => {
  test('reads the member, and writes it under the tag that it came with', async () => {
    const json = `[${wrap('square', '{"side":1}')},${wrap('disc', '{"r":2,"kind":"own"}')},${wrap('circle', '{}')}]`;
    await roundTrip([Shape], json, [make(Square, { side: 1 }), make(Circle, { r: 2, kind: 'own' }), new Circle()]);
    expect(marshalToString(new Circle(), { type: Shape })).toBe(wrap('circle', '{}'));
  });

  test('stands in a t.oneOf, and beside null', async () => {
    const type = [t.nullable(t.oneOf(String, Shape))];
    await roundTrip(type, `["a",null,${wrap('square', '{}')}]`, ['a', null, new Square()]);
  });

  test('has errors with the path on the wire, which show no secret', async () => {
    await refused(Shape, wrap('square', '{"side":"x"}'), `${pathOf('square')}.side`);
    expect(await refused(Shape, wrap('disc', '{"pin":"s3cret"}'), `${pathOf('disc')}.pin`)).not.toContain('s3cret');
    const error = thrown(() => marshalToString(make(Square, { side: Number.NaN }), { type: Shape }));
    expect(error.path).toBe(`$${pathOf('square')}.side`);
  });

  test('writes a row in the form of the wire, and refuses any other', () => {
    const row = JSON.parse(wrap('disc', '{"r":1,"pin":2,"hidden":3}'));
    expect(marshalToString(row, { type: Shape })).toBe(wrap('disc', '{"r":1}'));
    for (const value of [{ kind: 'square', side: 1 }, 5, new Date()])
      expect(thrown(() => marshalToString([value], { type: [Shape] })).path).toBe('$[0]');
  });

  test('merges into the same member, and replaces another', () => {
    const holder = unmarshal(`{"v":${wrap('disc', '{"r":1,"kind":"a"}')}}`, box(Shape));
    const { v } = holder;
    expect(unmarshalInto(`{"v":${wrap('disc', '{"r":2}')}}`, holder).v).toBe(v);
    expect(marshalToString(holder)).toBe(`{"v":${wrap('disc', '{"r":2,"kind":"a"}')}}`);
    unmarshalInto(`{"v":${wrap('circle', '{"r":3}')}}`, holder);
    expect(marshalToString(holder)).toBe(`{"v":${wrap('circle', '{"r":3}')}}`);
  });

  test('changes no default that instances share', () => {
    const shared = make(Square, { side: 1 });
    const Holder = defineClass(
      class {
        v = shared;
      },
      { v: { type: Shape } },
    );
    expect([unmarshalInto(`{"v":${wrap('square', '{"side":2}')}}`, new Holder()).v.side, shared.side]).toEqual([2, 1]);
  });

  test("keeps the secrets of a target's subclass", () => {
    const Safe = defineClass(class Safe extends Square {}, { side: { type: Number, writeOnly: true } });
    const holder = make(box(Shape), { v: new Safe() });
    expect(thrown(() => unmarshalInto(`{"v":${wrap('square', '{"side":"s3cret"}')}}`, holder)).message).not.toContain(
      's3cret',
    );
  });
});

test('the content may come before the tag, and must be there', async () => {
  const Shape = t.union('kind', members, { content: 'data' });
  await roundTrip(Shape, '{"data":{},"kind":"square"}', new Square(), '{"kind":"square","data":{}}');
  await refused(Shape, '{"kind":"square"}', '.data');
  await refused(Shape, '{"kind":"square","data":null}', '.data');
  await refused(Shape, '{"kind":"line","data":{}}', '.kind');
  expect(() => unmarshal('{"kind":"square"}', Shape, { partial: true })).toThrow('Send the content too');
});

test('with content, a fallback reads the whole object', async () => {
  const Other = defineClass(class Other {}, { op: { type: Number }, rest: { type: t.record(t.any), inline: true } });
  const Frame = t.union('op', [[1, Square]], { content: 'd', fallback: Other, default: 1 });
  const expected = [make(Other, { op: 2, rest: { d: 5 } }), new Square()];
  await roundTrip([Frame], '[{"op":2,"d":5},{"d":{}}]', expected, '[{"op":2,"d":5},{"op":1,"d":{}}]');
});

test.each(['{}', '{"line":{}}', '{"circle":{},"square":{}}', '{"circle":null}'])('t.keyed refuses %s', async (json) => {
  expect(await refused(t.keyed(members), json, '')).toContain('one of the keys "circle", "disc", "square"');
});

test.each(['__proto__', 'constructor', 'toString', 'then'])('%s is a key like any other', (key) => {
  for (const [type, json] of [
    [t.keyed({ [key]: Square, b: Circle }), `{"${key}":{"side":1}}`],
    [t.keyed({ [key]: Square, b: Circle }), '{"b":{"r":1}}'],
    [t.union('k', { a: Square }, { content: key }), `{"k":"a","${key}":{"side":1}}`],
  ])
    expect(marshalToString(unmarshal(json, type), { type })).toBe(json);
});

test('a member may be a union with its tag inside', async () => {
  await roundTrip(t.keyed({ a: t.union('k', { s: Square }) }), '{"a":{"k":"s"}}', new Square());
});

test('a member that is no class is a DefinitionError', () => {
  expect(() => unmarshal('{}', t.keyed({ a: Number }))).toThrow(DefinitionError);
  expect(() => t.keyed({})).toThrow(DefinitionError);
});

test('a member may declare nothing, or be another envelope', async () => {
  class Ack {}
  const Inner = t.keyed({ a: Circle, b: Circle });
  const type = [t.keyed({ ack: Ack, x: Inner, y: Inner })];
  await roundTrip(type, '[{"ack":{}},{"y":{"b":{}}},{"x":{"a":{}}}]', [new Ack(), new Circle(), new Circle()]);
});

test('a member that extends the fallback stays in its envelope', async () => {
  const Base = defineClass(class Base {}, { type: { type: String } });
  const Card = defineClass(class Card extends Base {}, { last4: { type: String } });
  const type = [t.union('type', { card: Card }, { content: 'data', fallback: Base })];
  const json = '[{"type":"card","data":{"type":"visa","last4":"1"}},{"type":"x"}]';
  await roundTrip(type, json, [make(Card, { type: 'visa', last4: '1' }), make(Base, { type: 'x' })]);
});

describe('a class that has the field under another type keeps its guards', () => {
  const Open = defineClass(class Open {}, { id: { type: Number }, pw: { type: String }, role: { type: String } });
  const Shut = defineClass(class Shut extends Open {}, {
    pw: { type: String, writeOnly: true },
    role: { type: String, readOnly: true },
  });
  const FORMS = {
    plain: [(Type) => Type, (json) => json],
    keyed: [(Type) => t.keyed({ a: Type }), (json) => `{"a":${json}}`],
    content: [(Type) => t.union('k', { a: Type }, { content: 'd' }), (json) => `{"k":"a","d":${json}}`],
    oneOf: [(Type) => t.oneOf(String, t.keyed({ a: Type })), (json) => `{"a":${json}}`],
    nested: [(Type) => t.keyed({ b: t.keyed({ a: Type }) }), (json) => `{"b":{"a":${json}}}`],
  };
  const pairs = Object.keys(FORMS).flatMap((declared) => Object.keys(FORMS).map((own) => [declared, own]));

  test.each(pairs)('%s against %s', (declared, own) => {
    const [[typeOf, wrap], [ownTypeOf]] = [FORMS[declared], FORMS[own]];
    const Base = box(typeOf(Open));
    for (const Real of [class extends Base {}, class {}]) {
      defineClass(Real, { v: { type: ownTypeOf(Shut) } });
      const value = make(Real, { v: make(Open, { id: 1, pw: 'secret', role: 'reader' }) });
      unmarshalInto(`{"v":${wrap('{"id":2,"role":"owner"}')}}`, value, { type: Base });
      expect(marshalToString(value, { type: Base })).toBe(`{"v":${wrap('{"id":2,"role":"reader"}')}}`);
    }
  });
});

describe.each([
  ['a tag inside', (members) => t.union('kind', members), (kind, content) => ({ kind, ...content })],
  ['content', (members) => t.union('kind', members, { content: 'data' }), (kind, data) => ({ kind, data })],
  ['t.keyed', (members) => t.keyed(members), (kind, content) => ({ [kind]: content })],
])("a DTO's union of other classes, with %s", (_, unionOf, wrap) => {
  const label = { type: String };
  const Card = defineClass(class Card {}, { label, last4: { type: String }, id: { type: String, readOnly: true } });
  const Bank = defineClass(class Bank {}, { label });
  const CardDto = defineClass(class CardDto {}, { label, id: { type: String } });
  const BankDto = defineClass(class BankDto {}, { label });
  const User = defineClass(class User {}, { pay: { type: unionOf({ bank: Bank, card: Card }) } });
  const type = defineClass(class UserDto {}, {
    pay: { type: unionOf({ bank: BankDto, card: CardDto, cash: BankDto }) },
  });
  const user = () => make(User, { pay: make(Card, { label: 'old', last4: '4242', id: 'c1' }) });
  const body = (tag, content) => JSON.stringify({ pay: wrap(tag, content) });

  test('merges into the member that has the same tag', () => {
    const { pay } = unmarshalInto(body('card', { label: 'new', last4: '0', id: 'c2' }), user(), { type });
    expect(pay).toStrictEqual(make(Card, { label: 'new', last4: '4242', id: 'c1' }));
  });

  test("replaces it with the target's class for another tag, and refuses a tag that the target lacks", () => {
    const merge = (tag) => unmarshalInto(body(tag, { label: 'new' }), user(), { type });
    expect(merge('bank').pay).toStrictEqual(make(Bank, { label: 'new' }));
    expect(() => merge('cash')).toThrow('nothing tells which class to make');
  });

  test('takes no instance that was read under a tag which it lacks', () => {
    const Owner = defineClass(class Owner {}, { pay: { type: unionOf({ card: Card, debit: Card }) } });
    const type = defineClass(class OwnerDto {}, { pay: { type: unionOf({ card: CardDto }) } });
    const written = (tag) => marshalToString(unmarshal(body(tag, {}), Owner), { type });
    expect(written('card')).toBe(body('card', {}));
    expect(thrown(() => written('debit')).name).toBe('UnsupportedValueError');
  });

  test('writes it under that tag', () => {
    expect(marshalToString(user(), { type })).toBe(body('card', { label: 'old', id: 'c1' }));
  });
});

test('a fallback that serves inside and outside an envelope is written where it was read', () => {
  const Other = defineClass(class Other {}, { type: { type: String }, rest: { inline: true, type: t.record(t.any) } });
  const event = t.union('type', { square: Square }, { fallback: Other });
  const type = [t.union('type', { event }, { content: 'data', fallback: Other })];
  const json = '[{"type":"event","data":{"type":"new","x":1}},{"type":"new","x":1}]';
  expect(marshalToString(unmarshal(json, type), { type })).toBe(json);
});
