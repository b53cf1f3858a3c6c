// The other parts of an ordinary application.
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import * as common from '@nestjs/common';
import {
  Body,
  Catch,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  DefaultValuePipe,
  Get,
  ParseArrayPipe,
  Post,
  Res,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { PartialType as NestPartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { Encoder, Json, schemaOf } from 'classwire';
import { IntersectionType, JsonPipe, JsonResponse, PickType } from 'classwire/nest';
import compression from 'compression';
import { Keyv } from 'keyv';
import { map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { create, Line, listening, Order, platforms, start, User } from './support.js';

const ADA = '{"user_name":"Ada"}';

class Big {
  @Json('the_id') id: bigint = 9007199254740993n;
  secret = 1;
}

describe.each(platforms)('beside other parts, on %s', (platform) => {
  test('a cache that stores JSON leaks and drops nothing', async () => {
    let calls = 0;
    @Controller()
    @UseInterceptors(CacheInterceptor)
    class Cached {
      @Get('user') user() {
        calls++;
        return new User();
      }
      @Get('typed') @JsonResponse({ type: User }) typed() {
        calls++;
        return { name: 'Ada', passwordHash: 'secret' };
      }
      @Get('serialized') @UseInterceptors(ClassSerializerInterceptor) serialized() {
        calls++;
        return new User();
      }
    }
    const { get } = await start(platform, [Cached], { imports: [CacheModule.register({ stores: [new Keyv()] })] });
    for (const path of ['/user', '/typed', '/serialized'])
      expect([await get(path), await get(path)]).toEqual([ADA, ADA]);
    expect(calls).toBe(3);
  });

  test('an interceptor outside a ClassSerializerInterceptor may copy what it gets', async () => {
    const stamp = { intercept: (_, next) => next.handle().pipe(map((data) => ({ ...data, at: 1 }))) };
    @Controller()
    class Stamped {
      @Get() @UseInterceptors(stamp, ClassSerializerInterceptor) get() {
        return new Big();
      }
    }
    expect(await (await start(platform, [Stamped])).get('/')).toBe('{"the_id":9007199254740993,"at":1}');
  });

  test('a filter or a handler that sends by itself leaks nothing', async () => {
    const send = (response, body) => (platform === 'fastify' ? response.send(body) : response.json(body));
    @Catch()
    class Filter {
      catch(error, host) {
        send(host.switchToHttp().getResponse().status(409), error.getResponse());
      }
    }
    @Controller()
    class Direct {
      @Get('conflict') conflict() {
        throw new ConflictException({ existing: new User() });
      }
      @Get('own') own(@Res() response) {
        send(response, [new User()]);
      }
    }
    const client = await start(platform, [Direct], { setUp: (app) => app.useGlobalFilters(new Filter()) });
    const { status, text, headers } = await client.send('/conflict');
    expect([status, text, headers.get('content-type')]).toEqual([
      409,
      `{"existing":${ADA}}`,
      'application/json; charset=utf-8',
    ]);
    expect(await client.get('/own')).toBe(`[${ADA}]`);
  });

  test('controllers that inherit one handler keep their own pipes', async () => {
    class Base {
      @Post() make(@Body() user: User) {
        return user.email;
      }
    }
    @Controller('public')
    class Public extends Base {}
    @Controller('admin')
    @UsePipes(new JsonPipe(undefined, { groups: ['admin'] }))
    class Admin extends Base {}
    const { post } = await start(platform, [Public, Admin]);
    expect((await post('/public', '{"email":"x"}')).text).toBe('ada@example.com');
    expect((await post('/admin', '{"email":"x"}')).text).toBe('x');
  });

  test('an absent key stays absent, or gets its default, and a plain envelope stays whole', async () => {
    @Controller()
    class Optional {
      @Post() post(
        @Body('user') user: User,
        @Body('line', new DefaultValuePipe('default')) line: Line,
        @Body('list', new ParseArrayPipe({ items: Line, optional: true })) list: Line[],
      ) {
        return {
          seen: `${user} ${line} ${list}`,
          items: (async function* () {
            yield 1;
          })(),
        };
      }
    }
    expect((await (await start(platform, [Optional])).post('/', '{}')).text).toBe(
      '{"seen":"undefined default undefined","items":{}}',
    );
  });
});

test("a declared class inside an undeclared DTO, or behind Nest's own mapped type, is reported at start-up", async () => {
  class Outer {
    @Type(() => Line) line: Line;
  }
  class Changes extends NestPartialType(Order) {}
  @Controller()
  class Half {
    @Post('a') a(@Body() _outer: Outer) {}
    @Post('b') b(@Body() _changes: Changes) {}
  }
  await expect((await create('express', [Half])).init()).rejects.toThrow(
    /Outer\.line holds Line.*\n- Changes is mapped from Order by Nest/,
  );
});

test("classwire's own mapped type of an undeclared class is not taken for one of Nest's", async () => {
  class Legacy {
    @IsEmail() mail: string;
  }
  class Bare {}
  class _Mixed extends IntersectionType(Legacy, Line) {
    @Json(String, { minLength: 1 }) mail = '';
  }
  class OwnMail extends PickType(Legacy, ['mail']) {}
  class OwnBare extends PickType(Bare, []) {}
  class Wrapped extends PickType(NestPartialType(Order), ['buyerEmail']) {}
  @Controller()
  class Sound {
    @Post('a') a(@Body() _: OwnMail) {}
    @Post('b') b(@Body() _: OwnBare) {}
  }
  @Controller()
  class Unsound {
    @Post() post(@Body() _: Wrapped) {}
  }
  const { warnings, nest } = listening('by Nest');
  await start('express', [Sound], { nest });
  expect(warnings.filter((warning) => /Legacy|Bare|Own/.test(warning))).toEqual([]);
  await expect((await create('express', [Unsound])).init()).rejects.toThrow('Wrapped is mapped from Order by Nest');
});

test('a file in a body causes no warning', async () => {
  class Scans {
    @Json(File) first: File;
    @Json([Blob]) others: Blob[];
  }
  @Controller()
  class Uploads {
    @Post() post(@Body() _: Scans) {}
  }
  const { warnings, nest } = listening('Scans');
  await start('express', [Uploads], { nest });
  expect(warnings).toEqual([]);
});

test('the fields of a multipart form are coerced', async () => {
  @Controller()
  class Uploads {
    @Post() @UseInterceptors(FileInterceptor('file')) post(@Body() line: Line) {
      return line;
    }
  }
  const body = new FormData();
  body.set('unit_count', '5');
  body.set('file', new Blob(['x']));
  expect(await (await start('express', [Uploads])).get('/', { method: 'POST', body })).toBe('{"unit_count":5}');
});

test.runIf('StandardSchemaValidationPipe' in common)(
  'a parameter with a schema is read once, by that schema',
  async () => {
    @Controller()
    class Schemas {
      @Post() post(@Body({ schema: schemaOf(Line) }) line: Line) {
        return line;
      }
    }
    const setUp = (app) => app.useGlobalPipes(new common.StandardSchemaValidationPipe());
    expect((await (await start('express', [Schemas], { setUp })).post('/', '{"unit_count":5}')).text).toBe(
      '{"unit_count":5}',
    );
  },
);

test("an Encoder writes through Express's compression", async () => {
  const users = Array(20_000).fill(new User());
  @Controller()
  class Exports {
    @Get() async get(@Res() response) {
      await new Encoder(response.type('json')).encodeArray(users);
      response.end();
    }
  }
  const { text, headers } = await (await start('express', [Exports], { setUp: (app) => app.use(compression()) })).send(
    '/',
  );
  expect([headers.get('content-encoding'), text === `[${users.map(() => ADA)}]\n`]).toEqual(['gzip', true]);
});
