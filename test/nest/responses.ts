import { setTimeout } from 'node:timers/promises';
import {
  Catch,
  ConflictException,
  Controller,
  Get,
  Header,
  HttpCode,
  Redirect,
  Res,
  SerializeOptions,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude, Expose, instanceToPlain, Type } from 'class-transformer';
import { JsonResponse } from 'classwire/nest';
import { catchError, map, of } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { platforms, start, User } from './support.js';

const ADA = '{"user_name":"Ada"}';
const row = () => ({ name: 'Ada', email: 'ada@example.com', passwordHash: 'secret' });

class Legacy {
  @Expose({ name: 'full_name' }) name = 'Ada';
  @Exclude() token = 'secret';
}

let hasStopped = false;

@Controller()
class Users {
  @Get('user') user() {
    return new User();
  }
  @Get('wrapped') wrapped() {
    return { user: new User(), id: 9007199254740993n, list: [new User()] };
  }
  @Get('legacy') legacy() {
    return [new Legacy()];
  }
  @Get('rows') @JsonResponse({ type: [User] }) rows() {
    return [row()];
  }
  @Get('grouped') @JsonResponse({ groups: (request) => [request.headers.role] }) grouped() {
    return new User();
  }
  @Get('conflict') @JsonResponse({ type: User }) conflict() {
    throw new ConflictException({ reason: 'taken', by: new User() });
  }
  @Get('cycle') cycle() {
    const list = [new User()];
    list.push(list);
    return list;
  }
  @Get('typed') @Header('Content-Type', 'application/vnd.api+json') typed() {
    return new User();
  }
  @Sse('events') events() {
    return of({ data: new User(), id: '1' }, { data: 'text' });
  }
  @Sse('row-events') @JsonResponse({ type: User }) rowEvents() {
    return of({ data: row() });
  }
  @Get('lines') @JsonResponse({ type: [User] }) async *lines() {
    yield row();
    yield new User();
  }
  @Get('failing') async *failing() {
    yield new User();
    await setTimeout(50);
    throw new Error('Lost');
  }
  // biome-ignore lint/correctness/useYield: it fails before its first item
  @Get('refusing') async *refusing() {
    throw new ConflictException();
  }
  @Get('endless') async *endless() {
    try {
      for (;;) yield await setTimeout(1, new User());
    } finally {
      hasStopped = true;
    }
  }
}

@Controller()
class Usual {
  @Get('plain') plain() {
    return { z: Number.NaN, a: new Map([[1, 2]]), d: new Date(0), html: '<', b: Buffer.from('a') };
  }
  @Get('text') text() {
    return '<b>"hi"</b>';
  }
  @Get('number') number() {
    return 5;
  }
  @Get('null') null() {
    return null;
  }
  @Get('empty') @HttpCode(204) empty() {
    return new User();
  }
  @Get('redirect') @Redirect('/a') redirect() {
    return { url: '/b', statusCode: 301 };
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('bytes'), { type: 'text/csv' });
  }
  @Get('own') own(@Res() response) {
    (response.raw ?? response).end('own');
  }
  @Get('error') error() {
    throw new Error('Hidden');
  }
}

describe.each(platforms)('responses on %s', (platform) => {
  test('declared classes keep their rules wherever they stand', async () => {
    const { get, send } = await start(platform, [Users]);
    const { text, headers } = await send('/user');
    expect([text, headers.get('content-type')]).toEqual([ADA, 'application/json; charset=utf-8']);
    expect(await get('/wrapped')).toBe(`{"user":${ADA},"id":9007199254740993,"list":[${ADA}]}`);
    expect(await get('/legacy')).toBe('[{"full_name":"Ada"}]');
    expect(await get('/rows')).toBe(`[${ADA}]`);
    expect(await get('/conflict')).toBe(`{"reason":"taken","by":${ADA}}`);
    expect(await get('/grouped', { headers: { role: 'admin' } })).toBe('{"user_name":"Ada","email":"ada@example.com"}');
    expect(await get('/grouped', { headers: { role: 'guest' } })).toBe(ADA);
    expect((await send('/typed')).headers.get('content-type')).toMatch(/^application\/vnd\.api\+json/);
    const head = await send('/user', { method: 'HEAD' });
    expect([head.status, head.text, head.headers.get('content-length')]).toEqual([200, '', String(ADA.length)]);
    expect(JSON.parse(await get('/cycle'))).toEqual({ statusCode: 500, message: 'Internal server error' });
  });

  test('all else is as it is without the module', async () => {
    const [before, after] = [await start(platform, [Usual], { json: null }), await start(platform, [Usual])];
    const outline = ({ status, text, headers }) => [status, text, headers.get('content-type'), headers.get('location')];
    for (const path of ['plain', 'text', 'number', 'null', 'empty', 'redirect', 'file', 'own', 'error', 'absent']) {
      expect(outline(await after.send(`/${path}`)), path).toEqual(outline(await before.send(`/${path}`)));
    }
  });

  test("a route's type follows @Type, even where the class has no other decorator", async () => {
    class Page {
      @Type(() => User) items: User[];
    }
    const flatten = { intercept: (_, next) => next.handle().pipe(map((data) => instanceToPlain(data))) };
    @Controller()
    class Pages {
      @Get('page') @JsonResponse({ type: Page }) page() {
        return { items: [row()] };
      }
      @Get('flattened') @UseInterceptors(flatten) @JsonResponse({ type: User }) flattened() {
        return new User();
      }
    }
    const { get } = await start(platform, [Pages]);
    expect([await get('/page'), await get('/flattened')]).toEqual([`{"items":[${ADA}]}`, ADA]);
  });

  test("the type of @SerializeOptions describes an event's data", async () => {
    @Controller()
    class Events {
      @Sse() @SerializeOptions({ type: User }) events() {
        return of({ id: '7', data: row() });
      }
    }
    expect(await (await start(platform, [Events])).get('/')).toContain(`id: 7\ndata: ${ADA}`);
  });

  test('an envelope is encoded once, and the type holds inside it', async () => {
    const envelope = {
      intercept: (_, next) =>
        next.handle().pipe(
          map((data) => ({ data, count: data.length })),
          catchError(() => of({ failed: true })),
        ),
    };
    const { get } = await start(platform, [Users], { setUp: (app) => app.useGlobalInterceptors(envelope) });
    expect(await get('/user')).toBe(`{"data":${ADA}}`);
    expect(await get('/rows')).toBe(`{"data":[${ADA}],"count":1}`);
    expect(await get('/conflict')).toBe('{"failed":true}');
  });

  test('the type holds for what a cache sends in place of the handler', async () => {
    const cache = { intercept: () => of([row()]) };
    const { get } = await start(platform, [Users], { setUp: (app) => app.useGlobalInterceptors(cache) });
    expect(await get('/rows')).toBe(`[${ADA}]`);
  });

  test("an exception filter's body is not of the route's type", async () => {
    const setUp = (app) => {
      @Catch()
      class Filter {
        catch(error, host) {
          app.getHttpAdapter().reply(host.switchToHttp().getResponse(), { problem: error.getResponse() }, 418);
        }
      }
      app.useGlobalFilters(new Filter());
    };
    const { status, text } = await (await start(platform, [Users], { setUp })).send('/conflict');
    expect([status, text]).toEqual([418, `{"problem":{"reason":"taken","by":${ADA}}}`]);
  });

  test('server-sent events hide what their classes hide', async () => {
    const { get } = await start(platform, [Users]);
    expect((await get('/events')).match(/^data: .*/gm)).toEqual([`data: ${ADA}`, 'data: text']);
    expect((await get('/row-events')).match(/^data: .*/gm)).toEqual([`data: ${ADA}`]);
  });

  test('an async iterable is streamed as JSON Lines', async () => {
    const { send, open } = await start(platform, [Users]);
    const { text, headers } = await send('/lines');
    expect([text, headers.get('content-type')]).toEqual([
      `${ADA}\n${ADA}\n`,
      expect.stringMatching(/^application\/x-ndjson/),
    ]);
    expect((await send('/refusing')).status).toBe(409);
    await expect(send('/failing')).rejects.toThrow();

    hasStopped = false;
    const reader = (await open('/endless')).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toContain(ADA);
    await reader.cancel();
    await vi.waitUntil(() => hasStopped, 5000);
  });
});
