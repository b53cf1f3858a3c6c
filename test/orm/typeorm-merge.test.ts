import { defineClass, Json, JsonClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { useTypeOrm } from 'classwire/orm';
import {
  Column,
  DataSource,
  Entity,
  EntitySchema,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { onBothEngines, startPostgres } from './support.js';

@Entity()
class Profile {
  @PrimaryGeneratedColumn() @Json() id: number;
  @Column('text') @Json() bio: string = 'new';
  @Column('text') secret: string = 'default';

  @Json() get shout(): string {
    return this.bio.toUpperCase();
  }
}

@Entity()
class Tag {
  @PrimaryColumn('text') @Json() name: string;
  @Column('text', { nullable: true }) @Json() colour: string = 'grey';
}

@Entity()
class Note {
  @PrimaryGeneratedColumn() @Json({ readOnly: true }) id: number;
  @Column('text') @Json() text: string = '';
  @Column('text') secret: string = 'default';
  @ManyToOne('Member', 'notes', { orphanedRowAction: 'delete' }) member: object;
}

@Entity()
@JsonClass({ check: (member) => (member.name === 'bad' ? 'No.' : undefined) })
class Member {
  @PrimaryGeneratedColumn() @Json() id: number;
  @Column('text', { nullable: true }) @Json({ nullable: true }) name: string;
  @Column('date', { nullable: true }) @Json({ type: t.localDate }) born: Date;
  @Column('jsonb', { nullable: true }) @Json({ type: t.record(t.any) }) settings: object;
  @ManyToOne(() => Profile, { cascade: true }) @Json({ nullable: true }) profile: Profile;
  @ManyToOne(() => Profile, { cascade: true, lazy: true })
  @JoinColumn({ name: 'spare' })
  @Json({ type: Profile, nullable: true })
  backup: Promise<Profile>;
  @Column('int', { name: 'spare', nullable: true }) @Json({ nullable: true }) backupId: number;
  @ManyToMany(() => Tag, { cascade: true }) @JoinTable() @Json({ type: [Tag], maxItems: 3 }) tags: Tag[];
  @OneToMany(() => Note, 'member', { cascade: true }) @Json({ type: [Note] }) notes: Note[];
}

class Badge {}
class Club {}
const clubs = new EntitySchema({
  name: 'Club',
  target: Club,
  columns: { id: { type: 'int', primary: true }, name: { type: 'text' } },
});
const badges = new EntitySchema({
  name: 'Badge',
  target: Badge,
  columns: { id: { type: 'int', primary: true }, clubId: { type: 'int' } },
  relations: { club: { type: 'many-to-one', target: 'Club', cascade: true } },
});

const postgres = await startPostgres();
const { rows } = postgres;
const entities = [Profile, Tag, Note, Member, badges, clubs];
const source = new DataSource({ type: 'postgres', url: postgres.url, poolSize: 1, entities, synchronize: true });
useTypeOrm();
const { manager } = await source.initialize();
afterAll(() => source.destroy().then(postgres.stop));

beforeEach(() =>
  postgres.db.exec(`
    TRUNCATE profile, tag, note, member, club RESTART IDENTITY CASCADE;
    INSERT INTO profile (bio, secret) VALUES ('one', 's1'), ('two', 's2');
    INSERT INTO tag VALUES ('a', 'red'), ('b', 'blue');
    INSERT INTO member (name, settings, "profileId", spare) VALUES ('Ada', '{"a":{"b":1}}', 1, 1), ('Bo', '{}', 1, 1);
    INSERT INTO member_tags_tag VALUES (1, 'a');
    INSERT INTO club VALUES (1, 'one'), (2, 'two');
    INSERT INTO badge VALUES (1, 1);
    INSERT INTO note (text, secret, "memberId") VALUES ('first', 'n1', 1), ('second', 'n2', 1);`),
);

async function patch(body, relations = {}, options = {}) {
  const member = await manager.findOneOrFail(Member, { where: { id: 1 }, relations });
  try {
    return unmarshalInto(body, member, options);
  } finally {
    await manager.save(member);
  }
}

const PROFILES = [
  [1, 'one', 's1'],
  [2, 'two', 's2'],
];
const BOTH = { profile: true, backup: true };
const profiles = () => rows('SELECT id, bio, secret FROM profile ORDER BY id');
const links = async () => (await rows('SELECT "profileId", spare FROM member WHERE id = 1'))[0];
const tags = async () => (await rows('SELECT "tagName" FROM member_tags_tag ORDER BY 1')).flat();
const names = async () => (await rows('SELECT name FROM member ORDER BY id')).flat();

onBothEngines('a merge into an entity of TypeORM', () => {
  const MOVES = [
    ['{"profile":{"id":2}}', [2, 1]],
    ['{"profile":2}', [2, 1]],
    ['{"profile":{"id":2,"shout":"TWO"}}', [2, 1]],
    ['{"backup":{"id":2},"profile":null}', [null, 2]],
    ['{"backupId":2}', [1, 2]],
    ['{"backupId":2,"backup":{"id":1}}', [1, 2]],
    ['{"backupId":null}', [1, null]],
    ['{"backup":null}', [1, null]],
  ];
  test.each(MOVES.flatMap(([body, expected]) => [BOTH, {}].map((relations) => [body, relations, expected])))(
    '%s moves only that reference, with %j loaded',
    async (body, relations, expected) => {
      const member = await patch(body, relations);
      expect([await links(), await profiles(), member.backupId]).toEqual([expected, PROFILES, expected[1]]);
    },
  );

  test('a reference is written as its key again', async () => {
    expect(JSON.parse(marshalToString(await patch('{"profile":{"id":2}}', BOTH))).profile).toBe(2);
  });

  test('a loaded entity takes the values for its own key, and a cascade gets no others', async () => {
    const refused = [
      ['{"profile":{"bio":"y","id":2}}', BOTH],
      ['{"profile":{"id":1,"bio":"y"}}', {}],
      ['{"backup":{"bio":"y"}}', {}],
    ];
    for (const [body, relations] of refused) await expect(patch(body, relations)).rejects.toThrow('Send only its key');
    await patch('{"profile":{"bio":"x"}}', { profile: true });
    expect([await links(), await profiles()]).toEqual([[1, 1], PROFILES.with(0, [1, 'x', 's1'])]);
  });

  test("the entity's own key cannot change, nor that of a plain row", async () => {
    await expect(patch('{"id":2}')).rejects.toThrow('$.id: Another key means another entity');
    expect(() => unmarshalInto('{"id":2}', { id: 1 }, { type: Member })).toThrow('Another key');
    expect(await names()).toEqual(['Ada', 'Bo']);
  });

  test('input chooses an entity only by a key that it may set', async () => {
    const typed = (id) => ({
      type: defineClass(class {}, { profile: { type: defineClass(class {}, { ...id, bio: {} }) } }),
    });
    for (const body of ['{"profile":2}', '{"profile":{"id":2}}', '{"profile":{"id":2,"bio":"x"}}'])
      await expect(patch(body, BOTH, typed({ id: { readOnly: true } }))).rejects.toThrow(/^\$.profile: .*read-only/);
    await expect(patch('{"profile":2}', BOTH, typed({}))).rejects.toThrow('no field for a key');
    await expect(patch('{"profile":"2"}', BOTH)).rejects.toThrow('$.profile: Expected number');
    await expect(patch('{"profile":{"id":2,"x":1}}', BOTH, { strict: true })).rejects.toThrow('$.profile.x');
    expect([await links(), await profiles()]).toEqual([[1, 1], PROFILES]);
  });

  test('a list is saved, and no default reaches the rows that it names', async () => {
    await patch('{"tags":["b",{"name":"a"},{"name":"c","colour":"green"}]}');
    expect([await tags(), (await rows('SELECT * FROM tag ORDER BY 1')).flat()]).toEqual([
      ['a', 'b', 'c'],
      ['a', 'red', 'b', 'blue', 'c', 'green'],
    ]);
    await expect(patch('{"tags":["a","b","c","d"]}')).rejects.toThrow('$.tags: Expected');
    await patch('{"tags":[]}', { tags: true });
    expect(await tags()).toEqual([]);
  });

  test('the items of a list are found by their keys', async () => {
    await patch('{"notes":[{"id":2,"text":"changed"},{"text":"third"}]}', { notes: true });
    expect(await rows('SELECT id, text, secret FROM note ORDER BY id')).toEqual([
      [2, 'changed', 'n2'],
      [3, 'third', 'default'],
    ]);
  });

  test('a day, a JSON column and null are saved', async () => {
    await patch('{"born":"1990-05-06","settings":{"a":{"c":2}},"name":null}');
    expect(await rows('SELECT born::text, settings, name FROM member WHERE id = 1')).toEqual([
      ['1990-05-06', { a: { b: 1, c: 2 } }, null],
    ]);
    expect(marshalToString(await manager.findOneBy(Member, { id: 1 }))).toContain('"born":"1990-05-06"');
  });

  test('a merge that fails its check leaves nothing to save', async () => {
    const body = '{"name":"bad","profile":2,"backup":2,"tags":[]}';
    for (const relations of [BOTH, {}]) await expect(patch(body, relations)).rejects.toThrow('No.');
    expect([await links(), await tags(), await names()]).toEqual([[1, 1], ['a'], ['Ada', 'Bo']]);
  });

  test('a new entity takes keys in a merge, and unmarshal names that way', async () => {
    const body = '{"profile":2,"backup":{"id":2}}';
    expect(() => unmarshal(body, Member)).toThrow(/^\$.profile: .*unmarshalInto/);
    await manager.save(unmarshalInto(body, new Member()));
    expect([await rows('SELECT "profileId", spare FROM member WHERE id = 3'), await profiles()]).toEqual([
      [[2, 2]],
      PROFILES,
    ]);
  });

  test('a getter is written for the plain object that save gives', async () => {
    const saved = await manager.save(Profile, { bio: 'hi', secret: 's' });
    expect(marshalToString(saved, { type: Profile })).toBe('{"id":3,"bio":"hi","shout":"HI"}');
  });
});

// From here on, all tables are known from the data source and not from their decorators.
onBothEngines('a data source that useTypeOrm is given', () => {
  test('tells the entities of an EntitySchema', async () => {
    expect(() => useTypeOrm(new DataSource({ type: 'postgres' }))).toThrow('Await its initialize()');
    useTypeOrm(source);
    const type = defineClass(class {}, {
      club: { type: defineClass(class {}, { id: { type: t.int } }) },
      clubId: { type: t.int },
    });
    for (const [body, key] of [
      ['{"club":{"id":2}}', 2],
      ['{"clubId":1}', 1],
    ]) {
      const badge = await manager.findOneOrFail(Badge, { where: { id: 1 }, relations: { club: true } });
      expect(() => marshalToString(badge)).toThrow('Nothing says which columns');
      await manager.save(unmarshalInto(body, badge, { type }));
      expect([
        await rows('SELECT "clubId" FROM badge'),
        (await rows('SELECT name FROM club ORDER BY id')).flat(),
      ]).toEqual([[[key]], ['one', 'two']]);
    }
  });
});

onBothEngines('a merge patch of an entity of TypeORM', () => {
  const mergePatch = (body) => patch(body, {}, { mergePatch: true });

  test('deletes entries of a JSON column, and stores null in a nullable one', async () => {
    await mergePatch('{"name":null,"settings":{"a":{"b":null},"c":{"d":null}},"born":null}');
    expect(await rows('SELECT name, settings FROM member WHERE id = 1')).toEqual([[null, { a: {}, c: {} }]]);
  });

  test('is refused where a save would not store an absent value', async () => {
    await expect(mergePatch('{"settings":null}')).rejects.toThrow(/^\$.settings: .*nullable/);
    await expect(mergePatch('{"id":null}')).rejects.toThrow('cannot be unset');
  });
});
