// The platform's own ways to take values out of a body, and the ways past the adapter.
import { Controller, ForbiddenException, Get, Res, Sse } from '@nestjs/common';
import { Json } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { ACCOUNT, Account, platforms, start } from './support.js';

class Wide {
  @Json(BigInt, { name: 'wide_id' }) id = 9007199254740993n;
}

const login = () => ({ user: new Account(), wide: new Wide(), token: 'secret' });
const LOGIN = `{"user":${JSON.stringify(ACCOUNT)},"wide":{"wide_id":9007199254740993}}`;
const send = (response, body) => (response.json ?? response.send).call(response, body);
const withoutToken = ({ token: _, ...others }) => others;

@Controller()
class Logins {
  @Get('returned') returned() {
    return login();
  }
  @Get('sent') sent(@Res() response) {
    send(response, login());
  }
  @Get('refused') refused() {
    throw new ForbiddenException(login());
  }
}

async function bodiesUnder(platform, setUp) {
  const { get } = await start(platform, [Logins], { setUp: (app) => setUp(app.getHttpAdapter().getInstance(), app) });
  return [await get('/returned'), await get('/sent'), await get('/refused')];
}

describe("Fastify's filters get the wire form", () => {
  const object = (properties) => ({ type: 'object', properties });
  const user = object({ id: { type: 'integer' }, name: { type: 'string' }, password: { type: 'string' } });
  const schema = object({ user, wide: object({ wide_id: { type: 'integer' } }) });

  test.each([
    ['a response schema', (route) => Object.assign(route, { schema: { response: { 200: schema, '4xx': schema } } })],
    [
      "a route's hook",
      (route) => Object.assign(route, { preSerialization: async (_a, _b, body) => withoutToken(body) }),
    ],
  ])('%s', async (_, onRoute) => {
    expect(await bodiesUnder('fastify', (fastify) => fastify.addHook('onRoute', onRoute))).toEqual([
      LOGIN,
      LOGIN,
      LOGIN,
    ]);
  });

  test.each([
    [{ type: 'object', additionalProperties: true }, '9007199254740993'],
    [object({ wide_id: { type: 'number' } }), '9007199254740993'],
    [object({ wide_id: { type: ['integer', 'null'] } }), '9007199254740993'],
    [object({ wide_id: { anyOf: [{ type: 'integer' }, { type: 'null' }] } }), '9007199254740993'],
    [object({ wide_id: { type: 'string' } }), '"9007199254740993"'],
  ])('a long integer keeps its digits under the schema %j', async (wide, expected) => {
    const response = { 200: object({ wide }), '4xx': object({ wide }) };
    const onRoute = (route) => Object.assign(route, { schema: { response } });
    expect(await bodiesUnder('fastify', (fastify) => fastify.addHook('onRoute', onRoute))).toEqual(
      Array(3).fill(`{"wide":{"wide_id":${expected}}}`),
    );
  });

  test("the application's hook, which may add an instance", async () => {
    const hook = async (_request, _reply, body) => ({ ...withoutToken(body), user: new Account() });
    expect(await bodiesUnder('fastify', (fastify) => fastify.addHook('preSerialization', hook))).toEqual([
      LOGIN,
      LOGIN,
      LOGIN,
    ]);
  });

  test('a serializer', async () => {
    const text = LOGIN.replace(/\d{16}/, '"$&"');
    const serialize = (body) => JSON.stringify(withoutToken(body));
    expect(await bodiesUnder('fastify', (fastify) => fastify.setReplySerializer(serialize))).toEqual([
      text,
      text,
      text,
    ]);
  });
});

test.each(platforms.filter((name) => name !== 'fastify'))(
  'a wrapper of json gets the wire form, on %s',
  async (platform) => {
    const wrap = (_, response, next) => {
      const { json } = response;
      response.json = (body) => json.call(response, withoutToken(body));
      next();
    };
    expect(await bodiesUnder(platform, (_, app) => app.use(wrap))).toEqual([LOGIN, LOGIN, LOGIN]);
  },
);

@Controller()
class Feeds {
  @Get('rows') @JsonResponse({ type: [Account] }) rows(@Res() response) {
    send(response, [{ ...new Account() }]);
  }
  @Get('missing') @JsonResponse({ type: [Account] }) missing(@Res() response) {
    send(response.status(404), { reason: 'none' });
  }
  @Sse('closed') async closed() {
    await new Promise((resolve) => setTimeout(resolve, 10));
    throw new ForbiddenException();
  }
  @Sse('named') async named() {
    return of(new MessageEvent('joined', { data: new Account() }));
  }
}

describe.each(platforms)('past the adapter, on %s', (platform) => {
  test("a handler's own type holds for what it sends itself, unless that is an error", async () => {
    const { json } = await start(platform, [Feeds]);
    expect([await json('/rows'), await json('/missing')]).toEqual([[ACCOUNT], { reason: 'none' }]);
  });

  test('an async handler of events chooses its status, and a MessageEvent keeps its type', async () => {
    const { send, get } = await start(platform, [Feeds]);
    expect((await send('/closed')).status).toBe(403);
    expect((await get('/named')).match(/^(event|data): .*/gm)).toEqual([
      'event: joined',
      `data: ${JSON.stringify(ACCOUNT)}`,
    ]);
  });
});
