// Nest 12's Standard Schema serializer, and what Swagger 12 makes of `schemaOf`.
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Patch,
  Post,
  Query,
  SerializeOptions,
  StandardSchemaSerializerInterceptor,
  StandardSchemaValidationPipe,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiOkResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Json, JsonClass, schemaOf, t } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { ajvFor } from '../support/ajv.js';
import { expectValid } from './build/parity/documents.js';
import { create, platforms, start } from './build/support.js';

class Tag {
  @Json() label: string;
}

@JsonClass({ naming: 'snake_case' })
class Card {
  @Json({ readOnly: true, required: true }) lastDigits: string;
  @Json({ writeOnly: true, required: true }) cardNumber: string;
}

@JsonClass({ naming: 'snake_case' })
class User {
  @Json({ type: t.int64, readOnly: true, required: true }) userId: bigint;
  @Json({ required: true }) displayName: string;
  @Json({ writeOnly: true }) password: string;
  @Json({ groups: ['admin'] }) notes: string;
  @Json() card: Card;
  @Json() tag: Tag;
  @Json({ type: () => User, nullable: true }) invitedBy: User | null;
  role = 'admin';
}

const card = { lastDigits: '42', cardNumber: '4242' };
const row = { userId: 2n ** 53n + 1n, displayName: 'Ada', password: 'p', notes: 'n', card, invitedBy: null };
const instance = () => Object.assign(new User(), row);
const ADA = '{"user_id":"9007199254740993","display_name":"Ada","card":{"last_digits":"42"},"invited_by":null}';
const schema = schemaOf(User, { direction: 'output' });

const serializer = (options?) => new StandardSchemaSerializerInterceptor(new Reflector(), options);
const globally =
  (...interceptors) =>
  (app) =>
    app.useGlobalInterceptors(...interceptors);

describe.each([
  ['with JsonModule', {}],
  ['without JsonModule', null],
])('%s', (_, json) => {
  test.each(platforms)('the serializer sends the wire form on %s', async (platform) => {
    @Controller()
    @SerializeOptions({ schema })
    class Users {
      @Get('instance') one() {
        return instance();
      }
      @Get('row') @SerializeOptions({ validateOptions: {} }) plain() {
        return row;
      }
      @Get('list') list() {
        return [instance(), row];
      }
      @Get('stream') async *stream() {
        yield* [instance(), row];
      }
      @Get('wrong') wrong() {
        return { ...row, displayName: null };
      }
    }
    const { get, send } = await start(platform, [Users], { json, setUp: globally(serializer()) });
    const texts = await Promise.all(['/instance', '/row', '/list', '/stream'].map((path) => get(path)));
    expect(texts).toEqual([ADA, ADA, `[${ADA},${ADA}]`, `${ADA}\n${ADA}\n`]);
    expect((await send('/wrong')).status).toBe(500);
  });

  test("the interceptor's own schema applies, and so does one under an interceptor of the route", async () => {
    @Controller()
    class Users {
      @Get('default') @UseInterceptors(serializer({ schema })) @SerializeOptions({ validateOptions: {} }) one() {
        return instance();
      }
      @Get('class') @UseInterceptors(StandardSchemaSerializerInterceptor) @SerializeOptions({ schema }) other() {
        return instance();
      }
    }
    const { get } = await start('express', [Users], { json });
    expect([await get('/default'), await get('/class')]).toEqual([ADA, ADA]);
  });

  test.each(['3.0.0', '3.1.0'])('Swagger gives a valid document of %s, with each form apart', async (version) => {
    const admin = schemaOf(User, { direction: 'output', groups: ['admin'] });
    @Controller()
    class Users {
      @Post()
      @SerializeOptions({ schema })
      @ApiOkResponse({ standardSchema: schema })
      post(@Body({ schema: schemaOf(User) }) user: User) {
        return Object.assign(user, { userId: row.userId, card });
      }
      @Patch()
      @ApiOkResponse({ standardSchema: admin })
      patch(@Body({ schema: schemaOf(User, { partial: true, strict: true }) }) _user: User) {}
      @Get()
      @ApiOkResponse({ standardSchema: schemaOf(User) })
      find(@Query({ schema: schemaOf(Tag, { coerce: true }) }) _tag: Tag) {}
      @Get('own') @ApiOkResponse({ type: Card }) own() {}
    }
    let text = '';
    const setUp = (app) => {
      app.useGlobalPipes(new StandardSchemaValidationPipe()).useGlobalInterceptors(serializer());
      const config = new DocumentBuilder().setOpenAPIVersion(version).build();
      text = JSON.stringify(SwaggerModule.createDocument(app, config));
    };
    const { post } = await start('express', [Users], { json, setUp });
    const document = JSON.parse(text);
    await expectValid(document);

    const { components, paths } = document;
    const ajv = ajvFor(version === '3.0.0' ? 'openapi-3.0' : 'draft-2020-12').addKeyword('components');
    const testOf = ({ content }) => ajv.compile({ ...content['application/json'].schema, components });
    const { post: creating, patch: changing, get: finding } = paths['/'];
    const inviter = { display_name: 'Bo', card: {} };
    const sent = { display_name: 'Ada', card: { card_number: '4242' }, invited_by: null };
    expect([sent, { ...sent, invited_by: inviter }].map((body) => testOf(creating.requestBody)(body))).toEqual([
      true,
      false,
    ]);
    expect([{ invited_by: inviter }, { tag: { other: 1 } }].map((body) => testOf(changing.requestBody)(body))).toEqual([
      true,
      false,
    ]);
    const reply = (await post('/', JSON.stringify(sent))).text;
    expect([reply, testOf(creating.responses[200])(JSON.parse(reply))]).toEqual([ADA, true]);
    expect(finding.parameters).toEqual([{ name: 'label', in: 'query', required: false, schema: { type: 'string' } }]);

    /** The keys that a response may have, at any depth. */
    const keysOf = ({ responses }) => {
      const parts = new Set([JSON.stringify(responses)]);
      for (const part of parts)
        for (const [, name] of part.matchAll(/schemas\/(\w+)/g)) parts.add(JSON.stringify(components.schemas[name]));
      return ['last_digits', 'card_number', 'password', 'notes', 'role'].filter((key) =>
        [...parts].join().includes(key),
      );
    };
    expect([creating, finding, changing].map(keysOf)).toEqual([
      ['last_digits'],
      ['last_digits'],
      ['last_digits', 'notes'],
    ]);
    expect(components.schemas.Tag).toEqual({ type: 'object', properties: { label: { type: 'string' } } });
    if (json) expect(Object.keys(components.schemas.Card.properties)).toEqual(['last_digits', 'card_number']);
  });
});

test.each(['outside', 'inside'])('a ClassSerializerInterceptor may stand %s it', async (place) => {
  @Controller()
  class Users {
    @Get() @SerializeOptions({ schema }) one() {
      return instance();
    }
  }
  const both = [new ClassSerializerInterceptor(new Reflector()), serializer()];
  const setUp = globally(...(place === 'outside' ? both : both.reverse()));
  expect(await (await start('express', [Users], { setUp })).get('/')).toBe(ADA);
});

test('a cache outside the serializer stores its result', async () => {
  let calls = 0;
  @Controller()
  @UseInterceptors(CacheInterceptor, StandardSchemaSerializerInterceptor)
  class Users {
    @Get() @SerializeOptions({ schema }) one() {
      calls++;
      return instance();
    }
  }
  const { get } = await start('express', [Users], { imports: [CacheModule.register()] });
  expect([await get('/'), await get('/'), calls]).toEqual([ADA, ADA, 1]);
});

test("another library's schema still gets the wire form, and so does no interceptor at all", async () => {
  const anything = { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value: { ...value } }) } };
  @Controller()
  class Users {
    @Get('other') @UseInterceptors(serializer()) @SerializeOptions({ schema: anything }) other() {
      return instance();
    }
    @Get('none') @SerializeOptions({ schema }) none() {
      return instance();
    }
  }
  const { get } = await start('express', [Users]);
  const bare = ADA.replace('"9007199254740993"', '9007199254740993');
  expect([await get('/other'), await get('/none')]).toEqual([bare, bare]);
});

test('a route with both an output schema and a response type is refused', async () => {
  @Controller()
  @JsonResponse({ type: Tag })
  class Users {
    @Get() @UseInterceptors(serializer({ schema })) one() {}
  }
  await expect((await create('express', [Users])).init()).rejects.toThrow(/Users\.one has both.*type: undefined/);
});

test('a cache inside the serializer is refused', async () => {
  @Controller()
  class Users {
    @Get() @UseInterceptors(CacheInterceptor) @SerializeOptions({ schema }) one() {}
  }
  const options = { imports: [CacheModule.register()], setUp: globally(serializer()) };
  await expect(start('express', [Users], options)).rejects.toThrow(/Users\.one has a cache between/);
});
