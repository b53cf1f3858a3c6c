import { Body, Controller, Get, Module, Post, SerializeOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GrpcMethod, Transport } from '@nestjs/microservices';
import { ApiOkResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Min, ValidateNested } from 'class-validator';
import { Json, JsonClass, t } from 'classwire';
import { JsonModule, JsonPipe } from 'classwire/nest';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, grpc, HOST, PROTO } from './parity/clients.js';
import { expectValid } from './parity/documents.js';
import { create, messages, platforms, start } from './support.js';

@JsonClass({ tagKey: 'kind' })
abstract class Shape {}

@JsonClass({ tag: 'circle' })
class Circle extends Shape {
  @Json() @Min(1) radius: number;
}

@JsonClass({ tag: 'ring' })
export class Ring extends Circle {
  @Json() hole: number;
}

@JsonClass({ construct: ({ cents }) => new Money(cents) })
class Money {
  @Json({ required: true }) readonly cents: number;
  constructor(cents: number) {
    if (cents < 0) throw new RangeError('It is negative');
    this.cents = cents;
    Object.freeze(this);
  }
}

class Other {
  @Json() type: string;
  @Json({ inline: true, type: t.record(t.any) }) rest = {};
}

class Voucher {
  @Json({ required: true }) code: string;
}

const Tree = t.record(t.lazy(() => Tree));

class Drawing {
  @Json() shape: Shape;
  @Json({ type: t.union('type', { money: Money }, { fallback: Other }) }) open;
  @Json({ type: t.union('op', [[1, Circle]], { content: 'data' }) }) @ValidateNested() framed;
  @Json({ type: t.keyed({ money: Money }) }) keyed;
  @Json({ type: t.oneOf(String, Money, Voucher) }) paid;
  @Json({ type: Tree }) tree;
  @Json({ type: t.tuple(Number, t.optional(Number)) }) at;
}

@Controller()
class Drawings {
  @Post('shape') shape(@Body() shape: Shape) {
    return { name: shape.constructor.name, shape };
  }
  @Post('money') money(@Body() money: Money) {
    return { isFrozen: Object.isFrozen(money), money };
  }
  @Post('drawing') drawing(@Body() drawing: Drawing) {
    return drawing;
  }
  @Post('keyed') keyed(@Body(new JsonPipe(t.keyed({ circle: Circle }))) _circle) {}
  @Get('row') @ApiOkResponse({ type: Shape }) @SerializeOptions({ type: Shape }) row() {
    return { kind: 'ring', radius: 2, hole: 1, owner: 'hidden' };
  }
}

test.each(platforms)('unions and built classes pass through requests and replies on %s', async (platform) => {
  const { post, get } = await start(platform, [Drawings]);
  const ring = '{"kind":"ring","radius":2,"hole":1}';
  expect((await post('/shape', ring)).text).toBe(`{"name":"Ring","shape":${ring}}`);
  expect(await get('/row')).toBe(ring);
  expect(messages(await post('/shape', '{"kind":"line"}'))).toEqual([
    expect.stringContaining('one of "circle", "ring"'),
  ]);
  expect(messages(await post('/shape', '{"kind":"ring","radius":0}'))).toEqual(['radius must not be less than 1']);

  expect((await post('/money', '{"cents":1}')).text).toBe('{"isFrozen":true,"money":{"cents":1}}');
  expect(messages(await post('/money', '{"cents":-1}'))).toEqual([expect.stringContaining('It is negative')]);
  expect(messages(await post('/money', '{"cents":"1"}'))).toEqual([expect.stringMatching(/^cents: Expected number/)]);

  const drawing =
    `{"shape":${ring},"open":{"type":"x","a":1},"framed":{"op":1,"data":${ring}},"keyed":{"money":{"cents":1}},` +
    '"paid":{"code":"c"},"tree":{"a":{"b":{}}},"at":[1]}';
  expect((await post('/drawing', drawing)).text).toBe(drawing);
  expect(messages(await post('/drawing', '{"framed":{"op":1,"data":{"radius":0}}}'))).toEqual([
    'framed.data.radius must not be less than 1',
  ]);
  expect(messages(await post('/keyed', '{"circle":{"radius":0}}'))).toEqual(['circle.radius must not be less than 1']);
});

test('Swagger describes them', async () => {
  const app = await create('express', [Drawings]);
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  const { schemas } = document.components;
  const follow = ({ $ref }) => schemas[$ref.split('/').at(-1)];
  const tags = ({ oneOf }) => oneOf.map((member) => follow(member).properties.kind.enum);
  const { shape, open, framed, keyed, paid, tree, at } = schemas.Drawing.properties;
  for (const union of [schemas.Shape, shape]) expect(tags(union)).toEqual([['circle'], ['ring']]);
  expect(schemas.Shape.oneOf.map((member) => follow(member).oneOf)).toEqual([undefined, undefined]);
  expect(follow(open.oneOf[1]).properties.type).toEqual({ type: 'string', not: { enum: ['money'] } });
  expect(framed.oneOf[0]).toMatchObject({
    properties: { op: { type: 'number', enum: [1] } },
    required: ['op', 'data'],
  });
  expect(follow(keyed.oneOf[0].properties.money)).toBe(schemas.Money);
  expect(paid.anyOf.slice(1).map(follow)).toEqual([schemas.Money, schemas.Voucher]);
  expect(tree).toEqual({ type: 'object', additionalProperties: {} });
  expect(at).toMatchObject({ type: 'array', minItems: 1, maxItems: 2 });
  await expectValid(document);
});

class Boss {
  @Json() name: string;
  @Json({ writeOnly: true }) pin: string;
}

test.each([
  ['t.union', t.union('title', { chief: Boss }), (boss) => ({ title: 'chief', ...boss })],
  ['a content key', t.union('title', { chief: Boss }, { content: 'boss' }), (boss) => ({ title: 'chief', boss })],
  ['t.keyed', t.keyed({ boss: Boss }), (boss) => ({ boss })],
  ['t.oneOf', t.oneOf(String, Boss), (boss) => boss],
  ['t.lazy', t.lazy(() => Boss), (boss) => boss],
])('a gRPC reply loses what the class of a row hides under %s', async (_name, type, rowOf) => {
  class Person {
    @Json({ type }) boss = rowOf({ name: 'Bo', pin: '2' });
  }
  @Controller()
  class People {
    @GrpcMethod('People', 'Rename') rename() {
      return new Person();
    }
  }
  @Module({ imports: [JsonModule.forRoot()], controllers: [People] })
  class App {}
  const tcpPort = await freePort();
  const options = { ...PROTO, url: `${HOST}:${tcpPort}` };
  const app = await NestFactory.createMicroservice(App, { transport: Transport.GRPC, options, logger: false });
  onTestFinished(() => app.close());
  await app.listen();
  expect((await grpc({})({ tcpPort })).body).toEqual({ boss: rowOf({ name: 'Bo' }) });
});
