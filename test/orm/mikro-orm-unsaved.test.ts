// A merge is refused where a flush of MikroORM would pass over its value.
import { Json } from 'classwire';
import { beforeEach, expect, test } from 'vitest';
import { decorators, startMikroOrm } from './mikro-orm-support.js';
import { onBothEngines, refusedAt } from './support.js';

const { Entity, Formula, PrimaryKey, Property } = decorators;

@Entity()
class Box {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @Property({ type: 'integer' }) @Json() side: number;
  @Formula('side * side', { type: 'integer' }) @Json() area: number;
  @Property({ type: 'integer', generated: '(side * 4) stored' }) @Json() around: number;
  @Property({ type: 'text', persist: false }) @Json() password: string;
}

@Entity({ readonly: true })
class Unit {
  @PrimaryKey({ type: 'integer' }) @Json() id: number;
  @Property({ type: 'text' }) @Json() name: string;
}

const { orm, postgres } = await startMikroOrm([Box, Unit]);

beforeEach(() =>
  postgres.db.exec(`TRUNCATE box, unit; INSERT INTO box (id, side) VALUES (1, 3); INSERT INTO unit VALUES (1, 'm');`),
);

onBothEngines('a merge into MikroORM', () => {
  test('refuses another value of a formula or a generated column', async () => {
    const em = orm.em.fork();
    const box = await em.findOneOrFail(Box, 1);
    for (const target of [box, new Box()])
      expect(refusedAt({ side: 4, area: 16, around: 16 }, target)).toEqual(['$.area', '$.around']);
    expect(refusedAt({ side: 5, area: 9, around: 12, password: 'p' }, box)).toEqual([]);
    await em.flush();
    expect([box.password, await postgres.rows('SELECT side, around FROM box')]).toEqual(['p', [[5, 20]]]);
  });

  test('refuses to change a readonly entity', async () => {
    const unit = await orm.em.fork().findOneOrFail(Unit, 1);
    expect([refusedAt({ name: 'km' }, unit), refusedAt({ id: 1, name: 'm' }, unit)]).toEqual([['$.name'], []]);
  });
});
