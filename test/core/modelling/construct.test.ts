import {
  DefinitionError,
  defineClass,
  fromPlain,
  marshalToString,
  t,
  UnmarshalTypeError,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { instanceToInstance } from 'classwire/class-transformer';
import { describe, expect, test, vi } from 'vitest';
import { box, failure, issues, make, thrown } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';
import { READERS } from '../../support/routes.js';

class Money {
  constructor(cents, currency = 'EUR') {
    if (!(cents >= 0)) throw new RangeError(`${cents} is below zero`);
    Object.freeze(Object.assign(this, { cents, currency }));
  }
  get label() {
    return `${this.cents} ${this.currency}`;
  }
}
defineClass(
  Money,
  { cents: { name: 'amount', type: t.int, required: true }, currency: { type: String } },
  { construct: ({ cents, currency }, Type) => new Type(cents, currency) },
);

describe('construct', () => {
  test('builds frozen instances, in unions and generics too', async () => {
    await roundTrip(Money, '{"amount":5}', new Money(5), '{"amount":5,"currency":"EUR"}');
    const Box = box(t.record(t.param(0)));
    const json = '{"v":{"a":{"k":"y","amount":1,"currency":"USD"}}}';
    const type = t.generic(Box, t.union('k', { x: Money, y: Money }));
    await roundTrip(type, json, make(Box, { v: { a: new Money(1, 'USD') } }));
  });

  test('is given only what came and may be set, by property name', async () => {
    class Account {
      role = 'reader';
      get derived() {
        return 1;
      }
    }
    const construct = vi.fn(() => new Account());
    const fields = {
      id: { type: Number, readOnly: true },
      bornAt: { type: t.unixMillis },
      role: { type: String, groups: ['admin'] },
      note: { type: String },
      derived: {},
      rest: { type: t.record(t.any), inline: true },
    };
    defineClass(Account, fields, { naming: 'snake_case', construct });
    for (const read of Object.values(READERS)) {
      construct.mockClear();
      await read('{"id":1,"born_at":2,"role":"owner","note":"n","derived":3,"x":4,"note":null}', Account);
      expect(construct.mock.calls).toStrictEqual([[{ bornAt: new Date(2), rest: { x: 4 } }, Account]]);
    }
  });

  test('is not called for values that are wrong', async () => {
    await refused([Money], '[{"amount":1},{"amount":"1"}]', '[1].amount');
    await refused(Money, '{}', '.amount');
  });

  test('throws an error with a path', async () => {
    for (const read of Object.values(READERS)) {
      const error = await failure(() => read('{"a":[{"amount":-1}]}', t.record([Money])));
      expect(error).toMatchObject({ name: 'MarshalerError', path: expect.stringMatching(/\.a\[0]$/) });
      expect(error.cause).toEqual(new RangeError('-1 is below zero'));
    }
    expect(unmarshal('{"v":{"amount":-1},"v":{"amount":1}}', box(Money)).v.cents).toBe(1);
  });

  test('shows no secret in that error', () => {
    const construct = ({ pin }) => {
      throw new Error(`bad ${pin}`);
    };
    const Login = defineClass(class Login {}, { pin: { type: String, writeOnly: true } }, { construct });
    const error = thrown(() => unmarshal('{"pin":"s3cret"}', Login));
    expect([error.message.includes('s3cret'), error.cause]).toEqual([false, undefined]);
  });

  test('must give an instance of the class, also where it is inherited', () => {
    class Base {}
    defineClass(Base, {}, { construct: () => new Base() });
    expect(() => unmarshal('{}', class Sub extends Base {})).toThrow('The inherited construct of Sub returned');
    expect(() => unmarshal('{}', defineClass(class {}, {}, { construct: async () => 1 }))).toThrow(DefinitionError);
    class Coins extends Money {}
    expect(unmarshal('{"amount":1}', Coins)).toBeInstanceOf(Coins);
  });

  test('gets the value of a getter that says readOnly: false', async () => {
    class Id {
      #text;
      constructor(text) {
        this.#text = text;
      }
      get text() {
        return this.#text;
      }
    }
    defineClass(Id, { text: { type: String, readOnly: false } }, { construct: ({ text }) => new Id(text) });
    await roundTrip(Id, '{"text":"a"}', new Id('a'));
  });

  test('builds a class that is inlined, in one that is filled or built', async () => {
    const fields = { sku: { type: String }, price: { type: Money, inline: true } };
    const construct = (values, Type) => Object.freeze(make(Type, values));
    for (const options of [{}, { construct }]) {
      const Line = defineClass(class Line {}, fields, options);
      const Order = box(Line, { inline: true });
      const line = make(Line, { sku: 's', price: new Money(2, 'USD') });
      await roundTrip(Order, '{"sku":"s","amount":2,"currency":"USD"}', make(Order, { v: line }));
      const merged = unmarshalInto('{"amount":3}', make(Order, { v: line }));
      expect(marshalToString(merged)).toBe('{"sku":"s","amount":3,"currency":"USD"}');
      expect(unmarshalInto('{"amount":3}', new Order()).v.price).toStrictEqual(new Money(3));
    }
  });

  test('serves nested keys, and a class that is inlined twice', async () => {
    const Offer = defineClass(
      class Offer {},
      {
        id: { type: Number, path: ['meta', 'id'] },
        net: { type: Money, inline: true, prefix: 'net_' },
        gross: { type: Money, inline: true, prefix: 'gross_' },
      },
      { construct: (values, Type) => Object.freeze(make(Type, values)) },
    );
    const json = '{"meta":{"id":1},"net_amount":2,"net_currency":"USD","gross_amount":3,"gross_currency":"EUR"}';
    await roundTrip(Offer, json, make(Offer, { id: 1, net: new Money(2, 'USD'), gross: new Money(3) }));
  });

  test('has no default that omitDefault could rely on', () => {
    class Retry {
      count = 3;
    }
    defineClass(Retry, { count: { omitDefault: true } }, { construct: ({ count = 5 }) => make(Retry, { count }) });
    expect(marshalToString(new Retry())).toBe('{"count":3}');
  });

  test('makes the copies of instanceToInstance', () => {
    const money = new Money(1, 'USD');
    const [copy] = instanceToInstance([money]);
    expect([copy === money, Object.isFrozen(copy), copy]).toStrictEqual([false, true, money]);
  });

  test('is followed by the checks of the class', () => {
    const Small = defineClass(class Small extends Money {}, {}, { check: ({ label }) => `No ${label}` });
    expect(() => unmarshal('{"amount":9}', Small)).toThrow('No 9 EUR');
    expect(() => unmarshalInto('{"v":{"amount":8}}', make(box(Money), { v: new Small(1) }))).toThrow('No 8 EUR');
  });
});

describe('a merge', () => {
  test('builds another instance from the old values and the new', () => {
    for (const type of [Money, t.any, t.oneOf(String, Money)]) {
      const old = new Money(1, 'USD');
      const holder = make(box(t.record(type)), { v: { a: old } });
      expect(unmarshalInto('{"v":{"a":{"amount":2}}}', holder).v.a).toStrictEqual(new Money(2, 'USD'));
      expect(unmarshalInto('{"v":{"a":{"currency":"GBP"}}}', holder).v.a).toStrictEqual(new Money(2, 'GBP'));
    }
  });

  test('leaves all that the old instance holds as it was', () => {
    const Note = defineClass(class Note {}, { a: { type: String }, b: { type: String } });
    const construct = (values, Type) => make(Type, values);
    const Doc = defineClass(
      class Doc {},
      { id: { type: Number, readOnly: true }, note: { type: Note } },
      { construct },
    );
    const old = make(Doc, { id: 1, note: make(Note, { a: 'a' }) });
    const { v } = unmarshalInto('{"v":{"id":2,"note":{"b":"b"}}}', make(box(Doc), { v: old }));
    expect(marshalToString([old, v])).toBe('[{"id":1,"note":{"a":"a"}},{"id":1,"note":{"a":"a","b":"b"}}]');
    const inlined = unmarshalInto('{"note":{"b":"b"}}', make(box(Doc, { inline: true }), { v: old })).v;
    expect([old.note.b, inlined.note.b]).toEqual([undefined, 'b']);
  });

  test('is taken back if construct throws', () => {
    const Order = defineClass(class Order {}, { note: { type: String }, price: { type: Money } });
    const order = make(Order, { note: 'old', price: new Money(1) });
    expect(thrown(() => unmarshalInto('{"note":"new","price":{"amount":-1}}', order)).path).toBe('$.price');
    expect(order).toStrictEqual(make(Order, { note: 'old', price: new Money(1) }));
  });

  test('cannot have such an instance as its target', () => {
    expect(() => unmarshalInto('{}', new Money(1))).toThrow('Merge into the object that holds it');
  });
});

describe('afterRead', () => {
  function tree() {
    const calls = [];
    const afterRead = (node, context) => {
      calls.push([node.id, context]);
      if (node.id < 0) throw new Error('negative');
      node.size = 1 + (node.child?.size ?? 0);
    };
    const check = ({ id }) => (id === 13 ? 'unlucky' : undefined);
    const Node = defineClass(class Node {}, { id: { type: t.int }, child: { type: () => Node } }, { afterRead, check });
    return { Node, calls };
  }

  test.each(Object.entries(READERS))('runs once for each instance, inner ones first: %s', async (_, read) => {
    const { Node, calls } = tree();
    expect((await read('{"id":1,"child":{"id":2}}', Node, { context: 'c' })).size).toBe(2);
    expect(calls).toEqual([
      [2, 'c'],
      [1, 'c'],
    ]);
  });

  test.each(['"x"', '13'])('does not run on an instance with the id %s, nor on what holds it', (id) => {
    const { Node, calls } = tree();
    expect(() => unmarshal(`{"id":1,"child":{"id":${id},"child":{"id":3}}}`, Node)).toThrow(UnmarshalTypeError);
    expect(calls).toEqual([[3, undefined]]);
  });

  test('throws an error with a path, and may not be asynchronous', () => {
    expect(thrown(() => fromPlain({ child: { id: -1 } }, tree().Node))).toMatchObject({
      name: 'MarshalerError',
      path: '$.child',
    });
    expect(() => unmarshal('{}', defineClass(class {}, {}, { afterRead: async () => {} }))).toThrow('cannot wait');
  });

  test('runs after a merge, and is taken back with it', () => {
    const { Node } = tree();
    const root = unmarshal('{"id":1,"child":{"id":2}}', Node);
    expect(thrown(() => unmarshalInto('{"id":-1,"child":{"child":{"id":3}}}', root)).path).toBe('$');
    expect([root.id, root.size, root.child.size]).toEqual([1, 2, 1]);
    expect(unmarshalInto('{"child":{"child":{"id":3}}}', root).size).toBe(3);
    expect(issues(() => unmarshalInto('{"id":13}', root))).toHaveLength(1);
  });

  test('runs for inlined classes, then for the base, then for the subclass, and after construct', () => {
    const calls = [];
    const noting = (name) => ({ afterRead: (instance) => calls.push([name, instance.constructor.name]) });
    const Coins = defineClass(class Coins extends Money {}, {}, noting('inlined'));
    const Base = defineClass(class Base {}, { coins: { type: Coins, inline: true } }, noting('base'));
    unmarshal('{"amount":1}', defineClass(class Sub extends Base {}, {}, noting('sub')));
    expect(calls).toEqual([
      ['inlined', 'Coins'],
      ['base', 'Sub'],
      ['sub', 'Sub'],
    ]);
  });

  test('runs for a class with a hook', () => {
    class Word {
      unmarshalText(text) {
        this.text = text;
      }
    }
    defineClass(Word, {}, { afterRead: (word) => Object.assign(word, { length: word.text.length }) });
    expect(unmarshal('"abc"', Word).length).toBe(3);
  });
});
