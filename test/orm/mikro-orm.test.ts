import { Collection } from '@mikro-orm/postgresql';
import { defineClass, Json, JsonClass, marshalToString, t, toPlain } from 'classwire';
import { expect, test } from 'vitest';
import { decorators, startMikroOrm } from './mikro-orm-support.js';
import { BIG_ID, CREATED, counting, onBothEngines } from './support.js';

const { Entity, ManyToOne, OneToMany, PrimaryKey, Property } = decorators;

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

@Entity()
class Vault {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text' }) @Json() label: string;
}

@Entity()
class Shelf {
  @PrimaryKey({ type: 'integer' }) @Json({ asString: true }) id: number;
}

@Entity()
class Seat {
  @PrimaryKey({ type: 'integer' }) @Json('row_no') row: number;
  @PrimaryKey({ type: 'integer' }) @Json({ asString: true }) place: number;
}

@Entity({ discriminatorColumn: 'kind', abstract: true })
class Pet {
  @PrimaryKey({ type: 'integer' }) @Json({ asString: true }) id: number;
}

@Entity()
class Cat extends Pet {}

@Entity()
class Dog extends Pet {}

@Entity()
@JsonClass({ fields: 'all' })
class Room {
  @PrimaryKey({ type: 'integer' }) id: number;
  @Property({ type: 'text' }) @Json('-') code: string;
  @ManyToOne(() => Vault) @Json({ type: () => Vault }) vault: object;
  @ManyToOne(() => Shelf, { ref: true }) @Json({ type: () => Shelf }) shelf: object;
  @ManyToOne(() => Seat) @Json({ type: () => Seat }) seat: object;
  @ManyToOne(() => Pet) @Json({ type: t.union('kind', { cat: Cat, dog: Dog }) }) pet: object;
}

const { orm, queries } = await startMikroOrm([Author, Post, Audit, Vault, Shelf, Seat, Pet, Cat, Dog, Room]);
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
setUp.create(Room, {
  id: 1,
  code: 'secret',
  vault: setUp.create(Vault, { id: 7, label: 'a' }),
  shelf: setUp.create(Shelf, { id: 8 }),
  seat: setUp.create(Seat, { row: 1, place: 2 }),
  pet: setUp.create(Cat, { id: 9 }),
});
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

  test("an unloaded reference follows the rules of its key's fields, also in a union", async () => {
    const room = await first(Room);
    const expected = { id: 1, shelf: '8', seat: { row_no: 1, place: '2' }, pet: '9' };
    expect([JSON.parse(marshalToString(room)), toPlain(room)]).toEqual([expected, expected]);
    const inRecord = { vault: room.vault, shelf: room.shelf, all: [room.shelf.unwrap()] };
    expect([marshalToString(inRecord), toPlain(inRecord)]).toEqual([
      '{"all":["8"],"shelf":"8"}',
      { shelf: '8', all: ['8'] },
    ]);
  });

  test('a type that is named decides on the key of an unloaded reference', async () => {
    const post = await first(Post);
    const as = (fields) =>
      marshalToString(post, { type: defineClass(class {}, { author: { type: defineClass(class {}, fields) } }) });
    const masked = t.codec({ wire: String, encode: (id) => `a${String(id).slice(-2)}`, decode: String });
    const cases = [{ rate: {} }, { id: { writeOnly: true } }, { id: { groups: ['staff'] } }, { id: { type: masked } }];
    expect(cases.map(as)).toEqual(['{}', '{}', '{}', '{"author":"a93"}']);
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
