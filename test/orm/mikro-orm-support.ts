import { MikroORM } from '@mikro-orm/postgresql';
import { useMikroOrm } from 'classwire/orm';
import { afterAll } from 'vitest';
import { load, startPostgres } from './support.js';

export const decorators = await load('@mikro-orm/postgresql', '@mikro-orm/decorators/legacy');

export async function startMikroOrm(entities) {
  useMikroOrm();
  const postgres = await startPostgres();
  const queries = [];
  const orm = await MikroORM.init({
    clientUrl: postgres.url,
    pool: { min: 1, max: 1 },
    entities,
    debug: ['query'],
    logger: (line) => queries.push(line),
  });
  afterAll(() => orm.close().then(postgres.stop));
  await postgres.db.exec(await orm.schema.getCreateSchemaSQL());
  return { orm, postgres, queries };
}
