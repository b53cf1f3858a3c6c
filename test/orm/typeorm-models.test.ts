// Merges into the less usual models of TypeORM.

import { defineClass, Json, t, unmarshalInto } from 'classwire';
import { Exclude } from 'classwire/class-transformer';
import { useTypeOrm } from 'classwire/orm';
import {
  ChildEntity,
  Column,
  DataSource,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  TableInheritance,
} from 'typeorm';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { onBothEngines, startPostgres } from './support.js';

@Entity()
class Team {
  @PrimaryGeneratedColumn({ type: 'bigint' }) @Json({ type: t.int64 }) id: bigint;
  @Column('text', { unique: true }) @Json() slug: string;
  @Column('int') @Json() size: number = 0;
  @Column('text') @Json({ readOnly: true }) plan: string = 'free';
}

class Address {
  @Column('text', { nullable: true }) @Json({ readOnly: true }) state: string = 'unchecked';
  @Column('text', { nullable: true }) @Json() city: string;
  @ManyToOne(() => Team, { cascade: true }) @Json() office: Team;
}

class Code {
  constructor(readonly value: string) {}
}
const transformer = { to: (code) => code?.value, from: (value) => new Code(value) };

@Entity()
class Site {
  @PrimaryColumn('text', { transformer })
  @Json({ type: t.codec({ wire: String, encode: transformer.to, decode: transformer.from }) })
  code: Code;
  @Column(() => Address, { prefix: false }) @Json() address: Address;
}

@Entity()
class Licence {
  @PrimaryGeneratedColumn() id: number;
  @Column('text') @Exclude() plan: string = 'free';
}

@Entity()
@TableInheritance({ column: { type: 'text', name: 'kind' } })
class Pet {
  @PrimaryGeneratedColumn() @Json() id: number;
  @Column('text') @Json() name: string;
}
@ChildEntity()
class Cat extends Pet {}
@ChildEntity()
class Dog extends Pet {}

const small = (teams) => (teams.reduce((sum, team) => sum + (team.size ?? 0), 0) > 10 ? 'Too many.' : undefined);

@Entity()
class Member {
  @PrimaryGeneratedColumn() id: number;
  @Column('jsonb', { nullable: true }) @Json({ type: t.map(String, Number) }) scores: Map<string, number>;
  @ManyToOne(() => Team, { cascade: true }) @Json() team: Team;
  @ManyToOne(() => Team, { cascade: true }) @Json({ type: t.any }) loose: unknown;
  @ManyToOne(() => Team) @JoinColumn({ referencedColumnName: 'slug' }) @Json() named: Team;
  @ManyToMany(() => Team, { cascade: true }) @JoinTable() @Json({ type: [Team], check: small }) teams: Team[];
  @ManyToOne(() => Site, { cascade: true }) @Json() site: Site;
  @ManyToOne(() => Licence, { cascade: true }) @Json() licence: Licence;
  @ManyToOne(() => Pet, { cascade: true }) @Json({ type: t.union('kind', { cat: Cat, dog: Dog }) }) pet: Pet;
}

useTypeOrm();
const postgres = await startPostgres();
const entities = [Team, Site, Licence, Pet, Cat, Dog, Member];
const source = new DataSource({ type: 'postgres', url: postgres.url, poolSize: 1, entities, synchronize: true });
const { manager } = await source.initialize();
afterAll(() => source.destroy().then(postgres.stop));

beforeEach(() =>
  postgres.db.exec(`
    TRUNCATE team, site, licence, pet, member RESTART IDENTITY CASCADE;
    INSERT INTO team (slug, size, plan) VALUES ('a', 1, 'pro'), ('b', 2, 'pro');
    INSERT INTO site (code, state, city) VALUES ('x', 'checked', 'Oslo'), ('y', 'checked', 'Bodø');
    INSERT INTO licence (plan) VALUES ('pro');
    INSERT INTO pet (name, kind) VALUES ('Tom', 'Cat');
    INSERT INTO member ("teamId", "looseId", "namedSlug", "siteCode", "licenceId", "petId") VALUES (1, 1, 'a', 'x', 1, 1);
    INSERT INTO member_teams_team VALUES (1, 1);`),
);

async function patch(body, relations = {}, type = Member) {
  const member = await manager.findOneOrFail(Member, { where: { id: 1 }, relations });
  try {
    unmarshalInto(body, member, { type });
  } finally {
    await manager.save(member);
  }
}

const stored = async (columns, table) => (await postgres.rows(`SELECT ${columns} FROM ${table} ORDER BY 1`)).flat();
const teams = () => stored('slug, size, plan', 'team');
const TEAMS = ['a', 1, 'pro', 'b', 2, 'pro'];

onBothEngines('a merge with TypeORM', () => {
  test('a key of 64 bits finds its row, also in a list of bare keys', async () => {
    await patch('{"team":2}', { team: true });
    await patch('{"teams":[2]}', { teams: true }, defineClass(class {}, { teams: { type: [t.oneOf(Number, Team)] } }));
    expect([await stored('"teamId"', 'member'), await stored('"teamId"', 'member_teams_team')]).toEqual([[2], [2]]);
    expect(await teams()).toEqual(TEAMS);
  });

  test('a foreign key to another column is set by that column', async () => {
    await patch('{"named":{"id":2,"slug":"b","size":9}}', { named: true });
    expect([await stored('"namedSlug"', 'member'), await teams()]).toEqual([['b'], TEAMS]);
  });

  test('under t.any, the class of the loaded entity guards it', async () => {
    await patch('{"loose":{"id":1,"size":5,"plan":"hacked"}}', { loose: true });
    expect(await teams()).toEqual(TEAMS.with(1, 5));
  });

  test("a list's check sees the values of its items", async () => {
    for (const item of ['{"id":1,"size":11}', '{"slug":"c","size":11}'])
      await expect(patch(`{"teams":[${item}]}`, { teams: true })).rejects.toThrow('Too many.');
    expect(await teams()).toEqual(TEAMS);
  });

  test('keys that are objects are told apart', async () => {
    await expect(patch('{"site":{"code":"y","address":{"city":"z"}}}', { site: true })).rejects.toThrow('only its key');
    await patch('{"site":{"code":"x","address":{"city":"Moss"}}}', { site: true });
    expect(await stored('code, city', 'site')).toEqual(['x', 'Moss', 'y', 'Bodø']);
  });

  test('a new embedded object refers by key, and brings no defaults to a row that may be stored', async () => {
    await manager.save(unmarshalInto('{"code":"z","address":{"office":{"id":2}}}', new Site()));
    await patch('{"site":{"code":"y","address":{"city":"Moss"}}}');
    expect(await stored('code, state, city', 'site')).toEqual([
      'x',
      'checked',
      'Oslo',
      'y',
      'checked',
      'Moss',
      'z',
      'unchecked',
      null,
    ]);
    expect(await teams()).toEqual(TEAMS);
  });

  test('a reference behind a proxy gets no defaults in its embedded object either', async () => {
    const { site } = unmarshalInto('{"site":{"code":"y"}}', new Member());
    unmarshalInto('{"address":{"city":"Moss"}}', new Proxy(site, {}));
    await manager.save(site);
    expect(await stored('code, state, city', 'site')).toEqual(['x', 'checked', 'Oslo', 'y', 'checked', 'Moss']);
  });

  test('what a save would get wrong is refused', async () => {
    await expect(patch('{"licence":{"id":1}}', { licence: true })).rejects.toThrow('declare its fields with @Json');
    await expect(patch('{"pet":{"kind":"dog","name":"Rex"}}', { pet: true })).rejects.toThrow('of another class');
    await expect(patch('{"scores":{"a":1}}')).rejects.toThrow('would store a Set or a Map');
    await patch('{"pet":{"kind":"cat","name":"Tim"}}', { pet: true });
    expect([await stored('plan', 'licence'), await stored('name, kind', 'pet')]).toEqual([['pro'], ['Tim', 'Cat']]);
  });
});
