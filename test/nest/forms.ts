// Queries, forms and multipart fields, under each parser.
import {
  BadRequestException,
  Body,
  Controller,
  createParamDecorator,
  Get,
  Param,
  Post,
  Query,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import {
  AnyFilesInterceptor,
  FileFieldsInterceptor,
  FileInterceptor,
  NoFilesInterceptor,
} from '@nestjs/platform-express';
import { plainToInstance, Transform } from 'class-transformer';
import { Allow, IsInt, validateSync } from 'class-validator';
import { Json, JsonClass, t, toForm } from 'classwire';
import { JsonPipe, JsonResponse } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { create, messages, platforms, start } from './support.js';

class Point {
  @Json(Number) lat: number;
}

class Row {
  @Json(String) sku = '';
}

@JsonClass({ naming: 'snake_case' })
class Search {
  @Json([String]) tag?: string[];
  @Json([t.int], { separator: ',' }) ids?: number[];
  @Json(Point) near?: Point;
  @Json([Row]) lines?: Row[];
  @Json(Boolean) inStock?: boolean;
  @Json(t.int) page?: number;
  @Json(String) text?: string;
  @Json(String, { format: 'email' }) email?: string;
  @Json(String, { name: 'hub.mode' }) mode?: string;
  @Json(t.nullable(t.int)) limit?: number | null;
  @Json({ type: [String] }) @Transform(({ value }) => value.split('|'), { toClassOnly: true }) piped?: string[];
  @Json(t.record(String)) labels?: Record<string, string>;
}

class Needs {
  @Json(t.nullable(t.int), { required: true }) limit: number | null;
  @Json([String], { required: true }) tag: string[];
}

@Controller()
class Searches {
  @Get() get(@Query() search: Search) {
    return search;
  }
  @Post() post(@Body() search: Search) {
    return search;
  }
  @Get('needs') needs(@Query() needs: Needs) {
    return needs;
  }
  @Get('keyed') keyed(@Query('near') near: Point, @Query('tag', new JsonPipe([String])) tag?: string[]) {
    return { near, tag };
  }
  @Post('keyed') keyedBody(@Body('near') near: Point, @Body('page', new JsonPipe(t.int)) page?: number) {
    return { near, page };
  }
  @Get('ids/:ids') path(@Param() search: Search) {
    return search;
  }
}

const ROWS = Array.from({ length: 25 }, (_, at) => ({ sku: `s${at}` }));
const READ = [
  ['tag=a&tag=b', { tag: ['a', 'b'] }],
  ['tag[]=a', { tag: ['a'] }],
  [ROWS.map(({ sku }) => `tag=${sku}`).join('&'), { tag: ROWS.map(({ sku }) => sku) }],
  ['ids=1,2&ids=3', { ids: [1, 2, 3] }],
  ['near[lat]=5', { near: { lat: 5 } }],
  ['near.lat=5', { near: { lat: 5 } }],
  ['near={"lat":5}', { near: { lat: 5 } }],
  ['lines[5001][sku]=a&lines[7][sku]=b', { lines: [{ sku: 'b' }, { sku: 'a' }] }],
  [ROWS.map(({ sku }, at) => `lines[${at}][sku]=${sku}`).join('&'), { lines: ROWS }],
  ['in_stock=0&in_stock=on', { in_stock: true }],
  ['page=1&page=2', { page: 2 }],
  ['page=&email=&text=', { text: '' }],
  ['labels[a.b]=x', { labels: { 'a.b': 'x' } }],
  ['utm=1&utm=2', {}],
  ['tag[0][]=&ids[]=', { tag: [], ids: [] }],
  // These keep the meaning that they have had.
  ['tag=a,b&hub.mode=on&piped=a|b', { tag: ['a,b'], 'hub.mode': 'on', piped: ['a', 'b'] }],
  ['limit=&tag=', {}],
];

const FORM = 'application/x-www-form-urlencoded';
const SET_UPS = [
  ...platforms.map((platform) => [platform, platform, () => {}]),
  ...['simple', 'extended'].map((parser) => [
    `express, ${parser}`,
    'express',
    (app) => app.set('query parser', parser),
  ]),
  ['express, with a ValidationPipe', 'express', (app) => app.useGlobalPipes(new ValidationPipe({ transform: true }))],
];

describe.each(SET_UPS)('forms on %s', (_, platform, setUp) => {
  test('a query and a form are read by the rules of fromForm', async () => {
    const { json, post } = await start(platform, [Searches], { setUp });
    for (const [query, expected] of READ) {
      expect(await json(`/?${query}`), query).toEqual(expected);
      expect(JSON.parse((await post('/', query, FORM)).text), query).toEqual(expected);
    }
    expect(await json('/needs?limit=&tag=')).toEqual({ limit: null, tag: [''] });
    expect(await json('/ids/1,2')).toEqual({ ids: [1, 2] });
  });

  test('one key of a query or a form has its parts', async () => {
    const { json, post } = await start(platform, [Searches], { setUp });
    for (const near of ['near[lat]=5', 'near.lat=5', 'near={"lat":5}']) {
      expect(await json(`/keyed?${near}&tag[]=a`), near).toEqual({ near: { lat: 5 }, tag: ['a'] });
      expect(JSON.parse((await post('/keyed', `${near}&page=2`, FORM)).text), near).toEqual({
        near: { lat: 5 },
        page: 2,
      });
    }
  });

  test('what does not fit is a 400 with its path', async () => {
    const { send, post } = await start(platform, [Searches], { setUp });
    for (const [query, path] of [
      ['near[lat]=x', 'near.lat'],
      ['near={"lat":"x"}', 'near.lat'],
      ['near={', 'near'],
      ['text[0][a]=x', 'text'],
      ['lines[new][sku]=a', 'lines'],
    ])
      expect(messages(await send(`/?${query}`)), query).toEqual([expect.stringMatching(`^${path}: Expected`)]);
    expect((await post('/', '{"in_stock":"on"}')).status).toBe(400);
  });
});

test('multipart fields are read by the same rules', async () => {
  @Controller()
  class Uploads {
    @Post() @UseInterceptors(NoFilesInterceptor({ limits: { fieldArrayIndexLimit: 10_000 } })) post(
      @Body() search: Search,
    ) {
      return search;
    }
  }
  const { json } = await start('express', [Uploads]);
  for (const [query, expected] of READ) {
    const body = new FormData();
    for (const [key, value] of new URLSearchParams(query)) body.append(key, value);
    expect(await json('/', { method: 'POST', body }), query).toEqual(expected);
  }
});

test("the limits of Express's parser and of multer come first", async () => {
  @Controller()
  class Limited {
    @Post() @UseInterceptors(NoFilesInterceptor({ limits: { fields: 2 } })) post(@Body() search: Search) {
      return search;
    }
  }
  const setUp = (app) => app.useBodyParser('urlencoded', { extended: true, parameterLimit: 2 });
  const { send, post } = await start('express', [Limited], { setUp });
  const statuses = async (query) => {
    const body = new FormData();
    for (const [key, value] of new URLSearchParams(query)) body.append(key, value);
    return [(await post('/', query, FORM)).status, (await send('/', { method: 'POST', body })).status];
  };
  expect(await statuses('tag=a&tag=b')).toEqual([201, 201]);
  expect(await statuses('tag=a&tag=b&tag=c')).toEqual([413, 400]);
});

test.each(platforms)('the value of a custom decorator is no form, on %s', async (platform) => {
  const Given = createParamDecorator(() => ({ page: 2, 'near.lat': 5 }));
  @Controller()
  class Custom {
    @Get() get(@Given(new JsonPipe(Search)) search: Search) {
      return search;
    }
  }
  const { json } = await start(platform, [Custom]);
  expect(await json('/')).toEqual({ page: 2 });
});

test("a pipe's own forbidNonWhitelisted knows the parts of a field's key", async () => {
  class Filter {
    @Json([t.int]) @IsInt({ each: true }) ids: number[];
    @Json(Point) @Allow() near: Point;
  }
  const pipe = {
    transform(value) {
      const filter = plainToInstance(Filter, value);
      if (validateSync(filter, { whitelist: true, forbidNonWhitelisted: true }).length > 0)
        throw new BadRequestException();
      return filter;
    },
  };
  @Controller()
  class Filters {
    @Get() get(@Query(pipe) filter: Filter) {
      return filter;
    }
  }
  const { json, send } = await start('fastify', [Filters]);
  expect(await json('/?ids[]=1&near.lat=2')).toEqual({ ids: [1], near: { lat: 2 } });
  expect((await send('/?ids[]=1&far.lat=2')).status).toBe(400);
});

test("no setting of a server takes the client's side", async () => {
  const client = { side: 'client' };
  expect(() => JsonResponse(client)).toThrow('side of the server');
  expect(() => new JsonPipe(Search, client)).toThrow('side of the server');
  for (const json of [{ response: client }, { request: client }])
    await expect(create('express', [Searches], { json })).rejects.toThrow('side of the server');
});

describe('a file that multer has taken', () => {
  class Page {
    @Json(String) label = '';
    @Json(Blob) scan?: Blob;
  }
  class Letter {
    @Json(String) note = '';
    @Json(File, { required: true, check: (file) => (file.size > 5 ? 'Too large.' : undefined) }) cover: File;
    @Json([File]) extras?: File[];
    @Json([Page]) pages?: Page[];
  }
  const described = async ({ note, cover, extras = [], pages = [] }: Letter) => [
    note,
    `${cover.name} ${cover.type} ${await cover.text()}`,
    ...extras.map(({ name }) => name),
    ...pages.map(({ label, scan }) => `${label} ${scan?.size}`),
  ];
  /** Keeps no buffer, as multer's diskStorage does not. */
  const storage = {
    _handleFile: (_, { stream }, done) => stream.on('end', () => done(null, {})).resume(),
    _removeFile: (_, __, done) => done(null),
  };
  @Controller()
  class Letters {
    @Post('one') @UseInterceptors(FileInterceptor('cover')) one(@Body() letter: Letter) {
      return described(letter);
    }
    @Post('named') @UseInterceptors(FileFieldsInterceptor([{ name: 'cover' }, { name: 'extras' }])) named(
      @Body() letter: Letter,
    ) {
      return described(letter);
    }
    @Post('any') @UseInterceptors(AnyFilesInterceptor()) any(@Body() letter: Letter) {
      return described(letter);
    }
    @Post('stored') @UseInterceptors(AnyFilesInterceptor({ storage })) stored(@Body() letter: Letter) {
      return described(letter);
    }
    @Post('beside') @UseInterceptors(AnyFilesInterceptor({ storage })) beside(@Body() search: Search) {
      return search;
    }
  }
  const file = (text, name = 'a.txt') => new File([text], name, { type: 'text/plain' });
  const sent = (values) => ({ method: 'POST', body: toForm({ note: 'n', cover: file('abc'), ...values }) });
  const BASE = ['n', 'a.txt text/plain abc'];

  test.each(SET_UPS.filter(([, platform]) => platform === 'express'))(
    'reaches its field and its check, on %s',
    async (_, platform, setUp) => {
      const { json, send } = await start(platform, [Letters], { setUp });
      expect(await json('/one', sent({}))).toEqual(BASE);
      expect(await json('/named', sent({ extras: [file('', 'b')] }))).toEqual([...BASE, 'b']);
      const pages = [{ scan: file('1') }, { scan: file('12') }];
      expect(await json('/any', sent({ extras: [file('', 'b'), file('', 'c')], pages }))).toEqual([
        ...BASE,
        'b',
        'c',
        ' 1',
        ' 2',
      ]);
      const mixed = await send('/any', sent({ pages: [{ label: 'p', scan: file('1') }] }));
      expect(messages(mixed)).toEqual([expect.stringContaining('have no row')]);
      expect(messages(await send('/one', sent({ cover: file('abcdef') })))).toEqual(['cover: Too large.']);
    },
  );

  test('is refused if it is not in memory, unless no field asks for it', async () => {
    const { json, send } = await start('express', [Letters]);
    expect((await send('/stored', sent({}))).status).toBe(500);
    expect(await json('/beside', sent({ text: file('x'), page: 2 }))).toEqual({ page: 2 });
  });
});

test("rows with no index are not merged into one under Express's extended parser", async () => {
  const { post } = await start('express', [Searches]);
  expect(messages(await post('/', 'lines[][sku]=a&lines[][sku]=b', FORM))).toEqual([
    expect.stringContaining('an index'),
  ]);
});
