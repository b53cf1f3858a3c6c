import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { PrismaPg } from '@prisma/adapter-pg';
import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { usePrisma } from 'classwire/orm';
import { afterAll, expect, test } from 'vitest';
import { BIG_ID, CREATED, counting, onBothEngines, startPostgres } from './support.js';

// Generating a client needs no schema engine, so a stand-in keeps Prisma from downloading one.
const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
execFileSync('npx', ['prisma', 'generate'], { cwd: import.meta.dirname, env });
const { Prisma, PrismaClient } = createRequire(import.meta.url)('./node_modules/.generated-client');

const postgres = await startPostgres();
await postgres.db.exec(`
  CREATE TABLE "Product" (id bigint PRIMARY KEY, price numeric, image bytea, created timestamp, cost int);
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

  test('a query that was not awaited is refused, and does not run', async () => {
    const attempt = () =>
      expect(() => marshalToString(prisma.product.findFirst(), { type: Product })).toThrow('Await it first');
    expect((await counting(queries, attempt))[1]).toBe(0);
  });
});
