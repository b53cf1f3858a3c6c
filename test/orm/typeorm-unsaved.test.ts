// A merge is refused where a save of TypeORM would pass over its value.
import { defineClass, Json, stringify, t } from 'classwire';
import { useTypeOrm } from 'classwire/orm';
import {
  BeforeUpdate,
  Column,
  DataSource,
  Entity,
  EntitySchema,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  RelationId,
  VirtualColumn,
} from 'typeorm';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { IS_OTHER_MAJOR, onBothEngines, refusedAt, startPostgres } from './support.js';

/** TypeORM writes the type into the options, so each column needs its own. */
const fixed = () => ({ update: false, nullable: true });

@Entity()
class Team {
  @PrimaryColumn('text') @Json() id: string;
  @Column('text', fixed()) @Json() founder: string;
}

class Audit {
  @Column('text', fixed()) @Json() by: string;
  @Column('text', { nullable: true }) @Json() note: string;
}

class Look {
  @Json() theme: string;
}

@Entity()
class Account {
  @PrimaryGeneratedColumn() @Json() id: number;
  @Column('text', { nullable: true }) @Json() name: string;
  @Column('text', fixed()) @Json({ nullable: true }) code: string;
  @Column('text', { nullable: true, ...(IS_OTHER_MAJOR ? { readonly: true } : fixed()) }) @Json() old: string;
  @Column('bigint', fixed()) @Json({ type: BigInt }) serial: bigint;
  @Column('date', fixed()) @Json({ type: t.localDate }) born: Date;
  @Column('jsonb', fixed()) @Json({ type: t.any }) terms: object;
  @Column('jsonb', fixed()) @Json({ type: Look, inline: true }) look: Look;
  @Column('text', fixed()) @Json({ writeOnly: true }) pin: string;
  @Column('text', { insert: false, default: 'new' }) @Json() state: string;
  @VirtualColumn('int', { query: () => 'SELECT 7' }) @Json() score: number;
  @Column(() => Audit) @Json({ type: Audit, nullable: true }) audit: Audit;
  @Column(() => Audit) @Json({ type: Audit, writeOnly: true }) sealed: Audit;
  @Column('text', fixed()) teamId: string;
  @ManyToOne(() => Team) @Json({ type: Team, nullable: true }) team: Team;
  @ManyToOne(() => Team, { persistence: false }) @Json({ type: Team }) rival: Team;
  @RelationId('rival') @Json() rivalKey: string;
  @Json({ writeOnly: true }) password: string;

  @BeforeUpdate() hash() {
    if (this.password) this.name = `${this.name} ${this.password.length}`;
  }
}

class Lamp {}
const stamps = new EntitySchema({ name: 'Stamp', columns: { by: { type: 'text', ...fixed() } } });
const lamps = new EntitySchema({
  name: 'Lamp',
  target: Lamp,
  columns: { id: { type: 'int', primary: true }, code: { type: 'text', ...fixed() } },
  embeddeds: { stamp: { schema: stamps } },
});
defineClass(Lamp, { code: { type: String }, stamp: { type: t.record(String) } });

const postgres = await startPostgres();
const { rows } = postgres;
const entities = [Team, Account, lamps];
const source = new DataSource({ type: 'postgres', url: postgres.url, poolSize: 1, entities, synchronize: true });
useTypeOrm();
const { manager } = await source.initialize();
afterAll(() => source.destroy().then(postgres.stop));

beforeEach(() =>
  postgres.db.exec(`
    TRUNCATE team, account, lamp RESTART IDENTITY CASCADE;
    INSERT INTO team VALUES ('a', 'Ada'), ('b', 'Bo');
    INSERT INTO lamp VALUES (1, 'c', 'Ada');
    INSERT INTO account (name, code, old, serial, born, terms, look, pin, "auditBy", "sealedBy", "teamId", "rivalId")
      VALUES ('Ada', 'c', 'o', 5, '1990-05-06', '{"a":1,"b":[2]}', '{"theme":"dark"}', '1234', 'Ada', 'Bo', 'a', 'a');`),
);

const load = () => manager.findOneOrFail(Account, { where: { id: 1 }, relations: { team: true } });

describe.each(['decorators', 'a data source'])('known from %s', (origin) => {
  beforeEach(() => useTypeOrm(origin === 'decorators' ? undefined : source));

  onBothEngines('a merge into TypeORM', () => {
    test('refuses each value that would not be saved, and changes nothing', async () => {
      const cases = [
        [{ code: 'd' }, '$.code'],
        [{ code: null }, '$.code'],
        [{ old: 'p' }, '$.old'],
        [{ serial: 6 }, '$.serial'],
        [{ born: '1990-05-07' }, '$.born'],
        [{ terms: { a: 2 } }, '$.terms'],
        [{ terms: { c: 1, b: [2] } }, '$.terms'],
        [{ terms: { a: '1', b: [2] } }, '$.terms'],
        [{ theme: 'light' }, '$.theme'],
        [{ pin: '1234' }, '$.pin'],
        [{ score: 8 }, '$.score'],
        [{ audit: { by: 'Bo' } }, '$.audit.by'],
        [{ audit: null }, '$.audit'],
        [{ sealed: { by: 'Bo' } }, '$.sealed.by'],
        [{ team: 'b' }, '$.team'],
        [{ team: null }, '$.team'],
        [{ team: { founder: 'Cy' } }, '$.team.founder'],
        [{ rival: 'b' }, '$.rival'],
        [{ rivalKey: 'b' }, '$.rivalKey'],
      ];
      const [account, untouched] = [await load(), await load()];
      for (const [body, path] of cases) expect(refusedAt({ name: 'Bo', ...body }, account)).toEqual([path]);
      expect(account).toEqual(untouched);
    });

    test('takes what was written, and saves the rest', async () => {
      const account = await load();
      const body = { ...JSON.parse(stringify(account)), terms: { b: [2], a: 1 }, name: 'Bo', state: 'old' };
      expect(refusedAt({ ...body, audit: { by: 'Ada', note: 'n' }, password: 'abc' }, account)).toEqual([]);
      await manager.save(account);
      expect(await rows('SELECT name, state, "auditNote" FROM account')).toEqual([['Bo 3', 'old', 'n']]);
    });

    test('gives a new entity what an insert stores', async () => {
      expect(refusedAt({ state: 'old', score: 1 }, new Account())).toEqual(['$.state', '$.score']);
      const account = Object.assign(new Account(), { sealed: Object.assign(new Audit(), { by: 'x' }) });
      const body = { code: 'd', pin: '1', audit: { by: 'Bo' }, sealed: { by: 'Cy' }, team: 'b' };
      const team = Object.assign(new Team(), { id: 'c' });
      expect([refusedAt(body, account), refusedAt({ founder: 'Cy' }, team)]).toEqual([[], []]);
      await manager.save([account, team]);
      expect(await rows('SELECT code, pin, "auditBy", "sealedBy", "teamId" FROM account WHERE id = 2')).toEqual([
        ['d', '1', 'Bo', 'Cy', 'b'],
      ]);
      expect(await rows(`SELECT founder FROM team WHERE id = 'c'`)).toEqual([['Cy']]);
    });

    test('refuses a column that was not selected', async () => {
      const account = await manager.findOneOrFail(Account, { where: { id: 1 }, select: { id: true } });
      expect(refusedAt({ code: null, audit: { by: 'Bo' } }, account)).toEqual(['$.code', '$.audit.by']);
    });
  });
});

test('the columns of an EntitySchema count too', async () => {
  useTypeOrm(source);
  const lamp = await manager.findOneByOrFail(Lamp, { id: 1 });
  expect(refusedAt({ code: 'd', stamp: { by: 'Bo' } }, lamp)).toEqual(['$.code', '$.stamp.by']);
  expect(refusedAt({ code: 'c', stamp: { by: 'Ada' } }, lamp)).toEqual([]);
});
