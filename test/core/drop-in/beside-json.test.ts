// class-transformer's decorators beside @Json, or beside a toJSON.
import * as real from 'class-transformer';
import { DefinitionError, fromPlain, Json, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'classwire/class-transformer';
import { describe, expect, test } from 'vitest';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

class Inner {
  @Json() @Transform(({ value }) => value * 2) size: number;
}

class Search {
  @Json() @Transform(({ obj, key }) => obj[key] === 'true') active: boolean;
  @Json({ type: [String] }) @Transform(({ value }) => value.split(',')) tags: string[];
  @Json({ type: t.record(Number) }) @Transform(({ value }) => JSON.parse(value)) filter: object = { old: 1 };
  @Json() @Transform(({ obj }) => obj.other.deep[0]) picked: number;
  @Json() @Type(() => Date) @Transform(({ value }) => value.getTime()) at: number;
  @Json() @Type(() => Inner) @Transform(({ value }) => value.slice(1)) rest: Inner[];
  @Json() @Transform(({ value }) => real.plainToInstance(Inner, value)) made: Inner;
  @Json() @Transform(({ value }) => value ?? 'ran') absent: string;
  @Json({ writeOnly: true }) @Transform(({ value }) => value) pin: string;
  @Json() @Transform(({ value }) => value) count: number;
}

const BODY = `{"active":"true","tags":"a,b","filter":"{\\"a\\":1}","picked":0,"other":{"deep":[7]},
  "at":"1970-01-01T00:00:01.000Z","rest":[{"size":1},{"size":2}],"made":{"size":3}}`.replace(/\n */, '');

describe.each(Object.entries(CLASS_READERS))('a @Transform under %s', (_, read) => {
  const failure = (body) =>
    Promise.resolve()
      .then(() => read(body, Search))
      .catch((error) => error);

  test('gets what the real package gives it, and runs once', async () => {
    const { other: _other, ...expected } = real.plainToInstance(Search, JSON.parse(BODY));
    expect(expected).toMatchObject({ active: true, picked: 7, at: 1000, rest: [{ size: 4 }], made: { size: 6 } });
    expect({ ...(await read(BODY, Search)) }).toEqual(expected);
  });

  test('has its result checked, with a path and no secret', async () => {
    expect((await failure('{"filter":"{\\"a\\":true}"}')).message).toMatch(
      /\.filter\.a: Expected number, but received boolean/,
    );
    expect((await failure('{"rest":[{"size":"x"}]}')).message).toMatch(/\.rest\[0\]\.size: Expected number/);
    const { message } = await failure('{"pin":12345}');
    expect(message).toMatch(/\.pin: Expected string/);
    expect(message).not.toContain('12345');
  });
});

test('a transform is never given a rounded integer', () => {
  class Row {
    @Json() @Transform(({ value }) => value) id: bigint;
  }
  expect(unmarshal('{"id":9007199254740993}', Row).id).toBe(9007199254740993n);
  expect(() => unmarshal('{"count":9007199254740993}', Search)).toThrow('$.count');
});

test('with @Expose it runs for a missing key, but not in a merge', () => {
  class Paging {
    @Json() @Expose() @Transform(({ value }) => value ?? 10) size: number;
  }
  expect([unmarshal('{}', Paging).size, fromPlain({}, Paging).size]).toEqual([10, 10]);
  expect(unmarshalInto('{}', Object.assign(new Paging(), { size: 3 })).size).toBe(3);
});

test('a required key must convert to a value, and an async transform is an error of the program', () => {
  class Odd {
    @Json({ required: true }) @Transform(({ value }) => value || undefined) name: string;
    @Json() @Transform(async ({ value }) => value) late: string;
  }
  expect(() => unmarshal('{"name":""}', Odd)).toThrow('$.name: This key is required');
  expect(() => unmarshal('{"name":"a","late":"b"}', Odd)).toThrow(DefinitionError);
});

test.each(Object.entries(WRITERS))('%s hides what either toJSON or a decorator hides', async (_, write) => {
  class Account {
    @Type(() => Number) count = 1;
    @Exclude() token = 'secret';
    @Transform(() => '***') card = 'secret';
    hash = 'secret';
    toJSON() {
      const { hash: _hash, ...others } = this;
      return { ...others, extra: true };
    }
  }
  expect(JSON.parse(await write(new Account()))).toEqual({ count: 1, card: '***', extra: true });
});

test('a toJSON that calls instanceToPlain transforms once', () => {
  class Price {
    @Expose({ name: 'in_cents' }) @Transform(({ value }) => value * 100) amount = 1;
    @Exclude() cost = 1;
    toJSON() {
      return instanceToPlain(this);
    }
  }
  expect(marshalToString(new Price())).toBe('{"in_cents":100}');
});

test('an instance hides what it excludes under the @Type of an unrelated class', () => {
  class View {}
  class Entity {
    id = 1;
    @Exclude() hash = 'secret';
  }
  class Holder {
    @Type(() => View) item = new Entity();
  }
  expect(real.instanceToPlain(new Holder())).toEqual({ item: { id: 1, hash: 'secret' } });
  expect(instanceToPlain(new Holder())).toEqual({ item: { id: 1 } });
});

test("a field is in a view only if both libraries' decorators admit it", () => {
  class Report {
    @Json(Number, { groups: ['staff'] }) @Expose({ groups: ['finance'] }) cost = 1;
  }
  const written = [['staff'], ['finance'], ['staff', 'finance']].map((groups) =>
    marshalToString(new Report(), { groups }),
  );
  expect(written).toEqual(['{}', '{}', '{"cost":1}']);
  expect(unmarshal('{"cost":2}', Report, { groups: ['staff'] }).cost).toBe(1);
});

test("a merge does not put an object that class-transformer makes where the target's class has rules", () => {
  class Card {
    @Json(String, { minLength: 4 }) number: string;
  }
  class CardInput {
    @Expose() number: string;
  }
  class Wallet {
    @Json(Card) card: Card;
  }
  class WalletInput {
    @Json(CardInput) card: CardInput;
  }
  const wallet = new Wallet();
  expect(() => unmarshalInto('{"card":{"number":"1"}}', wallet, { type: WalletInput })).toThrow(/target declares Card/);
  expect(wallet.card).toBeUndefined();
});
