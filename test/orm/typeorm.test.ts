import { defineClass, fromPlain, Json, JsonClass, marshalToString, t, toPlain } from 'classwire';
import { useTypeOrm } from 'classwire/orm';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { afterAll, expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, onBothEngines, startPostgres } from './support.js';

@Entity()
class Author {
  @PrimaryColumn('bigint') @Json({ type: t.int64 }) id: string;
  @Column('numeric') @Json({ type: Number }) rate: string;
  @Column('bytea') @Json({ type: Uint8Array }) photo: Buffer;
  @Column('timestamptz') @Json() created: Date;
  @Column('date') @Json({ type: t.dateOnly }) born: Date;
  @Column('text') password: string;
  @OneToMany(
    () => Post,
    (post) => post.author,
    { lazy: true },
  )
  @Json({ type: () => [Post] })
  posts: Promise<Post[]>;
}

@Entity()
class Post {
  @PrimaryColumn('int') @Json() id: number;
  @Column('text') draft: string;
  @ManyToOne(
    () => Author,
    (author) => author.posts,
  )
  @Json({ type: () => Author })
  author: Author;
}

class Keys {
  @Column('text') token: string;
}

@Entity()
class Team {
  @PrimaryColumn('int') id: number;
  @Column('text') apiKey: string;
  @Column(() => Keys) keys: Keys;
}

@Entity()
class Desk {
  @PrimaryColumn('int') @Json({ asString: true }) id: number;
}

@Entity()
class Locker {
  @PrimaryColumn('int') @Json('-') id: number;
}

@Entity()
@JsonClass({ fields: 'all' })
class Player {
  @PrimaryColumn('int') id: number;
  @ManyToOne(() => Team, { lazy: true }) @Json('-') team: Promise<Team>;
  @ManyToOne(() => Desk) @Json({ type: Desk }) desk: Desk;
  @ManyToOne(() => Locker) @Json({ type: Locker }) locker: Locker;
}

useTypeOrm();
const postgres = await startPostgres();
const queries = [];
const quiet = () => {};
const logger = {
  logQuery: (sql) => queries.push(sql),
  logQueryError: quiet,
  logQuerySlow: quiet,
  logSchemaBuild: quiet,
  log: quiet,
};
const source = await new DataSource({
  type: 'postgres',
  url: postgres.url,
  poolSize: 1,
  entities: [Author, Post, Team, Desk, Locker, Player],
  synchronize: true,
  logger,
}).initialize();
afterAll(() => source.destroy().then(postgres.stop));

const values = {
  id: BIG_ID,
  rate: '12.50',
  photo: Buffer.from('hi'),
  created: new Date(CREATED),
  born: '1990-05-06',
  password: 'secret',
};
const saved = await source.manager.save(Author, { ...values });
await source.manager.save(Post, { id: 1, draft: 'secret', author: { id: BIG_ID } });
await postgres.db.exec(`
  INSERT INTO team VALUES (1, 'secret', 'secret');
  INSERT INTO desk VALUES (2);
  INSERT INTO locker VALUES (3);
  INSERT INTO player (id, "teamId", "deskId", "lockerId") VALUES (1, 1, 2, 3);`);
const COLUMNS = `"id":${BIG_ID},"rate":12.5,"photo":"aGk=","created":"${CREATED}","born":"1990-05-06"`;
const write = (value, options?) => counting(queries, () => marshalToString(value, options));

onBothEngines('TypeORM', () => {
  test('a lazy relation is left out until it is loaded, and writing loads nothing', async () => {
    const author = await source.manager.findOneByOrFail(Author, { id: BIG_ID });
    expect(await write(author)).toEqual([`{${COLUMNS}}`, 0]);
    expect((await counting(queries, () => void author.posts))[1]).toBe(1);
    await author.posts;
    expect(await write(author)).toEqual([`{${COLUMNS},"posts":[{"id":1}]}`, 0]);
  });

  test('the plain object that save gives is written as its type', async () => {
    expect(await write(saved, { type: Author })).toEqual([`{${COLUMNS}}`, 0]);
  });

  test('a relation that was loaded as its key is written as that', async () => {
    const posts = await source.manager.find(Post, { loadRelationIds: true });
    expect(await write(posts)).toEqual([`[{"id":1,"author":"${BIG_ID}"}]`, 0]);
  });

  test("such a key follows the rules of the key's own field", async () => {
    const players = await source.manager.find(Player, { loadRelationIds: { relations: ['desk', 'locker'] } });
    expect([marshalToString(players), toPlain(players)]).toEqual(['[{"id":1,"desk":"2"}]', [{ id: 1, desk: '2' }]]);
  });

  test('an entity that declares nothing is refused, whatever holds it', async () => {
    const team = await source.manager.findOneByOrFail(Team, { id: 1 });
    const holding = (options, value) =>
      Object.assign(new (defineClass(class {}, { team: options }))(), { team: value });
    const holders = [
      ...[{}, { type: Team }, { type: t.any }, { type: t.record(t.any) }, { type: t.map(String, t.any) }].map(
        (options) => holding(options, team),
      ),
      holding({ type: t.record(t.any), inline: true }, team),
      holding({ type: Team }, { ...team }),
      holding({}, team.keys),
      { toJSON: () => team },
      [team],
    ];
    for (const write of [marshalToString, toPlain])
      for (const holder of holders) expect(() => write(holder)).toThrow('Nothing says which columns');
    const Named = defineClass(class {}, { id: { type: t.int } });
    expect([marshalToString(team, { type: Named }), fromPlain(team, Named).id]).toEqual(['{"id":1}', 1]);
  });

  test("fields: 'all' does not show the state of a lazy relation", async () => {
    const player = await source.manager.findOneByOrFail(Player, { id: 1 });
    const loading = player.team;
    expect(marshalToString(player)).toBe('{"id":1}');
    await loading;
    expect(Object.keys(player)).toContain('__team__');
    expect([marshalToString(player), fromPlain(player, t.record(t.any))]).toEqual(['{"id":1}', { id: 1 }]);
  });

  test('a cycle is an error, or is cut', async () => {
    const [author] = await source.manager.find(Author, { relations: { posts: true } });
    (await author.posts)[0].author = author;
    expect(() => marshalToString(author)).toThrow('$.posts[0].author: This value contains itself');
    expect(await write(author, { cycles: 'omit' })).toEqual([`{${COLUMNS},"posts":[{"id":1}]}`, 0]);
  });

  test('a Promise of an entity is refused', () => {
    expect(() => marshalToString({ author: Promise.resolve(saved) })).toThrow(/^\$\.author: .*Await it first/);
  });
});
