import { defineClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { beforeEach, expect, test } from 'vitest';
import { DataTypes, Model, startSequelize } from './sequelize-support.js';
import { IS_OTHER_MAJOR, onBothEngines } from './support.js';

const { sequelize, postgres } = await startSequelize();
const { rows } = postgres;
const { DATEONLY, JSONB, TEXT } = DataTypes;

class Profile extends Model {}
class Note extends Model {}
class Member extends Model {}
Profile.init({ bio: TEXT, secret: TEXT }, { sequelize, tableName: 'profile' });
Note.init({ text: TEXT }, { sequelize, tableName: 'note' });
Member.init(
  { name: TEXT, born: DATEONLY, settings: JSONB, look: JSONB, extra: JSONB },
  { sequelize, tableName: 'member' },
);
Member.belongsTo(Profile, { as: 'profile', foreignKey: 'profileId' });
Member.hasMany(Note, { as: 'notes', foreignKey: 'memberId' });

const Font = defineClass(class {}, { size: { type: t.int } });
const Look = defineClass(class {}, { theme: { type: String }, font: { type: Font } });
defineClass(Profile, { id: { type: t.int }, bio: { type: String } });
defineClass(Note, { id: { type: t.int }, text: { type: String } });
defineClass(
  Member,
  {
    id: { type: t.int },
    name: { type: String, nullable: true },
    born: { type: IS_OTHER_MAJOR ? t.dateOnly : t.localDate },
    settings: { type: t.any },
    look: { type: Look },
    extra: { type: t.record(t.any), inline: true },
    profileId: { type: t.int },
    profile: { type: Profile, nullable: true },
    notes: { type: [Note] },
  },
  { check: (member) => (member.name === 'bad' ? 'No.' : undefined) },
);
class Seat extends Model {}
Seat.init({ profileId: { type: DataTypes.INTEGER, primaryKey: true } }, { sequelize, tableName: 'seat' });
Seat.belongsTo(Profile, { as: 'profile', foreignKey: 'profileId' });
defineClass(Seat, { profile: { type: Profile } });
await sequelize.sync();

beforeEach(() =>
  postgres.db.exec(`
    TRUNCATE profile, note, member RESTART IDENTITY CASCADE;
    INSERT INTO profile (bio, secret) VALUES ('one', 's1'), ('two', 's2');
    INSERT INTO member (name, settings, extra, "profileId") VALUES ('Ada', '{"a":{"b":1}}', '{"x":1}', 1);
    INSERT INTO note (text, "memberId") VALUES ('first', 1);`),
);

async function patch(body, include = []) {
  const member = await Member.findByPk(1, { include });
  try {
    return unmarshalInto(body, member);
  } finally {
    await member.save();
    await member.profile?.save();
  }
}

const PROFILES = [1, 'one', 's1', 2, 'two', 's2'];
const profiles = async () => (await rows('SELECT id, bio, secret FROM profile ORDER BY id')).flat();
const columns = async (names) => (await rows(`SELECT ${names} FROM member ORDER BY id`)).flat();

onBothEngines('a merge into a model of Sequelize', () => {
  const MOVES = [
    ['{"profile":{"id":2}}', 2],
    ['{"profile":2}', 2],
    ['{"profileId":2}', 2],
    ['{"profile":null}', null],
  ];
  test.each(MOVES.flatMap(([body, key]) => [['profile'], []].map((include) => [body, include, key])))(
    '%s moves the foreign key, with %j included',
    async (body, include, key) => {
      const member = await patch(body, include);
      expect([await columns('"profileId"'), await profiles(), member.profile]).toEqual([[key], PROFILES, undefined]);
    },
  );

  test('an included model takes the values for its own key, and no others', async () => {
    await expect(patch('{"profile":{"id":2,"bio":"x"}}', ['profile'])).rejects.toThrow(/^\$.profile: .*only its key/);
    await expect(patch('{"profile":{"bio":"x"}}')).rejects.toThrow('not loaded');
    await patch('{"profile":{"id":1,"bio":"x"}}', ['profile']);
    expect([await columns('"profileId"'), await profiles()]).toEqual([[1], PROFILES.with(1, 'x')]);
  });

  test('an association that a save does not store is refused, unless it stays as it is', async () => {
    for (const include of [['notes'], []])
      await expect(patch('{"notes":[]}', include)).rejects.toThrow(/^\$.notes: .*setNotes/);
    const whole = marshalToString(await Member.findByPk(1, { include: ['notes', 'profile'] }));
    expect(marshalToString(await patch(whole, ['notes', 'profile']))).toBe(whole);
  });

  test("the model's own key cannot change, until it is stored", async () => {
    await expect(patch('{"id":2}')).rejects.toThrow('$.id: Another key means another entity');
    const body = '{"id":5,"profile":2}';
    expect(() => unmarshal(body, Member)).toThrow(/^\$.profile: .*unmarshalInto/);
    await unmarshalInto(body, Member.build()).save();
    expect(await columns('id, "profileId"')).toEqual([1, 1, 5, 2]);
  });

  test('JSONB is saved, at any depth and each time', async () => {
    const member = await patch('{"settings":{"a":{"c":2}},"look":{"theme":"dark","font":{"size":1}},"y":2}');
    unmarshalInto('{"look":{"font":{"size":2}},"settings":{"a":{"b":1}}}', member);
    expect([member.changed(), member.previous('look').font.size]).toEqual([['look'], 1]);
    await member.save();
    expect(await columns('settings, look, extra')).toEqual([
      { a: { b: 1, c: 2 } },
      { theme: 'dark', font: { size: 2 } },
      { x: 1, y: 2 },
    ]);
  });

  test('what the row would not hold is refused: a Set in JSONB, or another key by way of an association', async () => {
    const [member, seat] = [await Member.findByPk(1), await Seat.create({ profileId: 1 })];
    const type = defineClass(class {}, { settings: { type: t.record(t.set(String)) } });
    expect(() => unmarshalInto('{"settings":{"s":["a"]}}', member, { type })).toThrow(/^\$.settings: .*store a Set/);
    expect(() => unmarshalInto('{"profile":2}', seat)).toThrow("part of the entity's own key");
    expect([member.changed(), seat.changed()]).toEqual([false, false]);
  });

  test('a key of a JSON value may be named toString', async () => {
    await patch('{"settings":{"toString":1}}');
    expect(JSON.stringify(await columns('settings'))).toBe('[{"a":{"b":1},"toString":1}]');
  });

  test('a day and null are saved', async () => {
    await patch('{"born":"1990-05-06","name":null}');
    expect(await columns('born::text, name')).toEqual(['1990-05-06', null]);
    expect(marshalToString(await Member.findByPk(1))).toContain('"born":"1990-05-06"');
  });

  test('a class field that hides an attribute does not swallow its value', async () => {
    const member = Object.defineProperty(await Member.findByPk(1), 'name', {
      value: undefined,
      writable: true,
      configurable: true,
    });
    await unmarshalInto('{"name":"Bo"}', member).save();
    expect([await columns('name'), JSON.parse(marshalToString(member)).name]).toEqual([['Bo'], 'Bo']);
  });

  test('a merge that fails its check leaves nothing to save', async () => {
    const member = await Member.findByPk(1, { include: ['profile'] });
    const before = marshalToString(member);
    expect(() => unmarshalInto('{"name":"bad","profile":2,"settings":{"a":{"b":2}}}', member)).toThrow('No.');
    expect([member.changed(), marshalToString(member)]).toEqual([false, before]);
  });
});
