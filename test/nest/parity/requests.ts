import { BadRequestException, Body, Controller, Get, Patch, Post, Query, UseGuards } from '@nestjs/common';
import { PartialType as NestPartialType } from '@nestjs/swagger';
import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import {
  Equals,
  IsBoolean,
  IsDateString,
  IsInt,
  IsNumberString,
  IsOptional,
  IsString,
  Length,
  Matches,
  Min,
  ValidateNested,
} from 'class-validator';
import { Json, t } from 'classwire';
import { PartialType } from 'classwire/nest';
import { get, patch, post } from './clients.js';
import { badRequest, SERVER_ERROR, validating } from './parts.js';

const exactKeys =
  (request?) =>
  ({ json, dto, got, has }) => {
    @dto
    class Share {
      @json() @IsOptional() @IsInt() ownerId?: number;
      @json() @IsOptional() @IsString() role?: string;
    }
    const guard = { canActivate: (context) => context.switchToHttp().getRequest().body.role !== 'admin' };
    @Controller()
    class Routes {
      @Post() @UseGuards(guard) share(@Body() share: Share) {
        got(share);
      }
      @Get() find(@Query() share: Share) {
        got(share);
      }
    }
    const alone = request
      ? { got: [{ class: 'Share', role: 'admin' }] }
      : badRequest('ROLE: Keys are case-sensitive. Spell this one "role".');
    return {
      controllers: [Routes],
      options: { request },
      setUp: validating({ whitelist: true }),
      calls: {
        'beside the exact ones': [
          post('', { ownerId: 1, role: 'user', OWNERID: 2, ROLE: 'admin' }),
          { got: [{ ownerId: 1, role: 'user' }] },
        ],
        'before the exact one': [post('', { ROLE: 'admin', role: 'user' }), { got: [{ role: 'user' }] }],
        alone: [post('', { ROLE: 'admin' }), { status: 201 }, has('Share') && ['spelling', alone]],
        'in a query': [get('?ROLE=admin'), { status: 200 }, has('Share') && ['spelling', alone]],
      },
    };
  };

const innerClasses =
  (forbidNonWhitelisted) =>
  ({ json, dto, got, has }) => {
    @dto
    class Geo {
      @IsInt() @Type(() => Number) zoom: number;
    }
    @dto
    class Profile {
      @IsString() bio: string;
    }
    @dto
    class Signup {
      @json(
        { type: () => Profile },
        Type(() => Profile),
      )
      @IsOptional()
      @ValidateNested()
      profile?: Profile;
      @json() @Type(() => Geo) @IsOptional() @ValidateNested({ each: true }) places?: Geo[];
    }
    @Controller()
    class Routes {
      @Post() signUp(@Body() signup: Signup) {
        got(signup);
      }
      @Post('changed')
      @UseGuards({ canActivate: (context) => Object.assign(context.switchToHttp().getRequest().body, { places: [] }) })
      changed(@Body() signup: Signup) {
        got(signup);
      }
    }
    const greedy = forbidNonWhitelisted
      ? badRequest('profile.property isAdmin should not exist')
      : { got: [{ profile: { class: 'Profile' } }] };
    return {
      controllers: [Routes],
      setUp: validating({ whitelist: true, forbidNonWhitelisted }),
      calls: {
        'with no class-transformer decorator': [post('', { profile: { bio: 'hi', isAdmin: true } }), greedy],
        'behind a guard that changes the body': [
          post('changed', { profile: { bio: 'hi', isAdmin: { deep: [1] } } }),
          greedy,
        ],
        'with one': [
          post('', { places: [{ zoom: '3', isAdmin: true }] }),
          { status: forbidNonWhitelisted ? 400 : 201 },
          has('Signup') &&
            forbidNonWhitelisted && ['wording', badRequest('places[0].property isAdmin should not exist')],
        ],
        'against its rules': [post('', { profile: { bio: 1 } }), badRequest('profile.bio must be a string')],
      },
    };
  };

export const requests = {
  'only an exact key sets a field': exactKeys(),
  'caseSensitive: false takes any case': exactKeys({ caseSensitive: false }),
  'an unmigrated class inside, under whitelist': innerClasses(false),
  'an unmigrated class inside, under forbidNonWhitelisted': innerClasses(true),

  'a field that the whitelist removed': ({ json, dto, got, has }) => {
    @dto
    class Member {
      @json() @IsString({ groups: ['join'] }) name: string;
      @json() @IsString({ groups: ['admin'] }) role: string;
      @json() id: number;
    }
    @Controller()
    class Routes {
      @Post() join(@Body() member: Member) {
        got(member);
      }
    }
    return {
      controllers: [Routes],
      setUp: validating({ whitelist: true, groups: ['join'] }),
      warns: [has('Member') && /Member has @Json but no validation rule on id\./],
      calls: {
        'by its groups': [post('', { name: 'a', role: 'admin' }), { got: [{ name: 'a' }] }],
        'for having no rule': [
          post('', { name: 'a', id: 1 }),
          { status: 201 },
          has('Member') && ['reported', { got: [{ class: 'Member', name: 'a', id: 1 }] }],
        ],
      },
    };
  },

  '@Transform gets the raw value and the raw object': ({ json, dto, got, has }) => {
    @dto
    class Range {
      @json() @Transform(({ value }) => value * 2) from: number;
    }
    const refuse = () => {
      throw new BadRequestException('No');
    };
    @dto
    class Search {
      @json() @Transform(({ obj, key }) => obj[key] === 'true') active: boolean;
      @json({ type: [String] }) @Transform(({ value }) => value.split(',')) tags: string[];
      @json({ type: t.record(Number) }) @Transform(({ value }) => JSON.parse(value)) filter: Record<string, number>;
      @json() @Transform(({ value }) => plainToInstance(Range, JSON.parse(value))) range: Range;
      @json() @Type(() => Number) @Transform(({ value }) => value + 1) page: number;
      @json() @Expose() @Transform(({ value, obj }) => value ?? obj.other?.size ?? 10) size: number;
      @json() @Transform(({ value }) => (value === null ? 'none' : value)) name: string;
      @json() @Transform(refuse) never: string;
    }
    @Controller()
    class Routes {
      @Get() find(@Query() search: Search) {
        got({ ...search, other: undefined });
      }
      @Post() post(@Body() search: Search) {
        got({ ...search, other: undefined });
      }
    }
    const sent = { active: 'true', tags: 'a,b', filter: '{"a":1}', range: '{"from":2}', page: '1' };
    const read = {
      got: [
        { active: true, tags: ['a', 'b'], filter: { a: 1 }, range: { class: 'Range', from: 4 }, page: 2, size: 10 },
      ],
    };
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: validating(),
      calls: {
        query: [get(`?${new URLSearchParams(sent)}`), read],
        body: [post('', sent), read],
        'null, and a key of no field': [
          post('', { name: null, other: { size: 3 } }),
          { got: [{ name: 'none', size: 3 }] },
        ],
        'its own exception': [post('', { never: '' }), { status: 400, body: { message: 'No' } }],
        'a result of the wrong type': [
          post('', { name: { $ne: 1 } }),
          { status: 201 },
          has('Search') && ['types', badRequest(/^name: Expected string/)],
        ],
        'a failure': [post('', { filter: '{' }), SERVER_ERROR],
      },
    };
  },

  'null reaches the rules and the handler': ({ json, dto, got, has }) => {
    @dto
    class Profile {
      @json() @IsOptional() @IsString() bio?: string;
      @json() @IsString() name: string = 'Ada';
      @json() note?: string = 'none';
    }
    const partial = has('Profile') ? PartialType : NestPartialType;
    @dto
    class Changes extends partial(Profile) {}
    @dto
    class StrictChanges extends partial(Profile, { skipNullProperties: false }) {}
    @Controller()
    class Routes {
      @Patch() whole(@Body() profile: Profile) {
        got(profile);
      }
      @Patch('partial') partial(@Body() { bio, name }: Changes) {
        got({ bio, name });
      }
      @Patch('strict') strict(@Body() _: StrictChanges) {}
    }
    return {
      controllers: [Routes],
      setUp: validating(),
      warns: has('Profile') ? [/^Changes is a PartialType/, /^StrictChanges is a PartialType/] : [],
      calls: {
        optional: [patch('', { bio: null }), { got: [{ bio: null }] }],
        'with no rule': [patch('', { note: null }), { got: [{ note: null }] }],
        'against a rule': [patch('', { name: null }), badRequest('name must be a string')],
        'in a PartialType': [patch('partial', { bio: null, name: null }), { got: [{ bio: null, name: null }] }],
        'in one that checks null': [patch('strict', { name: null }), badRequest('name must be a string')],
      },
    };
  },

  "a server's mistake is reported, and is never a 400": ({ json, dto, got, has }) => {
    class Tag {
      name: string;
    }
    class Money {
      constructor(readonly amount: string) {}
    }
    @dto
    class Article {
      @json() tags: Tag[];
      @json() main: Tag | null;
      @json() counts: Record<string, Tag>;
      @json() @IsOptional() @IsString({ each: true }) words: string[];
      @json() @IsOptional() @IsDateString() at: Date;
      @json() @IsOptional() @Matches(/^2/) day: Date;
      @json() price: Money;
      @json() @Transform(async ({ value }) => value) password: string;
    }
    @Controller()
    class Routes {
      @Post() post(@Body() body: Article) {
        got(body);
      }
    }
    const migrated = has('Article');
    const failing = (body) => [post('', body), { status: 201 }, migrated && ['reported', { ...SERVER_ERROR, got: [] }]];
    const at = '2026-01-02T00:00:00.000Z';
    return {
      controllers: [Routes],
      setUp: validating(),
      warns: migrated
        ? [
            /No type is known for Article\.tags/,
            /No type is known for Article\.main/,
            /No type is known for Article\.counts/,
            /Article\.at is read as a date value, which its rule isDateString does not take\. The rule is skipped/,
            /Article\.day .* matches/,
            /Nothing says how to read Money in Article\.price/,
            /@Transform of Article\.password is async/,
          ]
        : [],
      calls: {
        'an array': failing({ tags: [{ name: 'a' }] }),
        'a nullable class': failing({ main: { name: 'a' } }),
        'a record': failing({ counts: { a: { name: 'a' } } }),
        'a rule that cannot pass': failing({ day: at }),
        'a class that cannot be made': failing({ price: { amount: '1' } }),
        'an async transform': failing({ password: 'a' }),
        'a rule that reading has met': [
          post('', { at }),
          { status: 201 },
          migrated && ['reported', { got: [{ class: 'Article', at: `Date ${at}` }] }],
        ],
        "the client's mistake": [
          post('', { words: [{}] }),
          { status: 400 },
          migrated && [
            'wording',
            badRequest(
              'words[0]: Expected scalar or array, but received object. Correct the value.',
              'each value in words must be a string',
            ),
          ],
        ],
      },
    };
  },

  'a form leaves a value empty': ({ json, dto, got, has }) => {
    @dto
    class Paging {
      @json() @IsOptional() @Type(() => Number) @IsInt() page?: number = 1;
      @json({ type: t.enum(['asc', 'desc']) }) sort?: string;
      @json() text?: string;
      @json() @IsOptional() @IsNumberString() size?: number;
    }
    @Controller()
    class Routes {
      @Get() list(@Query() paging: Paging) {
        got(paging);
      }
      @Post() post(@Body() paging: Paging) {
        got(paging);
      }
    }
    const absent = has('Paging') && ['empty', { got: [{ class: 'Paging', page: 1, text: '' }] }];
    return {
      controllers: [Routes],
      setUp: validating(),
      warns: [has('Paging') && /Paging\.size is read as a number value/],
      calls: {
        query: [get('?page=&sort=&text='), { got: [{ page: 0, sort: '', text: '' }] }, absent],
        form: [post('', 'page=&sort=&text=', 'application/x-www-form-urlencoded'), { status: 201 }, absent],
        '@Type(() => Number) in JSON': [post('', { page: '2' }), { got: [{ page: 2 }] }],
      },
    };
  },

  "the pipe's transformOptions carry over": ({ json, dto, got, has }) => {
    @dto
    class Item {
      @json() @IsOptional() @IsInt() @Min(1) count: number;
      @json() code: string;
      @json() @IsOptional() @IsBoolean() isNew: boolean;
      @json() at: Date;
      @json({ groups: ['staff'] }, Expose({ groups: ['staff'] })) cost: number;
      @json() @Transform(({ value }) => value + 1) next: number;
    }
    @Controller()
    class Routes {
      @Post() post(@Body() item: Item) {
        got(item);
      }
    }
    const read = { count: 5, code: '7', isNew: true, at: 'Date 1970-01-01T00:00:01.000Z', cost: 2, next: 2 };
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: validating({ transformOptions: { enableImplicitConversion: true, groups: ['staff'] } }),
      calls: {
        converted: [post('', { count: '5', code: 7, isNew: 'true', at: 1000, cost: 2, next: '1' }), { got: [read] }],
        'then checked': [post('', { count: '0' }), badRequest('count must not be less than 1')],
        false: [
          post('', { isNew: 'false' }),
          { got: [{ isNew: true }] },
          has('Item') && ['text', { got: [{ class: 'Item', isNew: false }] }],
        ],
      },
    };
  },

  'a @Type chooses its class by the body': ({ json, dto, got }) => {
    @dto
    class Card {
      @json() @Length(4) pan: string;
    }
    @dto
    class Bank {
      @IsString() iban: string;
    }
    @dto
    class Payment {
      @json() @IsString() kind: string;
      @json() @ValidateNested() @Type((help) => (help.object.kind === 'card' ? Card : Bank)) data: Card | Bank;
    }
    @Controller()
    class Routes {
      @Post() pay(@Body() payment: Payment) {
        return got(payment);
      }
    }
    return {
      controllers: [Routes],
      setUp: validating({ whitelist: true }),
      calls: {
        one: [post('', { kind: 'card', data: { pan: '1234' } }), { got: [{ data: { class: 'Card', pan: '1234' } }] }],
        'the other': [post('', { kind: 'bank', data: { iban: 'a', x: 1 } }), { got: [{ data: { class: 'Bank' } }] }],
        'its rules': [post('', { kind: 'card', data: { pan: '1' } }), { status: 400 }],
      },
    };
  },

  'getters, local times, absent keys and untyped numbers': ({ json, dto, got, has }) => {
    @dto
    class Span {
      @json() from: number = 0;
      @json() to: number = 1;
      @json() @Type(() => Date) at?: Date;
      @json(
        undefined,
        Type(() => Number),
      )
      @IsOptional()
      @IsInt({ each: true })
      ids?: number[];
      @json() @Equals(true) get isOrdered(): boolean {
        return this.from < this.to;
      }
    }
    @Controller()
    class Routes {
      @Post() post(@Body('span') span: Span) {
        got(span);
      }
      @Get() get(@Query() _: Span) {}
    }
    return {
      controllers: [Routes],
      setUp: validating(),
      warns: [has('Span') && /Span\.ids, so it stays text/],
      calls: {
        'a rule on a getter': [post('', { span: { from: 2 } }), badRequest('isOrdered must be equal to true')],
        'a local time': [post('', { span: { at: '2026-01-02T03:04' } }), { status: 201 }],
        'an absent key': [post('', {}), { got: [{ class: 'Span', to: 1 }] }],
        numbers: [
          get('?ids=1&ids=2'),
          { status: 200 },
          has('Span') && ['reported', badRequest('each value in ids must be an integer number')],
        ],
      },
    };
  },

  "a PartialType's defaults": ({ json, dto, got, has }) => {
    @dto
    class Filter {
      @json() @IsString() sort: string = 'id';
    }
    @dto
    class Listing extends (has('Filter') ? PartialType : NestPartialType)(Filter) {
      @IsInt() limit: number = 20;
    }
    if (has('Filter')) Json()(Listing.prototype, 'limit');
    @Controller()
    class Routes {
      @Get() list(@Query() listing: Listing) {
        got(listing);
      }
    }
    return {
      controllers: [Routes],
      setUp: validating(),
      warns: [has('Filter') && /Listing is a PartialType.* no defaults for sort\./],
      calls: {
        'its own': [get('?sort=a'), { got: [{ limit: 20 }] }],
        "its source's": [
          get(''),
          { got: [{ sort: 'id' }] },
          has('Filter') && ['reported', { got: [{ class: 'Listing', limit: 20 }] }],
        ],
      },
    };
  },

  'with no ValidationPipe': ({ json, dto, got, has }) => {
    @dto
    class Vote {
      @json() @Min(1) stars: number;
    }
    @Controller()
    class Routes {
      @Post() vote(@Body() vote: Vote) {
        got(vote);
      }
    }
    const read = { got: [{ class: 'Vote', stars: 1 }] };
    return {
      controllers: [Routes],
      calls: {
        sound: [post('', { stars: 1 }), { status: 201 }, has('Vote') && ['instance', read]],
        'an unknown key': [post('', { stars: 1, isAdmin: true }), { status: 201 }, has('Vote') && ['fields', read]],
        'a broken rule': [
          post('', { stars: 0 }),
          { status: 201 },
          has('Vote') && ['rules', badRequest('stars must not be less than 1')],
        ],
      },
    };
  },
};
