import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Validator } from '@seriousme/openapi-schema-validator';
import {
  defineClass,
  Json,
  JsonClass,
  jsonResponse,
  jsonSchema,
  openApiSchemas,
  readJson,
  schemaOf,
  t,
} from 'classwire';
import fc from 'fast-check';
import openapiTS, { astToString } from 'openapi-typescript';
import { describe, expect, test } from 'vitest';
import { compile, errorsNotedIn, importBeside, placeAndCode } from './support.js';

@JsonClass({ required: true })
class Address {
  @Json({ minLength: 1, example: 'Oslo' }) city: string;
  @Json({ readOnly: true }) verified: boolean;
}
/** Another class of the same name. */
const Mailbox = defineClass(class Address {}, { email: { type: String, format: 'email', required: true } });

class Card {
  @Json({ required: true }) digits: string;
}
class Invoice {
  @Json({ type: t.uint8, exclusiveMinimum: 0, required: true }) days: number;
}

@JsonClass({ naming: 'snake_case' })
class User {
  @Json({ type: t.int64, asString: true, readOnly: true, required: true }) userId: bigint;
  @Json({ writeOnly: true, required: true, aliases: ['pw'] }) password: string;
  @Json({ required: true, description: 'Home' }) homeAddress: Address;
  @Json({ type: Mailbox }) mailbox: object;
  @Json({ type: () => User, nullable: true, deprecated: true }) invitedBy: User | null;
  @Json({ type: t.union('kind', { card: Card, invoice: Invoice }) }) payment: Card | Invoice;
  @Json({ type: t.enum(['free', 'paid', null]) }) plan: string | null;
  @Json({ type: t.tuple(Number, Number) }) position: [number, number];
  @Json({ type: t.map(t.int64, [Uint8Array]) }) files: Map<bigint, Uint8Array[]>;
}
class Page {
  @Json({ type: [t.param(0)], required: true }) items: unknown[];
}

const TYPES = {
  User,
  Users: t.generic(Page, User),
  NewUser: { type: User, direction: 'input' },
  UserChanges: schemaOf(User, { partial: true, strict: true }),
};

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const content = (schema) => ({ content: { 'application/json': { schema } } });
const operation = (result, body?) => ({
  ...(body && { requestBody: { required: true, ...content(body) } }),
  responses: { 200: { description: 'Done', ...content(result) } },
});
const documentOf = (version, operations, schemas = {}) => ({
  openapi: `${version}.0`,
  info: { title: 'Users', version: '1' },
  paths: { '/users': operations },
  components: { schemas },
});
const withComponents = (version) =>
  documentOf(
    version,
    {
      get: operation(ref('Users')),
      post: operation(ref('User'), ref('NewUser')),
      patch: operation(ref('User'), ref('UserChanges')),
    },
    openApiSchemas(TYPES, version),
  );

const validator = new Validator();
const verdictOn = (document) => validator.validate(structuredClone(document));
const VALID = { valid: true };

test('the validator refuses $defs in 3.0, and a reference that misses in 3.1', async () => {
  const { $schema: _, ...withDefinitions } = jsonSchema(t.generic(Page, Card));
  for (const version of ['3.0', '3.1'])
    expect((await verdictOn(documentOf(version, { get: operation(withDefinitions) }))).valid).toBe(false);
});

test('the target openapi-3.0 is valid in a document, with nested and recursive classes', async () => {
  const [result, body] = ['output', 'input'].map((direction) => jsonSchema(User, { target: 'openapi-3.0', direction }));
  const document = documentOf('3.0', { post: operation(result, body) });
  expect(await verdictOn(document)).toEqual(VALID);
  expect(astToString(await openapiTS(document))).toContain('city: string');
});

const CLIENT = `
import createClient from 'openapi-fetch';
import type { components, paths } from './api.js';

type Schemas = components['schemas'];
const home_address = { city: 'Oslo' };

export async function signUp(fetch: (request: Request) => Promise<Response>): Promise<unknown[]> {
  const client = createClient<paths>({ baseUrl: 'http://localhost', fetch });
  const body: Schemas['NewUser'] = {
    password: 'secret',
    home_address,
    mailbox: { email: 'ada@example.com' },
    payment: { kind: 'invoice', days: 30 },
    invited_by: null,
    plan: null,
  };
  const { data } = await client.POST('/users', { body });
  if (data === undefined) return [];
  const id: string = data.user_id;
  const verified: boolean = data.home_address.verified;
  const city: string | undefined = data.invited_by?.invited_by?.home_address.city;
  return [id, verified, city, data.mailbox?.email, data.payment?.kind === 'invoice' && data.payment.days];
}

export const changes: Schemas['UserChanges'] = { home_address: {}, invited_by: { plan: 'paid' } };

export function mistakes(client: ReturnType<typeof createClient<paths>>, { items: [user] }: Schemas['Users']): void {
  user.password; // TS2339
  user.userId; // TS2551
  user.mailbox?.city; // TS2339
  user.payment?.days; // TS2339
  user.invited_by!.invited_by!.home_address.city = 1; // TS2322
  client.POST('/users', { body: { home_address } }); // TS2322
  client.POST('/users', { body: { password: '', home_address, plan: 'gold' } }); // TS2322
  ({ password: '', home_address: { city: '', verified: true } }) satisfies Schemas['NewUser']; // TS2353
  client.PATCH('/users', { body: { payment: { days: 1 } } }); // TS2322
}
`;

describe.each(['3.0', '3.1'])('OpenAPI %s', (version) => {
  test('the components are valid', async () => {
    expect(await verdictOn(withComponents(version))).toEqual(VALID);
  });

  test('a generated client compiles, refuses wrong uses, and works', async () => {
    const api = astToString(await openapiTS(withComponents(version)));
    const { errors, folder } = compile(`client-${version}`, { 'api.ts': api, 'client.ts': CLIENT });
    expect(errors.map(placeAndCode), errors.join('\n')).toEqual(errorsNotedIn('client.ts', CLIENT));

    const { signUp } = await import(pathToFileURL(join(folder, 'client.js')).href);
    const serve = async (request) => {
      const user = await readJson(request, User, { strict: true });
      user.userId = 2n ** 53n + 1n;
      user.homeAddress.verified = false;
      return jsonResponse(user);
    };
    expect(await signUp(serve)).toEqual(['9007199254740993', false, undefined, 'ada@example.com', 30]);
  });

  test('random types give valid documents', async () => {
    const { typed } = await importBeside('test/support/arbitraries.ts');
    for (const { type } of fc.sample(typed, { seed: 3, numRuns: 100 })) {
      const types = { A: type, B: schemaOf(type, { strict: true }), C: schemaOf(type, { direction: 'output' }) };
      const alone = version === '3.0' ? jsonSchema(type, { target: 'openapi-3.0', direction: 'input' }) : ref('B');
      const document = documentOf(version, { post: operation(ref('A'), alone) }, openApiSchemas(types, version));
      expect(await verdictOn(document), JSON.stringify(document)).toEqual(VALID);
    }
  });
});
