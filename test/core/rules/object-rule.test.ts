// Which rule writes an object, given the declared type, its real class and the call's type.
import {
  addValueEncoder,
  defineClass,
  Json,
  JsonClass,
  marshalToString,
  RawMessage,
  t,
  UnsupportedTypeError,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import Immutable from 'immutable';
import { observable } from 'mobx';
import { describe, expect, test } from 'vitest';
import { box, issues, make, thrown, writeAs } from '../../support/helpers.js';
import { WRITERS } from '../../support/routes.js';

class Pub {
  @Json() name = 'a';
}
class Admin extends Pub {
  @Json() token = 'TOKEN';
}
const admin = new Admin();

class Bag {
  constructor(private items) {}
  *[Symbol.iterator]() {
    yield* this.items;
  }
}

describe.each(Object.entries(WRITERS))("under a call's type, in %s", (_, write) => {
  test.each([
    ["MobX's Set", t.set(Pub), observable.set([admin]), '[{"name":"a"}]'],
    ["MobX's array", [Pub], observable.array([admin]), '[{"name":"a"}]'],
    ['an iterable', [Pub], new Bag([admin]), '[{"name":"a"}]'],
    ['what a toJSON gives', [Pub], { toJSON: () => [admin] }, '[{"name":"a"}]'],
    ["Immutable's Map", t.record(Pub), Immutable.Map({ k: admin }), '{"k":{"name":"a"}}'],
    ["Immutable's Set", t.set(Pub), Immutable.Set([admin]), '[{"name":"a"}]'],
    ['a Set for a tuple', t.tuple(Pub), observable.set([admin]), '[{"name":"a"}]'],
    ['a Set for a class', Pub, observable.set([admin]), '[{"name":"a"}]'],
    ['a Set for a union', t.union('k', { p: Pub }), observable.set([admin]), '[{"k":"p","name":"a"}]'],
    ['a Set for a t.oneOf', t.oneOf(Pub, [Pub]), observable.set([admin]), '[{"name":"a"}]'],
    ["MobX's Map", t.map(t.int, Pub), observable.map([[1, admin]]), '{"1":{"name":"a"}}'],
    ['a Map for a record', t.record(Pub), observable.map({ k: admin }), '{"k":{"name":"a"}}'],
  ])('%s is written as the type', async (_, type, value, json) => {
    expect(await write(value, { type })).toBe(json);
  });
});

test.each([
  [[Pub], admin],
  [t.set(Pub), { toJSON: () => admin }],
  [t.record(Number), new Map([[admin, 1]])],
  [t.set(Pub), { marshalText: () => admin.token }],
  [t.set(Pub), new RawMessage('["TOKEN"]')],
  [t.record(Pub), admin],
  [t.map(String, Pub), [admin]],
  [t.tuple(Pub), new Map([['k', admin]])],
  [t.oneOf(String, [Pub]), admin],
  [Pub, observable.map({ k: admin })],
  [String, admin],
  [String, [admin]],
  [Date, { marshalJSON: () => '{"token":"TOKEN"}' }],
  [t.enum(['a']), admin],
  [class Undeclared {}, admin],
])("case %#: a value of the wrong shape is an error under a call's type", (type, v) => {
  const error = thrown(() => marshalToString({ v }, { type: box(type) }));
  expect(error).toBeInstanceOf(UnsupportedTypeError);
  expect(error.path).toBe('$.v');
});

test('an object whose own form is a scalar still stands for one', () => {
  const values = [{ toJSON: () => '1.50' }, new Date(0), new URL('https://example.com/')];
  expect(marshalToString(values, { type: [String] })).toBe(JSON.stringify(values));
});

test('a collection whose toJSON masks its content stays masked', () => {
  const list = Object.assign(new Bag(['SECRET']), { toJSON: () => ['***'] });
  const map = Object.assign(new Bag([['k', 'SECRET']]), { get() {}, has() {}, toJSON: () => ({ k: '***' }) });
  expect([writeAs([String], list), writeAs(t.record(String), map)]).toEqual(['["***"]', '{"k":"***"}']);
});

test('an iterable that has the fields of its class is a row', () => {
  expect(marshalToString(Object.assign(new Bag([admin]), { name: 'bag' }), { type: Pub })).toBe('{"name":"bag"}');
});

test("a library's collection in a field is written as its type, and can be empty", () => {
  expect(writeAs(t.map(String, Number), observable.map({ a: 1 }))).toBe('{"a":1}');
  expect(writeAs(t.set(Pub), observable.set([{ name: 'a', secret: 1 }]))).toBe('[{"name":"a"}]');
  expect(marshalToString(make(box(t.set(Pub), { omitEmpty: true }), { v: observable.set() }))).toBe('{}');
  expect(marshalToString(make(box(t.record(Number), { inline: true }), { v: observable.map({ a: 1 }) }))).toBe(
    '{"a":1}',
  );
  expect(thrown(() => writeAs(t.record(String), new URLSearchParams('a=1&a=2'))).message).toContain('same text');
});

class Address {
  @Json() city = 'Oslo';
  @Json() street = 'SECRET';
}
class Town {
  @Json() city = 'Oslo';
}
class Person {
  @Json() name = 'a';
  @Json() ssn = 'SECRET';
}
const MASK = t.codec({ wire: String, encode: () => '***', decode: String });
const subclass = (ssn) => defineClass(class Safe extends Person {}, { ssn, extra: { type: String } });

const POSITIONS = {
  'inlined, under no type': (value) => marshalToString(make(box(Person, { inline: true }), { v: value })),
  'inlined twice': (value) =>
    marshalToString({ v: { v: value } }, { type: box(box(Person, { inline: true }), { inline: true }) }),
  "as the call's type": (value) => marshalToString(value, { type: Person }),
  'in a field': (value) => marshalToString({ v: value }, { type: box(Person) }).slice(5, -1),
  'in a list': (value) => marshalToString([value], { type: [Person] }).slice(1, -1),
  'in a union': (value) => marshalToString(value, { type: t.union('k', { p: Person }) }).replace('"k":"p",', ''),
  'in a generic class': (value) =>
    marshalToString({ v: value }, { type: t.generic(box(t.param(0)), Person) }).slice(5, -1),
  'as a key': (value) =>
    Object.keys(JSON.parse(marshalToString(new Map([[value, 1]]), { type: t.map(Person, Number) })))[0],
};

describe.each(Object.entries(POSITIONS))('%s, a subclass', (_, write) => {
  test.each([
    ["hides with '-'", '-', '{"name":"a"}'],
    ['hides with writeOnly', { writeOnly: true }, '{"name":"a"}'],
    ['hides with groups', { groups: ['hr'] }, '{"name":"a"}'],
    ['masks with a codec', { type: MASK }, '{"name":"a","ssn":"***"}'],
    ['renames, and the type keeps its key', 'number', '{"name":"a","ssn":"SECRET"}'],
  ])('%s', (_, ssn, json) => {
    expect(write(make(subclass(ssn), { extra: 'SECRET' }))).toBe(json);
  });
});

test.each(Object.entries(POSITIONS))('%s, a subclass that inherits `constructor` still hides', (_, write) => {
  function Legacy() {}
  Legacy.prototype = Object.create(Person.prototype);
  defineClass(Legacy, { ssn: '-' });
  expect(write(make(Legacy, new Person()))).toBe('{"name":"a"}');
});

test('a plain iterable with none of the fields cannot be inlined', () => {
  expect(() => POSITIONS['inlined, under no type']({ *[Symbol.iterator]() {} })).toThrow('is inlined');
});

test('a subclass that gives a field a narrower class shows no more than either', () => {
  for (const wrap of [
    (type) => type,
    (type) => [type],
    (type) => t.nullable(type),
    (type) => t.oneOf(String, [type]),
  ]) {
    const Base = box(wrap(Address));
    const Narrow = defineClass(class extends Base {}, { v: { type: wrap(Town) } });
    const Wide = defineClass(class extends box(wrap(Town)) {}, { v: { type: wrap(Address) } });
    const v = [new Address()];
    expect(marshalToString(make(Narrow, { v }), { type: Base })).toBe('{"v":[{"city":"Oslo"}]}');
    expect(marshalToString(make(Wide, { v }), { type: Object.getPrototypeOf(Wide) })).toBe('{"v":[{"city":"Oslo"}]}');
  }
});

describe('a subclass with a hook or an encoder of its own', () => {
  class Hooked extends Person {
    marshalJSON() {
      return '{"name":"a","ssn":"***","token":"TOKEN"}';
    }
  }
  class Encoded extends Person {}
  addValueEncoder(Encoded, () => (dst) => dst.writeValue({ name: 'a', token: 'TOKEN' }));

  test.each(Object.entries(WRITERS))('shows what both it and the type show, in %s', async (_, write) => {
    expect(await write([new Hooked(), new Encoded()], { type: [Person] })).toBe(
      '[{"name":"a","ssn":"***"},{"name":"a"}]',
    );
  });

  test('is refused where there is no place for its JSON', () => {
    class Text extends Person {
      marshalText() {
        return 'TOKEN';
      }
    }
    expect(() => marshalToString(new Hooked(), { type: t.union('k', { p: Person }) })).toThrow("union's tag");
    expect(() => POSITIONS['inlined, under no type'](new Hooked())).toThrow('is inlined');
    expect(() => marshalToString(new Text(), { type: Person })).toThrow('Name Text as the type');
  });
});

describe("a merge sets only what both the call's type and the real class take", () => {
  test('a field that the type does not name is an unknown key', () => {
    expect(unmarshalInto('{"name":"b","token":"x"}', new Admin(), { type: Pub })).toStrictEqual(
      make(Admin, { name: 'b' }),
    );
    expect(issues(() => unmarshalInto('{"token":"x"}', new Admin(), { type: Pub, strict: true }))).toEqual([
      ['$.token', 'a known key', 'unknown key'],
    ]);
    expect(unmarshalInto('{"token":"x"}', new Admin()).token).toBe('x');
  });

  test.each([
    [box(Pub), () => ({ v: new Admin() }), (target) => target.v],
    [t.record(Pub), () => ({ v: new Admin() }), (target) => target.v],
    [t.map(String, Pub), () => new Map([['v', new Admin()]]), (target) => target.get('v')],
  ])('case %#: at any depth', (type, makeTarget, inner) => {
    expect(inner(unmarshalInto('{"v":{"name":"b","token":"x"}}', makeTarget(), { type }))).toStrictEqual(
      make(Admin, { name: 'b' }),
    );
  });

  test.each([['-'], [{ readOnly: true }], [{ groups: ['hr'] }]])('a subclass guards a field with %j', (ssn) => {
    const Safe = subclass(ssn);
    class Card {
      @Json({ inline: true, type: Person }) person = new Safe();
    }
    const body = '{"name":"b","ssn":"x"}';
    const results = [
      unmarshalInto(body, new Safe(), { type: Person }),
      unmarshalInto(body, new Card()).person,
      unmarshal(body, Card).person,
    ];
    expect(results).toStrictEqual(Array(3).fill(make(Safe, { name: 'b' })));
  });
});

test("a subclass that declares a union's tag does not move it", () => {
  const Tagged = defineClass(class extends Pub {}, { k: { type: String } });
  expect(marshalToString(new Tagged(), { type: t.union('k', { p: Pub }) })).toBe('{"k":"p","name":"a"}');
});

describe('a class with several tags in one union', () => {
  class Event {
    @Json() id = 1;
  }
  const Payment = t.union('type', { paid: Event, failed: Event });

  test('is written with the tag that was read', () => {
    const json = '[{"type":"failed","id":1},{"type":"paid","id":1}]';
    expect(marshalToString(unmarshal(json, [Payment]), { type: [Payment] })).toBe(json);
    const Nested = t.union('source', { bank: Payment, card: Payment });
    const nested = '{"source":"card","type":"failed","id":1}';
    expect(marshalToString(unmarshal(nested, Nested), { type: Nested })).toBe(nested);
  });

  test('unless a field holds the tag, and has been changed', () => {
    const Typed = defineClass(class extends Event {}, { type: { type: String } });
    const type = t.union('type', { paid: Typed, failed: Typed });
    const event = Object.assign(unmarshal('{"type":"failed"}', type), { type: 'paid' });
    expect(marshalToString(event, { type })).toBe('{"id":1,"type":"paid"}');
  });

  test('keeps the content of a generic class, whether it was read or made', () => {
    const Envelope = box(t.param(0));
    const type = t.union('type', { person: t.generic(Envelope, Pub), town: t.generic(Envelope, Town) });
    const json = '{"type":"town","v":{"city":"Oslo"}}';
    expect(marshalToString(unmarshal(json, type), { type })).toBe(json);
    for (const v of [new Town(), { city: 'Oslo' }]) expect(marshalToString(make(Envelope, { v }), { type })).toBe(json);
  });
});

test("a class's omitNull and omitEmpty leave out no required key", () => {
  @JsonClass({ omitNull: true, omitEmpty: true })
  class Sparse {
    @Json({ type: String, required: true, nullable: true }) note = null;
    @Json({ required: true }) count = 0;
    @Json({ type: String, nullable: true }) other = null;
    @Json({ required: true, readOnly: true }) id = 0;
  }
  expect(marshalToString(new Sparse())).toBe('{"note":null,"count":0}');
  expect(unmarshal(marshalToString(new Sparse()), Sparse)).toStrictEqual(new Sparse());
});
