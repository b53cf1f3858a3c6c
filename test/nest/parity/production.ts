// What goes wrong first where classwire fails to recognise a handler, a pipe or an application. These scenarios run
// alone like all others, but are meant for the variants in monitored.ts and neighbour.ts.
import { ApolloDriver } from '@nestjs/apollo';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  Controller,
  Get,
  Injectable,
  Post,
  Query,
  SerializeOptions,
  Sse,
  UnprocessableEntityException,
  UseInterceptors,
} from '@nestjs/common';
import {
  Field,
  GraphQLModule,
  Query as GraphQLQuery,
  ObjectType,
  Parent,
  ResolveField,
  Resolver,
  TypeMetadataStorage,
} from '@nestjs/graphql';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, validate } from 'class-validator';
import { JsonResponse } from 'classwire/nest';
import { Keyv } from 'keyv';
import { map, of } from 'rxjs';
import { events, get, graphql, post, tcp, ws } from './clients.js';
import { badRequest, SERIALIZER, validating } from './parts.js';
import { ADA, ADMIN, userClass } from './replies.js';

const ROW = { name: 'Ada', email: 'ada@example.com', hash: 'secret' };
const FORM = 'application/x-www-form-urlencoded';

/** A user, for an application that shows all of it until the class is migrated. */
function unguardedUser(kit) {
  const User = userClass(kit);
  const isMigrated = kit.has('User');
  return {
    User,
    typed: (type, options = {}) => JsonResponse(isMigrated ? { type, ...options } : {}),
    /** `shape` puts a user in its place in the body. */
    hiding: (call, shape = (user) => user, shown = ADA) => [
      call,
      { body: shape(ROW) },
      isMigrated && ['fields', { body: shape(shown) }],
    ],
  };
}

/** Only an application with the group `admin` reads the role. */
function signupClass({ json, dto }) {
  @dto
  class Signup {
    @json() @IsEmail() email: string;
    @json({ groups: ['admin'] }) role?: string;
  }
  return Signup;
}

/** A compiler need not emit the type of a parameter whose class is held in a variable. */
const takes = (type) => Reflect.metadata('design:paramtypes', [type]);

const SIGNUP = { email: 'a@example.com', role: 'admin' };
const SIGNED_UP = { got: [{ class: 'Signup', email: SIGNUP.email }] };

function graphqlModule() {
  TypeMetadataStorage.clear();
  return GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false });
}

const serializerInOne =
  (hasSerializer) =>
  ({ json, dto, has }) => {
    const imports = [graphqlModule()];
    @dto
    @ObjectType('Member')
    class Member {
      @json() @Field() name: string = 'Ada';
      @Field({ nullable: true }) _hash: string = 'secret';
      teamId = 5;
    }
    @Resolver(() => Member)
    class Members {
      @GraphQLQuery(() => Member) @SerializeOptions({ excludePrefixes: ['_'] }) member() {
        return new Member();
      }
      @ResolveField(() => Number) team(@Parent() { teamId }) {
        return teamId;
      }
    }
    const providers = (isSerialized) => (isSerialized ? [Members, SERIALIZER] : [Members]);
    const hidden = { body: { member: { name: 'Ada', _hash: null } } };
    const member = graphql('{ member { name _hash } }');
    return {
      imports,
      providers: providers(hasSerializer),
      neighbour: { providers: providers(!hasSerializer) },
      warns: [has('Member') && /Member\._hash has @Field but no @Json/],
      calls: hasSerializer
        ? {
            hidden: [member, hidden],
            "a parent's undeclared property": [graphql('{ member { team } }'), { body: { member: { team: 5 } } }],
          }
        : { hidden: [member, { body: { member: { _hash: 'secret' } } }, ['serializeOptions', hidden]] },
    };
  };

export const production = {
  'rows under a response type': (kit) => {
    const { User, typed, hiding } = unguardedUser(kit);
    const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };
    @Controller()
    class Routes {
      @Get('one') @typed(User) one() {
        return { ...ROW };
      }
      @Get('many') @typed([User]) async many() {
        return [{ ...ROW }];
      }
      @Get('envelope') @UseInterceptors(wrap) @typed(User) envelope() {
        return { ...ROW };
      }
    }
    @Controller('all')
    @typed(User)
    class TypedRoutes {
      @Get() one() {
        return { ...ROW };
      }
    }
    return {
      controllers: [Routes, TypedRoutes],
      options: { classTransformer: false },
      calls: {
        one: hiding(get('one')),
        many: hiding(get('many'), (user) => [user]),
        'in an envelope': hiding(get('envelope'), (data) => ({ data })),
        "under the controller's type": hiding(get('all')),
      },
    };
  },

  'server-sent events': (kit) => {
    const { User, typed, hiding } = unguardedUser(kit);
    @Controller()
    class Routes {
      @Sse('instances') instances() {
        return of({ data: new User() }, { data: { by: new User() } });
      }
      @Sse('rows') @typed(User) rows() {
        return of({ data: { ...ROW } });
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      calls: {
        instances: hiding(events('instances'), (user) => [user, { by: user }]),
        rows: hiding(events('rows'), (user) => [user]),
      },
    };
  },

  'cached replies': (kit) => {
    const { User, typed, hiding } = unguardedUser(kit);
    @Controller()
    @UseInterceptors(CacheInterceptor)
    class Routes {
      @Get('instance') instance() {
        kit.got('called');
        return new User();
      }
      @Get('row') @typed(User) row() {
        kit.got('called');
        return { ...ROW };
      }
    }
    const answer = (path, got) => {
      const [call, expected, difference] = hiding(get(path));
      return [call, { ...expected, got }, difference];
    };
    return {
      imports: [CacheModule.registerAsync({ useFactory: () => ({ stores: [new Keyv()] }) })],
      controllers: [Routes],
      options: { classTransformer: false },
      calls: {
        'an instance': answer('instance', ['called']),
        'the instance from the cache': answer('instance', []),
        'a row': answer('row', ['called']),
        'the row from the cache': answer('row', []),
      },
    };
  },

  'a form is read as text': ({ json, dto, got }) => {
    @dto
    class Booking {
      @json(
        undefined,
        Type(() => Number),
      )
      @IsInt()
      seats: number;
      @json('sent_to', Expose({ name: 'sent_to' })) @IsEmail() to: string;
    }
    @Controller()
    class Routes {
      @Post() book(@Body() booking: Booking) {
        got(booking);
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: validating(),
      calls: {
        sound: [post('', 'seats=2&sent_to=a%40example.com', FORM), { got: [{ seats: 2, to: 'a@example.com' }] }],
      },
    };
  },

  'groups from the request': (kit) => {
    const { User, typed, hiding } = unguardedUser(kit);
    const rolesIn = (header) => (request) => request.headers[header]?.split(',') ?? [];
    @Controller()
    class Routes {
      @Get() user() {
        return new User();
      }
      @Get('row') @typed(User, { groups: rolesIn('x-own-roles') }) row() {
        return { ...ROW };
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false, response: { groups: rolesIn('x-roles') } },
      calls: {
        'an admin': hiding(get('', { 'x-roles': 'admin' }), undefined, ADMIN),
        'a guest after the admin': hiding(get('')),
        "an admin, by the route's function": hiding(get('row', { 'x-own-roles': 'admin' }), undefined, ADMIN),
        "a guest, by the route's function": hiding(get('row', { 'x-roles': 'admin' })),
      },
    };
  },

  "a request is read with its own application's options": (kit) => {
    const Signup = signupClass(kit);
    @Controller()
    class Routes {
      @Post() post(@Body() signup: Signup) {
        kit.got(signup);
      }
      @Get() get(@Query() signup: Signup) {
        kit.got(signup);
      }
    }
    for (const name of ['post', 'get']) takes(Signup)(Routes.prototype, name);
    const differs = (kind, changes) => kit.has('Signup') && [kind, changes];
    return {
      controllers: [Routes],
      calls: {
        'a body': [post('', SIGNUP), { got: [SIGNUP] }, differs('fields', SIGNED_UP)],
        'a query': [get(`?${new URLSearchParams(SIGNUP)}`), { got: [SIGNUP] }, differs('fields', SIGNED_UP)],
        'a broken rule': [
          post('', { email: 'a' }),
          { status: 201 },
          differs('rules', badRequest('email must be an email')),
        ],
      },
    };
  },

  "a message is handled with its own application's options": (kit) => {
    const { User, typed, hiding } = unguardedUser(kit);
    const Signup = signupClass(kit);
    @Controller()
    class Patterns {
      @MessagePattern('user') user() {
        return new User();
      }
      @MessagePattern('row') @typed(User) row() {
        return { ...ROW };
      }
      @MessagePattern('signup') signUp(@Payload() signup: Signup) {
        kit.got(signup);
        return 'done';
      }
    }
    @WebSocketGateway()
    class Gateway {
      @SubscribeMessage('user') user() {
        return new User();
      }
      @SubscribeMessage('row') @typed(User) row() {
        return { ...ROW };
      }
      @SubscribeMessage('signup') signUp(@MessageBody() signup: Signup) {
        kit.got(signup);
        return 'done';
      }
    }
    for (const { prototype } of [Patterns, Gateway]) takes(Signup)(prototype, 'signUp');
    const signingUp = (send) => [send('signup', SIGNUP), { got: [SIGNUP] }, kit.has('Signup') && ['fields', SIGNED_UP]];
    return {
      tcp: 'connected',
      controllers: [Patterns],
      providers: [Gateway],
      options: { classTransformer: false },
      calls: {
        "a microservice's instance": hiding(tcp('user')),
        "a microservice's row": hiding(tcp('row')),
        "a microservice's payload": signingUp(tcp),
        "a gateway's instance": hiding(ws('user')),
        "a gateway's row": hiding(ws('row')),
        "a gateway's payload": signingUp(ws),
      },
    };
  },

  "a resolver answers with its own application's options": ({ json, dto, has }) => {
    const imports = [graphqlModule()];
    @dto
    @ObjectType('Member')
    class Member {
      @json({ groups: ['admin'] }) @Field({ nullable: true }) email: string = ROW.email;
      @json({ groups: ['staff'] }) @Field({ nullable: true }) desk: string = 'B2';
    }
    @Resolver()
    class Members {
      @GraphQLQuery(() => Member) member() {
        return new Member();
      }
      @GraphQLQuery(() => Member) @JsonResponse({ groups: ['admin'] }) admin() {
        return new Member();
      }
    }
    const asking = (query, shown) => [
      graphql(`{ ${query} { email desk } }`),
      { body: { [query]: { email: ROW.email, desk: 'B2' } } },
      has('Member') && ['fields', { body: { [query]: shown } }],
    ];
    return {
      imports,
      providers: [Members],
      options: { response: { groups: ['staff'] } },
      calls: {
        "the application's groups": asking('member', { email: null, desk: 'B2' }),
        "the query's groups": asking('admin', { email: ROW.email, desk: null }),
      },
    };
  },

  'a hand-written pipe that Nest injects': ({ json, dto, got }) => {
    @dto
    class Payment {
      @json() @Transform(({ value }) => value * 100) @IsInt() cents: number;
      @json('paid_by', Expose({ name: 'paid_by' })) @IsEmail() payer: string;
    }
    @Injectable()
    class Checking {
      async transform(value, { metatype }) {
        const instance = plainToInstance(metatype, value);
        const errors = await validate(instance, { skipMissingProperties: true });
        if (errors.length > 0) throw new UnprocessableEntityException(errors.map(({ property }) => property));
        return instance;
      }
    }
    @Controller()
    class Routes {
      @Post() pay(@Body(Checking) payment: Payment) {
        got(payment);
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      calls: {
        sound: [post('', { cents: 1.5, paid_by: 'a@example.com' }), { got: [{ cents: 150, payer: 'a@example.com' }] }],
        'its options': [post('', { cents: 1 }), { status: 201 }],
        'a broken rule': [post('', { cents: 1, paid_by: 'a' }), { status: 422, body: { message: ['payer'] } }],
      },
    };
  },

  'a two-way transform of a class that only another application reads': ({ json, dto, has }) => {
    @dto
    class Card {
      @json() @Transform(({ value }) => `**${value.slice(-2)}`) number: string = '4242';
    }
    @Controller()
    class Routes {
      @Get() card() {
        return new Card();
      }
    }
    @Controller('cards')
    class Intake {
      @Post() add(@Body() _: Card) {}
    }
    return {
      controllers: [Routes],
      // The last step of the migration removes the interceptor.
      providers: has('Card') ? [] : [SERIALIZER],
      neighbour: { controllers: [Routes, Intake] },
      calls: { card: [get(''), { body: { number: '**42' } }] },
    };
  },

  'GraphQL with a serializer that another application lacks': serializerInOne(true),
  'GraphQL without the serializer of another application': serializerInOne(false),
};
