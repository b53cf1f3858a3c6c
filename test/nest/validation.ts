import { BadRequestException, Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, PartialType as NestPartialType, SwaggerModule } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import * as real from 'class-validator';
import { Json, JsonClass, t } from 'classwire';
import * as transformerPackage from 'classwire/class-transformer';
import * as validatorPackage from 'classwire/class-validator';
import { OmitType, PartialType } from 'classwire/nest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { expectValid } from './parity/documents.js';
import { create, Line, messages, Order, platforms, start } from './support.js';

const inOrder = ({ firstDay, lastDay }) =>
  lastDay.getTime() < firstDay.getTime() ? { field: 'lastDay', message: 'It is too early.' } : undefined;

@JsonClass({ naming: 'snake_case', required: true, check: inOrder })
class Stay {
  @Json({ type: t.dateOnly }) firstDay: Date;
  @Json({ type: t.dateOnly }) lastDay: Date;
  @Json({ format: 'email', required: false }) @ApiProperty({ type: String, required: false }) guestEmail: string;
  @Json({ minLength: 4, writeOnly: true, required: false }) doorCode: string;
  @Json({ type: [Line], maxItems: 1, required: false }) @real.ValidateNested() extras: Line[];
  @Json({ type: [t.refine(String, { pattern: /^#/ })], minItems: 1, required: false }) tags: string[];
}

class Search {
  @Json('page_size', { type: t.int, exclusiveMinimum: 0, maximum: 50 }) size = 10;
}

class StayPatch extends PartialType(Stay) {}
class OpenStay extends OmitType(Stay, ['lastDay']) {}

@Controller()
class Stays {
  @Post() add(@Body() stay: Stay) {
    return stay;
  }
  @Post('patch') patch(@Body() stay: StayPatch) {
    return stay;
  }
  @Post('open') open(@Body() stay: OpenStay) {
    return stay;
  }
  @Get() list(@Query() search: Search) {
    return search;
  }
}

const DAYS = { first_day: '2026-01-01', last_day: '2026-01-02' };
const withPipe = (options?) => ({ setUp: (app) => app.useGlobalPipes(new ValidationPipe(options)) });

describe.each(platforms)('own rules on %s', (platform) => {
  test.each([
    ['no pipe', {}],
    ['a ValidationPipe', withPipe({ whitelist: true, transform: true })],
    ['one parse', { json: { bodyParser: 'once' } }],
  ])('give a 400 with %s', async (_, options) => {
    const { post, send } = await start(platform, [Stays], options);
    const refusal = async (body, path = '/') => messages(await post(path, JSON.stringify(body)));
    expect(await refusal({ ...DAYS, guest_email: 'a@b.de' })).toMatch(/^201 .*a@b.de/);
    expect(await refusal({ ...DAYS, guest_email: 'a', door_code: 'xyz' })).toEqual([
      expect.stringMatching(/^guest_email: Expected an e-mail address/),
      expect.stringMatching(/^door_code: Expected at least 4 characters(?!.*xyz)/),
    ]);
    expect(await refusal({ ...DAYS, guest_email: null })).toEqual([expect.stringMatching(/^guest_email: .*null/)]);
    expect(await refusal({ ...DAYS, last_day: '2025-01-01' })).toEqual(['last_day: It is too early.']);
    expect(await refusal({ ...DAYS, extras: [{ unit_count: 1 }, { unit_count: 0 }] })).toEqual([
      expect.stringMatching(/^extras: Expected at most 1 item/),
      'extras[1].unit_count must not be less than 1',
    ]);
    expect(messages(await send('/?page_size=51'))).toEqual([expect.stringMatching(/^page_size: Expected at most 50/)]);

    expect(await refusal({ last_day: '2025-01-01' }, '/patch')).toBe('201 {"last_day":"2025-01-01"}');
    expect(await refusal({ ...DAYS, last_day: '2025-01-01' }, '/patch')).toEqual(['last_day: It is too early.']);
    expect(await refusal({ tags: [] }, '/patch')).toEqual([expect.stringMatching(/^tags: Expected at least 1 item/)]);
    expect(await refusal(DAYS, '/open')).toBe('201 {"first_day":"2026-01-01"}');
    expect(await refusal({}, '/open')).toEqual([expect.stringMatching(/^first_day: .*required/)]);
  });

  test('leave class-validator its say on the same field, and a throwing check to the filters', async () => {
    const check = ({ note }) => {
      if (note?.length === 1) throw new Error('The database is down.');
    };
    @JsonClass({ check })
    class Mixed {
      @Json({ minLength: 3 }) @real.IsOptional() @real.IsEmail() email: string;
      @Json({ type: t.dateOnly, check: () => 'It is past.' }) @real.IsOptional() @real.IsDate() day: Date;
      @Json() note: string;
    }
    @Controller()
    class Routes {
      @Post() add(@Body() _mixed: Mixed) {}
    }
    const { post } = await start(platform, [Routes]);
    expect(messages(await post('/', '{"email":"a","day":"2026-01-01"}'))).toEqual([
      expect.stringMatching(/^email: Expected at least 3/),
      'day: It is past.',
      'email must be an email',
    ]);
    expect(messages(await post('/', '{"note":"a"}'))).toMatch(/^500 (?!.*database)/);
    expect(messages(await post('/', '{"note":null}'))).toEqual([expect.stringMatching(/^note: .*null/)]);
  });

  test('show an exceptionFactory no writeOnly value inside what was sent', async () => {
    @JsonClass({ check: ({ name }) => (name === 'taken' ? 'It is taken.' : undefined) })
    class Login {
      @Json() name: string;
      @Json({ writeOnly: true }) password: string;
    }
    class Team {
      @Json({ type: [Login], maxItems: 1 }) members: Login[];
      @Json() lead: Login;
    }
    @Controller()
    class Routes {
      @Post() add(@Body() _team: Team) {}
    }
    const exceptionFactory = (errors) => new BadRequestException(errors);
    const { post } = await start(platform, [Routes], withPipe({ exceptionFactory }));
    const login = { password: 'hunter2' };
    for (const body of [
      { members: [login, login] },
      { lead: { ...login, name: 'taken' } },
      { lead: [login] },
      { lead: { Password: 'hunter2' } },
      { lead: JSON.stringify(login) },
      [login],
    ]) {
      const { status, text } = await post('/', JSON.stringify(body));
      expect([status, text]).toEqual([400, expect.not.stringContaining('hunter2')]);
    }
  });

  test('reach an exceptionFactory under their names', async () => {
    const exceptionFactory = (errors) =>
      new BadRequestException(
        errors.map(({ property, constraints, value }) => [property, Object.keys(constraints), value]),
      );
    const { post } = await start(platform, [Stays], withPipe({ exceptionFactory, validationError: { value: true } }));
    expect(messages(await post('/', JSON.stringify({ ...DAYS, guest_email: 'a', door_code: 'xyz' })))).toEqual([
      ['guestEmail', ['format'], 'a'],
      ['doorCode', ['minLength'], null],
    ]);
  });
});

test('a mapped type of Nest’s, which would lose the rules, is warned of', async () => {
  class Lossy extends NestPartialType(Search) {}
  @Controller()
  class Routes {
    @Post() add(@Body() _lossy: Lossy) {}
  }
  const warnings = [];
  const logger = { log() {}, error() {}, warn: (text) => warnings.push(text) };
  await (await create('express', [Routes], { nest: { logger } })).init();
  expect(warnings.join()).toContain('Lossy seems to be mapped by Nest');
});

test('Swagger shows the rules', async () => {
  const app = await create('express', [Stays]);
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  const { Stay: stay, StayPatch: patch } = document.components.schemas;
  expect(stay.properties).toMatchObject({
    guest_email: { type: 'string', format: 'email' },
    door_code: { type: 'string', minLength: 4 },
    extras: { type: 'array', maxItems: 1, items: { $ref: '#/components/schemas/Line' } },
    tags: { type: 'array', minItems: 1, items: { type: 'string', pattern: '^#' } },
  });
  expect([stay.required, patch.required, patch.properties]).toEqual([
    ['first_day', 'last_day'],
    undefined,
    stay.properties,
  ]);
  const [{ name, schema }] = document.paths['/'].get.parameters;
  expect([name, schema]).toEqual([
    'page_size',
    { type: 'integer', default: 10, minimum: 0, exclusiveMinimum: true, maximum: 50 },
  ]);
  await expectValid(document);
});

describe('the compiled validators', () => {
  class Part {
    @real.IsInt() count: number;
  }
  class Untouched {
    @real.IsEmail() email: string;
    @Type(() => Part) @real.ValidateNested({ each: true }) parts: Part[];
  }

  @Controller()
  class Mixed {
    @Post('untouched') untouched(@Body() dto: Untouched) {
      return dto;
    }
    @Post('order') order(@Body() _order: Order) {}
  }

  /** The real package groups a class's decorators in each call, and the compiled functions only in the first. */
  async function realRunsOf(request) {
    await request();
    const grouping = vi.spyOn(real.getMetadataStorage(), 'groupByPropertyName');
    await request();
    const { length } = grouping.mock.calls;
    grouping.mockRestore();
    return length;
  }

  const BODIES = [
    '{"email":"a@b.de","parts":[{"count":1,"more":2}],"more":2}',
    '{"email":"a","parts":[{"count":"1"}]}',
  ];

  test.each([
    ['as validatorPackage', { json: null, ...withPipe({ whitelist: true, validatorPackage, transformerPackage }) }],
    ['under JsonModule', withPipe({ whitelist: true })],
  ])('serve a DTO without @Json, %s', async (_, options) => {
    // A ValidationPipe keeps its packages in variables of its module.
    onTestFinished(() => void new ValidationPipe());
    const { post } = await start('express', [Mixed], options);
    expect((await post('/untouched', BODIES[0])).text).toBe('{"email":"a@b.de","parts":[{"count":1}]}');
    expect(messages(await post('/untouched', BODIES[1]))).toEqual([
      'email must be an email',
      'parts.0.count must be an integer number',
    ]);
    expect(await realRunsOf(() => post('/untouched', BODIES[0]))).toBe(0);
  });

  test.each([
    ['no pipe', {}],
    ['a ValidationPipe', withPipe()],
  ])('serve a declared DTO, with %s', async (_, options) => {
    const { post } = await start('express', [Mixed], options);
    const request = () => post('/order', '{"order_id":1,"buyer_email":"a"}');
    expect(messages(await request())).toEqual(['buyer_email must be an email']);
    expect(await realRunsOf(request)).toBe(0);
    expect(await realRunsOf(() => real.validate(new Part()))).toBe(1);
  });

  test('leave a pipe its own validatorPackage', async () => {
    onTestFinished(() => void new ValidationPipe());
    const validate = () => [{ property: 'email', constraints: { mine: 'email is refused' } }];
    const { post } = await start('express', [Mixed], withPipe({ validatorPackage: { validate } }));
    expect(messages(await post('/untouched', BODIES[0]))).toEqual(['email is refused']);
  });
});
