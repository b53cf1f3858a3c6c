import { createTRPCClient, httpLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { Json, JsonClass, schemaOf, t } from 'classwire';
import { expect, test } from 'vitest';
import { ajvFor } from '../support/ajv.js';
import { compile, errorsNotedIn, placeAndCode } from './support.js';

@JsonClass({ naming: 'snake_case' })
class User {
  @Json({ type: t.int64, readOnly: true, required: true }) userId: bigint;
  @Json({ required: true }) displayName: string;
  @Json({ type: t.uint64 }) quota: bigint;
  @Json() plan: string = 'free';
  @Json({ writeOnly: true }) password: string;
  @Json({ readOnly: true }) createdAt: Date;
  isAdmin = true;
}

const stored = { userId: 2n ** 53n + 1n, createdAt: new Date(0) };
const row = { ...stored, displayName: 'Ada', password: 'secret', apiKey: 'secret' };
const wire = { user_id: '9007199254740993', display_name: 'Ada', created_at: '1970-01-01T00:00:00.000Z' };
const output = schemaOf(User, { direction: 'output' });

const trpc = initTRPC.create();
const router = trpc.router({
  row: trpc.procedure.output(output).query(() => row),
  rows: trpc.procedure.output(schemaOf([User], { direction: 'output' })).query(() => [row, row]),
  broken: trpc.procedure.output(output).query(() => ({ ...row, displayName: null })),
  create: trpc.procedure
    .input(schemaOf(User))
    .output(output)
    .mutation(({ input }) => Object.assign(input, stored)),
});

/** The router's own HTTP handler answers, in this process. */
const fetch = (url, init) => fetchRequestHandler({ endpoint: '/trpc', req: new Request(url, init), router });
const client = createTRPCClient({ links: [httpLink({ url: 'http://localhost/trpc', fetch })] });

test('a row leaves in its wire form, with no default and no secret', async () => {
  expect(await client.row.query()).toEqual(wire);
  expect(await client.rows.query()).toEqual([wire, wire]);
});

test('an instance goes from the input to the output, which the schema describes', async () => {
  const quota = '18446744073709551615';
  const created = await client.create.mutate({ display_name: 'Ada', password: 'secret', quota });
  expect(created).toEqual({ ...wire, quota, plan: 'free' });
  const schema = output['~standard'].jsonSchema.output({ target: 'draft-07' });
  expect(ajvFor('draft-07').validate(schema, created)).toBe(true);
});

test('a result that breaks its type is an error of the server, with its path', async () => {
  await expect(client.broken.query()).rejects.toMatchObject({ data: { code: 'INTERNAL_SERVER_ERROR' } });
  await expect(router.createCaller({}).broken()).rejects.toMatchObject({
    cause: { issues: [{ path: ['display_name'] }] },
  });
});

test('a resolver gets the class, and a client is not told that it gets one', () => {
  const source = `
import { createTRPCClient } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { Json, type JsonSchemaOptions, type StandardSchema, schemaOf, type UnmarshalOptions } from 'classwire';

class User {
  @Json('user_name', { type: String }) name = '';
}
const output = schemaOf(User, { direction: 'output', groups: ['admin'] });
const trpc = initTRPC.create();
const router = trpc.router({
  user: trpc.procedure.input(schemaOf(User)).output(output).query(({ input }) => ({ name: input.name.trim() })),
  typed: trpc.procedure.output(output as StandardSchema<{ user_name: string }>).query(() => new User()),
});
const client = createTRPCClient<typeof router>({ links: [] });
(await client.typed.query()).user_name.trim();
(await client.user.query({})).name; // TS2571

declare const reading: UnmarshalOptions;
declare const describing: JsonSchemaOptions;
export const readers: StandardSchema<User>[] = [
  schemaOf(User, { direction: 'input', strict: true }),
  schemaOf<typeof User>(User, reading),
  schemaOf(User, describing),
  ...[User].map((type) => schemaOf(type)),
];
const widened = { direction: 'output', groups: ['admin'] };
export const writer: StandardSchema<User> = schemaOf(User, widened); // TS2322
schemaOf(User, { direction: 'output', partial: true }); // TS2769
`;
  expect(compile('trpc', { 'main.ts': source }).errors.map(placeAndCode)).toEqual(errorsNotedIn('main.ts', source));
});
