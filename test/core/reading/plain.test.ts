// Nothing about toPlain or fromPlain shows that they go through JSON text.
import {
  defineClass,
  fromPlain,
  Json,
  JsonClass,
  JsonNumber,
  marshalToString,
  RawMessage,
  schemaOf,
  t,
  toPlain,
  unmarshal,
} from 'classwire';
import { observable } from 'mobx';
import { describe, expect, test, vi } from 'vitest';
import { box, issues, make, thrown } from '../../support/helpers.js';

class Money {
  constructor(readonly cents: number) {}
}
const CENTS = t.codec({ wire: t.int, encode: (money) => money.cents, decode: (cents) => new Money(cents) });

@JsonClass({ naming: 'snake_case', omitEmpty: true })
class Account {
  @Json() userName = 'default';
  @Json({ writeOnly: true }) password = '';
  @Json({ groups: ['admin'] }) role = 'user';
  @Json({ type: CENTS }) balance?: Money;
  @Json({ type: t.unixSeconds }) since?: Date;
  @Json({ type: t.any }) extra?: unknown;
  @Json({ type: () => t.map(t.int, Account) }) friends?: Map<number, Account>;
  undeclared = 'default';
}

describe('t.any keeps', () => {
  const LIVE = [
    new Date(0),
    new Date(NaN),
    new Blob(['a']),
    5n,
    NaN,
    -Infinity,
    -0,
    new Map(),
    new Set([1]),
    Uint8Array.of(1),
    /a/,
    new Account(),
    new RawMessage('1'),
    Promise.resolve(),
    () => {},
    Symbol('s'),
    undefined,
  ];

  test.each(LIVE.map((value) => [value]))('case %#: %o', (value) => {
    expect(fromPlain(value, t.any)).toBe(value);
    expect(fromPlain([value], [t.nullable(t.any)])[0]).toBe(value);
    const { v } = fromPlain({ v: { list: [value], value } }, box(t.any));
    expect(Object.keys(v)).toEqual(['list', 'value']);
    expect(v.list[0]).toBe(value);
    expect(v.value).toBe(value);
  });

  test('a value in a record, an inlined one, a Map and a union, and calls none of its code', () => {
    const value = make(class Lazy {}, { toJSON: vi.fn() });
    expect(fromPlain({ a: value }, t.record(t.any)).a).toBe(value);
    expect(fromPlain({ a: value }, box(t.record(t.any), { inline: true })).v.a).toBe(value);
    expect(fromPlain(new Map([[1, value]]), t.map(t.int, t.any)).get(1)).toBe(value);
    expect(value.toJSON).not.toHaveBeenCalled();
    const type = t.union('k', { any: box(t.any), date: box(Date) });
    const date = new Date(0);
    const [kept, read] = fromPlain(
      [
        { k: 'any', v: date },
        { k: 'date', v: date },
      ],
      [type],
    );
    expect([kept.v === date, read.v === date, read.v]).toEqual([true, false, date]);
  });
});

test('a field with no type keeps a Date or a bigint, and a class that nothing reads keeps its instances', () => {
  const Loose = defineClass(class {}, { a: {}, b: {}, file: { type: Blob } });
  const given = { a: new Date(0), b: [5n], file: new Blob([]) };
  const read = fromPlain(given, Loose);
  expect([read.a === given.a, read.b, read.file === given.file]).toEqual([true, [5n], true]);
});

test.each([
  [Number, 5n, 5],
  [BigInt, 2n ** 70n, 2n ** 70n],
  [t.oneOf(String, BigInt), 5n, 5n],
  [t.unixMillis, new Date(5), new Date(5)],
  [[Number], Uint8Array.of(1, 2), [1, 2]],
  [t.set(Date), observable.set([new Date(5)]), new Set([new Date(5)])],
  [t.map(Date, BigInt), observable.map([[new Date(5), 1n]]), new Map([[new Date(5), 1n]])],
  [t.map(t.unixMillis, Number), new Map([[new Date(5), 1]]), new Map([[new Date(5), 1]])],
  [t.map(t.any, Number), new Map().set(1, 1).set(true, 2).set('a', 3), new Map().set(1, 1).set(true, 2).set('a', 3)],
  [String, '\ud800', '\ud800'],
])('case %#: a typed value is taken as it is', (type, value, expected) => {
  expect(fromPlain(value, type)).toStrictEqual(expected);
});

test('what does not fit is an issue among the others, and says what it is', () => {
  const type = t.tuple(Number, Date, Account, t.record(Number), String);
  const given = [NaN, new Date(NaN), Promise.resolve(), () => {}, 1];
  expect(issues(() => fromPlain(given, type)).map(([, , received]) => received)).toEqual([
    'a number that is not finite',
    'an invalid Date',
    'an instance of Promise',
    'a function',
    'number',
  ]);
  expect(schemaOf(type)['~standard'].validate(given).issues).toHaveLength(5);
});

test('a getter that throws has its path, and only counts under a known key', () => {
  const faulty = {
    get v() {
      throw new Error('not loaded');
    },
  };
  expect(thrown(() => fromPlain([faulty], [box(Number)])).path).toBe('$[0].v');
  expect(fromPlain(faulty, Account)).toStrictEqual(new Account());
});

test('the value of an unknown key is not looked at', () => {
  const cycle = { user_name: 'a', other: NaN, more: Promise.resolve() };
  cycle.self = cycle;
  expect(fromPlain(cycle, Account).userName).toBe('a');
  expect(thrown(() => fromPlain(cycle, t.any))).toMatchObject({ code: 'CYCLE', path: '$.self' });
});

describe('an instance', () => {
  const values = {
    userName: '',
    password: 'hunter2',
    role: 'root',
    balance: new Money(5),
    since: new Date(1000),
    extra: { at: new Date(0) },
  };
  const account = make(Account, { ...values, friends: new Map([[1, make(Account, values)]]) });

  test('gives all its fields in the view, writeOnly and empty ones too', () => {
    expect(fromPlain(account, Account, { groups: ['admin'] })).toStrictEqual(account);
    expect(fromPlain({ v: [account] }, box([Account])).v[0]).toMatchObject({ password: 'hunter2', role: 'user' });
    expect(fromPlain(make(Account, { undeclared: 'x' }), Account)).toStrictEqual(new Account());
  });

  test('gives no writeOnly value to anything but a field', () => {
    for (const type of [
      t.any,
      t.record(t.any),
      t.map(String, t.any),
      RawMessage,
      box(t.record(t.any), { inline: true }),
    ]) {
      expect(marshalToString(fromPlain(account, type))).not.toContain('hunter2');
    }
  });

  test('keeps its tag in a union', () => {
    const Event = box(Number);
    const type = t.union('type', { paid: Event, failed: Event });
    expect(marshalToString(fromPlain(unmarshal('{"type":"failed","v":1}', type), type), { type })).toBe(
      '{"type":"failed","v":1}',
    );
  });
});

test('toPlain changes no string, no zero and no large number', () => {
  const value = { text: '\ud800<', zero: -0, typed: make(box([Number]), { v: [-0, 0] }), key: { '\udc00': 1 } };
  expect(toPlain(value)).toStrictEqual({ ...value, typed: { v: [-0, 0] } });
  const raw = new RawMessage('[9007199254740993,1e400,"12345678901234567 \\" 1e400",1.5,1e21]');
  expect(toPlain([raw, new JsonNumber('1e400')])).toEqual([
    ['9007199254740993', '1e400', '12345678901234567 " 1e400', 1.5, 1e21],
    '1e400',
  ]);
});

test('fromPlain does not call undefined null in a message', () => {
  expect(() => fromPlain(undefined, box(Number))).toThrow('$: Expected object, but received undefined.');
  expect(() => fromPlain([1, undefined], [Number])).toThrow('$[1]: Expected number, but received undefined.');
  expect(fromPlain([undefined], [t.nullable(Number)])).toEqual([null]);
});

test.each([new Blob(['a']), /a/, new ArrayBuffer(1)])('%o is no empty object', (value) => {
  for (const type of [t.record(t.any), box(String)]) {
    expect(issues(() => fromPlain(value, type))).toEqual([
      ['$', 'object', expect.stringContaining(value.constructor.name)],
    ]);
  }
});

test('a string in a t.oneOf stands for a bigint, and for nothing else', () => {
  expect(fromPlain('12', t.oneOf(BigInt, Boolean))).toBe(12n);
  expect(issues(() => fromPlain('12', t.oneOf(Number, Boolean)))).toEqual([['$', 'number or boolean', 'string']]);
});

describe('a Date is the same Date', () => {
  const FORMS = { seconds: t.unixSeconds, millis: t.unixMillis, day: t.dateOnly, time: Date };
  const v = new Date('2026-01-02');

  test.each(Object.keys(FORMS))('in the member %s of a union whose members differ in its form', (k) => {
    const members = Object.fromEntries(Object.entries(FORMS).map(([name, form]) => [name, box(form)]));
    const type = t.union('k', members);
    for (const given of [{ k, v }, make(members[k], { v })]) expect(fromPlain(given, type).v).toEqual(v);
  });

  test('whatever form the class that holds it gives it', () => {
    for (const held of Object.values(FORMS)) {
      for (const form of Object.values(FORMS)) expect(fromPlain(make(box(held), { v }), box(form)).v).toEqual(v);
    }
  });
});

test('toPlain takes options that are inherited, as every other writer does', () => {
  const options = Object.create({ type: box(Number) });
  for (const maxBytes of [undefined, 100])
    expect(toPlain({ v: 1, password: 'hunter2' }, Object.assign(options, { maxBytes }))).toEqual({ v: 1 });
});
