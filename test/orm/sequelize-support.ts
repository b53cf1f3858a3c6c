import { useSequelize } from 'classwire/orm';
import { afterAll } from 'vitest';
import { IS_OTHER_MAJOR, load, startPostgres } from './support.js';

export const { DataTypes, literal, Model, Sequelize } = await load('sequelize', '@sequelize/core');

export async function startSequelize() {
  useSequelize();
  const postgres = await startPostgres();
  const queries = [];
  const options = {
    dialect: 'postgres',
    pool: { max: 1 },
    logging: (sql) => queries.push(sql),
    define: { timestamps: false },
  };
  const sequelize = IS_OTHER_MAJOR
    ? new Sequelize({ url: postgres.url, ...options })
    : new Sequelize(postgres.url, options);
  afterAll(() => sequelize.close().then(postgres.stop));
  return { sequelize, postgres, queries };
}
