import { Body, Catch, Controller, Get, HttpException, Post, Query, ValidationPipe } from '@nestjs/common';
import { ClientTCP, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { plainToInstance, Type } from 'class-transformer';
import { IsInt, IsString, Min, MinLength, ValidateNested, validate } from 'class-validator';
import { Json, JsonClass, t } from 'classwire';
import { JsonPipe, OmitType, PartialType } from 'classwire/nest';
import { lastValueFrom } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, HOST } from './parity/clients.js';
import { expectValid } from './parity/documents.js';
import { create, listening, messages, platforms, start } from './support.js';

const lookUps = [];
async function isFree(email, context) {
  lookUps.push(email);
  if (email.startsWith('down')) throw new Error('No connection');
  return email === (context?.taken ?? 'ada@example.com') ? { code: 'taken', params: { email } } : undefined;
}
const isRepeated = ({ password, repeat }) => (password === repeat ? undefined : { field: 'repeat', code: 'mismatch' });

@JsonClass({ required: true, checks: [{ fields: ['password', 'repeat'], check: isRepeated }] })
class SignUp {
  @Json(String, { trim: true, lowerCase: true, format: 'email', asyncCheck: isFree }) email: string;
  @Json(String, { name: 'a/b c', messages: { required: '$ fehlt' } }) name: string;
  @Json(String, { writeOnly: true }) password: string;
  @Json(String, { writeOnly: true }) repeat: string;
}
class Changes extends PartialType(SignUp, { partial: 'objects' }) {}
class Once extends OmitType(SignUp, ['repeat']) {}

class Search {
  @Json([t.int], { uniqueItems: true }) ids: number[];
  @Json(Date, { minimum: new Date(0) }) since: Date;
  @Json(t.int64, { maximum: 5n, multipleOf: 5 }) page: bigint;
  @Json(String, { format: 'url' }) back: string;
}

class Team {
  @Type(() => SignUp) @ValidateNested() members: SignUp[];
}
class Mixed {
  @Json(String, { asyncCheck: isFree }) @MinLength(3) email: string;
  @Json(t.int) @IsInt() @Min(1) seats = 1;
  @Json(Team) team: Team;
}
class Checked {
  @Json(String, { asyncCheck: isFree }) @IsString() email: string;
}

const byHand = {
  async transform(value, { metatype }) {
    const instance = plainToInstance(metatype, value, { exposeDefaultValues: true });
    if ((await validate(instance)).length > 0) throw new HttpException('By hand', 418);
    return instance;
  },
};

@Controller()
class Users {
  @Post() add(@Body() body: SignUp, @Query() _: Search) {
    return body;
  }
  @Post('patch') patch(@Body() body: Changes) {
    return body;
  }
  @Post('once') once(@Body() body: Once) {
    return body;
  }
  @Post('mixed') mixed(@Body() body: Mixed) {
    return body;
  }
  @Post('hand') hand(@Body(byHand) body: Checked) {
    return body;
  }
  @Post('own') own(@Body(new JsonPipe(Checked, { context: { taken: 'own' } })) body: Checked) {
    return body;
  }
  @Post('key') key(@Body('user') body: Checked) {
    return body;
  }
  @Get() list(@Query() search: Search) {
    return search;
  }
}

const GOOD = { email: ' Kim@Example.com', 'a/b c': 'Kim', password: 'hunter2', repeat: 'hunter2' };
const BAD = JSON.stringify({ email: 'ADA@example.com', password: 'hunter2', repeat: 'hunter3' });
const withPipe = (options?) => ({ setUp: (app) => app.useGlobalPipes(new ValidationPipe(options)) });
const delaying = { intercept: (_, next) => new Promise((resolve) => setTimeout(() => resolve(next.handle()), 5)) };
const byCode = ({ code }) => code;

describe.each(platforms)('a sign-up on %s', (platform) => {
  test.each([
    ['no pipe', {}, {}],
    ['a ValidationPipe', withPipe({ whitelist: true, transform: true }), {}],
    ['one parse', {}, { bodyParser: 'once' }],
    ['an interceptor that waits', { setUp: (app) => app.useGlobalInterceptors(delaying) }, {}],
  ])("has each request's own context, with %s", async (_, options, json) => {
    const asked = [];
    const contextFor = async ({ headers }) => {
      asked.push(headers.language);
      return { language: headers.language, taken: 'ada@example.com' };
    };
    const message = ({ code }, { language }) => `${language}:${code}`;
    const { send, post } = await start(platform, [Users], {
      ...options,
      json: { ...json, request: { contextFor, message } },
    });
    const refusal = async (language) =>
      messages(
        await send('/', { method: 'POST', body: BAD, headers: { language, 'content-type': 'application/json' } }),
      );
    const languages = ['de', 'fr', 'it'];
    expect(await Promise.all(languages.map(refusal))).toEqual(
      languages.map((own) => [`${own}:taken`, `${own}:mismatch`, '$ fehlt']),
    );
    lookUps.length = 0;
    expect((await post('/', JSON.stringify(GOOD))).text).toBe('{"email":"kim@example.com","a/b c":"Kim"}');
    expect([lookUps, asked.sort()]).toEqual([['kim@example.com'], [...languages, undefined]]);
    expect(messages(await post('/own', '{"email":"own"}'))).toEqual(['undefined:taken']);
    expect((await post('/', JSON.stringify({ ...GOOD, email: 'down@example.com' }))).status).toBe(500);
  });

  test('mapped types keep the checks whose fields they have', async () => {
    const { post } = await start(platform, [Users], { json: { request: { message: byCode } } });
    expect((await post('/patch', '{}')).status).toBe(201);
    expect(messages(await post('/patch', '{"password":"hunter2"}'))).toEqual(['required']);
    expect(messages(await post('/patch', BAD))).toEqual(['taken', 'mismatch']);
    expect((await post('/once', JSON.stringify({ ...GOOD, repeat: undefined }))).status).toBe(201);
  });

  test("async checks follow class-validator's rules, a pipe's own reading and a nested class without @Json", async () => {
    const { post } = await start(platform, [Users], { json: { request: { message: ({ path }) => path } } });
    lookUps.length = 0;
    expect(messages(await post('/mixed', '{"email":"a"}'))).toEqual([expect.stringContaining('longer than')]);
    expect(lookUps).toEqual([]);
    expect(messages(await post('/hand', '{"email":"ada@example.com"}'))).toEqual(['$.email']);
    expect((await post('/hand', '{"email":"kim"}')).status).toBe(201);
    const team = { members: [GOOD, { ...GOOD, email: 'ada@example.com' }] };
    expect(messages(await post('/mixed', JSON.stringify({ email: 'kim', team })))).toEqual(['$.team.members[1].email']);
  });

  test.each([{}, withPipe()])(
    'the usual 400 keeps its shape, has the issues as its cause, and logs their hints: %#',
    async (options) => {
      const { warnings, nest } = listening('was refused');
      const causes = [];
      @Catch(HttpException)
      class Noting {
        constructor(private readonly adapter) {}
        catch(exception, host) {
          causes.push(exception.cause);
          this.adapter.reply(host.switchToHttp().getResponse(), exception.getResponse(), exception.getStatus());
        }
      }
      const setUp = (app) => (options.setUp?.(app) ?? app).useGlobalFilters(new Noting(app.getHttpAdapter()));
      const { json } = await start(platform, [Users], { nest, setUp });
      await json('/?since=2026-01-02T03:04:05');
      expect(await json('/?since=2026-01-02T03:04:06')).toEqual({
        statusCode: 400,
        error: 'Bad Request',
        message: [expect.stringMatching(/^since: .* Add Z or an offset\.$/)],
      });
      expect(causes[0]).toMatchObject([{ code: 'type', path: '$.since', hint: expect.stringContaining('naiveDates') }]);
      expect(warnings).toEqual([expect.stringMatching(/\$\.since .*naiveDates/)]);
      expect((await json('/?ids=1,2&since=2026-01-02T03:04:05+01:00')).message).toEqual([
        expect.stringContaining('Repeat the key'),
        expect.stringContaining('%2B'),
      ]);
    },
  );

  test('no advice on options reaches a client from the one parser', async () => {
    const { post } = await start(platform, [Users], { json: { bodyParser: 'once', request: { maxDepth: 2 } } });
    for (const body of ['{"email":[[[]]]}', '{"email":"a",}', Buffer.from('{"email":"\xe9"}', 'latin1')])
      expect(await post('/', body)).toMatchObject({
        status: 400,
        text: expect.not.stringMatching(/maxDepth|rjson|invalidUtf8/),
      });
  });

  test.each([{}, withPipe()])('problemDetails answers as RFC 9457 does: %#', async (options) => {
    const { post } = await start(platform, [Users], { ...options, json: { problemDetails: true } });
    const { status, headers, text } = await post('/', BAD);
    expect([status, headers.get('content-type')]).toEqual([400, 'application/problem+json; charset=utf-8']);
    expect(JSON.parse(text)).toEqual({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      errors: [
        { pointer: '#/email', code: 'taken', detail: 'The value does not pass its check.' },
        { pointer: '#/repeat', code: 'mismatch', detail: 'The value does not pass its check.' },
        { pointer: '#/a~1b%20c', code: 'required', detail: '$ fehlt' },
      ],
    });
    expect(JSON.parse((await post('/key', '{"user":{"email":5}}')).text).errors).toMatchObject([
      { pointer: '#/user/email' },
    ]);
    expect(JSON.parse((await post('/mixed', '{"email":"kim","seats":0}')).text).errors).toEqual([
      { pointer: '#/seats', code: 'min', detail: 'seats must not be less than 1' },
    ]);
  });

  test("exceptionFactory gets issues that can be sent as they are, and gives way to a pipe's own", async () => {
    const json = {
      exceptionFactory: (issues) => new HttpException({ issues, hints: issues.filter(({ hint }) => hint).length }, 422),
    };
    const { send } = await start(platform, [Users], { json });
    const { status, text } = await send('/?since=2026-01-02T03:04:05&page=10');
    expect([status, JSON.parse(text)]).toMatchObject([
      422,
      { issues: [{ path: '$.since' }, { limit: '5' }], hints: 1 },
    ]);
    expect(text).not.toContain('naiveDates');
    const own = await start(platform, [Users], {
      json,
      ...withPipe({ exceptionFactory: () => new HttpException('Own', 418) }),
    });
    expect((await own.send('/?page=10')).status).toBe(418);
  });
});

test('options that cannot be meant stop the start', async () => {
  const failing = (json) => expect(create(platforms[0], [Users], { json })).rejects;
  await failing({ problemDetails: true, exceptionFactory: () => {} }).toThrow('Remove one of the two');
  await failing({ request: { contextFor: {} } }).toThrow('contextFor must be a function');
});

test("a class with only classwire's rules is not told to add @Allow()", async () => {
  const { warnings, nest } = listening('@Allow()');
  await start(platforms[0], [Users], { nest, ...withPipe({ whitelist: true }) });
  expect(warnings).toEqual([expect.stringMatching(/^Mixed .* on team\./)]);
});

test('Swagger shows the rules that OpenAPI can', async () => {
  const document = SwaggerModule.createDocument(await create(platforms[0], [Users]), new DocumentBuilder().build());
  const schemas = Object.fromEntries(document.paths['/'].get.parameters.map(({ name, schema }) => [name, schema]));
  expect(schemas).toMatchObject({
    ids: { uniqueItems: true },
    page: { type: 'integer', multipleOf: 5, maximum: 5 },
    back: { format: 'uri', pattern: expect.stringContaining('://') },
  });
  await expectValid(document);
});

test("a message gets its pipe's context, and an exception that its transport can send", async () => {
  const contextFor = (context) => ({ taken: context.getPattern() });
  @Controller()
  class Messages {
    @MessagePattern('join') join(@Payload(new JsonPipe(Checked, { contextFor })) body: Checked) {
      return body;
    }
    @MessagePattern('add') add(@Payload() body: Checked) {
      return body;
    }
  }
  const options = { host: HOST, port: await freePort() };
  const setUp = (app) => {
    app.connectMicroservice({ transport: Transport.TCP, options });
    return app.startAllMicroservices();
  };
  const request = { contextFor: ({ headers }) => headers.language, message: byCode };
  await start(platforms[0], [Messages], {
    setUp,
    json: { request, exceptionFactory: () => new HttpException('No', 422) },
  });
  const client = new ClientTCP(options);
  onTestFinished(() => client.close());
  const ask = (pattern, email) => lastValueFrom(client.send(pattern, { email }));
  await expect(ask('join', 'join')).rejects.toMatchObject({ message: ['taken'] });
  await expect(ask('add', 'join')).resolves.toEqual({ email: 'join' });
});
