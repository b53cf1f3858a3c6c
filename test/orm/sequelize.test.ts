import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { useSequelize } from 'classwire/orm';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { afterAll, expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, onBothEngines, startPostgres } from './support.js';

const postgres = await startPostgres();
const queries = [];
const sequelize = new Sequelize(postgres.url, {
  pool: { max: 1 },
  logging: (sql) => queries.push(sql),
  define: { timestamps: false },
});
afterAll(() => sequelize.close().then(postgres.stop));

class Author extends Model {}
class Post extends Model {}
const { BIGINT, DECIMAL, BLOB, DATE, TEXT } = DataTypes;
Author.init(
  { id: { type: BIGINT, primaryKey: true }, rate: DECIMAL, photo: BLOB, created: DATE, password: TEXT },
  { sequelize },
);
Post.init({ draft: TEXT }, { sequelize });
Author.hasMany(Post, { as: 'posts', foreignKey: 'authorId' });
defineClass(Author, {
  id: { type: t.int64 },
  rate: { type: String },
  photo: { type: Uint8Array },
  created: { type: Date },
  posts: { type: [Post] },
});
defineClass(Post, { id: { type: t.int }, author: { type: Author } });

await sequelize.sync();
await Author.create({ id: BIG_ID, rate: '12.50', photo: Buffer.from('hi'), created: CREATED, password: 'secret' });
await Post.create({ draft: 'secret', authorId: BIG_ID });
const COLUMNS = `"id":${BIG_ID},"rate":"12.50","photo":"aGk=","created":"${CREATED}"`;
const write = (value, options?) => counting(queries, () => marshalToString(value, options));

onBothEngines('Sequelize', () => {
  test("columns are read through their accessors, and the model's toJSON is not used", async () => {
    expect(await write(await Author.findOne())).toEqual([`{${COLUMNS}}`, 0]);
    expect(await write(await Author.findOne({ raw: true }), { type: Author })).toEqual([`{${COLUMNS}}`, 0]);
  });

  test('an included association is written as its type, and a cycle is an error or is cut', async () => {
    const author = await Author.findOne({ include: 'posts' });
    const expected = [`{${COLUMNS},"posts":[{"id":1}]}`, 0];
    expect(await write(author)).toEqual(expected);
    author.posts[0].author = author;
    expect(() => marshalToString(author)).toThrow('$.posts[0].author: This value contains itself');
    expect(await write(author, { cycles: 'omit' })).toEqual(expected);
  });

  test('a model is read with partial, and has only the keys that were sent', () => {
    const patch = unmarshal('{"rate":"1.50"}', Author, { partial: true });
    expect([marshalToString(patch), patch.changed(), { ...patch }]).toEqual(['{"rate":"1.50"}', ['rate'], {}]);
  });

  test('an undeclared model is refused, since its toJSON would show the columns of declared ones', async () => {
    useSequelize();
    class Audit extends Model {}
    Audit.init({ note: TEXT }, { sequelize });
    expect(() => marshalToString([Audit.build({ note: 'x' })])).toThrow('$[0]: Nothing says which columns');
  });
});
