// Replies that leave as bytes, and bodies that are read from the parser's value.
import { Body, Controller, Get, Header, HttpCode, Post, Res, UseGuards, UseInterceptors } from '@nestjs/common';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { Json, JsonNumber, RawMessage, t } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { map } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { adapterFor, messages, platforms, start, User } from './support.js';

const many = () => Array.from({ length: 300 }, (_, index) => Object.assign(new User(), { name: `東京 <${index}>` }));
const MANY = JSON.stringify(many().map(({ name }) => ({ user_name: name })));
const masked = (payload) => (typeof payload === 'string' ? payload.replaceAll('東京', '***') : payload);
const wrapping = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };

@Controller()
class Replies {
  @Get('many') @HttpCode(202) many() {
    return many();
  }
  @Get('wrapped') @UseInterceptors(wrapping) @JsonResponse({ type: [User] }) wrapped() {
    return many();
  }
  @Get('hal') @Header('content-type', 'application/hal+json') hal() {
    return many();
  }
  @Get('direct') direct(@Res() response) {
    (response.json ?? response.send).call(response, many());
  }
}

describe.each(platforms.filter((name) => name !== 'node'))('a long reply on %s', (platform) => {
  test('leaves as bytes, with the status and headers of a string', async () => {
    const { send } = await start(platform, [Replies]);
    // Both platforms measure or encode a string with one of these.
    const spies = [vi.spyOn(Buffer, 'from'), vi.spyOn(Buffer, 'byteLength')];
    onTestFinished(() => void vi.restoreAllMocks());
    const wasString = () => spies.some(({ mock }) => mock.calls.some(([payload]) => payload === MANY));
    const { status, headers, text } = await send('/many');
    expect([status, text, wasString()]).toEqual([202, MANY, false]);
    expect(headers.get('content-type')).toBe('application/json; charset=utf-8');
    expect(headers.get('content-length')).toBe(String(new Blob([MANY]).size));
    expect((await send('/wrapped')).text).toBe(`{"data":${MANY}}`);
    expect((await send('/direct')).text).toBe(MANY);
    expect((await send('/hal')).headers.get('content-type')).toBe('application/hal+json; charset=utf-8');
    expect(wasString()).toBe(true);
    expect(await send('/many', { method: 'HEAD' })).toMatchObject({ status: 202, text: '' });
  });

  test('stays a string for code that looks at it', async () => {
    const maskInExpress = (_, response, next) => {
      const { send } = response;
      response.send = (payload) => send.call(response, masked(payload));
      next();
    };
    const { get } = await start(platform, [Replies], {
      setUp: (app) =>
        platform === 'express'
          ? app.use(maskInExpress)
          : app
              .getHttpAdapter()
              .getInstance()
              .addHook('onSend', async (_request, _reply, payload) => masked(payload)),
    });
    for (const path of ['/many', '/direct']) expect(await get(path)).toBe(masked(MANY));
  });

  test("stays a string for a wrapper of the adapter's reply", async () => {
    const prototype = Object.getPrototypeOf(await adapterFor(platform));
    const { reply } = prototype;
    prototype.reply = function (response, body, status) {
      return reply.call(this, response, masked(body), status);
    };
    onTestFinished(() => {
      prototype.reply = reply;
    });
    expect(await (await start(platform, [Replies])).get('/many')).toBe(masked(MANY));
  });

  test("is no bytes for a wrapper of Express's json, or of Node's end under Fastify", async () => {
    const wrap = (owner, name, change) => {
      const method = owner[name];
      owner[name] = (payload, ...others) => method.call(owner, change(payload), ...others);
    };
    const setUp = (app) => {
      if (platform === 'express') {
        app.use((_, response, next) => {
          wrap(response, 'json', (body) => (Array.isArray(body) ? body : 'This is for objects.'));
          next();
        });
        return;
      }
      app
        .getHttpAdapter()
        .getInstance()
        .addHook('onRequest', async (_, { raw }) => {
          for (const name of ['write', 'end'])
            wrap(raw, name, (payload) => (payload instanceof Uint8Array ? payload.fill(32) : payload));
        });
    };
    expect(await (await start(platform, [Replies], { setUp })).get('/many')).toBe(MANY);
  });
});

class Usual {
  @Json() name: string;
  @Json({ type: t.int }) count: number;
  @Json({ type: t.int64 }) id: bigint;
  @Json() exact: JsonNumber;
  @Json() raw: RawMessage;
  @Json() isAdmin: boolean;
}

const TOO_DEEP = `{"unknown":${'['.repeat(1000)}${']'.repeat(1000)}}`;
const demoting = { canActivate: (context) => delete context.switchToHttp().getRequest().body.isAdmin };

@Controller()
class Bodies {
  @Post('echo') echo(@Body() body: Usual) {
    return body;
  }
  @Post('guarded') @UseGuards(demoting) guarded(@Body() body: Usual) {
    return body;
  }
}

describe.each(platforms)('a parsed body on %s', (platform) => {
  test('loses nothing that only its bytes tell', async () => {
    const { post } = await start(platform, [Bodies]);
    for (const body of ['{"name":"東京","count":3}', '{"id":9007199254740993}', '{"exact":1.50}', '{"raw":"\\u0041"}'])
      expect((await post('/echo', body)).text).toBe(body);
    for (const body of ['{"count":1.0000000000000000001}', '{"count":1e-400}', '{"id":"12"}', TOO_DEEP])
      expect([body, (await post('/echo', body)).status]).toEqual([body, 400]);
    expect((await post('/echo', Buffer.from('{"name":"\xff"}', 'latin1'))).status).toBe(400);
  });

  test('finds an inexact number at every offset', async () => {
    const { post } = await start(platform, [Bodies]);
    for (const gap of ['', ' ', '  '])
      for (const number of ['1e-400', '1E-400 ', '1.0000000000000001'])
        expect((await post('/echo', `{"count":${gap}${number}}`)).status, gap + number).toBe(400);
  });

  test('still has its repeated keys', async () => {
    const { post } = await start(platform, [Bodies], { json: { request: { rejectDuplicateKeys: true } } });
    expect(messages(await post('/echo', '{"count":1,"count":2}'))).toEqual([expect.stringContaining('came before')]);
  });

  test('is read as a guard has left it', async () => {
    const { post } = await start(platform, [Bodies]);
    expect((await post('/guarded', '{"name":"Ada","isAdmin":true}')).text).toBe('{"name":"Ada"}');
    expect((await post('/guarded', '{"exact":1,"isAdmin":true}')).text).toBe('{"exact":1}');
  });
});

describe.each(platforms)('a route with no interceptor and no options, on %s', (platform) => {
  class Login {
    @Json(String, { minLength: 2 }) name: string;
  }

  @Controller()
  class Plain {
    @Get('user') user() {
      return new User();
    }
    @Get('typed') @JsonResponse({ type: User }) typed() {
      return { name: 'Ada', passwordHash: 'secret' };
    }
    @Post('login') login(@Body() login: Login) {
      return login;
    }
  }

  test('has an empty list of interceptors', async () => {
    const { get, post } = await start(platform, [Plain]);
    const intercept = vi.spyOn(InterceptorsConsumer.prototype, 'intercept');
    onTestFinished(() => intercept.mockRestore());
    expect(await get('/user')).toBe('{"user_name":"Ada"}');
    expect((await post('/login', '{"name":"Ada","role":"admin"}')).text).toBe('{"name":"Ada"}');
    expect((await post('/login', '{"name":"A"}')).status).toBe(400);
    expect((await post('/login', 'name', 'application/x-unknown')).status).toBe(415);
    expect(await get('/typed')).toBe('{"user_name":"Ada"}');
    expect(intercept.mock.calls.map(([list]) => list.length).join('')).toMatch(/^0{3,4}1$/);
  });

  test("keeps its secrets behind an interceptor that another library adds after classwire's turn", async () => {
    const copying = { intercept: (_, next) => next.handle().pipe(map((user) => ({ ...user }))) };
    const setUp = () => {
      const { create } = InterceptorsContextCreator.prototype;
      const spy = vi.spyOn(InterceptorsContextCreator.prototype, 'create').mockImplementation(function (...args) {
        return [...create.apply(this, args), copying];
      });
      onTestFinished(() => spy.mockRestore());
    };
    const { get } = await start(platform, [Plain], { setUp });
    expect(await get('/user')).not.toMatch(/secret|example/);
  });
});
