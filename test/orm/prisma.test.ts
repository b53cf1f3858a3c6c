import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { usePrisma } from 'classwire/orm';
import { afterAll, expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, IS_OTHER_MAJOR, onBothEngines, startPostgres } from './support.js';

// Generating a client needs no schema engine, so a stand-in keeps Prisma from downloading one.
const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
const schema = join(import.meta.dirname, 'schema.prisma');
// Prisma 6 wants a URL in the schema, and has to be told to do without a query engine.
if (IS_OTHER_MAJOR) {
  const amended = readFileSync(schema, 'utf8')
    .replace('"postgresql"\n', '"postgresql"\n  url = env("UNUSED")\n')
    .replace('"prisma-client-js"\n', '"prisma-client-js"\n  engineType = "client"\n');
  writeFileSync(schema, amended);
  env.PRISMA_QUERY_ENGINE_LIBRARY = process.execPath;
}
execFileSync('npx', ['prisma', 'generate', '--schema', schema], { cwd: import.meta.dirname, env });
const { Prisma, PrismaClient } = createRequire(import.meta.url)('./node_modules/.generated-client');

const postgres = await startPostgres();
await postgres.db.exec(`
  CREATE TABLE "Product" (id bigint PRIMARY KEY, price numeric, image bytea, created timestamp, cost int, sold date);
  CREATE TABLE "Review" (id int PRIMARY KEY, email text, "productId" bigint);`);
const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: postgres.url, max: 1 }),
  log: [{ emit: 'event', level: 'query' }],
});
const queries = [];
prisma.$on('query', (event) => queries.push(event));
afterAll(() => prisma.$disconnect().then(postgres.stop));

usePrisma(Prisma);
const Review = defineClass(class {}, { id: { type: t.int } });
const Product = defineClass(class {}, {
  id: { type: BigInt },
  price: { type: Prisma.Decimal },
  image: { type: Uint8Array },
  created: { type: Date },
  reviews: { type: [Review] },
});

const PRICE = '12.000000000000000000001';
await prisma.product.create({
  data: {
    id: BigInt(BIG_ID),
    price: PRICE,
    image: Buffer.from('hi'),
    created: CREATED,
    cost: 3,
    reviews: { create: { id: 1, email: 'secret' } },
  },
});
const COLUMNS = `"id":${BIG_ID},"price":"${PRICE}","image":"aGk=","created":"${CREATED}"`;
const write = (value) => counting(queries, () => marshalToString(value, { type: Product }));

onBothEngines('Prisma', () => {
  test('a row is written as its type, with the relations that were included', async () => {
    expect(await write(await prisma.product.findFirst())).toEqual([`{${COLUMNS}}`, 0]);
    expect(await write(await prisma.product.findFirst({ include: { reviews: true } }))).toEqual([
      `{${COLUMNS},"reviews":[{"id":1}]}`,
      0,
    ]);
    expect(queries.length).toBeGreaterThan(0);
  });

  test('a Decimal is read with all its digits, and is a number in a number field', () => {
    for (const price of [PRICE, `"${PRICE}"`])
      expect(unmarshal(`{"price":${price}}`, Product).price.equals(PRICE)).toBe(true);
    expect(() => unmarshal('{"price":"NaN"}', Product)).toThrow('$.price');
    expect(marshalToString([new Prisma.Decimal('12.50')], { type: [Number] })).toBe('[12.5]');
  });

  test('a Decimal is written in the digits that Postgres prints', async () => {
    for (const text of ['1e-8', '-1.25e-7', '1.5e21', '1e30', '0', '-12.5']) {
      const [[printed]] = await postgres.rows(`SELECT '${text}'::numeric::text`);
      expect(marshalToString([new Prisma.Decimal(text)])).toBe(`["${printed}"]`);
    }
    expect(marshalToString(new Prisma.Decimal('1e999999999'))).toBe('"1e+999999999"');
  });

  test('a day is midnight in UTC, and a PATCH sets only what was sent', async () => {
    const type = defineClass(class {}, { sold: { type: t.dateOnly, nullable: true }, cost: { type: t.int } });
    for (const sold of ['1990-05-06', null]) {
      const data = { ...unmarshal(JSON.stringify({ sold }), type, { partial: true }) };
      const row = await prisma.product.update({ where: { id: BigInt(BIG_ID) }, data });
      expect(await postgres.rows('SELECT sold::text, cost FROM "Product"')).toEqual([[sold, 3]]);
      expect(marshalToString(row, { type })).toBe(JSON.stringify({ sold, cost: 3 }));
    }
  });

  test('a query that was not awaited is refused, and does not run', async () => {
    const attempt = () =>
      expect(() => marshalToString(prisma.product.findFirst(), { type: Product })).toThrow('Await it first');
    expect((await counting(queries, attempt))[1]).toBe(0);
  });
});
