import { randomUUID } from 'node:crypto';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { Json, JsonClass, t } from 'classwire';
import { OmitType, PartialType } from 'classwire/mapped-types';
import { JsonResponse } from 'classwire/nest';
import { expect, test } from 'vitest';
import { documentOf, ref } from './swagger-support.js';

@JsonClass({ naming: 'snake_case' })
class Spot {
  @Json(Number) latDeg = 0;
}

/** The components of a document with these classes. */
async function schemasOf(...types) {
  @Controller()
  @ApiExtraModels(...types)
  class Routes {
    @Get() find() {}
  }
  return (await documentOf([Routes])).schemas;
}

const picked = ({ properties }, keyword) =>
  Object.fromEntries(
    Object.entries<object>(properties).flatMap(([key, own]) => (keyword in own ? [[key, own[keyword]]] : [])),
  );

test('Swagger shows a constant initial value as the default, in wire form', async () => {
  class Settings {
    @Json(Number) size = 10;
    @Json(t.int64, { asString: true }) quota = 5n;
    @Json(Date) since = new Date(0);
    @Json(t.set(String)) tags = new Set(['a']);
    @Json(Spot) home = new Spot();
    @Json([Spot]) stops = [new Spot()];
    @Json(Number) @ApiPropertyOptional({ default: 2 }) stated = 1;
    @Json(Date) now = new Date();
    @Json(String) id = randomUUID();
    @Json(String, { writeOnly: true }) password = 'hunter2';
    @Json(String, { groups: ['admin'] }) role = 'hunter3';
  }
  class Changes extends PartialType(Settings) {}
  @Controller()
  class Routes {
    @Post('whole') whole(@Body() _: Settings) {}
    @Post('patch') patch(@Body() _: Changes) {}
  }
  const { schemas } = await documentOf([Routes]);
  expect(picked(schemas.Settings, 'default')).toEqual({
    size: 10,
    quota: '5',
    since: '1970-01-01T00:00:00.000Z',
    tags: ['a'],
    home: { lat_deg: 0 },
    stops: [{ lat_deg: 0 }],
    stated: 2,
  });
  expect(picked(schemas.Changes, 'default')).toEqual({ stated: 2 });
  expect(schemas.Changes.properties.home).toEqual(ref('Spot_partial'));
  expect(picked(schemas.Spot_partial, 'default')).toEqual({});
  expect(JSON.stringify(schemas)).not.toContain('hunter');
});

test('Swagger shows no initial value of a field with groups, even in the component of its view', async () => {
  class Staff {
    @Json(String) name = 'Ada';
    @Json(String, { groups: ['admin'], required: true }) desk: string;
    @Json(String, { groups: ['admin'] }) role = 'hunter2';
  }
  class Team {
    @Json(Staff) @ApiProperty({ example: new Staff() }) lead = new Staff();
  }
  @Controller()
  class Routes {
    @Get() @JsonResponse({ type: Team, groups: ['admin'] }) find() {}
  }
  const { schemas } = await documentOf([Routes]);
  expect(Object.keys(schemas.Staff_view_admin.properties)).toContain('role');
  expect(picked(schemas.Team_view_admin, 'default')).toEqual({ lead: { name: 'Ada' } });
  expect(JSON.stringify(schemas)).not.toContain('hunter');
});

test('Swagger shows a file as binary', async () => {
  class Upload {
    @Json(Blob) avatar: Blob;
    @Json([Blob]) extras: Blob[];
    @Json(File) @ApiProperty({ description: 'A scan' }) scan: File;
  }
  const binary = { type: 'string', format: 'binary' };
  expect((await schemasOf(Upload)).Upload.properties).toEqual({
    avatar: binary,
    scan: { ...binary, description: 'A scan' },
    extras: { type: 'array', items: binary },
  });
});

test('Swagger has the description of a class, and no field with documented: false', async () => {
  @JsonClass({ description: 'A note' })
  class Note {
    @Json(String) text: string;
    @Json(String, { documented: false, required: true }) @ApiProperty() trace: string;
  }
  class Memo extends Note {}
  @JsonClass({ description: 'Second' })
  @ApiSchema({ description: 'First' })
  class Told {}
  @Controller()
  @ApiExtraModels(Note, Memo, Told)
  class Routes {
    @Get() find(@Query() _: Note) {}
  }
  const { paths, schemas } = await documentOf([Routes]);
  const properties = { text: { type: 'string' } };
  expect(schemas.Note).toEqual({ type: 'object', description: 'A note', properties });
  expect(schemas.Memo).toEqual({ type: 'object', properties });
  expect(schemas.Told.description).toBe('First');
  expect(paths['/'].get.parameters.map(({ name }) => name)).toEqual(['text']);
});

@JsonClass({ tagKey: 'via' })
class Payment {}
@JsonClass({ tag: 'card' })
class Card extends Payment {}
@JsonClass({ tag: 'cash' })
class Cash extends Payment {}

test('Swagger gives a tagged union a discriminator', async () => {
  class Bill {
    @Json(Payment) paid: Card | Cash;
    @Json([Payment]) earlier: Payment[];
  }
  const schemas = await schemasOf(Bill, Payment);
  const { paid, earlier } = schemas.Bill.properties;
  for (const { discriminator, oneOf } of [schemas.Payment, paid, earlier.items]) {
    expect(discriminator).toEqual({ propertyName: 'via', mapping: { card: oneOf[0].$ref, cash: oneOf[1].$ref } });
    expect(schemas[oneOf[1].$ref.split('/').at(-1)]).toMatchObject({
      properties: { via: { enum: ['cash'] } },
      required: ['via'],
    });
  }
});

test('Swagger says how a query holds objects and lists', async () => {
  class Filter {
    @Json(Number, { readOnly: true }) id: number;
    @Json(Spot) near: Spot;
    @Json(t.record(String)) labels: Record<string, string>;
    @Json(Payment) paid: Payment;
    @Json(Number, { path: ['page', 'size'] }) size: number;
    @Json([String], { separator: ',' }) commas: string[];
    @Json([t.int], { separator: ' ' }) spaces: number[];
    @Json(t.set(String), { separator: '|' }) pipes: Set<string>;
    @Json([String]) repeated: string[];
    @Json(Date) since: Date;
  }
  class Search extends OmitType(Filter, ['since']) {}
  class Path {
    @Json([String], { separator: ',', required: true }) ids: string[];
  }
  @Controller()
  class Routes {
    @Get('all') all(@Query() _: Search) {}
    @Get('keyed') keyed(@Query('near') _: Spot) {}
    @Get('path/:ids') path(@Param() _: Path) {}
  }
  const { paths } = await documentOf([Routes]);
  const styles = (path) => paths[path].get.parameters.map(({ name, style, explode }) => [name, style, explode]);
  expect(styles('/all')).toEqual([
    ...['near', 'labels', 'paid', 'page'].map((name) => [name, 'deepObject', true]),
    ['commas', 'form', false],
    ['spaces', 'spaceDelimited', false],
    ['pipes', 'pipeDelimited', false],
    ['repeated', undefined, undefined],
  ]);
  const [near, labels, paid] = paths['/all'].get.parameters;
  expect(near.schema).toEqual(ref('Spot'));
  expect(labels.schema).toEqual({ type: 'object', additionalProperties: { type: 'string' } });
  expect(paid.schema.discriminator.propertyName).toBe('via');
  expect(paths['/keyed'].get.parameters).toEqual([
    { name: 'near', in: 'query', required: true, style: 'deepObject', explode: true, schema: ref('Spot') },
  ]);
  expect(styles('/path/{ids}')).toEqual([['ids', undefined, undefined]]);
});

test('Swagger keeps what @ApiProperty says', async () => {
  class Other {
    @ApiProperty() id: number;
  }
  const oneOf = [{ type: 'string' }, { type: 'integer' }];
  class Said {
    @Json(t.int64) @ApiProperty({ type: String }) id: bigint;
    @Json(Number, { minimum: 1 }) @ApiProperty({ type: 'integer' }) count: number;
    @Json(t.uint8) @ApiProperty({ type: Number }) level: number;
    @Json(t.uint8) @ApiProperty() unsaid: number;
    @Json(Number, { asString: true }) @ApiProperty({ type: Number }) quoted: number;
    @Json([t.int]) @ApiProperty({ type: [String] }) codes: number[];
    @Json(t.record(Number)) @ApiProperty({ type: Other }) scores: Record<string, number>;
    @Json(t.oneOf(String, Number)) @ApiProperty({ oneOf }) either: string | number;
    @Json(String, { required: true }) @ApiPropertyOptional() optional: string;
    @Json(String, { omitDefault: true }) @ApiProperty({ required: true }) needed: string;
    @Json(String, { description: 'Second', maxLength: 5 }) @ApiProperty({ description: 'First', maxLength: 4 }) text;
  }
  const { properties, required } = (await schemasOf(Said)).Said;
  expect(properties).toEqual({
    id: { type: 'string' },
    count: { type: 'integer', minimum: 1 },
    level: { type: 'number', minimum: 0, maximum: 255 },
    unsaid: { type: 'integer', minimum: 0, maximum: 255 },
    quoted: { type: 'number' },
    codes: { type: 'array', items: { type: 'string' } },
    scores: ref('Other'),
    either: { oneOf },
    optional: { type: 'string' },
    needed: { type: 'string' },
    text: { type: 'string', description: 'First', maxLength: 4 },
  });
  expect(required).toEqual(Object.keys(properties).filter((key) => key !== 'optional'));
});

test('Swagger gives examples in wire form', async () => {
  const day = new Date('2020-02-03T00:00:00Z');
  class Shown {
    @Json(t.dateOnly, { example: day }) own: Date;
    @Json(t.unixSeconds) @ApiProperty({ example: new Date(5000) }) seconds: Date;
    @Json(BigInt) @ApiProperty({ example: 7n }) id: bigint;
    @Json(t.map(String, Number)) @ApiProperty({ example: new Map([['a', 1]]) }) scores: Map<string, number>;
    @Json(Spot) @ApiProperty({ example: new Spot() }) spot: Spot;
    @Json(t.dateOnly) @ApiProperty({ example: '2021-01-01', default: day }) sent: Date;
  }
  const schemas = await schemasOf(Shown);
  expect(picked(schemas.Shown, 'example')).toEqual({
    own: '2020-02-03',
    seconds: 5,
    id: 7,
    scores: { a: 1 },
    spot: { lat_deg: 0 },
    sent: '2021-01-01',
  });
  expect(schemas.Shown.properties.sent.default).toBe('2020-02-03');
});

test('Swagger shows a list of objects in a query as an array', async () => {
  class Trip {
    @Json([Spot]) stops: Spot[];
    @Json(t.set(Spot)) seen: Set<Spot>;
  }
  @Controller()
  class Routes {
    @Get() find(@Query() _: Trip) {}
  }
  const spots = { type: 'array', items: ref('Spot') };
  expect((await documentOf([Routes])).paths['/'].get.parameters.map(({ schema }) => schema)).toEqual([spots, spots]);
});

test('Swagger does not contradict @ApiProperty', async () => {
  enum Level {
    Low,
    High,
  }
  class Told {
    @Json(Number, { exclusiveMinimum: 1 }) @ApiProperty({ minimum: 5 }) low: number;
    @Json(Number, { exclusiveMaximum: 9 }) @ApiProperty({ type: Number, maximum: 5 }) high: number;
    @Json(Number, { exclusiveMinimum: 1 }) @ApiProperty({ minimum: 1 }) same: number;
    @Json([t.refine(Number, { exclusiveMinimum: 1 })]) @ApiProperty({ minimum: 5 }) lows: number[];
    @Json(t.enum(Level), { asString: true }) @ApiProperty({ enum: Level }) level: Level;
    @Json([t.enum(Level)], { asString: true }) @ApiProperty({ enum: Level, isArray: true }) levels: Level[];
    @Json(BigInt) @ApiProperty({ type: String, example: 123n }) text: bigint;
    @Json(BigInt, { asString: true }) @ApiProperty({ type: Number, example: 5 }) count: bigint;
    @Json(BigInt) @ApiProperty({ enum: [1n, 2n] }) code: bigint;
    @Json([BigInt]) @ApiProperty({ enum: [1n, 2n], isArray: true }) codes: bigint[];
  }
  const level = { type: 'string', enum: ['0', '1'] };
  expect((await schemasOf(Told)).Told.properties).toEqual({
    low: { type: 'number', minimum: 5 },
    high: { type: 'number', maximum: 5 },
    same: { type: 'number', minimum: 1, exclusiveMinimum: true },
    lows: { type: 'array', items: { type: 'number', minimum: 5 } },
    level,
    levels: { type: 'array', items: level },
    text: { type: 'string', example: '123' },
    count: { type: 'number', example: 5 },
    code: expect.objectContaining({ type: 'integer', enum: [1, 2] }),
    codes: { type: 'array', items: { type: 'number', enum: [1, 2] } },
  });
});

test('Swagger gives a union with content a discriminator', async () => {
  class Event {
    @Json(t.union('k', { spot: Spot, cash: class Coin {} }, { content: 'data' })) what: Spot;
  }
  const schemas = await schemasOf(Event);
  const { oneOf, discriminator } = schemas.Event.properties.what;
  expect(discriminator).toEqual({ propertyName: 'k', mapping: { spot: oneOf[0].$ref, cash: oneOf[1].$ref } });
  expect(schemas[oneOf[0].$ref.split('/').at(-1)]).toEqual({
    type: 'object',
    properties: { k: { type: 'string', enum: ['spot'] }, data: ref('Spot') },
    required: ['k', 'data'],
  });
});
