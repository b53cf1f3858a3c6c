import {
  Body,
  Catch,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Get,
  Injectable,
  Post,
  Res,
  SerializeOptions,
  UseFilters,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, ApiProperty, PickType } from '@nestjs/swagger';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsString } from 'class-validator';
import { JsonResponse } from 'classwire/nest';
import { delay, map } from 'rxjs';
import { nestVersion } from '../support.js';
import { get, post } from './clients.js';
import { SERIALIZER, SERVER_ERROR, validating } from './parts.js';

/** A user whose hash is hidden by `@Exclude` before the migration, and by having no decorator after it. */
export function userClass({ json, dto, has }) {
  @dto
  class User {
    @json('user_name', Expose({ name: 'user_name' })) name: string = 'Ada';
    @json({ groups: ['admin'] }, Expose({ groups: ['admin'] })) email: string = 'ada@example.com';
    hash: string = 'secret';
  }
  if (!has('User')) Exclude()(User.prototype, 'hash');
  return User;
}

export const ADA = { user_name: 'Ada' };
export const ADMIN = { ...ADA, email: 'ada@example.com' };
const WHOLE = { name: 'Ada', email: 'ada@example.com', hash: 'secret' };

const decoratorsWithoutInterceptor = (classTransformer) => (kit) => {
  const { json, dto, has } = kit;
  const User = userClass(kit);
  @dto
  class Note {
    @json() text: string = 'hi';
  }
  @Controller()
  class Routes {
    @Get('user') user() {
      return new User();
    }
    @Get('both') both() {
      return [new Note(), new User()];
    }
  }
  const isHonoured = classTransformer === undefined && !has('User');
  const kind = isHonoured ? 'reported' : has('User') && 'fields';
  return {
    controllers: [Routes],
    options: { classTransformer },
    warns: [isHonoured && /follow the class-transformer decorators of .*User.*classTransformer: false/],
    calls: {
      alone: [get('user'), { body: WHOLE }, kind && [kind, { body: ADA }]],
      'beside a declared class': [get('both'), { status: 200 }, kind && [kind, { body: [{ text: 'hi' }, ADA] }]],
    },
  };
};

export const replies = {
  'what toJSON hides stays hidden': ({ json, dto }) => {
    @dto
    class Account {
      @Type(() => Date) since = new Date(0);
      @Type(() => Number) count = '3';
      hash = 'secret';
      toJSON() {
        return { since: this.since, count: this.count };
      }
    }
    @dto
    class Both {
      @Exclude() token = 'secret';
      hash = 'secret';
      shown = 1;
      toJSON() {
        return { shown: this.shown, extra: 2 };
      }
    }
    @dto
    class Holder {
      @json() account: Account = new Account();
    }
    @Controller()
    class Routes {
      @Get('account') account() {
        return new Account();
      }
      @Get('held') held() {
        return new Holder();
      }
      @Get('both') both() {
        return new Both();
      }
    }
    const account = { since: '1970-01-01T00:00:00.000Z', count: '3' };
    return {
      controllers: [Routes],
      options: { classTransformer: true },
      calls: {
        'with @Type': [get('account'), { body: account }],
        nested: [get('held'), { body: { account } }],
        'with @Exclude': [get('both'), { body: { shown: 1, extra: 2 } }],
      },
    };
  },

  "a request DTO's two-way transform runs on the way out only behind the interceptor": ({ json, dto, got, has }) => {
    @dto
    class Part {
      @json() @Transform(({ value }) => value + 1) size: number;
    }
    @dto
    class Price {
      @json() @Transform(({ value }) => value * 100) cents: number;
      @json() @Transform(({ value }) => value.split(',')) tags: string[];
      @json() @Type(() => Part) part: Part;
    }
    @Controller()
    class Routes {
      @Post('echo') echo(@Body() price: Price) {
        return { price: got(price) };
      }
      @Post('serialized') @UseInterceptors(ClassSerializerInterceptor) serialized(@Body() part: Part) {
        return part;
      }
    }
    return {
      controllers: [Routes],
      setUp: validating(),
      refuses: has('Part') && !has('Price') && /Price\.part holds Part/,
      calls: {
        echo: [
          post('echo', { cents: 1.5, tags: 'a,b', part: { size: 1 } }),
          { body: { price: { cents: 150, tags: ['a', 'b'], part: { size: 2 } } } },
        ],
        serialized: [post('serialized', { size: 1 }), { body: { size: 3 } }],
      },
    };
  },

  'decorators with no interceptor are reported': decoratorsWithoutInterceptor(undefined),
  'decorators are left alone with classTransformer: false': decoratorsWithoutInterceptor(false),

  'every interceptor that flattens hides what the class hides': (kit) => {
    const User = userClass(kit);
    @Injectable()
    class ByRole extends ClassSerializerInterceptor {
      intercept(_, next) {
        return next.handle().pipe(map((body) => this.serialize(body, { groups: ['admin'] })));
      }
    }
    const flatten = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data: instanceToPlain(data) }))) };
    const slow = { intercept: (_, next) => next.handle().pipe(delay(1)) };
    @Controller()
    class Routes {
      @Get('nest') @UseInterceptors(ClassSerializerInterceptor, slow) @SerializeOptions({ groups: ['admin'] }) nest() {
        return { users: [new User()] };
      }
      @Get('subclass') @UseInterceptors(ByRole, slow) subclass() {
        return [new User()];
      }
      @Get('own') @UseInterceptors(flatten) own() {
        return [new User()];
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      calls: {
        "Nest's": [get('nest'), { body: { users: [ADMIN] } }],
        'a subclass with its own options': [get('subclass'), { body: [ADMIN] }],
        'a hand-written one': [get('own'), { body: { data: [ADA] } }],
      },
    };
  },

  'the @Type of an unmigrated class leads to a migrated one': (kit) => {
    const { json, dto } = kit;
    const User = userClass(kit);
    @dto
    class Cat {
      @json() lives: number = 9;
    }
    class Page {
      @Type(() => User) items: object[];
      @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } }) pet: object;
    }
    class Card {
      @Expose() name: string;
    }
    const items = [{ name: 'Bo', user_name: 'Bo', email: 'ada@example.com', hash: 'secret' }];
    @Controller()
    class Routes {
      @Get('rows') rows() {
        return Object.assign(new Page(), { items: [WHOLE], pet: new Cat() });
      }
      @Get('type') @SerializeOptions({ type: Page }) type() {
        return { items };
      }
      @Get('card') @SerializeOptions({ type: Card, excludeExtraneousValues: true }) card() {
        return new User();
      }
    }
    return {
      controllers: [Routes],
      providers: [SERIALIZER],
      calls: {
        'plain rows, and a discriminator': [get('rows'), { body: { items: [ADA], pet: { lives: 9, kind: 'cat' } } }],
        'the type of the options': [get('type'), { body: { items: [{ user_name: 'Bo' }] } }],
        'an instance under another type': [get('card'), { body: { name: 'Ada' } }],
      },
    };
  },

  "the serializer's other options": ({ json, dto }) => {
    @dto
    class Order {
      @json() status: string = 'paid';
      @json() _revision: number = 1;
      @json({ type: () => Order }) self?: Order;
      @json(undefined, Expose()) get label(): string {
        return this.status.toUpperCase();
      }
    }
    const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ status: 'ok', data }))) };
    @Controller()
    class Routes {
      @Get('prefixes') @SerializeOptions({ excludePrefixes: ['_'] }) prefixes() {
        return new Order();
      }
      @Get('row') @SerializeOptions({ type: Order }) row() {
        return { status: 'new' };
      }
      @Get('cycle') @SerializeOptions({ enableCircularCheck: true }) cycle() {
        const order = new Order();
        return Object.assign(order, { self: order });
      }
      @Get('envelope')
      @UseInterceptors(wrap)
      @SerializeOptions({ type: Order, excludePrefixes: ['_', 'label'] })
      envelope() {
        return [new Order()];
      }
    }
    return {
      controllers: [Routes],
      providers: [SERIALIZER],
      calls: {
        prefixes: [get('prefixes'), { status: 200 }],
        row: [get('row'), { body: { label: 'NEW', _revision: 1 } }],
        cycle: [get('cycle'), { status: 200 }],
        envelope: [get('envelope'), { body: { status: 'ok', data: [{ status: 'paid' }] } }],
      },
    };
  },

  'what no longer hides a value is reported': ({ json, dto, has }) => {
    @dto
    class Card {
      @json() number: string = '4242';
      @json({ writeOnly: true }, Exclude({ toPlainOnly: true })) @ApiProperty() pin: string;
      toJSON() {
        return { number: '**42' };
      }
    }
    @dto
    class Wallet {
      @Type(() => Card) cards: object[];
    }
    @dto
    class Picked extends PickType(Card, ['pin']) {}
    @Controller()
    class Routes {
      @Get() @ApiExtraModels(Picked, Wallet) card() {
        return new Card();
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      warns: has('Card')
        ? [
            /no longer call Card\.toJSON/,
            /^Wallet has no @Json.* not as a Card/,
            /^Picked may be mapped by Nest from .*Card.* shows pin/,
          ]
        : [],
      calls: {
        card: [get(''), { body: { number: '**42' } }, has('Card') && ['reported', { body: { number: '4242' } }]],
      },
    };
  },

  "a handler's own call of instanceToPlain is reported": (kit) => {
    const User = userClass(kit);
    @Controller()
    class Routes {
      @Get() user() {
        return instanceToPlain(new User());
      }
    }
    return {
      controllers: [Routes],
      providers: [SERIALIZER],
      warnsLater: [kit.has('User') && /instanceToPlain has copied User\.email.*classwire\/class-transformer/],
      calls: { user: [get(''), { body: ADA }, kit.has('User') && ['reported', { body: WHOLE }]] },
    };
  },

  'a transform for responses is told the groups': ({ json, dto }) => {
    @dto
    class Card {
      @json() @Transform(({ value, options }) => (options.groups?.includes('guest') ? '***' : value)) number: string =
        '42';
    }
    @Controller()
    class Routes {
      @Get() @SerializeOptions({ groups: ['guest'] }) card() {
        return new Card();
      }
    }
    return { controllers: [Routes], providers: [SERIALIZER], calls: { card: [get(''), { body: { number: '***' } }] } };
  },

  'a base and a subclass that are not migrated together are reported': ({ json, dto, has }) => {
    @dto
    class Entity {
      @json() @ApiProperty() id: number = 1;
    }
    @dto
    class Book extends Entity {
      @json() @ApiProperty() title: string = 'Emma';
    }
    @dto
    class Film extends Entity {
      @json() @IsString() director: string = 'Ozu';
    }
    @Controller()
    class Routes {
      @Get('book') @ApiOkResponse({ type: [Book] }) async book() {
        return new Book();
      }
      @Get('film') async film() {
        return new Film();
      }
    }
    const half = (name, own) => has('Entity') !== has(name) && ['reported', { body: has(name) ? own : { id: 1 } }];
    const lost = (name, own) =>
      half(name, {}) && new RegExp(`^${name} has @Json.* leave out ${has(name) ? 'Entity.id' : own}\\.`);
    return {
      controllers: [Routes],
      warns: [lost('Film', 'Film.director'), lost('Book', 'Book.title')],
      // Swagger leaves out the field that is no longer sent.
      undocuments:
        has('Book') === has('Entity')
          ? []
          : (has('Book') ? ['properties/id', 'required/0'] : ['properties/title', 'required/1']).map(
              (path) => `/components/schemas/Book/${path}`,
            ),
      calls: {
        book: [get('book'), { body: { id: 1, title: 'Emma' } }, half('Book', { title: 'Emma' })],
        film: [get('film'), { body: { id: 1, director: 'Ozu' } }, half('Film', { director: 'Ozu' })],
      },
    };
  },

  'a subclass that nothing names is reported at its first response': ({ json, dto, has }) => {
    @dto
    class Entity {
      @json() id: number = 1;
    }
    @dto
    class Song extends Entity {
      @ApiProperty() title: string = 'Help';
    }
    @Controller()
    class Routes {
      @Get() async song() {
        return new Song();
      }
    }
    return {
      controllers: [Routes],
      warnsLater: [has('Entity') && /leave out Song\.title/],
      calls: { song: [get(''), { status: 200 }, has('Entity') && ['reported', { body: { id: 1 } }]] },
    };
  },

  '@SerializeOptions holds after the interceptor is gone': (kit) => {
    const User = userClass(kit);
    @Controller()
    class Routes {
      @Get('groups') @SerializeOptions({ groups: ['admin'] }) groups() {
        return new User();
      }
      @Get('type') @SerializeOptions({ type: User }) type() {
        return [{ ...WHOLE }];
      }
      @Get('prefixes') @SerializeOptions({ excludePrefixes: ['_'] }) prefixes() {
        return { _id: 1, id: 2 };
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: true },
      calls: {
        groups: [get('groups'), { body: WHOLE }, ['serializeOptions', { body: ADMIN }]],
        // class-transformer reads the row by wire names, and so finds no name.
        type: [get('type'), { body: [WHOLE] }, ['serializeOptions', { body: [kit.has('User') ? ADA : {}] }]],
        prefixes: [get('prefixes'), { status: 200 }, ['serializeOptions', { body: { id: 2 } }]],
      },
    };
  },

  "a page under its items' type is an error": ({ json, dto, has }) => {
    @dto
    class Item {
      @json() name: string;
    }
    const page = { items: [{ name: 'a' }], total: 1 };
    @Controller()
    class Routes {
      @Get('own') @JsonResponse(has('Item') ? { type: Item } : {}) own() {
        return page;
      }
      @Get('nest') @SerializeOptions({ type: Item }) nest() {
        return page;
      }
    }
    const difference = has('Item') && ['mismatch', SERVER_ERROR];
    return {
      controllers: [Routes],
      providers: [SERIALIZER],
      logs: [
        has('Item') &&
          /Routes\.own has the response type Item, but gave an object with none of its fields.*items, total/,
      ],
      calls: {
        '@JsonResponse': [get('own'), { body: page }, difference],
        '@SerializeOptions': [get('nest'), { body: page }, difference],
      },
    };
  },

  'the other ways out of an HTTP application': (kit) => {
    const { json, dto, has } = kit;
    const User = userClass(kit);
    class Sealed {
      #user = new User();
      toJSON() {
        return { user: this.#user };
      }
    }
    @dto
    class Sample {
      @json() at: number = 1;
    }
    @Catch()
    class Verbatim {
      catch(error, host) {
        const response = host.switchToHttp().getResponse();
        if (response.json) response.json(error);
        else response.send({ ...error });
      }
    }
    @Controller()
    class Routes {
      @Get('sealed') sealed() {
        return new Sealed();
      }
      @Get('thrown') @UseFilters(Verbatim) thrown() {
        throw Object.assign(new Error(), { user: new User() });
      }
      @Get('conflict') conflict() {
        throw new ConflictException({ user: new User() });
      }
      @Get('jsonp') jsonp(@Res() response) {
        (response.jsonp ?? response.send).call(response, { user: new User() });
      }
      @Get('values') values() {
        return { sample: new Sample(), bytes: Buffer.from('a'), map: new Map([['a', 1]]), set: new Set([1]) };
      }
      @Get('lines') async *lines() {
        yield { at: 1 };
      }
    }
    const hidden = (path) => [get(path), { body: { user: WHOLE } }, has('User') && ['fields', { body: { user: ADA } }]];
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      calls: {
        'a private member in toJSON': hidden('sealed'),
        'an Error that a filter sends': hidden('thrown'),
        'an exception': hidden('conflict'),
        JSONP: hidden('jsonp'),
        values: [
          get('values'),
          { status: 200 },
          has('Sample') && ['values', { body: { sample: { at: 1 }, bytes: 'YQ==', map: { a: 1 }, set: [1] } }],
        ],
        lines: [get('lines'), { status: 200 }, nestVersion < 12 && ['lines', { body: '{"at":1}\n' }]],
      },
    };
  },

  "Express's JSON settings": ({ json, dto }) => {
    @dto
    class Login {
      @json() name: string = 'Ada';
      @json() token: string = 'secret';
    }
    @Controller()
    class Routes {
      @Get() login() {
        return new Login();
      }
    }
    const setUp = (app) =>
      app
        .getHttpAdapter()
        .getInstance()
        .set?.('json replacer', (key, value) => (key === 'token' ? undefined : value));
    return { controllers: [Routes], setUp, calls: { login: [get(''), { body: { name: 'Ada' } }] } };
  },
};
