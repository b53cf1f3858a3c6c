import { defineClass, fromPlain, Json, jsonSchema, marshalToString, t, toPlain, unmarshal } from 'classwire';
import { useMongoose } from 'classwire/orm';
import mongoose, { Schema, Types } from 'mongoose';
import { expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, onBothEngines } from './support.js';

class Address {
  @Json() city: string;
}

class Person {
  @Json('id') _id: string;
  @Json() rate: string;
  @Json() views: bigint;
  @Json({ type: Uint8Array }) photo: Buffer;
  @Json() created: Date;
  @Json({ type: [Address] }) addresses: Address[];
  @Json({ type: t.map(String, Address) }) offices: Map<string, Address>;
  @Json({ type: () => Person }) boss: Person;
}

useMongoose();
const queries = [];
mongoose.set('debug', (...call) => queries.push(call));
const address = new Schema({ city: String, doorCode: String });
const People = mongoose.model(
  'Person',
  new Schema(
    {
      rate: Schema.Types.Decimal128,
      views: BigInt,
      photo: Buffer,
      created: Date,
      password: String,
      addresses: [address],
      offices: { type: Map, of: address },
      boss: { type: Schema.Types.ObjectId, ref: 'Person' },
    },
    { autoCreate: false, autoIndex: false },
  ),
);

const masked = { type: String, get: (text) => text && `***${text.slice(-2)}` };
const Shops = mongoose.model(
  'Shop',
  new Schema(
    {
      billing: { card: masked, inner: { iban: masked }, owner: { type: Schema.Types.ObjectId, ref: 'Person' } },
      pins: { type: Map, of: masked },
      codes: [masked],
      name: String,
    },
    { autoCreate: false, autoIndex: false, virtuals: { 'billing.label': { get: () => 'virtual' } } },
  ),
);
const typeWith = (fields) => ({ type: defineClass(class {}, fields) });

const [ID, BOSS] = ['65a000000000000000000001', '65a000000000000000000002'];
const stored = () => ({
  _id: new Types.ObjectId(ID),
  rate: Types.Decimal128.fromString('12.50'),
  views: mongoose.mongo.Long.fromString(BIG_ID),
  photo: new mongoose.mongo.Binary(Buffer.from('hi')),
  created: new Date(CREATED),
  password: 'secret',
  addresses: [{ city: 'Oslo', doorCode: 'secret' }],
  offices: { north: { city: 'Bodø', doorCode: 'secret' } },
  boss: new Types.ObjectId(BOSS),
});
const COLUMNS = `"id":"${ID}","rate":"12.50","views":${BIG_ID},"photo":"aGk=","created":"${CREATED}","addresses":[{"city":"Oslo"}],"offices":{"north":{"city":"Bodø"}}`;
const write = (value, options?) => counting(queries, () => marshalToString(value, { type: Person, ...options }));

onBothEngines('Mongoose', () => {
  test('a document and a lean row give the same, with an unpopulated ref as its id', async () => {
    for (const value of [People.hydrate(stored()), stored()])
      expect(await write(value)).toEqual([`{${COLUMNS},"boss":"${BOSS}"}`, 0]);
  });

  test('a populated ref is written as its type, and a cycle is an error or is cut', async () => {
    const person = People.hydrate(stored());
    person.boss = People.hydrate({ _id: BOSS, password: 'secret' });
    const expected = [`{${COLUMNS},"boss":{"id":"${BOSS}","addresses":[]}}`, 0];
    expect(await write(person)).toEqual(expected);
    person.boss.boss = person;
    expect(() => marshalToString(person, { type: Person })).toThrow('$.boss.boss: This value contains itself');
    expect(await write(person, { cycles: 'omit' })).toEqual(expected);
  });

  test('nested paths are written as a record or as a class', () => {
    const Places =
      mongoose.models.Place ??
      mongoose.model(
        'Place',
        new Schema({ home: { city: String, doorCode: String } }, { autoCreate: false, autoIndex: false }),
      );
    const place = Places.hydrate({ home: { city: 'Oslo', doorCode: '1' } });
    const as = (type) => marshalToString(place, { type: defineClass(class {}, { home: { type } }) });
    expect([as(t.record(String)), as(Address)]).toEqual([
      '{"home":{"city":"Oslo","doorCode":"1"}}',
      '{"home":{"city":"Oslo"}}',
    ]);
  });

  test('nested paths, Maps and lists show what their getters give', () => {
    const billing = { card: '1234', inner: { iban: 'NO56' } };
    const shop = Shops.hydrate({ billing, pins: { a: '0078' }, codes: ['0090'] });
    const shown = { billing: { card: '***34', inner: { iban: '***56' } }, pins: { a: '***78' }, codes: ['***90'] };
    const types = [
      { billing: { type: t.any }, pins: { type: t.any }, codes: { type: t.any } },
      { billing: { type: t.record(t.any) }, pins: { type: t.record(String) }, codes: { type: [String] } },
      {
        billing: typeWith({ card: {}, inner: typeWith({ iban: {} }) }),
        pins: { type: t.map(String, String) },
        codes: {},
      },
    ].map(typeWith);
    for (const options of types)
      expect([JSON.parse(marshalToString(shop, options)), toPlain(shop, options)]).toEqual([shown, shown]);
    expect(marshalToString(shop, typeWith({ billing: typeWith({ label: {} }) }))).toBe(
      '{"billing":{"label":"virtual"}}',
    );
  });

  test('a document that is populated in a nested path keeps its own rules', () => {
    const shop = Shops.hydrate({});
    shop.billing.owner = People.hydrate({ _id: BOSS, password: 'secret' });
    for (const type of [t.any, t.record(t.any)])
      expect(() => marshalToString(shop, typeWith({ billing: { type } }))).toThrow('$.billing.owner: Nothing says');
    expect(marshalToString(shop, typeWith({ billing: typeWith({ owner: { type: Person } }) }))).toBe(
      `{"billing":{"owner":{"id":"${BOSS}","addresses":[]}}}`,
    );
  });

  test('an unpopulated ref shows its id only where its type does', () => {
    const as = (fields) => marshalToString(People.hydrate(stored()), typeWith({ boss: typeWith(fields) }));
    expect([as({ id: {} }), as({ rate: {} }), as({ _id: { writeOnly: true } })]).toEqual([
      `{"boss":"${BOSS}"}`,
      '{}',
      '{}',
    ]);
  });

  test('a getter of the type and a computed value are written, for a document and a lean row', () => {
    class Shop {
      @Json() letters: number;

      @Json() get shout(): string {
        return this.name.toUpperCase();
      }
    }
    const row = { name: 'Ada', letters: 3 };
    expect(marshalToString([Shops.hydrate(row), row], { type: [Shop] })).toBe(
      '[{"letters":3,"shout":"ADA"},{"letters":3,"shout":"ADA"}]',
    );
  });

  test("fields: 'all' on a model means its paths, and never the bookkeeping", () => {
    const Open =
      mongoose.models.Open ??
      mongoose.model(
        'Open',
        new Schema({ name: String, password: String }, { _id: false, autoCreate: false, autoIndex: false }),
      );
    defineClass(Open, { password: '-' }, { fields: 'all' });
    expect(marshalToString(Open.hydrate({ name: 'Ada', password: 'secret' }))).toBe('{"name":"Ada"}');
  });

  test("BSON's values are read from what is written, and a wrong one is an issue", () => {
    const type = t.tuple(Types.ObjectId, Types.Decimal128, Types.UUID, mongoose.mongo.Long);
    const uuid = '123e4567-e89b-42d3-a456-426614174000';
    const json = `["${ID}","0.000000010","${uuid}",${BIG_ID}]`;
    const values = [
      new Types.ObjectId(ID),
      Types.Decimal128.fromString('1.0E-8'),
      new Types.UUID(uuid),
      mongoose.mongo.Long.fromString(BIG_ID),
    ];
    expect([unmarshal(json, type), fromPlain(values, type), marshalToString(values, { type })]).toEqual([
      values,
      values,
      json,
    ]);
    for (const wrong of ['"twelve bytes"', '1', '{"$ne":null}'])
      expect(() => unmarshal(`[${wrong}]`, [Types.ObjectId])).toThrow(/^\$\[0\]: Expected/);
    expect(() => unmarshal(`"1.${'1'.repeat(40)}"`, Types.Decimal128)).toThrow('$: Expected');
    expect(jsonSchema(Types.ObjectId, { direction: 'input' }).type).toBe('string');
  });

  test('a document with no type, a subdocument and a query are refused', () => {
    const person = People.hydrate(stored());
    expect(() => marshalToString({ person })).toThrow('$.person: Nothing says which columns');
    expect(() => marshalToString(person.addresses)).toThrow('$[0]: Nothing says which columns');
    expect(() => marshalToString(People.findOne(), { type: Person })).toThrow('Await it first');
  });
});
