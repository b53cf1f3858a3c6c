import { defineClass, Json, marshalToString, t } from 'classwire';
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

  test('a document with no type, a subdocument and a query are refused', () => {
    const person = People.hydrate(stored());
    expect(() => marshalToString({ person })).toThrow('$.person: Nothing says which columns');
    expect(() => marshalToString(person.addresses)).toThrow('$[0]: Nothing says which columns');
    expect(() => marshalToString(People.findOne(), { type: Person })).toThrow('Await it first');
  });
});
