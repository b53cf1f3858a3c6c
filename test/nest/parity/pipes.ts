import {
  Body,
  Catch,
  Controller,
  createParamDecorator,
  Get,
  Injectable,
  Param,
  Post,
  Query,
  UnprocessableEntityException,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import * as real from 'class-transformer';
import { Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, Min, MinLength, ValidateNested, validate } from 'class-validator';
import * as dropIn from 'classwire/class-transformer';
import { JsonPipe } from 'classwire/nest';
import { I18nValidationException, I18nValidationPipe, i18nValidationMessage } from 'nestjs-i18n';
import { get, post } from './clients.js';
import { badRequest, validating } from './parts.js';

const handWritten =
  ({ plainToInstance }, place) =>
  ({ json, dto, got }) => {
    @dto
    class Payment {
      @json() @Transform(({ value }) => value * 100) @IsInt() cents: number;
      @json('paid_by', Expose({ name: 'paid_by' })) @IsEmail() payer: string;
    }
    const pipe = {
      async transform(value, { metatype }) {
        const instance = plainToInstance(metatype, value);
        const errors = await validate(instance, {
          whitelist: true,
          forbidNonWhitelisted: true,
          skipMissingProperties: true,
        });
        if (errors.length > 0) throw new UnprocessableEntityException(errors.map(({ property }) => property));
        return instance;
      },
    };
    const copying = { transform: (value) => ({ ...value }) };
    @Controller()
    class Routes {
      @Post() pay(@Body(...(place === 'parameter' ? [pipe] : [])) payment: Payment) {
        got(payment);
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: (app) => place === 'global' && app.useGlobalPipes(copying, pipe),
      calls: {
        sound: [post('', { cents: 1.5, paid_by: 'a@example.com' }), { got: [{ cents: 150, payer: 'a@example.com' }] }],
        'its options': [post('', { cents: 1 }), { status: 201 }],
        'an unknown key': [post('', { cents: 1, x: 1 }), { status: 422, body: { message: ['x'] } }],
        'a broken rule': [post('', { cents: 1, paid_by: 'a' }), { status: 422, body: { message: ['payer'] } }],
        'a wrong type': [post('', { cents: 1, paid_by: 5 }), { status: 422, body: { message: ['payer'] } }],
      },
    };
  };

/** A tree of errors as JSON, with no instance in it. */
const treeOf = (errors) =>
  errors.map(({ target, value, children, ...others }) => ({
    ...others,
    hasTarget: target !== undefined,
    value: typeof value === 'object' && value !== null ? 'an object' : value,
    children: children && treeOf(children),
  }));

const ownExceptions =
  (makePipe) =>
  ({ json, dto, has }) => {
    @dto
    class Line {
      @json('unit_count', Expose({ name: 'unit_count' }))
      @IsInt()
      @Min(1, { message: i18nValidationMessage('too.few') })
      count: number;
    }
    @dto
    class Order {
      @json() @IsEmail() email: string;
      @json(
        { type: () => [Line] },
        Type(() => Line),
      )
      @IsOptional()
      @ValidateNested({ each: true })
      lines: Line[];
    }
    @Catch(I18nValidationException)
    class Translating {
      catch({ errors }, host) {
        host
          .switchToHttp()
          .getResponse()
          .status(422)
          .send({ message: treeOf(errors) });
      }
    }
    @Controller()
    class Routes {
      @Post() order(@Body() _: Order) {}
    }
    const email = 'a@example.com';
    const tree = (...message) => ({ status: 422, body: { message } });
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: (app) =>
        app
          .useGlobalFilters(new Translating())
          .useGlobalPipes(makePipe({ whitelist: true, forbidNonWhitelisted: true })),
      refuses: has('Line') && !has('Order') && /Order\.lines holds Line/,
      calls: {
        nested: [
          post('', { email: 'a', lines: [{ unit_count: 1 }, { unit_count: 0 }] }),
          tree(
            { property: 'email', value: 'a' },
            { property: 'lines', children: [{ property: '1', children: [{ property: 'count', value: 0 }] }] },
          ),
        ],
        'wrong types': [
          post('', { email: 5, lines: [{ unit_count: 'x' }, 7] }),
          tree({ value: 5 }, { property: 'lines' }),
        ],
        'an unknown key': [
          post('', { email: 'a', isAdmin: true }),
          tree({ property: 'isAdmin' }, { property: 'email' }),
        ],
        'a nested unknown key': [post('', { email, lines: [{ unit_count: 1, x: 1 }] }), { status: 422 }],
      },
    };
  };

export const pipes = {
  'a hand-written global pipe calls plainToInstance': handWritten(real, 'global'),
  "a hand-written global pipe calls the drop-in's plainToInstance": handWritten(dropIn, 'global'),
  'a hand-written pipe on the parameter calls plainToInstance': handWritten(real, 'parameter'),

  "an exceptionFactory gets class-validator's tree": ownExceptions(
    (options) =>
      new ValidationPipe({
        ...options,
        exceptionFactory: (errors) => new UnprocessableEntityException(treeOf(errors)),
      }),
  ),
  "nestjs-i18n's pipe gets class-validator's tree": ownExceptions((options) => new I18nValidationPipe(options)),

  'a global ValidationPipe and another on the parameter': ({ json, dto, got, has }) => {
    @dto
    class Login {
      @json() @IsEmail(undefined, { groups: ['global'] }) @MinLength(14, { groups: ['own'] }) email: string;
    }
    const own = new ValidationPipe({ groups: ['own'], transform: true, errorHttpStatusCode: 422 });
    const closed = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true });
    @Controller()
    class Routes {
      @Post() login(@Body(own) login: Login) {
        got(login);
      }
      @Post('closed') closed(@Body(closed) _: Login) {}
    }
    return {
      controllers: [Routes],
      setUp: validating({ groups: ['global'] }),
      calls: {
        'the first objects': [post('', { email: 'long but no address' }), badRequest('email must be an email')],
        'the second objects': [post('', { email: 'a@example.com' }), { status: 422 }],
        neither: [post('', { email: 'ada@example.com' }), { status: 201 }],
        'the second forbids a key': [
          post('closed', { email: 'ada@example.com', x: 1 }),
          { status: 400 },
          has('Login') && ['wording', badRequest(/^x: Login has no field/)],
        ],
      },
    };
  },

  'a subclass of ValidationPipe keeps its say': ({ json, dto, got, has }) => {
    @dto
    class Draft {
      @json() @Min(1) count: number;
    }
    @Injectable()
    class Wrapping extends ValidationPipe {
      constructor() {
        super({ transform: true });
      }
      async transform(value, metadata) {
        try {
          return Object.assign(await super.transform(value, metadata), { isStamped: true });
        } catch (error) {
          throw new UnprocessableEntityException(error.getResponse().message);
        }
      }
    }
    class Lenient extends ValidationPipe {
      async transform(value, metadata) {
        await super.transform(value, metadata).catch(() => {});
        return value;
      }
    }
    @Controller()
    class Routes {
      @Post('lenient') lenient(@Body(new Lenient()) draft: Draft) {
        got(draft);
      }
      @Post() post(@Body(Wrapping) draft: Draft) {
        got(draft);
      }
    }
    return {
      controllers: [Routes],
      calls: {
        sound: [post('', { count: 1 }), { got: [{ isStamped: true }] }],
        broken: [post('', { count: 0 }), { status: 422 }],
        'one that gives on what it got': [
          post('lenient', { count: 0, x: 1 }),
          { status: 201 },
          has('Draft') && ['fields', { got: [{ class: 'Draft', count: 0 }] }],
        ],
      },
    };
  },

  "a parameter's pipes keep their order": ({ json, dto, got, has }) => {
    @dto
    class Note {
      @json() @MinLength(1) text: string;
    }
    const unwrap = { transform: (value) => value.data };
    @dto
    @Controller()
    class Routes {
      @Post() post(@Body(unwrap, new ValidationPipe({ transform: true, whitelist: true })) note: Note) {
        got(note);
      }
      @Post('alone') alone(@Body({ transform: (value) => Object.keys(value) }) keys: Note) {
        got(keys);
      }
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      warns: [has('Note') && /In Routes\.alone, the parameter's pipe Object now gets the DTO/],
      calls: {
        sound: [post('', { data: { text: 'a', x: 1 } }), { got: [{ class: 'Note', text: 'a' }] }],
        broken: [post('', { data: { text: '' } }), { status: 400 }],
        alone: [
          post('alone', { text: 'a', x: 1 }),
          { got: [['text', 'x']] },
          has('Note') && ['reported', { got: [['text']] }],
        ],
      },
    };
  },

  'a custom decorator gives what was sent': ({ json, dto, got, has }) => {
    @dto
    class Tracing {
      @json('x-id', Expose({ name: 'x-id' })) @MinLength(1) id: string;
    }
    const Sent = createParamDecorator((_, context) => context.switchToHttp().getRequest().body);
    @Controller()
    class Routes {
      @Post('piped') piped(@Sent(...(has('Tracing') ? [new JsonPipe(Tracing)] : [])) tracing: Tracing) {
        got(tracing);
      }
      @Post('bare') bare(@Sent() _: Tracing) {}
    }
    return {
      controllers: [Routes],
      options: { classTransformer: false },
      setUp: validating({ validateCustomDecorators: true }),
      warns: [has('Tracing') && /In Routes\.bare, .* new JsonPipe\(Tracing\)/],
      calls: {
        piped: [post('piped', { 'x-id': 'a' }), { got: [{ id: 'a' }] }],
        bare: [
          post('bare', { 'x-id': 'a' }),
          { status: 201 },
          has('Tracing') && ['reported', badRequest(/^id must be longer/)],
        ],
      },
    };
  },

  'a pipe makes the object out of a scalar': ({ json, dto, got, has }) => {
    @dto
    class Author {
      @json({ readOnly: true }) id: number;
      @json() name: string;
      hash: string;
    }
    const byId = { transform: (id) => ({ id: Number(id), hash: 'secret' }) };
    const parse = { transform: (text) => JSON.parse(text) };
    @Controller()
    class Routes {
      @Get('like') like(@Query('author', parse) author: Author) {
        got(author);
      }
      @Get('other/:id') @UsePipes(byId) other(@Param('id') author: Author) {
        got(author);
      }
      @Get(':id') one(@Param('id', byId) author: Author) {
        got(author);
      }
    }
    return {
      controllers: [Routes],
      calls: {
        'by looking it up': [get('7'), { got: [{ id: 7, hash: 'secret' }] }],
        "by the handler's pipe": [get('other/7'), { got: [{ id: 7, hash: 'secret' }] }],
        'by parsing it': [
          get('like?author={"name":"a","hash":"x"}'),
          { status: 200 },
          has('Author') && ['fields', { got: [{ class: 'Author', name: 'a' }] }],
        ],
      },
    };
  },
};
