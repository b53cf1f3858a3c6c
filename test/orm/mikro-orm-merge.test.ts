import { Collection, JsonType } from '@mikro-orm/postgresql';
import { defineClass, Json, JsonClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { beforeEach, expect, test } from 'vitest';
import { decorators, startMikroOrm } from './mikro-orm-support.js';
import { onBothEngines } from './support.js';

const { Embeddable, Embedded, Entity, ManyToMany, ManyToOne, OneToMany, OneToOne, PrimaryKey, Property } = decorators;

class Renamed extends JsonType {}

class SetColumn extends JsonType {
  convertToDatabaseValue(value, ...others) {
    return super.convertToDatabaseValue(value instanceof Set ? [...value] : value, ...others);
  }
}

@Entity()
class Profile {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @Property({ type: 'text' }) @Json() bio: string = 'new';
  @Property({ type: 'text' }) secret: string = 'default';
}

@Embeddable()
class Desk {
  @Property({ type: 'text' }) @Json() room: string;
  @ManyToOne(() => Profile) @Json() visitor: Profile;
}

@Entity()
class Tag {
  @PrimaryKey({ type: 'text' }) @Json() name: string;
  @Property({ type: 'text', nullable: true }) @Json() colour: string;
  @ManyToMany(() => Member, 'tags') @Json({ type: () => [Member], writeOnly: true }) members = new Collection(this);
}

@Entity()
class Note {
  @PrimaryKey({ type: 'integer' }) @Json({ readOnly: true }) id: number;
  @Property({ type: 'text' }) @Json({ required: true }) text: string = '';
  @ManyToOne(() => Member) member: object;
}

@Entity()
@JsonClass({ check: (member) => (member.name === 'bad' ? 'No.' : undefined) })
class Member {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @Property({ type: 'text', nullable: true }) @Json() name: string;
  @Property({ type: 'date', nullable: true }) @Json() born: string;
  @Property({ type: 'json', nullable: true }) @Json({ type: t.record(t.any) }) settings: object;
  @Property({ type: Renamed, nullable: true }) @Json({ type: t.set(String) }) skills: Set<string>;
  @Property({ type: SetColumn, nullable: true }) @Json({ type: t.set(String) }) roles: Set<string>;
  @Property({ type: 'text', nullable: true, lazy: true, ref: true }) @Json({ type: String }) story: object;
  @ManyToOne(() => Profile, { nullable: true }) @Json({ type: Profile, nullable: true }) profile: Profile;
  @ManyToOne(() => Profile, { nullable: true, ref: true }) @Json({ type: Profile }) backup: object;
  @OneToOne(() => Card, 'holder', { owner: true, nullable: true, orphanRemoval: true })
  @Json({ type: () => Card, nullable: true })
  card: object;
  @Embedded(() => Desk, { nullable: true }) @Json() desk: Desk;
  @ManyToMany(() => Tag) @Json({ type: [Tag] }) tags = new Collection(this);
  @OneToMany(() => Note, 'member', { orphanRemoval: true }) @Json({ type: [Note] }) notes = new Collection(this);
}

@Entity()
class Card {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @OneToOne(() => Member, 'card') holder: object;
}

const { orm, postgres } = await startMikroOrm([Profile, Tag, Note, Member, Card, Desk]);
const { rows } = postgres;

beforeEach(() =>
  postgres.db.exec(`
    TRUNCATE profile, tag, note, member, card RESTART IDENTITY CASCADE;
    INSERT INTO profile (bio, secret) VALUES ('one', 's1'), ('two', 's2');
    INSERT INTO card (id) VALUES (1), (2);
    INSERT INTO tag VALUES ('a', 'red'), ('b', 'blue');
    INSERT INTO member (name, settings, story, profile_id, backup_id, card_id) VALUES ('Ada', '{"a":{"b":1}}', 'old', 1, 1, 1);
    INSERT INTO member_tags VALUES (1, 'a');
    INSERT INTO note (text, member_id) VALUES ('first', 1), ('second', 1);`),
);

async function patch(body, populate = []) {
  const em = orm.em.fork();
  const member = await em.findOneOrFail(Member, 1, { populate });
  try {
    return unmarshalInto(body, member);
  } finally {
    await em.flush();
  }
}

const PROFILES = [
  [1, 'one', 's1'],
  [2, 'two', 's2'],
];
const profiles = () => rows('SELECT id, bio, secret FROM profile ORDER BY id');
const links = async () => (await rows('SELECT profile_id, backup_id FROM member WHERE id = 1'))[0];
const tags = async () => (await rows('SELECT tag_name FROM member_tags ORDER BY 1')).flat();
const notes = () => rows('SELECT id, text FROM note ORDER BY id');

onBothEngines('a merge into an entity of MikroORM', () => {
  test.each([
    ['{"profile":{"id":2}}', ['profile'], [2, 1]],
    ['{"profile":2}', [], [2, 1]],
    ['{"backup":{"id":2}}', ['backup'], [1, 2]],
    ['{"backup":2,"profile":null}', [], [null, 2]],
    ['{"backup":1,"profile":{"id":1}}', [], [1, 1]],
  ])('%s moves only that reference', async (body, populate, expected) => {
    const member = await patch(body, populate);
    expect([await links(), await profiles(), member.backup.unwrap().id]).toEqual([expected, PROFILES, expected[1]]);
  });

  test.each([
    ['{"profile":{"bio":"x"}}', ['profile'], 0],
    ['{"backup":{"id":1,"bio":"x"}}', ['backup'], 0],
    ['{"backup":{"bio":"x"}}', [], 0],
  ])('%s changes the row that it names, and only in that column', async (body, populate, index) => {
    await patch(body, populate);
    expect(await profiles()).toEqual(PROFILES.with(index, PROFILES[index].with(1, 'x')));
  });

  test('values for an entity that is not loaded are refused, as is a Set for a JSON column', async () => {
    await expect(patch('{"profile":{"id":2,"bio":"x"}}', ['profile'])).rejects.toThrow(/^\$.profile: .*only its key/);
    expect([await links(), await profiles()]).toEqual([[1, 1], PROFILES]);
    const type = defineClass(class {}, { settings: { type: t.set(String) } });
    expect(() => unmarshalInto('{"settings":["a"]}', new Member(), { type })).toThrow('would store a Set');
  });

  test('a subclass of JsonType takes a Set only if it converts the value itself', async () => {
    await expect(patch('{"skills":["a"]}')).rejects.toThrow('would store a Set');
    await patch('{"roles":["a"]}');
    expect(await rows('SELECT skills, roles FROM member')).toEqual([[null, ['a']]]);
  });

  test('a new embedded object takes a key for its relation', async () => {
    await patch('{"desk":{"room":"a","visitor":{"id":2}}}');
    expect([await rows('SELECT desk_room, desk_visitor_id FROM member'), await profiles()]).toEqual([
      [['a', 2]],
      PROFILES,
    ]);
  });

  test("the entity's own key cannot change", async () => {
    await expect(patch('{"name":"Bo","id":2}')).rejects.toThrow('$.id: Another key means another entity');
    await patch('{"id":1}');
    expect(await rows('SELECT id, name FROM member')).toEqual([[1, 'Ada']]);
  });

  test('a collection is saved, with keys and with new entities', async () => {
    await patch('{"tags":["b",{"name":"a"},{"name":"c","colour":"green"}]}', ['tags']);
    expect([await tags(), await rows('SELECT * FROM tag ORDER BY 1')]).toEqual([
      ['a', 'b', 'c'],
      [
        ['a', 'red'],
        ['b', 'blue'],
        ['c', 'green'],
      ],
    ]);
    await patch('{"tags":[]}', ['tags']);
    expect(await tags()).toEqual([]);
  });

  test('the inverse side of a collection is saved', async () => {
    const em = orm.em.fork();
    const [a, b] = await em.findAll(Tag, { populate: ['members'], orderBy: { name: 'asc' } });
    unmarshalInto('{"members":[]}', a);
    unmarshalInto('{"members":[1]}', b);
    await em.flush();
    expect(await tags()).toEqual(['b']);
  });

  test('the items of a collection are found by their keys, which may be read-only', async () => {
    await patch('{"notes":[{"id":2,"text":"changed"},{"text":"third"}]}', ['notes']);
    expect(await notes()).toEqual([
      [2, 'changed'],
      [3, 'third'],
    ]);
    await expect(patch('{"notes":[{"id":1}]}', ['notes'])).rejects.toThrow(/^\$.notes\[0\]: .*read-only/);
    await expect(patch('{"notes":[{}]}', ['notes'])).rejects.toThrow('$.notes[0].text: This key is required');
  });

  test.each(['5', '{}', '"ab"'])('%s is no list for a collection, even under t.any', async (value) => {
    const em = orm.em.fork();
    const member = await em.findOneOrFail(Member, 1, { populate: ['tags'] });
    const type = defineClass(class extends Member {}, { tags: { type: t.any } });
    expect(() => unmarshalInto(`{"tags":${value}}`, member, { type })).toThrow('$.tags: This relation holds a list');
    await em.flush();
    expect(await tags()).toEqual(['a']);
  });

  test('a collection that is not loaded is refused', async () => {
    await expect(patch('{"tags":[]}')).rejects.toThrow(/^\$.tags: .*populate it first/);
    expect(await tags()).toEqual(['a']);
  });

  test.each([[[]], [['story']]])(
    'a scalar Ref, a JSON column and a day are saved, with %j loaded',
    async (populate) => {
      const day = '"born":"1990-05-06"';
      const member = await patch(`{"story":"new","settings":{"a":{"c":2}},${day}}`, populate);
      expect(await rows('SELECT story, settings, born::text FROM member')).toEqual([
        ['new', { a: { b: 1, c: 2 } }, '1990-05-06'],
      ]);
      expect(member.story.unwrap()).toBe('new');
      expect(marshalToString(await orm.em.fork().findOneOrFail(Member, 1))).toContain(day);
    },
  );

  test('a merge that fails its check leaves nothing to flush', async () => {
    const body = '{"name":"bad","story":"x","profile":2,"backup":2,"card":2,"tags":["b"],"notes":[{"text":"x"}]}';
    await expect(patch(body, ['tags', 'notes', 'card'])).rejects.toThrow('No.');
    expect([await links(), await tags(), (await notes()).flat()]).toEqual([[1, 1], ['a'], [1, 'first', 2, 'second']]);
    expect(await rows('SELECT name, story, card_id FROM member')).toEqual([['Ada', 'old', 1]]);
    expect(await rows('SELECT id FROM card ORDER BY 1')).toEqual([[1], [2]]);
  });

  test('nor does it take an entity from its owner', async () => {
    await postgres.db.exec(`INSERT INTO member (card_id) VALUES (2); UPDATE note SET member_id = 2 WHERE id = 2`);
    const em = orm.em.fork();
    const [member] = await em.findAll(Member, { populate: ['notes', 'card'], orderBy: { id: 'asc' } });
    const type = defineClass(class extends Member {}, { notes: { type: [Number] } });
    expect(() => unmarshalInto('{"name":"bad","card":2,"notes":[2]}', member, { type })).toThrow('No.');
    await em.flush();
    expect((await rows('SELECT card_id FROM member ORDER BY id')).flat()).toEqual([1, 2]);
    expect((await rows('SELECT member_id FROM note ORDER BY id')).flat()).toEqual([1, 2]);
  });

  test('a new entity takes keys in a merge, and unmarshal names that way', async () => {
    const body = '{"id":5,"profile":2,"backup":{"id":2},"tags":["a"]}';
    expect(() => unmarshal(body, Member)).toThrow(/^\$.profile: .*unmarshalInto/);
    await orm.em.fork().persist(unmarshalInto(body, new Member())).flush();
    expect(await rows('SELECT profile_id, backup_id FROM member WHERE id = 5')).toEqual([[2, 2]]);
    expect([await tags(), await profiles()]).toEqual([['a', 'a'], PROFILES]);
  });

  test('what unmarshal makes is saved with its collections and references', async () => {
    const member = unmarshal('{"id":5,"backup":{"bio":"three"},"tags":[{"name":"c"}]}', Member);
    await orm.em.fork().persist(member).flush();
    expect([await tags(), await rows('SELECT backup_id FROM member WHERE id = 5')]).toEqual([['a', 'c'], [[3]]]);
  });
});
