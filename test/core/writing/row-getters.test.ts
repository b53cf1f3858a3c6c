import { Json, marshalToString, toPlain } from 'classwire';
import { expect, test } from 'vitest';
import { make } from '../../support/helpers.js';

class Price {
  currency = 'EUR';
  net: number;
  cached?: string;

  @Json() get gross(): number {
    return this.withTax(this.net);
  }

  @Json() get label(): string {
    this.cached ??= `${this.gross} ${this.currency}`;
    return this.cached;
  }

  withTax(amount) {
    return amount * 1.5;
  }
}

const both = (value, type) => [JSON.parse(marshalToString(value, { type })), toPlain(value, { type })];

test('a getter gives for a row what it gives for an instance, and leaves the row alone', () => {
  const rows = [{ net: 10 }, Object.freeze({ net: 20, currency: 'NOK' }), make(Price, { net: 2 })];
  const expected = [
    { gross: 15, label: '15 EUR' },
    { gross: 30, label: '30 NOK' },
    { gross: 3, label: '3 EUR' },
  ];
  expect(both(rows, [Price])).toEqual([expected, expected]);
  expect(rows[0]).toEqual({ net: 10 });
});

test("a row's own value comes before the getter", () => {
  expect(marshalToString({ gross: 1, label: undefined }, { type: Price })).toBe('{"gross":1}');
});

test('the getters of a row run in a field and in an inlined field', () => {
  class Line {
    @Json() unit: Price;
    @Json({ inline: true }) total: Price;
  }
  const line = make(Line, { unit: { net: 2 }, total: { net: 4 } });
  const expected = { unit: { gross: 3, label: '3 EUR' }, gross: 6, label: '6 EUR' };
  expect(both(line, Line)).toEqual([expected, expected]);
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
