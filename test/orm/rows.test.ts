// Drivers and query builders that give plain rows. They need no call from classwire/orm.
import { Json, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { drizzle } from 'drizzle-orm/node-postgres';
import { bigint, date, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import pg from 'pg';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { BIG_ID, onBothEngines, startPostgres } from './support.js';

const postgres = await startPostgres();
await postgres.db.exec('CREATE TABLE member (id bigint, name text, born date, settings jsonb, password text)');
const pool = new pg.Pool({ connectionString: postgres.url, max: 1 });
afterAll(() => pool.end().then(postgres.stop));
const db = drizzle(pool);
const members = pgTable('member', {
  id: bigint({ mode: 'bigint' }),
  name: text(),
  born: date({ mode: 'date' }),
  settings: jsonb(),
  password: text(),
});

class Member {
  @Json({ readOnly: true }) id: bigint;
  @Json({ nullable: true }) name: string = 'nobody';
  @Json({ type: t.dateOnly }) born: Date;
  @Json({ type: t.record(t.any) }) settings: object;

  @Json() get initial(): string {
    return this.name?.[0];
  }
}

class PgMember extends Member {
  @Json({ type: t.localDate }) born: Date;
}

beforeEach(() =>
  postgres.db.exec(`TRUNCATE member; INSERT INTO member VALUES (${BIG_ID}, 'Ada', '1990-05-06', '{"a":1}', 'secret')`),
);

const WRITTEN = `[{"id":${BIG_ID},"name":"Ada","born":"1990-05-06","settings":{"a":1},"initial":"A"}]`;
const stored = async () => (await postgres.rows('SELECT name, born::text, settings, password FROM member'))[0];

onBothEngines('plain rows', () => {
  test('those of pg have a day at local midnight', async () => {
    expect(marshalToString((await pool.query('SELECT * FROM member')).rows, { type: [PgMember] })).toBe(WRITTEN);
    await pool.query('UPDATE member SET born = $1', [unmarshal('{"born":"2000-01-01"}', PgMember).born]);
    expect((await stored())[1]).toBe('2000-01-01');
  });

  test("Drizzle's have a day at midnight in UTC, and take a partial instance", async () => {
    expect(marshalToString(await db.select().from(members), { type: [Member] })).toBe(WRITTEN);
    await db.update(members).set({ ...unmarshal('{"born":"2000-01-01","password":"x"}', Member, { partial: true }) });
    expect(await stored()).toEqual(['Ada', '2000-01-01', { a: 1 }, 'secret']);
  });

  test('a row is merged into under its type', async () => {
    const [row] = await db.select().from(members);
    await db
      .update(members)
      .set(unmarshalInto('{"name":null,"settings":{"b":2},"password":"x"}', row, { type: Member }));
    expect(await stored()).toEqual([null, '1990-05-06', { a: 1, b: 2 }, 'secret']);
  });

  test('a query that was not awaited is refused', () => {
    expect(() => marshalToString(db.select().from(members), { type: Member })).toThrow('Await it first');
  });
});
