// A merge is refused where Mongoose would drop its value.
import { defineClass, stringify, t, unmarshalInto } from 'classwire';
import { useMongoose } from 'classwire/orm';
import mongoose, { Schema, Types } from 'mongoose';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { onBothEngines, refusedAt, startMongo } from './support.js';

useMongoose();
const mongo = await startMongo();
await mongoose.connect(mongo.url);
afterAll(() => mongoose.disconnect().then(mongo.stop));

const fixed = (type, others) => ({ type, immutable: true, ...others });
const place = new Schema({ city: String, zip: fixed(String) }, { _id: false });
const schema = new Schema(
  {
    name: String,
    hash: String,
    locked: Boolean,
    title: { type: String, immutable: (document) => document.locked },
    code: fixed(String, { alias: 'handle' }),
    nick: { type: String, alias: 'called' },
    terms: fixed(Schema.Types.Mixed),
    notes: Schema.Types.Mixed,
    owner: fixed(Schema.Types.ObjectId, { ref: 'Account' }),
    billing: { city: String, iban: fixed(String) },
    home: place,
    second: place,
    origin: fixed(place),
    offices: [place],
    byYear: { type: Map, of: place },
  },
  { versionKey: false },
);
schema.virtual('shout').get(function () {
  return this.name?.toUpperCase();
});
schema.virtual('phrase').set(function (phrase) {
  this.hash = `#${phrase}`;
});
schema.pre('save', function () {
  if (this.password) this.hash = `#${this.password}`;
});
const Accounts = mongoose.model('Account', schema);
const Loose = mongoose.model('Loose', new Schema({ billing: { city: String } }, { strict: false, versionKey: false }));

const strings = (...names) => Object.fromEntries(names.map((name) => [name, { type: String, nullable: true }]));
const Place = defineClass(class {}, strings('city', 'zip', 'floor'));
const Account = defineClass(class {}, {
  ...strings('name', 'title', 'code', 'handle', 'called', 'shout', 'phrase', 'extra'),
  password: { type: String, writeOnly: true },
  locked: { type: Boolean },
  terms: { type: t.any },
  notes: { type: t.any },
  owner: { type: Types.ObjectId },
  billing: { type: t.record(String) },
  home: { type: Place },
  second: { type: Place },
  origin: { type: Place },
  offices: { type: [Place] },
  byYear: { type: t.map(String, Place) },
});
const OPTIONS = { type: Account };

const [ID, OTHER] = [1, 2].map((n) => new Types.ObjectId(`65a00000000000000000000${n}`));
const OSLO = { city: 'Oslo', zip: '1' };
const STORED = {
  _id: ID,
  name: 'Ada',
  locked: true,
  title: 't',
  code: 'c',
  terms: { a: 1 },
  owner: ID,
  billing: { city: 'Oslo', iban: 'i' },
  home: OSLO,
  origin: OSLO,
  offices: [OSLO],
};

beforeEach(async () => {
  await Promise.all([Accounts, Loose].map((model) => model.collection.deleteMany()));
  await Accounts.collection.insertOne(STORED);
});

const stored = ({ collection, _id }) => collection.findOne({ _id });

onBothEngines('a merge into Mongoose', () => {
  test('refuses each value that would not be saved, and changes nothing', async () => {
    const cases = [
      [{ code: 'd' }, '$.code'],
      [{ code: null }, '$.code'],
      [{ handle: 'd' }, '$.handle'],
      [{ title: 'u' }, '$.title'],
      [{ terms: { b: 1 } }, '$.terms'],
      [{ owner: OTHER }, '$.owner'],
      [{ extra: 'e' }, '$.extra'],
      [{ shout: 'BO' }, '$.shout'],
      [{ billing: { iban: 'j' } }, '$.billing.iban'],
      [{ billing: { other: 'o' } }, '$.billing.other'],
      [{ home: { zip: '2' } }, '$.home.zip'],
      [{ home: { floor: '2' } }, '$.home.floor'],
      [{ second: { floor: '2' } }, '$.second'],
      [{ origin: { city: 'Bodø' } }, '$.origin'],
      [{ offices: [{ floor: '2' }] }, '$.offices'],
    ];
    const account = await Accounts.findById(ID);
    for (const [body, path] of cases) expect(refusedAt({ name: 'Bo', ...body }, account, OPTIONS)).toEqual([path]);
    expect([account.modifiedPaths(), account.toObject()]).toEqual([[], STORED]);
  });

  test('takes what was written, and saves the rest', async () => {
    const account = await Accounts.findById(ID);
    const changes = { notes: { any: 1 }, second: { city: 'Bodø' }, offices: [{ zip: '2' }] };
    const body = { ...JSON.parse(stringify(account, OPTIONS)), ...changes, called: 'A', phrase: 'p' };
    expect(refusedAt(body, account, OPTIONS)).toEqual([]);
    expect(await stored(await account.save())).toEqual({ ...STORED, ...changes, nick: 'A', hash: '#p' });
  });

  test('refuses the immutable path of a new subdocument just where Mongoose drops it', async () => {
    const direct = (await Accounts.findById(ID)).set('second', OSLO);
    const paths = refusedAt({ second: OSLO }, await Accounts.findById(ID), OPTIONS);
    expect(paths).toEqual(direct.second.zip === undefined ? ['$.second'] : []);
  });

  test('leaves a writeOnly property to a hook', async () => {
    const account = unmarshalInto('{"password":"p"}', await Accounts.findById(ID), OPTIONS);
    expect(await stored(await account.save())).toEqual({ ...STORED, hash: '#p' });
  });

  test('gives a new document its immutable paths', async () => {
    const { _id, ...values } = STORED;
    const account = new Accounts();
    expect(refusedAt({ extra: 'e' }, account, OPTIONS)).toEqual(['$.extra']);
    expect(refusedAt(values, account, OPTIONS)).toEqual([]);
    expect(await stored(await account.save())).toEqual({ ...values, _id: account._id });
  });

  test('asks an immutable function again when it sets the path', async () => {
    await Accounts.collection.updateOne({}, { $set: { locked: false } });
    const account = await Accounts.findById(ID);
    expect(() => unmarshalInto('{"locked":true,"title":"u"}', account, OPTIONS)).toThrow('$.title');
    expect([account.locked, refusedAt({ title: 'u' }, account, OPTIONS), account.title]).toEqual([false, [], 'u']);
  });

  test('saves any path under strict: false, but no writeOnly one', async () => {
    const loose = await Loose.create({});
    expect(refusedAt({ billing: { 'a.b': 'x' } }, loose, OPTIONS)).toHaveLength(1);
    expect(refusedAt({ extra: 'e', billing: { other: 'o' }, password: 'p' }, loose, OPTIONS)).toEqual([]);
    expect(await stored(await loose.save())).toEqual({ _id: loose._id, extra: 'e', billing: { other: 'o' } });
  });
});

onBothEngines('a stored document of Mongoose', () => {
  test('takes no key that the schema lacks in a Map of subdocuments, be that new or not', async () => {
    const account = await Accounts.findById(ID);
    const merge = (entry) =>
      unmarshalInto(`{"byYear":{"y${Object.keys(entry)}":${JSON.stringify(entry)}}}`, account, OPTIONS);
    expect(() => merge({ floor: '1' })).toThrow('a save would drop');
    merge({ city: 'Rome' });
    expect(() => merge({ floor: '1' })).toThrow('a save would drop');
  });

  test('loses no immutable path to a merge patch', async () => {
    const account = await Accounts.findById(ID);
    for (const body of ['{"billing":null}', '{"billing":{"iban":null}}', '{"terms":null}'])
      expect(() => unmarshalInto(body, account, { ...OPTIONS, mergePatch: true })).toThrow(/^\$.(billing|terms)/);
    expect(account.isModified()).toBe(false);
  });
});

onBothEngines('a field of Mongoose with a clean', () => {
  test('is refused where a save would drop a key of the value that replaces it', () => {
    const Firms = new mongoose.Mongoose().model('Firm', new Schema({ offices: [new Schema({ city: String })] }));
    class Firm {}
    defineClass(Firm, { offices: { type: t.any, clean: (one) => [one].flat() } });
    const firm = Firms.hydrate({ offices: [{ city: 'Oslo' }] });
    expect(refusedAt({ offices: { floor: '2' } }, firm, { type: Firm })).toEqual(['$.offices']);
    expect(refusedAt({ offices: { city: 'Rome' } }, firm, { type: Firm })).toEqual([]);
    expect(firm.offices.map(({ city }) => city)).toEqual(['Rome']);
  });
});
