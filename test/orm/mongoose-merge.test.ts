import { defineClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { useMongoose } from 'classwire/orm';
import mongoose, { Schema, Types } from 'mongoose';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { onBothEngines, startMongo } from './support.js';

useMongoose();
const mongo = await startMongo();
await mongoose.connect(mongo.url);
afterAll(() => mongoose.disconnect().then(mongo.stop));

const ref = { type: Schema.Types.ObjectId, ref: 'Profile' };
const address = new Schema({ city: String, doorCode: String, notes: Schema.Types.Mixed }, { _id: false });
const Profiles = mongoose.model('Profile', new Schema({ bio: String, secret: String }));
const Members = mongoose.model(
  'Member',
  new Schema(
    {
      name: String,
      born: Date,
      settings: Schema.Types.Mixed,
      billing: { city: String, card: { type: String, get: () => '***', set: (card) => `sealed ${card}` }, payer: ref },
      home: address,
      offices: [address],
      byYear: { type: Map, of: Schema.Types.Mixed },
      profile: ref,
      friends: [ref],
    },
    { virtuals: { twins: { options: { ref: 'Profile', localField: 'name', foreignField: 'bio' } } } },
  ),
);

const Profile = defineClass(class {}, { _id: { name: 'id', type: Types.ObjectId }, bio: { type: String } });
const Address = defineClass(class {}, { city: { type: String }, notes: { type: t.any } });
const Billing = defineClass(class {}, { city: { type: String }, card: { type: String }, payer: { type: Profile } });
const Member = defineClass(
  class {},
  {
    id: { type: String },
    name: { type: String, nullable: true },
    born: { type: t.dateOnly },
    settings: { type: t.record(t.any) },
    billing: { type: Billing },
    home: { type: Address },
    offices: { type: [Address] },
    byYear: { type: t.map(String, t.any) },
    profile: { type: Profile, nullable: true },
    friends: { type: [Profile] },
    twins: { type: [Profile] },
  },
  { check: (member) => (member.name === 'bad' ? 'No.' : undefined) },
);

const [ONE, TWO, ID] = [1, 2, 3].map((n) => new Types.ObjectId(`65a00000000000000000000${n}`));
const PROFILES = [
  { _id: ONE, bio: 'one', secret: 's1' },
  { _id: TWO, bio: 'two', secret: 's2' },
];
const STORED = {
  _id: ID,
  name: 'Ada',
  settings: { a: { b: 1 } },
  billing: { city: 'Oslo', card: 'sealed 1', payer: ONE },
  home: { city: 'Oslo', doorCode: '1', notes: { a: 1 } },
  offices: [],
  byYear: { 2020: { a: 1 } },
  profile: ONE,
  friends: [ONE],
};

beforeEach(async () => {
  await Promise.all([Profiles, Members].map((model) => model.collection.deleteMany()));
  await Profiles.collection.insertMany(PROFILES);
  await Members.collection.insertOne(STORED);
});

async function patch(body, populate = [], type = Member) {
  const member = await Members.findById(ID).populate(populate);
  try {
    return unmarshalInto(JSON.stringify(body), member, { type });
  } finally {
    await member.save();
    await member.profile?.save?.();
  }
}

const stored = () => Members.collection.findOne({ _id: ID }, { projection: { __v: 0 } });
const profiles = () => Profiles.collection.find().toArray();
const ALL = ['profile', 'friends', 'billing.payer'];

onBothEngines('a merge into a document of Mongoose', () => {
  const MOVES = [
    [{ profile: { id: TWO } }, { profile: TWO }],
    [{ profile: TWO }, { profile: TWO }],
    [{ profile: null }, { profile: null }],
    [{ friends: [{ id: TWO }, ONE] }, { friends: [TWO, ONE] }],
    [{ friends: [] }, { friends: [] }],
    [{ billing: { payer: { id: TWO } } }, { billing: { ...STORED.billing, payer: TWO } }],
  ];
  test.each(MOVES.flatMap(([body, changes]) => [ALL, []].map((populate) => [body, populate, changes])))(
    '%j moves only that reference, with %j populated',
    async (body, populate, changes) => {
      await patch(body, populate);
      expect([await stored(), await profiles()]).toEqual([{ ...STORED, ...changes }, PROFILES]);
    },
  );

  test('a populated document takes the values for its own key, and no others', async () => {
    await expect(patch({ profile: { id: TWO, bio: 'x' } }, ALL)).rejects.toThrow(/^\$.profile: .*only its key/);
    await expect(patch({ profile: { bio: 'x' } })).rejects.toThrow('not loaded');
    await expect(patch({ friends: [{ bio: 'x' }] })).rejects.toThrow('$.friends[0]: This object has no key');
    await expect(patch({ twins: [ONE] })).rejects.toThrow('$.twins: This is a virtual');
    await patch({ profile: { id: ONE, bio: 'x' } }, ALL);
    expect([await stored(), await profiles()]).toEqual([STORED, [{ ...PROFILES[0], bio: 'x' }, PROFILES[1]]]);
  });

  test("the document's own key cannot change, and a new one takes keys in a merge", async () => {
    await expect(patch({ id: TWO })).rejects.toThrow('$.id: Another key means another entity');
    await patch({ id: ID });
    expect(await stored()).toEqual(STORED);
    const body = `{"profile":"${TWO}"}`;
    expect(() => unmarshal(body, Member)).toThrow(/^\$.profile: .*unmarshalInto/);
    const { _id } = await unmarshalInto(body, new Members(), { type: Member }).save();
    expect((await Members.collection.findOne({ _id })).profile).toEqual(TWO);
  });

  test('a path named id is no key', async () => {
    const Items =
      mongoose.models.Item ?? mongoose.model('Item', new Schema({ id: Number, next: { ...ref, ref: 'Item' } }));
    const { _id } = await Items.create({ id: 1, next: await Items.create({ id: 2 }) });
    const type = defineClass(class {}, { id: {}, next: { type: defineClass(class {}, { id: {} }) } });
    const item = unmarshalInto('{"id":8,"next":{"id":9}}', await Items.findById(_id).populate('next'), { type });
    await Promise.all([item.save(), item.next.save()]);
    const ids = [_id, item.next._id].map(async (key) => (await Items.collection.findOne({ _id: key })).id);
    expect(await Promise.all(ids)).toEqual([8, 9]);
  });

  test('a Set is refused for a Mixed value', async () => {
    const type = defineClass(class {}, { settings: { type: t.set(String) } });
    await expect(patch({ settings: ['a'] }, [], type)).rejects.toThrow('would store a Set');
    expect(await stored()).toEqual(STORED);
  });

  test('the state of a Map is noted once, however many of its entries are set', async () => {
    const member = await Members.findById(ID);
    const snapshot = vi.spyOn(member, '$createModifiedPathsSnapshot');
    unmarshalInto('{"byYear":{"1":1,"2":2,"3":3}}', member, { type: Member });
    expect([snapshot.mock.calls.length, member.byYear.size]).toEqual([1, 4]);
  });

  test('a Mixed value is saved, also in a subdocument and in a Map', async () => {
    await patch({ settings: { a: { c: 2 } }, home: { notes: { b: 2 } }, byYear: { 2020: { b: 2 }, 2021: 1 } });
    expect(await stored()).toEqual({
      ...STORED,
      settings: { a: { b: 1, c: 2 } },
      home: { ...STORED.home, notes: { a: 1, b: 2 } },
      byYear: { 2020: { a: 1, b: 2 }, 2021: 1 },
    });
  });

  test.each([Billing, t.record(t.any), t.any])('a nested path keeps what was not sent, as type %#', async (type) => {
    await patch({ billing: { city: 'Bodø' } }, ALL, defineClass(class {}, { billing: { type } }));
    expect(await stored()).toEqual({ ...STORED, billing: { ...STORED.billing, city: 'Bodø' } });
  });

  test('a nested path refuses a key that it would drop', async () => {
    const type = defineClass(class {}, { billing: { type: t.record(t.any) } });
    for (const key of ['other', '$set', 'toObject'])
      await expect(patch({ billing: { city: 'Bodø', [key]: 1 } }, [], type)).rejects.toThrow('no such path');
    expect(await stored()).toEqual(STORED);
  });

  test('paths that held nothing are saved, as are a day and null', async () => {
    await Members.collection.replaceOne({ _id: ID }, { name: 'Ada', billing: null });
    const values = {
      name: null,
      settings: { a: 1 },
      home: { city: 'Bodø' },
      offices: [{ city: 'Oslo' }],
      byYear: { 2020: 1 },
    };
    const member = await patch({ ...values, billing: { card: '2' }, born: '1990-05-06' });
    const others = { _id: ID, billing: { card: 'sealed 2' }, born: new Date('1990-05-06T00:00:00Z'), friends: [] };
    expect(await stored()).toEqual({ ...values, ...others });
    expect(marshalToString(member, { type: Member })).toContain('"born":"1990-05-06"');
  });

  test('a merge that fails its check leaves nothing to save', async () => {
    const member = await Members.findById(ID).populate(ALL);
    const before = member.toObject();
    const changes = {
      settings: { a: 2 },
      billing: { card: '2' },
      home: { city: 'Bodø' },
      byYear: { 2020: 1, 2021: 1 },
    };
    const body = JSON.stringify({ name: 'bad', ...changes, profile: TWO, friends: [] });
    expect(() => unmarshalInto(body, member, { type: Member })).toThrow('No.');
    expect([member.modifiedPaths(), member.toObject(), member.populated('profile')]).toEqual([[], before, ONE]);
    await member.save();
    expect(await stored()).toEqual(STORED);
  });
});

onBothEngines('a merge patch of a document of Mongoose', () => {
  async function mergePatch(body) {
    const member = await Members.findById(ID);
    try {
      unmarshalInto(JSON.stringify(body), member, { type: Member, mergePatch: true });
    } finally {
      await member.save();
    }
  }
  const BODY = {
    settings: { a: null, c: 1 },
    billing: { city: null },
    home: { notes: null },
    byYear: { 2020: null },
    offices: null,
  };

  test('removes what it unsets or deletes', async () => {
    await mergePatch(BODY);
    const { offices, ...others } = STORED;
    const billing = { card: 'sealed 1', payer: ONE };
    const home = { city: 'Oslo', doorCode: '1' };
    expect(await stored()).toEqual({ ...others, settings: { c: 1 }, billing, home, byYear: {} });
  });

  test('removes nothing if it is refused, and never the key', async () => {
    await expect(mergePatch({ ...BODY, name: 'bad' })).rejects.toThrow('No.');
    await expect(mergePatch({ id: null })).rejects.toThrow('cannot be unset');
    expect(await stored()).toEqual(STORED);
  });
});

test('a type may give an ObjectId where the class of the target declares the entity', () => {
  const Own = defineClass(class {}, { profile: { type: Profile } });
  const type = defineClass(class {}, { profile: { type: Types.ObjectId } });
  expect(unmarshalInto(`{"profile":"${TWO}"}`, new Own(), { type }).profile).toEqual(TWO);
});
