import { defineClass, Json, marshalToString, toPlain } from 'classwire';
import { expect, test } from 'vitest';
import { make } from '../../support/helpers.js';

class Price {
  static TAX = 1.5;
  currency = 'EUR';
  net: number;

  @Json() get gross(): number {
    return this.withTax(this.net);
  }

  @Json() get label(): string {
    this.shown = `${this.gross} ${this.currency}`;
    return this.shown;
  }

  withTax(amount) {
    return amount * this.constructor.TAX;
  }
}

const both = (value, type) => [JSON.parse(marshalToString(value, { type })), toPlain(value, { type })];

test('a getter gives for a row what it gives for an instance, and leaves the row alone', () => {
  const rows = [{ net: 10, currency: 'EUR' }, Object.freeze({ net: 20, currency: 'NOK' }), make(Price, { net: 2 })];
  const expected = [
    { gross: 15, label: '15 EUR' },
    { gross: 30, label: '30 NOK' },
    { gross: 3, label: '3 EUR' },
  ];
  expect(both(rows, [Price])).toEqual([expected, expected]);
  expect(rows[0]).toEqual({ net: 10, currency: 'EUR' });
});

test("a row's own value comes before the getter", () => {
  expect(marshalToString({ gross: 1, label: undefined }, { type: Price })).toBe('{"gross":1}');
});

test('the getters of a row run in a field and in an inlined field', () => {
  class Line {
    @Json() unit: Price;
    @Json({ inline: true }) total: Price;
  }
  const line = make(Line, { unit: { net: 2, currency: 'EUR' }, total: { net: 4, currency: 'EUR' } });
  const expected = { unit: { gross: 3, label: '3 EUR' }, gross: 6, label: '6 EUR' };
  expect(both(line, Line)).toEqual([expected, expected]);
});

test('a getter that needs a value which the row lacks is left out, as that value is', () => {
  const expected = [{ gross: 3 }, {}];
  expect(both([{ net: 2 }, { currency: 'NOK' }], [Price])).toEqual([expected, expected]);
});

test('a getter sees the values of a row in their declared types, and the getters of the rows inside it', () => {
  class Order {
    @Json() fee: number;
    @Json() count: bigint;
    @Json({ type: [Price] }) lines: Price[];

    @Json() get summary(): string {
      return `${this.fee + this.lines[0].gross} for ${this.count + 1n}`;
    }
  }
  expect(toPlain({ fee: '12', count: '12', lines: [{ net: 2 }] }, { type: Order }).summary).toBe('15 for 13');
});

test("a type's getter does not read what the object's own class guards", () => {
  for (const guard of ['-', { writeOnly: true }, { groups: ['admin'] }, { since: 2 }]) {
    const Secret = defineClass(class {}, { net: guard });
    expect(both(make(Secret, { net: 2, currency: 'EUR' }), Price)).toEqual([{}, {}]);
  }
  expect(marshalToString(make(defineClass(class {}, { net: {} }), { net: 2 }), { type: Price })).toBe('{"gross":3}');
});

test('a result that a getter caches on its object does not reach the next row', () => {
  class Lazy {
    @Json() get twice(): number {
      return Object.defineProperty(this, 'twice', { value: this.n * 2, configurable: true }).twice;
    }
  }
  expect(marshalToString([{ n: 1 }, { n: 2 }], { type: [Lazy] })).toBe('[{"twice":2},{"twice":4}]');
});

test('a getter that cannot run on a row is an error with the path', () => {
  class Account {
    #secret = 1;

    @Json() get code(): number {
      return this.#secret;
    }
  }
  expect(() => marshalToString([{}], { type: [Account] })).toThrow(
    /^\$\[0\]\.code: The row has no value for the getter Account.code/,
  );
});

test('a getter with a setter counts only if it reads values of the row', () => {
  class Person {
    #nick = 'default';

    @Json() get name(): string {
      return `${this.first} ${this.last}`;
    }
    set name(_) {}

    @Json() get nick(): string {
      return this.#nick;
    }
    set nick(_) {}

    @Json({ type: [String] }) get tags(): string[] {
      return this.storedTags ?? [];
    }
    set tags(_) {}
  }
  const expected = [{ name: 'Ada King' }, { nick: 'a' }];
  expect(both([{ first: 'Ada', last: 'King' }, { nick: 'a' }], [Person])).toEqual([expected, expected]);
});
