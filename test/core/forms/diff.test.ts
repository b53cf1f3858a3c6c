import {
  addCodec,
  defineClass,
  diff,
  JsonNumber,
  LimitError,
  RawMessage,
  stringify,
  t,
  UnsupportedValueError,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';

/** The patch, once it has been seen to work. `before` is changed by that. */
function patchOf(before, after, options?) {
  const patch = diff(before, after, options);
  unmarshalInto(stringify(patch), before, { mergePatch: true, strict: true, type: options?.type });
  expect(before).toEqual(after);
  return patch;
}

function inField(type, before, after, fieldOptions?, options?) {
  const Box = box(type, fieldOptions);
  return [make(Box, { v: before }), make(Box, { v: after }), options];
}

const changeOf = (...field) => patchOf(...inField(...field)).v;

function refusal(...call) {
  const error = thrown(() => diff(...call));
  expect(error).toBeInstanceOf(UnsupportedValueError);
  return error.message;
}

const refusalIn = (...field) => refusal(...inField(...field));

describe('plain data', () => {
  // From appendix A of RFC 7396: those whose patch is the smallest one.
  test.each([
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['c', 'd'],
    ],
    [{ a: 'b' }, ['c'], ['c']],
    [{ a: 'foo' }, null, null],
    [{ a: 'foo' }, 'bar', 'bar'],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
  ])('%j takes %j to become %j', (before, patch, after) => {
    expect(diff(before, after)).toStrictEqual(patch);
  });

  test('equal objects give {}, and an equal array gives itself, since {} would replace it', () => {
    expect(diff({ a: [1], b: { c: null }, z: 0 }, { b: { c: null }, a: [1], z: -0 })).toStrictEqual({});
    expect(diff([1], [1])).toStrictEqual([1]);
  });

  test('null is no value of an entry, except inside an array', () => {
    expect(refusal({ a: { b: 1 } }, { a: { b: null } })).toMatch(/^\$\.a\.b: .* would delete it/);
    expect(refusal({}, { a: { b: null } })).toMatch(/^\$\.a\.b: /);
    expect(refusalIn(t.map(Number, t.nullable(String)), new Map(), new Map([[7, null]]))).toMatch(/^\$\.v\S*7/);
    expect(patchOf({}, { a: [{ b: null }] })).toStrictEqual({ a: [{ b: null }] });
  });

  test('__proto__ is a key like any', () => {
    const [before, after] = ['{"a":{"__proto__":1}}', '{"a":{},"__proto__":{"x":1}}'].map((json) => JSON.parse(json));
    expect(JSON.stringify(diff(before, after))).toBe('{"a":{"__proto__":null},"__proto__":{"x":1}}');
    expect({}.x).toBeUndefined();
  });

  test('frozen arguments are no obstacle', () => {
    expect(diff(Object.freeze({ a: Object.freeze({ b: 1 }) }), Object.freeze({ a: {} }))).toEqual({ a: { b: null } });
  });
});

describe('fields', () => {
  const Address = defineClass(
    class Address {
      country = 'NO';
    },
    { streetName: { type: String }, country: { type: String } },
    { naming: 'snake_case' },
  );

  test('only what has changed is sent, under its wire name', () => {
    const [before, after] = ['A', 'B'].map((streetName) => make(Address, { streetName }));
    expect(changeOf(Address, before, after)).toStrictEqual({ street_name: 'B' });
  });

  test('null unsets a field, unless that takes null or is required', () => {
    expect(changeOf(String, 'x', undefined)).toBe(null);
    expect(changeOf(t.any, 'x', undefined)).toBe(null);
    expect(changeOf(t.nullable(String), 'x', null)).toBe(null);
    expect(changeOf(t.nullable(String), undefined, null)).toBe(null);
    expect(refusalIn(t.nullable(String), 'x', undefined)).toMatch(/^\$\.v: .* Set it to null/);
    expect(refusalIn(String, 'x', undefined, { required: true })).toMatch(/^\$\.v: .* required/);
    expect(refusalIn(String, 'x', null)).toMatch(/^\$\.v: .* make it nullable/);
    expect(refusalIn(t.any, 'x', null)).toMatch(/^\$\.v: .* make it nullable/);
  });

  test('a field with an initial value can be unset in an object that is there, but not in a new one', () => {
    const after = make(Address, { country: undefined });
    expect(changeOf(Address, new Address(), after)).toStrictEqual({ country: null });
    expect(refusalIn(Address, undefined, after)).toMatch(/^\$\.v\.country: .* initial/);
    expect(refusalIn([Address], [], [after])).toMatch(/^\$\.v\[0\]\.country: .* initial/);
  });

  test('a value that writing leaves out is sent', () => {
    expect(changeOf(Boolean, true, false, { omitEmpty: true })).toBe(false);
    expect(changeOf(String, 'x', '', { omitEmpty: true })).toBe('');
    expect(changeOf(t.record(Number), { a: 1 }, {}, { omitEmpty: true })).toStrictEqual({ a: null });
    expect(changeOf(t.nullable(String), 'x', null, { omitNull: true })).toBe(null);
    const Row = defineClass(
      class Row {
        size = 10;
        isOn = true;
      },
      { size: { type: Number, omitDefault: true }, isOn: { type: Boolean, omitEmpty: true } },
    );
    expect(patchOf(make(Row, { size: 3 }), new Row())).toStrictEqual({ size: 10 });
    expect(changeOf([Row], [], [make(Row, { isOn: false })])).toStrictEqual([{ isOn: false }]);
  });

  test('a null that stands for no value under omitNull unsets the field', () => {
    expect(diff(...inField(String, 'x', null, { omitNull: true }))).toStrictEqual({ v: null });
  });

  test('paths, inlined classes and inlined records', () => {
    const Place = defineClass(class Place {}, {
      lat: { type: Number, path: ['geo', 'lat'] },
      note: { type: t.nullable(String), path: ['geo', 'note'], omitNull: true },
      address: { type: Address, inline: true, prefix: 'at_' },
      more: { type: t.record(Number), inline: true },
    });
    const before = make(Place, { lat: 1, note: null, more: { a: 1, b: 2 } });
    const after = make(Place, {
      note: null,
      address: make(Address, { streetName: 'A', country: undefined }),
      more: { b: 3 },
    });
    expect(patchOf(before, after)).toStrictEqual({
      geo: { lat: null },
      at_street_name: 'A',
      at_country: null,
      a: null,
      b: 3,
    });
  });

  test('an entry of an inlined record that would be taken for a field is refused', () => {
    const Type = defineClass(class {}, { name: { type: String }, more: { type: t.record(String), inline: true } });
    const [before, after] = ['a', 'b'].map((Name) => make(Type, { name: 'x', more: { Name } }));
    expect(refusal(before, after)).toMatch(/^\$\.Name: /);
  });

  test('plain rows need the type, and show only its fields', () => {
    const [before, after] = [
      { streetName: 'A', cost: 1 },
      { streetName: 'B', cost: 2 },
    ];
    expect(diff(before, after, { type: Address })).toStrictEqual({ street_name: 'B' });
    expect(diff(make(Address, before), after, { type: Address })).toStrictEqual({ street_name: 'B', country: null });
    expect(refusal(make(Address, before), after)).toMatch(/^\$: .* option type/);
  });

  test('a value in a field that only a subclass has cannot be set', () => {
    const Flat = defineClass(class Flat extends Address {}, { floor: { type: Number } });
    const flat = make(Flat, { floor: 2 });
    expect(refusalIn(Address, new Address(), flat)).toMatch(/^\$\.v\.floor: .* class/);
    expect(refusalIn(Address, undefined, flat)).toMatch(/^\$\.v\.floor: .* class/);
    expect(refusalIn(Address, flat, new Address())).toMatch(/^\$\.v\.floor: .* class/);
    expect(changeOf(Address, make(Flat, { floor: 1 }), flat)).toStrictEqual({ floor: 2 });
  });

  test('a plain copy of an instance needs the type too, and a wire form does not', () => {
    const Named = defineClass(class {}, { homeTown: { type: String, name: 'home_town' } });
    const [before, after] = [make(Named, { homeTown: 'Oslo' }), make(Named, { homeTown: undefined })];
    expect(refusal({ ...before }, after)).toContain('option type');
    expect(diff({ ...before }, after, { type: Named })).toEqual({ home_town: null });
    expect(diff({ home_town: 'Oslo' }, after)).toEqual({ home_town: null });
  });

  test('an object that no type reads is refused', () => {
    const Untyped = defineClass(class {}, { v: {} });
    expect(refusal(make(Untyped, { v: { a: 1 } }), make(Untyped, { v: { a: 2 } }))).toMatch(/^\$\.v: .* does not read/);
    class Undeclared {}
    expect(refusalIn(Undeclared, undefined, make(Undeclared, { a: 1 }))).toMatch(/^\$\.v: .* does not read/);
  });

  test('rules, checks, cleaning and afterRead do not run', () => {
    const fail = () => expect.unreachable();
    const Draft = defineClass(
      class Draft {},
      {
        email: { type: String, format: 'email', required: true, check: fail, asyncCheck: fail, clean: fail },
        name: { type: String, required: true },
      },
      { check: fail, afterRead: fail },
    );
    expect(diff(new Draft(), make(Draft, { email: ' a@' }))).toStrictEqual({ email: ' a@' });
  });
});

describe('views and sides', () => {
  const User = defineClass(class User {}, {
    id: { type: t.nullable(Number), readOnly: true },
    password: { type: String, writeOnly: true },
    pins: { type: t.record(t.nullable(Number)), writeOnly: true },
    role: { type: String, groups: ['admin'] },
    hash: '-',
  });
  const [before, after] = [1, 2].map((id) => make(User, { id, password: `p${id}`, role: `r${id}`, hash: `h${id}` }));

  test('a patch has the fields that the call writes', () => {
    expect(diff(before, after)).toStrictEqual({ id: 2 });
    expect(diff(before, after, { side: 'client' })).toStrictEqual({ password: 'p2' });
    expect(diff(before, after, { side: 'client', groups: ['admin'] })).toStrictEqual({ password: 'p2', role: 'r2' });
  });

  test('a field that input may not set is no reason to throw', () => {
    expect(diff(before, new User())).toStrictEqual({ id: null });
  });

  test('an error shows no key of a writeOnly value', () => {
    const message = refusal(before, make(User, { pins: { canary: null } }), { side: 'client' });
    expect(message).toMatch(/^\$\.pins: /);
    expect(message).not.toContain('canary');
  });

  test('a writeOnly field has its own type', () => {
    const [old, next] = [{ a: 1, b: 2 }, { b: 2 }].map((pins) => make(User, { pins }));
    expect(patchOf(old, next, { side: 'client' })).toStrictEqual({ pins: { a: null } });
  });
});

describe('unions', () => {
  const Cat = defineClass(class Cat {}, { name: { type: String }, lives: { type: Number, required: true } });
  const Dog = defineClass(class Dog {}, { name: { type: String }, tricks: { type: Number, required: true } });
  const cat = (lives = 9) => make(Cat, { name: 'Bo', lives });
  const dog = () => make(Dog, { name: 'Bo', tricks: 1 });
  const members = { cat: Cat, dog: Dog };

  test.each([
    ['a tag', t.union('kind', members), { lives: 8 }, { kind: 'dog', name: 'Bo', tricks: 1, lives: null }],
    [
      'content',
      t.union('kind', members, { content: 'data' }),
      { data: { lives: 8 } },
      { kind: 'dog', data: { name: 'Bo', tricks: 1, lives: null } },
    ],
    ['a key', t.keyed(members), { cat: { lives: 8 } }, { cat: null, dog: { name: 'Bo', tricks: 1 } }],
    ['required keys', t.oneOf(Cat, Dog), { lives: 8 }, { name: 'Bo', tricks: 1, lives: null }],
  ])('with %s, the same member is patched and another is sent whole', (_, type, kept, changed) => {
    expect(changeOf(type, cat(), cat(8))).toStrictEqual(kept);
    expect(changeOf(type, cat(), dog())).toStrictEqual(changed);
  });

  test('the target of a merge keeps its class, and so does an instance under t.any', () => {
    expect(refusal(cat(), dog(), { type: t.union('kind', members) })).toMatch(/^\$: .* class/);
    expect(refusalIn(t.any, cat(), dog())).toMatch(/class/);
    expect(changeOf(t.any, cat(), cat(8))).toStrictEqual({ lives: 8 });
  });

  test('a t.oneOf cannot go to a class whose keys the present one has too', () => {
    const Kitten = defineClass(class Kitten extends Cat {}, { weeks: { type: Number, required: true } });
    const type = t.oneOf(Cat, Kitten);
    const kitten = () => make(Kitten, { lives: 9, weeks: 3 });
    expect(changeOf(type, cat(), kitten())).toStrictEqual({ lives: 9, weeks: 3, name: null });
    expect(refusalIn(type, kitten(), cat())).toMatch(/^\$\.v: .* class/);
  });

  test('no null is sent under a key that a new Map cannot read', () => {
    const [Counts, Labels] = [box(t.map(t.int, Number)), box(t.record(Number))];
    const [before, after] = [make(Labels, { v: { x: 1 } }), make(Counts, { v: new Map([[1, 2]]) })];
    expect(changeOf(t.union('k', { counts: Counts, labels: Labels }), before, after)).toEqual({
      k: 'counts',
      v: { 1: 2 },
    });
  });

  test('no null is sent that would choose another class', () => {
    const Stray = defineClass(class Stray {}, { owner: { type: t.nullable(String), required: true } });
    expect(changeOf(t.oneOf(Stray, Dog), make(Stray, { owner: 'x' }), dog())).toStrictEqual({ name: 'Bo', tricks: 1 });
  });

  test('a strict merge takes null for an unknown key in a new object only', () => {
    const Box = box(t.union('kind', members));
    const merge = (json) => unmarshalInto(json, make(Box, { v: cat() }), { mergePatch: true, strict: true });
    expect(merge('{"v":{"kind":"dog","name":"Bo","tricks":1,"lives":null}}').v).toStrictEqual(dog());
    expect(thrown(() => merge('{"v":{"tricks":null}}')).issues).toMatchObject([{ path: '$.v.tricks' }]);
  });
});

describe('values that are replaced whole', () => {
  test('arrays and Sets, but not Maps', () => {
    expect(changeOf([Number], [1, 2], [1, 3])).toStrictEqual([1, 3]);
    expect(changeOf(t.set(Number), new Set([1]), new Set([1, 2]))).toStrictEqual([1, 2]);
    const days = (...entries) => new Map(entries.map(([day, count]) => [new Date(day), count]));
    const type = t.map(t.dateOnly, Number);
    expect(changeOf(type, days(['2026-01-01', 1], ['2026-01-02', 2]), days(['2026-01-02', 2]))).toStrictEqual({
      '2026-01-01': null,
    });
  });

  test('a file may stay or go, but no patch holds one', () => {
    const [a, b] = [new File(['a'], 'a'), new File(['b'], 'b')];
    expect([changeOf(File, a, a), changeOf([File], [a], [a]), changeOf(File, a, undefined)]).toEqual([
      undefined,
      undefined,
      null,
    ]);
    expect(refusalIn(File, a, b)).toMatch(/^\$\.v: .*toForm/);
    expect(refusalIn([File], [a, b], [a])).toMatch(/^\$\.v\[0]: .*toForm/);
    expect(refusal({ v: a }, { v: b })).toMatch(/^\$\.v: .*toForm/);
  });

  test('what a codec reads', () => {
    class Point {}
    addCodec(Point, {
      wire: t.record(t.nullable(Number)),
      encode: (point) => ({ ...point }),
      decode: (wire) => make(Point, wire),
    });
    const point = (values) => make(Point, values);
    expect(changeOf(Point, point({ x: 1, y: 2 }), point({ x: 1, y: 3 }))).toStrictEqual({ x: 1, y: 3 });
    expect(changeOf(Point, point({ x: 1 }), point({ x: 1 }))).toBeUndefined();
    expect(refusalIn(Point, point({ x: 1 }), point({ x: null }))).toMatch(/^\$\.v\.x: /);
  });

  test('a codec gets the context', () => {
    const type = t.codec({ wire: Number, encode: (value, rate) => value * rate, decode: Number });
    expect(diff(...inField(type, 1, 2, {}, { context: 10 }))).toStrictEqual({ v: 20 });
  });

  test('raw JSON and what a hook reads, with their nulls and digits', () => {
    const [before, after] = ['{"a":1,"b":2}', '{"a":1,"c":null,"d":[1.50,12345678901234567890]}'];
    const patch = diff(...inField(RawMessage, new RawMessage(before), new RawMessage(after)));
    expect(stringify(patch)).toBe(`{"v":${after}}`);
    class Hooked {
      marshalJSON() {
        return this.json;
      }
      unmarshalJSON(raw) {
        this.json = raw.toString();
      }
    }
    const hooked = (json) => make(Hooked, { json });
    expect(stringify(changeOf(Hooked, hooked(before), hooked(after)))).toBe(after);
    expect(stringify(patchOf(hooked(before), hooked(before)))).toBe(before);
  });
});

describe('construct', () => {
  const Money = defineClass(
    class Money {},
    { amount: { type: Number }, currency: { type: String }, tags: { type: [String] } },
    {
      construct: ({ amount, currency = 'EUR', tags }, Type) =>
        Object.freeze(make(Type, { amount, currency, tags: tags?.sort() })),
    },
  );
  const money = (values) => Object.freeze(make(Money, { currency: 'NOK', ...values }));

  test('an immutable instance is patched by its fields', () => {
    expect(changeOf(Money, money({ amount: 1 }), money({ amount: 2 }))).toStrictEqual({ amount: 2 });
    expect(changeOf(Money, money({ amount: 1 }), money())).toStrictEqual({ amount: null });
  });

  test('a field that construct would fill cannot be unset, and construct changes no argument', () => {
    const after = money({ currency: undefined, tags: ['b', 'a'] });
    expect(refusalIn(Money, money(), after)).toMatch(/^\$\.v\.currency: .* initial/);
    expect(after.tags).toEqual(['b', 'a']);
  });
});

describe('numbers', () => {
  test('a 64-bit integer is a number where that is exact, and else a bigint', () => {
    expect(changeOf(t.int64, 1n, 2n)).toBe(2);
    expect(changeOf(t.int64, 2n ** 53n, 2n ** 53n + 1n)).toBe(2n ** 53n + 1n);
    expect(changeOf(t.int64, 1n, 2n ** 53n + 1n, { asString: true })).toBe('9007199254740993');
  });

  test('a JsonNumber keeps its digits', () => {
    const patch = patchOf(...inField(JsonNumber, new JsonNumber('1.5'), new JsonNumber('1.50')));
    expect([stringify(patch), JSON.stringify(patch)]).toEqual(['{"v":1.50}', '{"v":1.5}']);
  });

  test('digits in a string are left alone', () => {
    expect(diff({}, { '1"': '\\" 2.50 \\', n: 3 })).toStrictEqual({ '1"': '\\" 2.50 \\', n: 3 });
  });
});

describe('limits', () => {
  test('what writing refuses, diff refuses', () => {
    const ring = {};
    ring.self = ring;
    expect(thrown(() => diff({}, ring))).toMatchObject({ code: 'CYCLE', path: '$.self' });
    expect(thrown(() => diff({ a: NaN }, {}))).toMatchObject({ code: 'UNSUPPORTED_VALUE', path: '$.a' });
    expect(thrown(() => diff({}, { a: { b: {} } }, { maxDepth: 2 }))).toBeInstanceOf(LimitError);
    expect(thrown(() => diff({}, { a: 'long' }, { maxBytes: 11 }))).toBeInstanceOf(LimitError);
    expect(diff({ a: 'text' }, { a: 'long' }, { maxBytes: 12 })).toStrictEqual({ a: 'long' });
  });

  test('the deepest value that can be written has a patch', () => {
    const Link = class Link {};
    defineClass(Link, { next: { type: Link }, n: { type: Number } });
    const json = (n) => `${'{"next":'.repeat(999)}{"n":${n}}${'}'.repeat(999)}`;
    for (const type of [Link, t.any]) {
      const [before, after] = [1, 2].map((n) => unmarshal(json(n), type));
      expect(stringify(diff(before, after))).toBe(json(2));
      expect(stringify(diff(unmarshal('{}', type), after))).toBe(json(2));
    }
  });
});
