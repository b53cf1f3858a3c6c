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

describe.each(Object.entries(POSITIONS))('%s, a class that is no subclass', (_, write) => {
  const entity = (ssn) => make(defineClass(class Entity {}, { ssn }), { k: 'p', name: 'a', ssn: 'SECRET' });

  test.each(['-', { writeOnly: true }, { groups: ['hr'] }])('hides with %j', (ssn) => {
    expect(write(entity(ssn))).toBe('{"name":"a"}');
  });

  test('leaves keys, forms and undeclared properties to the type', () => {
    expect(write(entity({ name: 'number', type: MASK }))).toBe('{"name":"a","ssn":"SECRET"}');
  });
});

test('what a subclass hides or masks stays so under a sibling of it', () => {
  class Sibling extends Person {}
  for (const write of [(v) => marshalToString(v, { type: Sibling }), (v) => writeAs(Sibling, v)]) {
    expect(write(make(subclass('-')))).toBe('{"name":"a"}');
    expect(write(make(subclass({ type: MASK })))).toBe('{"name":"a","ssn":"***"}');
  }
});

test('a type that redeclares a field of its base lifts the guard for instances of that base', () => {
  const Safe = subclass('-');
  const ForHr = defineClass(class extends Safe {}, { ssn: { type: String } });
  expect(marshalToString(new Safe(), { type: ForHr })).toBe('{"name":"a","ssn":"SECRET"}');
});

test.each(['-', { readOnly: true }, { groups: ['hr'] }])(
  'a merge sets no field that another class guards with %j',
  (ssn) => {
    const entity = () => make(defineClass(class Entity {}, { ssn }), { ssn: 'old' });
    const [body, merged] = ['{"name":"b","ssn":"new"}', { name: 'b', ssn: 'old' }];
    expect(unmarshalInto(body, entity(), { type: Person })).toEqual(merged);
    expect(unmarshalInto(`{"v":${body}}`, make(box(Person), { v: entity() })).v).toEqual(merged);
    const Inlining = defineClass(
      class {
        v = entity();
      },
      { v: { type: Person, inline: true } },
    );
    expect(unmarshalInto(body, new Inlining()).v).toEqual(merged);
    expect(unmarshal(body, Inlining).v).toEqual(merged);
  },
);

describe('under an unrelated type, the classes that an entity declares for its fields keep their guards', () => {
  const Member = defineClass(class {}, { name: { type: String }, ssn: '-' });
  const same = (value) => value;
  test.each([
    ['alone', same, same],
    ['in a list', (type) => [type], (value) => [value]],
    ['in a record', (type) => t.nullable(t.record(type)), (k) => ({ k })],
    ['in a t.oneOf', (type) => t.oneOf(String, type), same],
  ])('%s', (_, wrapType, wrap) => {
    const [Entity, type] = [box(wrapType(Member)), box(wrapType(Person))];
    const v = wrap({ name: 'b', ssn: 'x' });
    expect(JSON.parse(marshalToString(make(Entity, { v }), { type }))).toEqual({ v: wrap({ name: 'b' }) });
    expect(unmarshalInto(JSON.stringify({ v }), new Entity(), { type }).v).toEqual(wrap(make(Member, { name: 'b' })));
  });

  test('inlined', () => {
    const [Entity, type] = [box(Member), box(Person, { inline: true })];
    expect(marshalToString(make(Entity, { v: { name: 'b', ssn: 'x' } }), { type })).toBe('{"name":"b"}');
    expect(unmarshalInto('{"name":"b","ssn":"x"}', new Entity(), { type }).v).toEqual(make(Member, { name: 'b' }));
  });
});

describe.each([
  ['a subclass', (Base, v) => defineClass(class extends Base {}, { v: { type: v } })],
  ['an unrelated class', (_, v) => box(v)],
])('%s that declares a field as a union', (_, realClass) => {
  const Members = t.union('k', { safe: subclass('-'), open: Person });
  const row = (k) => ({ k, name: 'b', ssn: 'x' });

  test.each([
    ['a union', t.union('k', { safe: Person, open: Person })],
    ['t.any', t.any],
  ])('keeps the guards of each member where the type has %s', (_, declared) => {
    const type = box(declared);
    const Real = realClass(type, Members);
    const write = (v) => JSON.parse(marshalToString(make(Real, { v }), { type })).v;
    const merge = (v) => unmarshalInto(JSON.stringify({ v }), new Real(), { type }).v;
    expect(write(row('safe'))).toEqual({ k: 'safe', name: 'b' });
    expect(write(row('open'))).toEqual(row('open'));
    expect(merge(row('safe'))).toMatchObject({ name: 'b', ssn: 'SECRET' });
    expect(merge(row('open'))).toMatchObject({ name: 'b', ssn: 'x' });
  });

  test('keeps the guards of all members where the type has their base', () => {
    const type = box(Person);
    const Real = realClass(type, t.union('k', { safe: subclass('-'), open: subclass({ type: String }) }));
    expect(marshalToString(make(Real, { v: row('safe') }), { type })).toBe('{"v":{"name":"b"}}');
    const merge = () => unmarshalInto(JSON.stringify({ v: row('safe') }), new Real(), { type });
    expect(merge).toThrow('nothing tells which class to make');
  });
});

test("under an unrelated type, a merge passes over the target's getters, and keeps its keys out of its record", () => {
  class Entity {
    @Json() id = 1;
    @Json({ type: t.record(Number), inline: true }) rest = {};
    @Json() get role() {
      return 'reader';
    }
  }
  const type = defineClass(class {}, { role: { type: String }, rest: { type: t.record(Number), inline: true } });
  const entity = unmarshalInto('{"id":2,"role":"owner","n":3}', new Entity(), { type });
  expect(JSON.parse(marshalToString(entity))).toEqual({ id: 1, n: 3, role: 'reader' });
});

test("a merge under a base's type makes the class that the subclass has given a field", () => {
  const Base = box(Pub);
  const Sub = defineClass(class extends Base {}, { v: { type: Admin } });
  const { v } = unmarshalInto('{"v":{"name":"b","token":"x"}}', new Sub(), { type: Base });
  expect(v).toStrictEqual(make(Admin, { name: 'b' }));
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

  test('also after a merge has had to copy it', () => {
    const holder = unmarshal('{"v":{"type":"failed"}}', box(Payment));
    Object.freeze(holder.v);
    const json = '{"v":{"type":"failed","id":2}}';
    expect(marshalToString(unmarshalInto(json, holder))).toBe(json);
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
    const changed = Object.assign(unmarshal('{"type":"person","v":{}}', type), { v: new Town() });
    expect(marshalToString(changed, { type })).toBe(json);
  });

  const Envelope = box(t.param(0));
  const town = new Town();
  test.each([
    ['a record', t.record(Pub), t.record(Town), { k: town }, '{"k":{"city":"Oslo"}}'],
    ['a Map', t.map(String, Pub), t.map(String, Town), new Map([['k', town]]), '{"k":{"city":"Oslo"}}'],
    ['a tuple', t.tuple(Pub), t.tuple(Town), [town], '[{"city":"Oslo"}]'],
    ['a list, against one item', Town, [Town], [town], '[{"city":"Oslo"}]'],
    [
      'a generic class',
      t.generic(Envelope, Pub),
      t.generic(Envelope, Town),
      make(Envelope, { v: town }),
      '{"v":{"city":"Oslo"}}',
    ],
    ['a t.oneOf', t.oneOf(String, Pub), t.oneOf(String, Town), town, '{"city":"Oslo"}'],
    ['a subclass', Pub, Admin, admin, '{"name":"a","token":"TOKEN"}'],
    ['a scalar', Number, String, 'x', '"x"'],
    ['a Date', Pub, Date, new Date(0), '"1970-01-01T00:00:00.000Z"'],
  ])('gets the tag that fits its content in %s', (_, first, second, v, json) => {
    const type = t.union('type', { first: t.generic(Envelope, first), second: t.generic(Envelope, second) });
    expect(marshalToString(make(Envelope, { v }), { type })).toBe(`{"type":"second","v":${json}}`);
  });

  test('reports a cycle in the content', () => {
    const Tree = defineClass(class {}, { v: { type: t.param(0) }, next: { type: () => t.generic(Tree, t.param(0)) } });
    const tree = make(Tree, { v: town });
    tree.next = tree;
    const type = t.union('type', { a: t.generic(Tree, Town), b: t.generic(Tree, Pub) });
    expect(thrown(() => marshalToString(tree, { type })).code).toBe('CYCLE');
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
