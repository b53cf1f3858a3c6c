import { ApolloDriver } from '@nestjs/apollo';
import {
  Body,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Post,
  SerializeOptions,
  UseFilters,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import {
  Args,
  Field,
  GraphQLModule,
  InputType,
  Mutation,
  ObjectType,
  Parent,
  Query,
  ResolveField,
  Resolver,
  TypeMetadataStorage,
} from '@nestjs/graphql';
import { GrpcMethod, MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import * as real from 'class-transformer';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsOptional, ValidateNested } from 'class-validator';
import * as dropIn from 'classwire/class-transformer';
import { JsonPipe, JsonResponse } from 'classwire/nest';
import { map, of } from 'rxjs';
import { expect } from 'vitest';
import { graphql, grpc, post, tcp, ws } from './clients.js';
import { SERIALIZER, validating } from './parts.js';
import { ADA, ADMIN, userClass } from './replies.js';

/** The `ws` adapter sends no exception by itself. */
@Catch()
class Sending {
  catch(error, host) {
    host
      .switchToWs()
      .getClient()
      .send(JSON.stringify({ error: error.getError?.() ?? error.message }));
  }
}

function inviteClass({ json, dto }) {
  @dto
  class Invite {
    @json('sent_to', Expose({ name: 'sent_to' })) @IsEmail() to: string;
    @json() @IsOptional() @Transform(({ value }) => value * 100, { toClassOnly: true }) cents?: number;
  }
  return Invite;
}

const INVITE = { sent_to: 'a@example.com', cents: 1.5, isAdmin: true };
const INVITED = { got: [{ class: 'Invite', to: 'a@example.com', cents: 150 }] };
const checking = (Exception) =>
  new ValidationPipe({
    transform: true,
    whitelist: true,
    exceptionFactory: (errors) => new Exception(errors.map(({ property }) => property)),
  });

/** `tcp` says how the microservice is run. Global enhancers do not reach one that is only connected. */
const messages = (mode) => (kit) => {
  const User = userClass(kit);
  const Invite = inviteClass(kit);
  const isGlobal = mode !== 'connected';
  const nothing = () => {};
  @Controller()
  @(isGlobal ? nothing : UseInterceptors(ClassSerializerInterceptor))
  @(isGlobal ? nothing : UsePipes(checking(RpcException)))
  class Patterns {
    @MessagePattern('user') user() {
      return of({ users: [new User()] });
    }
    @MessagePattern('admin') @SerializeOptions({ groups: ['admin'] }) admin() {
      return new User();
    }
    @MessagePattern('invite') invite(@Payload() invite: Invite) {
      return kit.got(invite);
    }
    @MessagePattern('undecorated') undecorated(invite: Invite) {
      return kit.got(invite);
    }
  }
  for (const name of ['invite', 'undecorated'])
    Reflect.defineMetadata('design:paramtypes', [Invite], Patterns.prototype, name);
  return {
    tcp: mode,
    controllers: [Patterns],
    providers: isGlobal ? [SERIALIZER] : [],
    setUp: (app) => isGlobal && app.useGlobalPipes(checking(RpcException)),
    calls: {
      reply: [tcp('user'), { body: { users: [ADA] } }],
      groups: [tcp('admin'), { body: ADMIN }],
      payload: [tcp('invite', INVITE), { ...INVITED, body: { sent_to: 'a@example.com', cents: 150 } }],
      'an undecorated payload': [tcp('undecorated', INVITE), INVITED],
      'a broken rule': [tcp('invite', { sent_to: 'a' }), { status: 'error', body: ['to'] }],
      'a wrong type': [tcp('invite', { sent_to: 5 }), { status: 'error', body: ['to'] }],
    },
  };
};

function graphqlModule() {
  TypeMetadataStorage.clear();
  return GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
    includeStacktraceInErrorResponses: false,
  });
}

const objects =
  (hasSerializer) =>
  ({ json, dto, has }) => {
    const imports = [graphqlModule()];
    @dto
    @ObjectType('Person')
    class Person {
      @json('full_name') @Field() name: string = 'Ada';
      @json() @Field() born: Date = new Date(0);
      @json({ groups: ['admin'] }, Expose({ groups: ['admin'] }))
      @Field({ nullable: true, name: 'mail' })
      email: string = 'a@example.com';
      @json({ writeOnly: true }, Exclude({ toPlainOnly: true })) @Field({ nullable: true }) pin: string = '1234';
      @Field({ nullable: true }) hash: string = 'secret';
      @json(
        { type: () => Person },
        Type(() => Person),
      )
      @Field(() => Person, { nullable: true })
      boss?: object = { pin: '1234' };
      teamId = 5;
    }
    if (!has('Person')) Exclude()(Person.prototype, 'hash');
    @Resolver(() => Person)
    class People {
      @Query(() => [Person]) people() {
        return [new Person()];
      }
      @Query(() => Person) @SerializeOptions({ groups: ['admin'] }) admin() {
        return new Person();
      }
      @ResolveField(() => Person) friend() {
        return new Person();
      }
      @ResolveField(() => Number) team(@Parent() { teamId }) {
        return teamId;
      }
      @ResolveField(() => Boolean) hasPin(@Parent() { pin }) {
        return pin !== undefined;
      }
    }
    const shown = { name: 'Ada', born: '1970-01-01T00:00:00.000Z' };
    const hidden = { mail: null, pin: null };
    const open = { mail: 'a@example.com', pin: '1234' };
    const migrated = (body) => has('Person') && ['fields', { body }];
    const before = hasSerializer ? hidden : open;
    return {
      imports,
      providers: hasSerializer ? [People, SERIALIZER] : [People],
      warns: [has('Person') && /Person\.hash has @Field but no @Json/],
      calls: {
        shown: [
          graphql('{ people { name born hash hasPin } }'),
          { body: { people: [{ ...shown, hash: hasSerializer ? null : 'secret', hasPin: !hasSerializer }] } },
        ],
        hidden: [
          graphql('{ people { mail pin } admin { mail } }'),
          { body: { people: [before], admin: { mail: open.mail } } },
          !hasSerializer && migrated({ people: [hidden], admin: { mail: open.mail } }),
        ],
        "a parent's undeclared property": [graphql('{ people { team } }'), { body: { people: [{ team: 5 }] } }],
        'a plain row': [
          graphql('{ people { boss { pin } } }'),
          { body: { people: [{ boss: { pin: before.pin } }] } },
          !hasSerializer && migrated({ people: [{ boss: { pin: null } }] }),
        ],
        'from a field resolver': [
          graphql('{ people { friend { mail pin } } admin { friend { mail } } }'),
          { body: { people: [{ friend: open }] } },
          migrated({ people: [{ friend: hidden }], admin: { friend: { mail: open.mail } } }),
        ],
      },
    };
  };

const inputs =
  (transformerPackage, transform) =>
  ({ json, dto, got, has }) => {
    const imports = [graphqlModule()];
    @dto
    @InputType('Contact')
    class Contact {
      @Field() @IsEmail() email: string;
    }
    @dto
    @InputType('NewBook')
    class NewBook {
      @json({ readOnly: true }, Exclude({ toClassOnly: true })) @Field({ nullable: true }) @IsOptional() rank?: number;
      @json({ name: 'book_title', minLength: 1 }) @Field() @IsOptional() title: string;
      @json(
        { type: () => Contact },
        Type(() => Contact),
      )
      @Field(() => Contact, { nullable: true })
      @IsOptional()
      @ValidateNested()
      contact?: Contact;
    }
    @Resolver()
    class Books {
      @Query(() => Boolean) ping() {
        return true;
      }
      @Mutation(() => String) add(@Args('book') book: NewBook) {
        return got(book).title;
      }
    }
    @Controller()
    class Routes {
      @Post() add(@Body() book: NewBook) {
        return { title: book.title };
      }
    }
    return {
      imports,
      controllers: [Routes],
      providers: [Books],
      setUp: validating({ whitelist: true, transform, transformerPackage }),
      options: { classTransformer: false },
      warns: has('NewBook')
        ? [
            /NewBook\.contact has @ValidateNested but no @Type/,
            /can set rank of NewBook/,
            /rules on NewBook\.title do not run/,
          ]
        : [],
      calls: {
        GraphQL: [graphql('mutation { add(book: { title: "Emma" }) }'), { body: { add: 'Emma' } }],
        REST: [post('', { [has('NewBook') ? 'book_title' : 'title']: 'Emma' }), { body: { title: 'Emma' } }],
      },
    };
  };

const protobuf =
  (hasSerializer) =>
  ({ json, dto, got, has }) => {
    @dto
    class Person {
      @json('full_name') name: string;
      @json('title', Expose({ name: 'title', toPlainOnly: true })) rank: string = 'Dr';
      @json({ writeOnly: true }, Exclude({ toPlainOnly: true })) pin: string;
      @json(
        { type: () => Person },
        Type(() => Person),
      )
      boss?: object;
    }
    @Controller()
    class People {
      @GrpcMethod('People', 'Rename') rename(person: Person) {
        return Object.assign(new Person(), got(person));
      }
    }
    const body = { name: 'Ada', boss: { name: 'Bo' } };
    return {
      tcp: 'alone',
      isGrpc: true,
      controllers: [People],
      providers: hasSerializer ? [SERIALIZER] : [],
      options: { classTransformer: false },
      calls: {
        rename: [
          grpc({ name: 'Ada', pin: '1', boss: { name: 'Bo', pin: '2' } }),
          { body: { ...body, ...(hasSerializer ? { title: 'Dr' } : { pin: '1' }) }, got: [{ name: 'Ada', pin: '1' }] },
          has('Person') && [hasSerializer ? 'propertyNames' : 'fields', { body }],
        ],
      },
    };
  };

export const transports = {
  'a microservice on TCP': messages('alone'),
  'a microservice that is connected to an application': messages('connected'),
  "a microservice that inherits the application's enhancers": messages('inheriting'),

  'a gateway on ws': (kit) => {
    const User = userClass(kit);
    const Invite = inviteClass(kit);
    @WebSocketGateway()
    @UseFilters(Sending)
    @UseInterceptors(ClassSerializerInterceptor)
    @UsePipes(checking(WsException))
    class Gateway {
      @SubscribeMessage('user') user() {
        return { event: 'user', data: new User() };
      }
      @SubscribeMessage('admin') @SerializeOptions({ groups: ['admin'] }) admin() {
        return [new User()];
      }
      @SubscribeMessage('invite') invite(@MessageBody() invite: Invite) {
        return kit.got(invite);
      }
    }
    Reflect.defineMetadata('design:paramtypes', [Invite], Gateway.prototype, 'invite');
    return {
      providers: [Gateway],
      calls: {
        reply: [ws('user'), { body: { event: 'user', data: ADA } }],
        groups: [ws('admin'), { body: [ADMIN] }],
        payload: [ws('invite', INVITE), INVITED],
        'a broken rule': [ws('invite', { sent_to: 'a' }), { body: { error: ['to'] } }],
      },
    };
  },

  'messages with no interceptor and no pipe': ({ json, dto, got, has }) => {
    @dto
    class Account {
      @json({ type: BigInt }) id: bigint | string = has('Account') ? 9007199254740993n : '9007199254740993';
      @json() @IsEmail() email: string = 'a@example.com';
      hash = 'secret';
    }
    const typed = JsonResponse(has('Account') ? { type: Account } : {});
    const stamp = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data, by: new Account() }))) };
    const row = { email: 'b@example.com', hash: 'secret' };
    @Controller()
    class Patterns {
      @MessagePattern('stamped') @UseInterceptors(stamp) @typed stamped() {
        return row;
      }
      @MessagePattern('thrown') thrown() {
        throw new RpcException({ account: new Account() });
      }
      @MessagePattern('open') open(@Payload() account: Account) {
        return typeof got(account.id);
      }
      @MessagePattern('many') many(@Payload(...(has('Account') ? [new JsonPipe([Account])] : [])) accounts: Account[]) {
        return accounts.length;
      }
    }
    @WebSocketGateway()
    @UseFilters(Sending)
    class Gateway {
      @SubscribeMessage('row') @typed row() {
        return { event: 'row', data: row };
      }
      @SubscribeMessage('open') open(_client, _account: Account) {
        return 'opened';
      }
    }
    const account = { id: '9007199254740993', email: 'a@example.com' };
    const differs = (kind, changes) => has('Account') && [kind, changes];
    const refusal = (message) => ({ status: 'error', message: [expect.stringMatching(message)] });
    return {
      tcp: 'connected',
      controllers: [Patterns],
      providers: [Gateway],
      options: { response: { groups: (request) => request.user.roles } },
      calls: {
        'a typed row in an envelope': [
          tcp('stamped'),
          { body: { data: row } },
          differs('fields', { body: { data: { email: row.email }, by: account } }),
        ],
        'an exception': [tcp('thrown'), { status: 'error' }, differs('fields', { body: { account } })],
        'a rule': [
          tcp('open', { email: 'a' }),
          { body: 'undefined' },
          differs('rules', { status: 'error', body: refusal(/^email must be an email/), got: [] }),
        ],
        'a list': [
          tcp('many', [{ email: 5 }]),
          { body: 1 },
          differs('types', { status: 'error', body: refusal(/^\[0\]\.email: Expected string/) }),
        ],
        "a gateway's typed row": [
          ws('row'),
          { body: { data: row } },
          differs('fields', { body: { event: 'row', data: { email: row.email } } }),
        ],
        "a gateway's rule": [
          ws('open', { email: 'a' }),
          { body: 'opened' },
          differs('rules', { body: { error: refusal(/^email must be/) } }),
        ],
      },
    };
  },

  'gRPC behind the interceptor': protobuf(true),
  'gRPC with no interceptor': protobuf(false),
  'GraphQL behind the interceptor': objects(true),
  'GraphQL with no interceptor': objects(false),
  'an @InputType that is also a REST body': inputs(real, true),
  "an @InputType behind the drop-in's functions": inputs(dropIn, false),
};
