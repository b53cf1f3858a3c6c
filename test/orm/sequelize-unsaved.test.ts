// A merge is refused where Sequelize would ignore its value.
import { defineClass, stringify } from 'classwire';
import { beforeEach, expect, test } from 'vitest';
import { DataTypes, Model, startSequelize } from './sequelize-support.js';
import { CREATED, onBothEngines, refusedAt } from './support.js';

const { sequelize, postgres } = await startSequelize();
const { TEXT, VIRTUAL } = DataTypes;

class Account extends Model {}
Account.init(
  {
    name: TEXT,
    hash: TEXT,
    password: VIRTUAL,
    shout: {
      type: VIRTUAL,
      get() {
        return this.name?.toUpperCase();
      },
    },
  },
  { sequelize, tableName: 'account', timestamps: true, version: true },
);
Account.addHook('beforeSave', (account) => {
  if (account.password) account.hash = `#${account.password}`;
});
defineClass(Account, {
  name: { type: String },
  password: { type: String, writeOnly: true },
  shout: { type: String },
  createdAt: { type: Date },
  version: { type: Number },
});
await sequelize.sync();

beforeEach(() => postgres.db.exec('TRUNCATE account'));

onBothEngines('a merge into Sequelize', () => {
  test('refuses another timestamp, version or computed value, and saves the rest', async () => {
    const account = await Account.create({ name: 'Ada' });
    const others = { shout: 'BO', createdAt: CREATED, version: 7 };
    expect(refusedAt({ name: 'Bo', ...others }, account)).toEqual(['$.shout', '$.createdAt', '$.version']);
    expect(account.changed()).toBe(false);
    expect(refusedAt({ ...JSON.parse(stringify(account)), name: 'Bo', password: 'p' }, account)).toEqual([]);
    await account.save();
    expect(await postgres.rows('SELECT name, hash FROM account')).toEqual([['Bo', '#p']]);
  });

  test('gives a new model its createdAt', async () => {
    const account = Account.build();
    expect(refusedAt({ createdAt: CREATED }, account)).toEqual([]);
    await account.save();
    expect(await postgres.rows('SELECT "createdAt" FROM account')).toEqual([[new Date(CREATED)]]);
  });
});
