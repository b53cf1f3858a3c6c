// What decides whether a parameter is read and checked.
import {
  Body,
  Controller,
  Get,
  ParseArrayPipe,
  Post,
  Query,
  UnprocessableEntityException,
  UseGuards,
  ValidationPipe,
} from '@nestjs/common';
import { plainToInstance, Transform } from 'class-transformer';
import { IsEmail, validate, validateSync } from 'class-validator';
import { Json, t } from 'classwire';
import * as compiled from 'classwire/class-validator';
import { JsonPipe } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { Account, create, listening, messages, platforms, start } from './support.js';

let readings = 0;
const counted = ({ value }) => ++readings && value;

class Invite {
  @Json(String, { name: 'sent_to' }) @Transform(counted, { toClassOnly: true }) @IsEmail() to: string;
  @Json(String, { maxLength: 3 }) note: string;
}

const SOUND = '{"sent_to":"a@example.com"}';
const WRONG = '{"sent_to":"a"}';
const NO_ADDRESS = ['sent_to must be an email'];

async function behind(pipe, place, json = {}) {
  @Controller()
  class Invites {
    @Post() post(@Body(...(place === 'parameter' ? [pipe] : [])) invite: Invite) {
      return `${invite.constructor.name} ${invite.to}`;
    }
  }
  const { post } = await start('express', [Invites], {
    json,
    setUp: (app) => place === 'global' && app.useGlobalPipes(pipe),
  });
  return (body) => post('/', body);
}

describe.each(['global', 'parameter'])('a %s pipe', (place) => {
  test('that only speaks of validating turns no rule off', async () => {
    const transform = (value, { metatype }) => /* no need to validate */ plainToInstance(metatype, value);
    const post = await behind({ transform }, place);
    expect([messages(await post(WRONG)), (await post(SOUND)).text]).toEqual([NO_ADDRESS, 'Invite a@example.com']);
  });

  test('that validates something else turns no rule off', async () => {
    const transform = (value, { metatype }) => validateSync(new Account()) && plainToInstance(metatype, value);
    expect(messages(await (await behind({ transform }, place))(WRONG))).toEqual(NO_ADDRESS);
  });

  test.each([
    ['validate', validate],
    ['validateSync', validateSync],
    ['the compiled validate', compiled.validate],
  ])('that calls %s behind a proxy has the say, except on rules of the class', async (_, check) => {
    const own = async (value, { metatype }) => {
      const errors = await check(plainToInstance(metatype, value), { skipMissingProperties: true });
      if (errors.length > 0) throw new UnprocessableEntityException();
      return value;
    };
    const post = await behind({ transform: new Proxy(own, {}) }, place);
    expect([(await post('{}')).text, (await post(WRONG)).status]).toEqual(['Invite undefined', 422]);
    expect(messages(await post('{"sent_to":"a@example.com","note":"long"}'))).toEqual([
      expect.stringMatching(/^note: /),
    ]);
  });

  test('that is a subclass of JsonPipe runs around the reading', async () => {
    class Unwrapping extends JsonPipe {
      async transform(value, metadata) {
        const invite = await super.transform(value.data, metadata);
        return Object.assign(invite, { to: invite.to.toUpperCase() });
      }
    }
    const post = await behind(new Unwrapping(), place, { request: { strict: true } });
    expect((await post(`{"data":${SOUND}}`)).text).toBe('Invite A@EXAMPLE.COM');
    expect(messages(await post(`{"data":${WRONG}}`))).toEqual(NO_ADDRESS);
    expect(messages(await post('{"data":{"sent_to":"a@example.com","x":1}}'))).toEqual([expect.stringMatching(/^x: /)]);
  });

  test('that is a subclass of JsonPipe cannot skip the reading', async () => {
    class Skipping extends JsonPipe {
      transform(value) {
        return value;
      }
    }
    expect(messages(await (await behind(new Skipping(), place))(WRONG))).toEqual(NO_ADDRESS);
  });
});

test('a subclass of JsonPipe gets what was sent behind a ValidationPipe, and cannot have a DTO read twice', async () => {
  class Trimming extends JsonPipe {
    transform(value, metadata) {
      return super.transform({ sent_to: value.sent_to?.trim() }, metadata);
    }
  }
  @Controller()
  class Invites {
    @Post() invite(@Body(new Trimming(Invite)) invite: Invite) {
      return `${invite.constructor.name} ${invite.to}`;
    }
  }
  const behindPipes = async (...pipes) => {
    const setUp = (app) => app.useGlobalPipes(...pipes);
    const { post } = await start('express', [Invites], { setUp });
    return (body) => post('/', body);
  };
  const post = await behindPipes(new ValidationPipe({ transform: true }), { transform: (dto) => dto });
  expect((await post('{"sent_to":" a@example.com "}')).text).toBe('Invite a@example.com');
  expect((await post('{"sent_to":" "}')).status).toBe(400);
  const reading = { transform: (value, { metatype }) => plainToInstance(metatype, value) };
  expect((await (await behindPipes(reading))(SOUND)).status).toBe(500);
});

test("a parameter's pipe sees a DTO that is read once, and no value that is refused", async () => {
  const seen = [];
  const transform = (value, { metatype }) => seen.push(value.to) && plainToInstance(metatype, value);
  const post = await behind({ transform }, 'parameter');
  readings = 0;
  expect([(await post(SOUND)).text, readings]).toEqual(['Invite a@example.com', 1]);
  expect([messages(await post(WRONG)), seen]).toEqual([NO_ADDRESS, ['a@example.com']]);
});

const demoting = { canActivate: (context) => delete context.getArgByIndex(0).body?.note };

@Controller()
class Parameters {
  @Post('invite') @UseGuards(demoting) invite(@Body() invite: Invite) {
    return `${invite.to} ${invite.note}`;
  }
  @Post('account') account(@Body() account: Account) {
    return account.name;
  }
  @Get('absent') absent(
    @Query('limit', new JsonPipe(t.int)) limit?: number,
    @Query('tags', new JsonPipe([String])) tags?: string[],
    @Query('accounts', new JsonPipe([Account])) accounts?: Account[],
    @Query('labels', new JsonPipe(t.record(String))) labels?: object,
  ) {
    return [limit, tags, accounts, labels].map((value) => JSON.stringify(value) ?? 'undefined').join(' ');
  }
  @Get('needed') needed(@Query('accounts', new ParseArrayPipe({ items: Account })) accounts: Account[]) {
    return accounts;
  }
  @Post('null') null(@Body('count', new JsonPipe(t.nullable(t.int))) count: number | null) {
    return String(count);
  }
}

describe.each(platforms)('parameters on %s', (platform) => {
  test.each(['nest', 'once'])('any JSON type is read where a guard sees it, with the parser %s', async (bodyParser) => {
    const { post } = await start(platform, [Parameters], { json: { bodyParser } });
    const body = '{"sent_to":"a@example.com","note":"hi"}';
    for (const type of ['application/merge-patch+json', 'application/vnd.api+json; charset=utf-8'])
      expect((await post('/invite', body, type)).text).toBe('a@example.com undefined');
  });

  test('a body that no parser takes is a 415, and no body is an empty one', async () => {
    const { post, send } = await start(platform, [Parameters]);
    const body = '{"name":"Bo"}';
    expect((await post('/account', body, 'application/xml')).status).toBe(415);
    expect((await send('/account', { method: 'POST', body: Buffer.from(body) })).status).toBe(415);
    expect((await post('/account', body, 'text/plain')).status).toBe(platform === 'fastify' ? 400 : 415);
    expect([(await post('/account', '{}')).text, (await send('/account', { method: 'POST' })).text]).toEqual([
      'Ada',
      'Ada',
    ]);
  });

  test.each([[], [new ValidationPipe({ transform: true })]])(
    'a key that is not sent is undefined',
    async (...pipes) => {
      const { get, send, post } = await start(platform, [Parameters], { setUp: (app) => app.useGlobalPipes(...pipes) });
      expect(await get('/absent')).toBe('undefined undefined undefined undefined');
      expect(await get('/absent?limit=5&tags=a')).toBe('5 ["a"] undefined undefined');
      expect([(await send('/needed')).status, (await post('/null', '{"count":null}')).text]).toEqual([400, 'null']);
    },
  );
});

test('a parameter with no class is reported at start-up', async () => {
  @Controller()
  class Loose {
    @Post('a') partial(@Body() _: Partial<Account>) {}
    @Post('b') list(@Body() _: Account[]) {}
    @Get('c') query(@Query() _: Account | string) {}
    @Post('d') imported(@Body() _: Account) {}
    @Post('e') declared(@Body() _: Account) {}
    @Post('f') anything(@Body(new JsonPipe(t.any)) _: unknown) {}
    @Post('g') piped(@Body({ transform: String }) _: unknown) {}
    @Get('h') scalar(@Query('id') _: string | number) {}
  }
  // What tsc records for a class from `import type`.
  Reflect.defineMetadata('design:paramtypes', [Function], Loose.prototype, 'imported');
  const { warnings, nest } = listening('Loose.');
  await (await create('express', [Loose], { nest })).init();
  expect(warnings).toEqual([
    expect.stringMatching(
      /^Nothing checks what is sent to Loose\.partial, Loose\.list, Loose\.query, Loose\.imported\. /,
    ),
  ]);
});
