import { Collection, Entity, ManyToOne, MikroORM, OneToMany, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Json, marshalToString } from 'classwire';
import { useMikroOrm } from 'classwire/orm';
import { afterAll, expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, onBothEngines, startPostgres } from './support.js';

@Entity()
class Author {
  @PrimaryKey({ type: 'bigint' }) @Json() id: bigint;
  @Property({ type: 'decimal', precision: 6, scale: 2 }) @Json() rate: string;
  @Property({ type: 'blob' }) @Json({ type: Uint8Array }) photo: Buffer;
  @Property({ type: 'datetime' }) @Json() created: Date;
  @Property({ type: 'text' }) password: string;
  @OneToMany(() => Post, 'author') @Json({ type: () => [Post] }) posts = new Collection(this);
}

@Entity()
class Post {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @Property({ type: 'text' }) draft: string;
  @ManyToOne(() => Author) @Json({ type: () => Author }) author: object;
  @ManyToOne(() => Author, { ref: true }) @Json({ type: () => Author, groups: ['edited'] }) editor: object;
}

@Entity()
class Audit {
  @PrimaryKey({ type: 'integer' }) id: number;
  @ManyToOne(() => Author) author: object;
}

useMikroOrm();
const postgres = await startPostgres();
const queries = [];
const orm = await MikroORM.init({
  clientUrl: postgres.url,
  pool: { min: 1, max: 1 },
  entities: [Author, Post, Audit],
  debug: ['query'],
  logger: (line) => queries.push(line),
});
afterAll(() => orm.close().then(postgres.stop));
await orm.schema.createSchema();
const setUp = orm.em.fork();
const author = setUp.create(Author, {
  id: BigInt(BIG_ID),
  rate: '12.50',
  photo: Buffer.from('hi'),
  created: new Date(CREATED),
  password: 'secret',
});
setUp.create(Post, { id: 1, draft: 'secret', author, editor: author });
setUp.create(Audit, { id: 1, author });
await setUp.flush();

const COLUMNS = `"id":${BIG_ID},"rate":"12.50","photo":"aGk=","created":"${CREATED}"`;
const first = async (type, populate = []) => (await orm.em.fork().findAll(type, { populate }))[0];
const write = (value, options?) => counting(queries, () => marshalToString(value, options));

onBothEngines('MikroORM', () => {
  test("an unloaded collection is left out, and the entity's toJSON is not used", async () => {
    const before = queries.length;
    const loaded = await first(Author);
    expect(queries.length).toBe(before + 1);
    expect(await write(loaded)).toEqual([`{${COLUMNS}}`, 0]);
  });

  test('an unloaded reference is its key, wrapped or not', async () => {
    expect(await write(await first(Post), { groups: ['edited'] })).toEqual([
      `{"id":1,"author":${BIG_ID},"editor":${BIG_ID}}`,
      0,
    ]);
  });

  test('a loaded reference is written as its type', async () => {
    const post = await first(Post, ['editor']);
    expect(await write({ editor: post.editor })).toEqual([`{"editor":{${COLUMNS}}}`, 0]);
    expect(await write(post)).toEqual([`{"id":1,"author":{${COLUMNS}}}`, 0]);
  });

  test('a loaded collection points back, which is an error or is cut', async () => {
    const loaded = await first(Author, ['posts']);
    expect(() => marshalToString(loaded)).toThrow('$.posts[0].author: This value contains itself');
    expect(await write(loaded, { cycles: 'omit' })).toEqual([`{${COLUMNS},"posts":[{"id":1}]}`, 0]);
  });

  test('an undeclared entity is refused, since its toJSON would show the columns of declared ones', async () => {
    const audit = await first(Audit, ['author']);
    expect(audit.toJSON().author.password).toBe('secret');
    expect(() => marshalToString([audit])).toThrow('$[0]: Nothing says which columns of an instance of Audit');
  });
});
