import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  ParseArrayPipe,
  Post,
  Query,
  Scope,
  SerializeOptions,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import { Json } from 'classwire';
import * as dropIn from 'classwire/class-transformer';
import { JsonPipe, JsonResponse } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { create, messages, Order, platforms, start, User } from './support.js';

class Old {
  @Type(() => Number) @IsInt() count: number;
}

class Paging {
  @Json('page_size') size: number;
}

class OldView {
  @Expose({ name: 'owned_by' }) owner = new User();
  @Exclude() token = 'secret';
}

const row = () => ({ name: 'Ada', passwordHash: 'secret' });

@Controller()
@UseInterceptors(ClassSerializerInterceptor)
class Mixed {
  @Post('order') order(@Body() order: Order) {
    return order;
  }
  @Post('orders') orders(@Body(new ParseArrayPipe({ items: Order })) orders: Order[]) {
    return orders;
  }
  @Post('own') @UsePipes(ValidationPipe) own(@Body() order: Order) {
    return order;
  }
  @Post('user') user(@Body() user: User) {
    return user.email;
  }
  @Post('admin') promote(@Body(new JsonPipe(User, { groups: ['admin'] })) user: User) {
    return user.email;
  }
  @Post('old') old(@Body() old: Old) {
    return { isInstance: old instanceof Old, ...old };
  }
  @Get('paging') paging(@Query() paging: Paging) {
    return paging;
  }
  @Get('wrapped') wrapped() {
    return { users: [new User()], view: new OldView() };
  }
  @Get('admin') @SerializeOptions({ groups: ['admin'] }) admin() {
    return new User();
  }
  @Get('rows') @JsonResponse({ type: [User] }) rows() {
    return [row()];
  }
  @Get('serialized') @SerializeOptions({ type: User }) serialized() {
    return [row()];
  }
}

const ADA = '{"user_name":"Ada"}';
const ORDER = '{"order_id":9007199254740993,"buyer_email":"a@example.com","order_lines":[],"gift_note":"hi"}';

describe.each(platforms)('leftovers on %s', (platform) => {
  test.each([
    ['whitelist', { whitelist: true }, '{"isInstance":false,"count":3}'],
    ['transform', { transform: true }, '{"isInstance":true,"count":3,"extra":1}'],
    [
      "classwire's functions",
      { transform: true, whitelist: true, transformerPackage: dropIn },
      '{"isInstance":true,"count":3}',
    ],
  ])('a ValidationPipe with %s drops and leaks nothing, and still serves other DTOs', async (_, options, old) => {
    const { post, get } = await start(platform, [Mixed], {
      providers: [{ provide: APP_PIPE, useValue: new ValidationPipe(options) }],
    });
    for (const path of ['/order', '/own']) expect((await post(path, ORDER)).text).toBe(ORDER);
    expect((await post('/orders', `[${ORDER}]`)).text).toBe(`[${ORDER}]`);
    expect(await get('/paging?page_size=5')).toBe('{"page_size":5}');
    expect(messages(await post('/order', ORDER.replace('@', '')))).toEqual(['buyer_email must be an email']);
    expect((await post('/old', '{"count":"3","extra":1}')).text).toBe(old);
    expect(messages(await post('/old', '{"count":"x"}'))).toEqual(['count must be an integer number']);
  });

  test("a ValidationPipe's status and refusal of unknown keys carry over, also behind a pipe that copies", async () => {
    const copying = { transform: (value) => ({ ...value }) };
    const pipe = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, errorHttpStatusCode: 422 });
    const { post } = await start(platform, [Mixed], { setUp: (app) => app.useGlobalPipes(copying, pipe) });
    const small = ORDER.replace('9007199254740993', '7');
    expect((await post('/order', small)).text).toBe(small);
    const { status, text } = await post('/order', small.replace('{', '{"x":1,'));
    expect([status, JSON.parse(text).message]).toEqual([422, [expect.stringMatching(/^x: Order has no field/)]]);
  });

  test("a route's own options hold for that route alone, behind a pipe that copies", async () => {
    const setUp = (app) => app.useGlobalPipes({ transform: (value) => ({ ...value }) }, new ValidationPipe());
    const { post } = await start(platform, [Mixed], { setUp });
    expect((await post('/admin', '{"email":"b@example.com"}')).text).toBe('b@example.com');
    expect((await post('/user', '{"email":"b@example.com"}')).text).toBe('ada@example.com');
  });

  test('a request-scoped ValidationPipe is reported at start-up', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Scoped extends ValidationPipe {}
    const app = await create(platform, [Mixed], {
      providers: [{ provide: APP_PIPE, useClass: Scoped, scope: Scope.REQUEST }],
    });
    await expect(app.init()).rejects.toThrow('Scoped is a request-scoped ValidationPipe');
  });

  test('a ClassSerializerInterceptor leaks nothing, and its options hold', async () => {
    const { get } = await start(platform, [Mixed]);
    expect(await get('/wrapped')).toBe(`{"users":[${ADA}],"view":{"owned_by":${ADA}}}`);
    expect(await get('/admin')).toBe('{"user_name":"Ada","email":"ada@example.com"}');
    expect(await get('/rows')).toBe(`[${ADA}]`);
    expect(await get('/serialized')).toBe(`[${ADA}]`);
  });
});
