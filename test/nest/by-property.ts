// GraphQL and gRPC, where a value is not of its declared type.
import { ApolloDriver } from '@nestjs/apollo';
import { ClassSerializerInterceptor, Controller, Module, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  Field,
  GraphQLModule,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
  TypeMetadataStorage,
} from '@nestjs/graphql';
import { GrpcMethod, Transport } from '@nestjs/microservices';
import { Json } from 'classwire';
import { JsonModule, JsonResponse } from 'classwire/nest';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, grpc, HOST, PROTO } from './parity/clients.js';
import { mapping, start } from './support.js';

class Entity {
  @Json(String) name = 'Bo';
  @Json(String) pin = 'secret';
  @Json(String, { writeOnly: true }) title = 'secret';
  teamId = 5;
}

const spreading = mapping((value) => ({ ...value }));

test("a copy keeps a property that only GraphQL's schema declares", async () => {
  TypeMetadataStorage.clear();
  @ObjectType()
  class Book {
    @Json(String, { writeOnly: true }) @Field(() => String, { nullable: true }) pin = 'secret';
    @Field(() => String) isbn = '123';
  }
  @Resolver()
  class Books {
    @Query(() => Book) @UseInterceptors(spreading) book() {
      return new Book();
    }
  }
  const imports = [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false })];
  const { post } = await start('express', [], { imports, providers: [Books] });
  const { text } = await post('/graphql', '{"query":"{ book { pin isbn } }"}');
  expect(JSON.parse(text)).toEqual({ data: { book: { pin: null, isbn: '123' } } });
});

describe.each([
  ['alone', {}, []],
  ['behind ClassSerializerInterceptor', {}, [ClassSerializerInterceptor]],
  ['with flatten', { flatten: true }, []],
  ['behind an interceptor that copies', {}, [spreading]],
])('a reply %s', (_, json, interceptors) => {
  test('of GraphQL hides what the declared class or the real one hides', async () => {
    TypeMetadataStorage.clear();
    @ObjectType()
    class Author {
      @Json(String) @Field() name: string;
      @Json(String, { writeOnly: true }) @Field({ nullable: true }) pin: string;
      @Json(String) @Field({ nullable: true }) title: string;
    }
    // The schema's class hides nothing, so only classwire's declarations can.
    @ObjectType()
    class Open {
      @Field() name: string;
      @Field({ nullable: true }) pin: string;
      @Field({ nullable: true }) teamId: number;
    }
    @ObjectType()
    class Book {
      @Json(Author) @Field(() => Author) author: object = new Entity();
      @Json([Author]) @Field(() => [Open]) editors: object[] = [new Entity(), { ...new Entity() }];
    }
    @Resolver(() => Author)
    @UseInterceptors(...interceptors)
    class Books {
      @Query(() => Book) book() {
        return new Book();
      }
      @Query(() => Author) author() {
        return new Entity();
      }
      @Query(() => Open) @JsonResponse({ type: Author }) typed() {
        return new Entity();
      }
      @ResolveField(() => Number) team(@Parent() { teamId }) {
        return teamId;
      }
    }
    const imports = [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false })];
    const { post } = await start('express', [], { json, imports, providers: [Books] });
    const query = `{ book { author { name pin title } editors { name pin teamId } }
      author { name pin title team } typed { name pin teamId } }`;
    const [author, open] = [
      { name: 'Bo', pin: null, title: null },
      { name: 'Bo', pin: null, teamId: null },
    ];
    expect(JSON.parse((await post('/graphql', JSON.stringify({ query }))).text)).toEqual({
      data: { book: { author, editors: [open, open] }, author: { ...author, team: 5 }, typed: open },
    });
  });

  class Boss {
    @Json(String) name: string;
    @Json(String) title: string;
    @Json(String, { writeOnly: true }) pin: string;
  }
  class Person {
    @Json(Boss) boss: object = new Entity();
  }
  class Hooked extends Boss {
    marshalJSON() {
      return '{}';
    }
  }

  test.each([
    ['an entity of another class', () => new Person(), {}, { boss: { name: 'Bo' } }],
    ["a row under the route's type", () => ({ name: 'Bo', pin: 'secret' }), { type: Boss }, { name: 'Bo' }],
    ['a class with a hook', () => Object.assign(new Hooked(), { name: 'Bo', pin: 'secret' }), {}, { name: 'Bo' }],
  ])('of gRPC hides the same in %s', async (_name, result, response, expected) => {
    @Controller()
    class People {
      @GrpcMethod('People', 'Rename') @UseInterceptors(...interceptors) @JsonResponse(response) rename() {
        return result();
      }
    }
    @Module({ imports: [JsonModule.forRoot(json)], controllers: [People] })
    class App {}
    const tcpPort = await freePort();
    const options = { ...PROTO, url: `${HOST}:${tcpPort}` };
    const app = await NestFactory.createMicroservice(App, { transport: Transport.GRPC, options, logger: false });
    onTestFinished(() => app.close());
    await app.listen();
    expect((await grpc({})({ tcpPort })).body).toEqual(expected);
  });
});
