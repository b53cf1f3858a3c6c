import { Body, Controller, Get, Module, Param, Post, Query, Req } from '@nestjs/common';
import { IsString } from 'class-validator';
import { Json, JsonClass, marshalToString } from 'classwire';
import { IntersectionType, JsonModule, JsonPipe, OmitType, PartialType, PickType } from 'classwire/nest';
import { describe, expect, test, vi } from 'vitest';
import { create, messages, nestVersion, Order, platforms, start, User } from './support.js';

@JsonClass({ naming: 'snake_case' })
class Filter {
  @Json() isActive?: boolean;
  @Json() pageSize?: number;
  @Json() id?: string;
  @Json({ type: [Number] }) tagIds?: number[];
}

class Key {
  @Json() id: bigint;
}

class Patch extends PartialType(Order) {}
class Contact extends IntersectionType(PickType(Order, ['buyerEmail', 'giftNote']), OmitType(User, ['email'])) {}

const show = (value) =>
  `${value.constructor.name} ${Object.entries(value)
    .filter(([, v]) => v !== undefined)
    .join(' ')}`;

@Controller()
class Orders {
  @Post('order') order(@Body() order: Order) {
    return `${order instanceof Order} ${order.orderId} ${order.isPaid} ${order.placedAt} ${order.buyerEmail}`;
  }
  @Post('orders') orders(@Body(new JsonPipe([Order])) orders: Order[]) {
    return orders.map((order) => order.orderId).join();
  }
  @Post('keyed') keyed(@Body('key') key: Key, @Body('note') note: string) {
    return `${key.id} ${note}`;
  }
  @Post('admin') admin(@Body(new JsonPipe(User, { groups: ['admin'] })) user: User) {
    return user.email;
  }
  @Post('patch') patch(@Body() patch: Patch) {
    return JSON.stringify(Object.entries(patch));
  }
  @Post('contact') contact(@Body() contact: Contact) {
    return marshalToString(contact);
  }
  @Post('filter') form(@Body() filter: Filter) {
    return show(filter);
  }
  @Get('filter') filter(@Query() filter: Filter) {
    return show(filter);
  }
  @Get('key/:id') key(@Param() key: Key) {
    return `${typeof key.id} ${key.id}`;
  }
  @Post('plain') plain(@Body() body, @Req() request) {
    return { body, same: body === request.body };
  }
}

const ORDER = '{"order_id":9007199254740993,"buyer_email":"a@example.com"}';
const READ = 'true 9007199254740993 false undefined a@example.com';

describe.each(
  platforms.flatMap((platform) => [
    [platform, 'nest'],
    [platform, 'once'],
  ]),
)('requests on %s, with the parser %s', (platform, bodyParser) => {
  const json = { bodyParser };

  test('a body is read from its bytes, and only into the fields that a sender may set', async () => {
    const { post } = await start(platform, [Orders], { json });
    expect((await post('/order', ORDER)).text).toBe(READ);
    const greedy = ORDER.replace('{', '{"isPaid":true,"is_paid":true,"placed_at":"2026-01-01",');
    expect((await post('/order', greedy)).text).toBe(READ);
    expect((await post('/orders', `[${ORDER},${ORDER.replace('93', '95')}]`)).text).toBe(
      '9007199254740993,9007199254740995',
    );
    expect((await post('/keyed', '{"key":{"id":9007199254740993},"note":"hi"}')).text).toBe('9007199254740993 hi');
    expect((await post('/admin', '{"email":"b@example.com"}')).text).toBe('b@example.com');
  });

  test('wrong types and broken rules come in one 400, by wire name', async () => {
    const { post } = await start(platform, [Orders], { json });
    const body = '{"buyer_email":"nope","order_lines":[{"unit_count":0},{"unit_count":"x"}],"card_pin":"777"}';
    const { status, text } = await post('/order', body);
    expect([status, JSON.parse(text)]).toEqual([
      400,
      {
        statusCode: 400,
        error: 'Bad Request',
        message: [
          expect.stringMatching(/^order_lines\[1\]\.unit_count: Expected number/),
          expect.stringMatching(/^order_id: This key is required/),
          'buyer_email must be an email',
          'order_lines[0].unit_count must not be less than 1',
          'card_pin must be longer than or equal to 4 characters',
        ],
      },
    ]);
    expect(text).not.toContain('777');
    expect(messages(await post('/orders', `[${ORDER},${ORDER.replace('@', '')}]`))).toEqual([
      '[1].buyer_email must be an email',
    ]);
  });

  test.each([
    ['malformed', '{"order_id":'],
    ['too deep', `{"x":${'['.repeat(20_000)}${']'.repeat(20_000)}}`],
    ['an array', '[]'],
    ['empty', ''],
    ['null', 'null'],
    ['not UTF-8', Buffer.from(ORDER.replace('a@', 'é@'), 'latin1')],
  ])('a body that is %s is a 400', async (_, body) => {
    const { post } = await start(platform, [Orders], { json });
    expect((await post('/order', body)).status).toBe(400);
  });

  test('a route without a DTO gets what it got before', async () => {
    const { post } = await start(platform, [Orders], { json });
    expect((await post('/plain', '{"b":[1],"a":null}')).text).toBe('{"body":{"b":[1],"a":null},"same":true}');
    expect((await post('/plain', '{"b":')).status).toBe(400);
  });

  test('what a guard changes in the body holds', async () => {
    const guard = {
      canActivate: (context) =>
        Object.assign(context.switchToHttp().getRequest().body, { buyer_email: 'me@example.com' }),
    };
    const { post } = await start(platform, [Orders], { json, setUp: (app) => app.useGlobalGuards(guard) });
    expect((await post('/order', ORDER.replace('9007199254740993', '7'))).text).toBe(
      'true 7 false undefined me@example.com',
    );
    expect(messages(await post('/order', ORDER))).toEqual([expect.stringContaining('may have been rounded')]);
  });

  test("the parser takes the application's options", async () => {
    const setUp = (app) =>
      platform === 'fastify'
        ? app.useBodyParser('application/json', { bodyLimit: 100 })
        : app.useBodyParser('json', {
            limit: 100,
            verify(_request, _response, bytes) {
              if (bytes.includes('forged')) throw new Error('No');
            },
          });
    const { post } = await start(platform, [Orders], { json, setUp });
    expect((await post('/order', ORDER + ' '.repeat(100))).status).toBe(413);
    expect((await post('/order', ORDER)).text).toBe(READ);
    if (platform !== 'fastify') expect((await post('/order', '{"forged":1}')).status).toBe(403);
  });
});

describe.each(platforms)('requests on %s', (platform) => {
  // Fastify 4 asks for every body itself.
  test.skipIf(platform === 'fastify' && nestVersion === 10)(
    'with the parser once, nothing else parses the body',
    async () => {
      const { post } = await start(platform, [Orders], { json: { bodyParser: 'once' } });
      const parse = vi.spyOn(JSON, 'parse');
      expect((await post('/order', ORDER)).text).toBe(READ);
      expect(parse.mock.calls.filter(([text]) => String(text).includes('order_id'))).toEqual([]);
      parse.mockRestore();
    },
  );

  test('queries, path parameters and forms are coerced', async () => {
    const { get, send, post } = await start(platform, [Orders]);
    expect(await get('/filter?is_active=false&page_size=20&tag_ids=7')).toBe(
      'Filter isActive,false pageSize,20 tagIds,7',
    );
    expect(await get('/filter')).toBe('Filter ');
    expect(await get('/key/9007199254740993')).toBe('bigint 9007199254740993');
    expect(messages(await send('/filter?is_active=maybe&id[a]=1'))).toEqual([
      expect.stringMatching(/^is_active: Expected boolean/),
      expect.stringMatching(/^id: Expected string/),
    ]);
    expect((await post('/filter', 'page_size=3', 'application/x-www-form-urlencoded')).text).toBe('Filter pageSize,3');
    expect((await post('/filter', '{"page_size":"3"}')).status).toBe(400);
  });

  test('mapped types keep names, defaults and rules, and a PartialType owns only what was sent', async () => {
    const { post } = await start(platform, [Orders]);
    expect((await post('/patch', '{"gift_note":null}')).text).toBe('[["giftNote",null]]');
    expect(messages(await post('/patch', '{"buyer_email":"x"}'))).toEqual(['buyer_email must be an email']);
    expect((await post('/contact', '{"buyer_email":"a@example.com","order_id":1}')).text).toBe(
      '{"buyer_email":"a@example.com","gift_note":"none","user_name":"Ada"}',
    );
    expect(messages(await post('/contact', '{}'))).toEqual(['buyer_email must be an email']);
  });

  test('options may come from a factory', async () => {
    @Module({ providers: [{ provide: 'strict', useValue: true }], exports: ['strict'] })
    class Settings {}
    const module = JsonModule.forRootAsync({
      imports: [Settings],
      inject: ['strict'],
      useFactory: async (strict) => ({ request: { strict } }),
    });
    const { post } = await start(platform, [Orders], { module });
    expect(messages(await post('/filter', '{"x":1}'))).toEqual([expect.stringMatching(/^x: Filter has no field/)]);
  });

  test('a parser that keeps no bytes is reported at start-up', async () => {
    const app = await create(platform, [Orders], { nest: { bodyParser: false } });
    await expect(app.init()).rejects.toThrow(/Orders\.order reads a body, but .* does not keep its bytes/);
  });

  test('a property with a rule but no @Json is reported at start-up', async () => {
    class Half extends Key {
      @IsString() nickname: string;
    }
    @Controller()
    class Halves {
      @Post() post(@Body() half: Half) {
        return half;
      }
    }
    await expect((await create(platform, [Halves])).init()).rejects.toThrow(
      'Half.nickname has a validation rule but no @Json',
    );
  });
});

describe('an Express parser of the application', () => {
  test('is reported, unless it keeps the bytes and says so', async () => {
    const { json } = (await import('express')).default;
    const app = await create('express', [Orders]);
    await expect(app.use(json()).init()).rejects.toThrow('does not keep its bytes');

    const setUp = (own) => own.use(json({ verify: (request, _, bytes) => Object.assign(request, { rawBody: bytes }) }));
    const { post } = await start('express', [Orders], { json: { bodyParser: 'own' }, setUp });
    expect((await post('/order', ORDER)).text).toBe(READ);
  });

  test('that reads nested queries cannot put an operator in a string', async () => {
    const { send } = await start('express', [Orders], { setUp: (app) => app.set('query parser', 'extended') });
    expect(messages(await send('/filter?id[$ne]=1'))).toEqual([
      expect.stringMatching(/^id: Expected string, but received object/),
    ]);
  });
});
