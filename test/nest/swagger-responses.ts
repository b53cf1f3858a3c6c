import { Body, Controller, Delete, Get, HttpCode, Post, Redirect, SerializeOptions, Sse } from '@nestjs/common';
import {
  ApiExcludeEndpoint,
  ApiExtension,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
  ApiResponse,
} from '@nestjs/swagger';
import { defineClass, Json, JsonClass, t } from 'classwire';
import { JsonPipe, JsonResponse } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { documentOf, ref } from './swagger-support.js';

class Flag {
  @Json(String) code: string;
}

@JsonClass({ required: true })
class Member {
  @Json(String) name: string;
  @Json(String, { groups: ['admin'] }) email: string;
  @Json(String, { until: 2 }) nick: string;
  @Json(Flag) flag: Flag;
}

class Sheet<T> {
  @Json([t.param(0)]) items: T[];
}

class Cat {
  @Json(Number) lives: number;
}
class Dog {
  @Json(Boolean) barks: boolean;
}

const json = (schema, description = '') => ({ description, content: { 'application/json': { schema } } });
const list = (items) => ({ type: 'array', items });
const responsesIn = (paths) =>
  Object.fromEntries(Object.entries<object>(paths).map(([path, verbs]) => [path, Object.values(verbs)[0].responses]));

describe('Swagger documents the type of @JsonResponse', () => {
  test('for each kind of type, under the status of the route', async () => {
    class Plain {
      @ApiProperty() id: number;
    }
    @Controller()
    class Routes {
      @Get('one') @JsonResponse({ type: Member }) one() {}
      @Post('made') @JsonResponse({ type: [Member] }) made() {}
      @Post('queued') @HttpCode(202) @JsonResponse({ type: () => t.record(Flag) }) queued() {}
      @Get('page') @JsonResponse({ type: t.generic(Sheet, Member) }) page() {}
      @Get('pet') @JsonResponse({ type: t.union('kind', { cat: Cat, dog: Dog }) }) pet() {}
      @Get('day') @JsonResponse({ type: t.dateOnly }) day() {}
      @Get('plain') @JsonResponse({ type: Plain }) plain() {}
      @Get('lines') @JsonResponse({ type: [Flag] }) async *lines() {}
      @Get('untyped') @JsonResponse({ groups: ['admin'] }) untyped() {}
    }
    const { paths, schemas } = await documentOf([Routes]);
    const mapping = { cat: ref('Cat_cat').$ref, dog: ref('Dog_dog').$ref };
    expect(responsesIn(paths)).toEqual({
      '/one': { 200: json(ref('Member')) },
      '/made': { 201: json(list(ref('Member'))) },
      '/queued': { 202: json({ type: 'object', additionalProperties: ref('Flag') }) },
      '/page': { 200: json(ref('Sheet_Member')) },
      '/pet': {
        200: json({ oneOf: [ref('Cat_cat'), ref('Dog_dog')], discriminator: { propertyName: 'kind', mapping } }),
      },
      '/day': { 200: json({ type: 'string', format: 'date' }) },
      '/plain': { 200: json(ref('Plain')) },
      '/lines': { 200: { description: '', content: { 'application/x-ndjson': { schema: ref('Flag') } } } },
      '/untyped': { 200: { description: '' } },
    });
    expect(schemas.Sheet_Member.properties).toEqual({ items: list(ref('Member')) });
    expect(schemas.Cat_cat.required).toEqual(['kind']);
    expect(schemas.Plain.properties).toEqual({ id: { type: 'number' } });
  });

  test("on a controller, except for the routes that send no JSON, and a route's type comes first", async () => {
    @Controller()
    @JsonResponse({ type: Member })
    @ApiExtraModels(Dog)
    class Routes {
      @Get('usual') usual() {}
      @Get('own') @JsonResponse({ type: Flag }) own() {}
      @Delete('empty') @HttpCode(204) empty() {}
      @Get('away') @Redirect('/usual') away() {}
      @Sse('events') events() {}
    }
    const { paths, schemas } = await documentOf([Routes]);
    expect(responsesIn(paths)).toEqual({
      '/usual': { 200: json(ref('Member')) },
      '/own': { 200: json(ref('Flag')) },
      '/empty': { 204: { description: '' } },
      '/away': { 200: { description: '' } },
      '/events': { 200: { description: '' } },
    });
    expect(Object.keys(schemas).sort()).toEqual(['Dog', 'Flag', 'Member']);
  });

  test('but not for a route that is excluded', async () => {
    @Controller()
    class Routes {
      @Get('cat') @JsonResponse({ type: Cat }) cat() {}
      @Get('dog') @JsonResponse({ type: Dog }) @ApiExcludeEndpoint() dog() {}
    }
    expect(Object.keys((await documentOf([Routes])).schemas)).toEqual(['Cat']);
  });

  test('for each controller that inherits a method', async () => {
    @Controller('base')
    class Base {
      @Get() find() {}
    }
    @Controller('cats')
    @JsonResponse({ type: Cat })
    class Cats extends Base {}
    @Controller('dogs')
    @JsonResponse({ type: Dog })
    class Dogs extends Base {}
    expect(responsesIn((await documentOf([Cats, Base, Dogs])).paths)).toEqual({
      '/cats': { 200: json(ref('Cat')) },
      '/base': { 200: { description: '' } },
      '/dogs': { 200: json(ref('Dog')) },
    });
  });

  test('unless the route documents a body of its own', async () => {
    @Controller()
    @JsonResponse({ type: Member })
    class Routes {
      @Get('type') @ApiOkResponse({ type: Flag }) type() {}
      @Get('schema') @ApiResponse({ status: 200, schema: { type: 'string' } }) schema() {}
      @Post('status') @ApiOkResponse({ type: Flag }) status() {}
      @Get('words') @ApiOkResponse({ description: 'Found' }) @ApiNotFoundResponse({ description: 'None' }) words() {}
      @Get('failure') @ApiNotFoundResponse({ type: Flag }) failure() {}
      @Get('bare') @ApiOkResponse({ type: Sheet }) @JsonResponse({ type: t.generic(Sheet, Flag) }) bare() {}
    }
    @Controller('all')
    @ApiOkResponse({ type: Flag })
    class Documented {
      @Get() @JsonResponse({ type: Member }) find() {}
    }
    expect(responsesIn((await documentOf([Routes, Documented])).paths)).toEqual({
      '/type': { 200: json(ref('Flag')) },
      '/schema': { 200: json({ type: 'string' }) },
      '/status': { 200: json(ref('Flag')) },
      '/words': { 200: json(ref('Member'), 'Found'), 404: { description: 'None' } },
      '/failure': { 200: json(ref('Member')), 404: json(ref('Flag')) },
      '/bare': { 200: json(ref('Sheet_Flag')) },
      '/all': { 200: json(ref('Flag')) },
    });
  });

  test('with the fields of its groups and version', async () => {
    @Controller()
    @JsonResponse({ type: Member })
    class Routes {
      @Get('admin') @JsonResponse({ groups: ['admin'] }) admin() {}
      @Get('v2') @JsonResponse({ type: t.generic(Sheet, Member), version: 2 }) v2() {}
      @Get('serialized') @SerializeOptions({ groups: ['admin'] }) serialized() {}
      @Get('chosen') @JsonResponse({ groups: () => ['admin'] }) chosen() {}
      @Get('same') @JsonResponse({ type: Flag, groups: ['admin'] }) same() {}
    }
    const { paths, schemas } = await documentOf([Routes]);
    expect(responsesIn(paths)).toEqual({
      '/admin': { 200: json(ref('Member_view_admin')) },
      '/v2': { 200: json(ref('Sheet_Member_view_v2')) },
      '/serialized': { 200: json(ref('Member_view_admin')) },
      '/chosen': { 200: json(ref('Member')) },
      '/same': { 200: json(ref('Flag')) },
    });
    expect(schemas.Member.required).toEqual(['name', 'nick', 'flag']);
    expect(schemas.Member_view_admin.required).toEqual(['name', 'email', 'nick', 'flag']);
    expect(schemas.Sheet_Member_view_v2.properties.items).toEqual(list(ref('Member_view_v2')));
    expect(schemas.Member_view_v2.properties).toEqual({ name: { type: 'string' }, flag: ref('Flag') });
  });
});

test('Swagger gives a generic body its arguments', async () => {
  @Controller()
  class Routes {
    @Post() post(@Body(new JsonPipe(t.generic(Sheet, Flag))) _sheet: Sheet<Flag>) {}
  }
  const { paths, schemas } = await documentOf([Routes]);
  expect(paths['/'].post.requestBody.content['application/json'].schema).toEqual(ref('Sheet_Flag'));
  expect(schemas.Sheet_Flag.properties).toEqual({ items: list(ref('Flag')) });
});

test('Swagger gives each distinct schema a name of its own', async () => {
  class Box<T> {
    @Json(t.param(0)) held: T;
  }
  const named = (name, key) => defineClass(Object.defineProperty(class {}, 'name', { value: name }), { [key]: String });
  const holding = (key) => ({ type: 'object', properties: { [key]: { type: 'string' } } });
  const cases = [
    [t.enum(['a', 'b']), { enum: ['a', 'b'] }],
    [t.enum(['c']), { enum: ['c'] }],
    [Date, { format: 'date-time' }],
    [t.unixSeconds, { type: 'number' }],
    [t.dateOnly, { format: 'date' }],
    [t.uint8, { maximum: 255 }],
    [t.int, { maximum: Number.MAX_SAFE_INTEGER }],
    [named('Item', 'a'), holding('a')],
    [named('Item', 'b'), holding('b')],
  ];
  const Linked = defineClass(class Linked {}, {
    order: named('Заказ', 'a'),
    goods: named('Товар', 'b'),
    d: { type: String, path: ['@type', 'd'] },
    e: { type: String, path: ['$type', 'e'] },
    ...Object.fromEntries(cases.map(([type], at) => [`box${at}`, t.generic(Box, type)])),
  });
  @Controller()
  class Routes {
    @Get() @JsonResponse({ type: Linked }) find() {}
  }
  const { schemas } = await documentOf([Routes]);
  const followed = (schema) => (schema.$ref ? schemas[schema.$ref.split('/').at(-1)] : schema);
  const at = (key) => followed(schemas.Linked.properties[key]);
  expect(cases.map((_, index) => followed(at(`box${index}`).properties.held))).toMatchObject(
    cases.map(([, schema]) => schema),
  );
  expect(['order', 'goods', '@type', '$type'].map(at)).toEqual(['a', 'b', 'd', 'e'].map(holding));
  expect(Object.keys(schemas)).toEqual(
    expect.arrayContaining(['Box_enum', 'Box_enum_c', 'Box_Item', 'Box_Item2', 'Item', 'Item2']),
  );
});

test('Swagger shows a string as text, and requires no omitted field where only responses are described', async () => {
  @JsonClass({ required: true })
  class Note {
    @Json(String) title: string;
    @Json(String, { omitEmpty: true }) text: string;
    @Json(String, { omitEmpty: true, readOnly: true }) editor: string;
  }
  @Controller()
  class Routes {
    @Get('text') @JsonResponse({ type: String }) text() {}
    @Get('csv') @JsonResponse({ type: String }) @ApiProduces('text/csv') csv() {}
    @Get('note') @JsonResponse({ type: Note, version: 1 }) note() {}
  }
  const { paths, schemas } = await documentOf([Routes]);
  expect(paths['/text'].get.responses[200].content).toEqual({ 'text/plain': { schema: { type: 'string' } } });
  expect(Object.keys(paths['/csv'].get.responses[200].content)).toEqual(['text/csv']);
  expect([schemas.Note.required, schemas.Note_view_v1.required]).toEqual([['title', 'text'], ['title']]);
});

test('Swagger tells namesakes apart by the name in @JsonClass', async () => {
  const First = defineClass(class Node {}, { a: String });
  @JsonClass({ name: 'Branch' })
  @ApiExtension('x-kept', true)
  @ApiExtraModels(Dog)
  class Node {
    @Json(() => Node) next: Node;
  }
  const Both = defineClass(class Both {}, { first: First, second: Node });
  @Controller()
  class Routes {
    @Get() @JsonResponse({ type: Both }) find() {}
  }
  const { schemas } = await documentOf([Routes]);
  expect(schemas.Both.properties).toEqual({ first: ref('Node'), second: ref('Branch') });
  expect(schemas.Branch).toEqual({ type: 'object', properties: { next: ref('Branch') }, 'x-kept': true });
  expect(Object.keys(schemas).sort()).toEqual(['Both', 'Branch', 'Dog', 'Node']);
});

test('without the plugin, a response that the route documents is kept, even if it is the return type', async () => {
  class Own {
    @ApiProperty() text: string;
  }
  @Controller()
  class Routes {
    @Get('a') @JsonResponse({ type: Dog }) @ApiOkResponse({ type: Own }) async a() {}
    @Get('b') @JsonResponse({ type: Dog }) @ApiOkResponse({ type: Own }) b(): Own {
      return new Own();
    }
  }
  const { paths } = await documentOf([Routes]);
  for (const path of ['/a', '/b'])
    expect(paths[path].get.responses[200].content['application/json'].schema).toEqual(ref('Own'));
});
