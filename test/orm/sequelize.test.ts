import { defineClass, Json, JsonClass, marshalToString, t, toPlain, unmarshal } from 'classwire';
import { expect, test } from 'vitest';
import { DataTypes, literal, Model, startSequelize } from './sequelize-support.js';
import { BIG_ID, CREATED, counting, IS_OTHER_MAJOR, onBothEngines } from './support.js';

const { sequelize, queries } = await startSequelize();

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

@JsonClass({ fields: 'all' })
class Account extends Model {
  @Json('-') declare password: string;
}
Account.init({ name: TEXT, password: TEXT }, { sequelize });

class Person extends Model {
  @Json() declare initial: string;
  @Json() declare email: string;
  @Json() letters?: number;

  @Json() get shout(): string {
    return this.name.toUpperCase();
  }
}
function initial() {
  return this.getDataValue('name')[0];
}
Person.init(
  { name: TEXT, email: { type: TEXT, get: () => undefined }, initial: { type: DataTypes.VIRTUAL, get: initial } },
  { sequelize },
);

await sequelize.sync();
await Account.create({ name: 'Ada', password: 'secret' });
await Person.create({ name: 'Ada', email: 'secret' });
await Author.create({ id: BIG_ID, rate: '12.50', photo: Buffer.from('hi'), created: CREATED, password: 'secret' });
await Post.create({ draft: 'secret', authorId: BIG_ID });
const COLUMNS = `"id":${BIG_ID},"rate":"12.50","photo":"aGk=","created":"${CREATED}"`;
const write = (value, options?) => counting(queries, () => marshalToString(value, options));

onBothEngines('Sequelize', () => {
  test("columns are read through their accessors, and the model's toJSON is not used", async () => {
    expect(await write(await Author.findOne())).toEqual([`{${COLUMNS}}`, 0]);
    const row = await Author.findOne({ raw: true });
    // Sequelize 7 leaves a time in a raw row as text, and text is written as it is.
    const columns = IS_OTHER_MAJOR ? COLUMNS.replace(CREATED, row.created) : COLUMNS;
    expect(await write(row, { type: Author })).toEqual([`{${columns}}`, 0]);
  });

  test('an included association is written as its type, and a cycle is an error or is cut', async () => {
    const author = await Author.findOne({ include: 'posts' });
    const expected = [`{${COLUMNS},"posts":[{"id":1}]}`, 0];
    expect(await write(author)).toEqual(expected);
    author.posts[0].author = author;
    expect(() => marshalToString(author)).toThrow('$.posts[0].author: This value contains itself');
    expect(await write(author, { cycles: 'omit' })).toEqual(expected);
  });

  test('a computed attribute and a getter are written, for a model and for a raw row', async () => {
    const attributes = ['name', [literal('length(name)'), 'letters']];
    const expected = { initial: 'A', letters: 3, shout: 'ADA' };
    for (const raw of [false, true]) {
      const person = await Person.findOne({ attributes, raw });
      expect([JSON.parse(marshalToString(person, { type: Person })), toPlain(person, { type: Person })]).toEqual([
        expected,
        expected,
      ]);
    }
  });

  test('what a getter or the program has taken away is not found in dataValues', async () => {
    expect(marshalToString(await Person.findOne())).toBe('{"initial":"A","shout":"ADA"}');
    const author = await Author.findOne({ include: 'posts' });
    author.posts = undefined;
    expect(marshalToString(author)).toBe(`{${COLUMNS}}`);
  });

  test("fields: 'all' means the attributes, and never the bookkeeping", async () => {
    expect(marshalToString(await Account.findOne())).toBe('{"id":1,"name":"Ada"}');
    const read = unmarshal('{"isNewRecord":false,"dataValues":{"password":"x"}}', Account);
    expect([read.isNewRecord, read.password]).toEqual([true, undefined]);
  });

  test('a model is read with partial, and has only the keys that were sent', () => {
    const patch = unmarshal('{"rate":"1.50"}', Author, { partial: true });
    expect([marshalToString(patch), patch.changed(), { ...patch }]).toEqual(['{"rate":"1.50"}', ['rate'], {}]);
  });

  test('an undeclared model is refused, since its toJSON would show the columns of declared ones', async () => {
    class Audit extends Model {}
    Audit.init({ note: TEXT }, { sequelize });
    expect(() => marshalToString([Audit.build({ note: 'x' })])).toThrow('$[0]: Nothing says which columns');
  });
});
