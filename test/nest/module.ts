// The module itself: how it starts, and what it leaves behind.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { MinLength } from 'class-validator';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { describe, expect, onTestFinished, test } from 'vitest';
import { adapterFor, create, Order, platforms, start } from './support.js';

@Controller()
class Echo {
  @Post() echo(@Body() order: Order) {
    return order;
  }
}

async function printedBy(program) {
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  return (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { cwd })).stdout;
}

const ORDER = '{"order_id":9007199254740993,"buyer_email":"a@example.com","order_lines":[],"gift_note":"hi"}';

describe.each(platforms)('the module on %s', (platform) => {
  test("works in Nest's testing module, where the adapter comes later", async () => {
    const module = await Test.createTestingModule({ imports: [JsonModule.forRoot()], controllers: [Echo] }).compile();
    const app = module.createNestApplication(await adapterFor(platform), { logger: false });
    onTestFinished(() => app.close());
    await app.listen(0, '127.0.0.1');
    const headers = { 'content-type': 'application/json', connection: 'close' };
    expect(await (await fetch(await app.getUrl(), { method: 'POST', headers, body: ORDER })).text()).toBe(ORDER);
  });

  test('leaves nothing on a controller once it has closed', async () => {
    const app = await create(platform, [Echo]);
    await app.init();
    await app.close();
    expect((await (await start(platform, [Echo], { json: null })).post('/', '{"x":1}')).text).toBe('{"x":1}');
  });

  test.each(['nest', 'once'])(
    "keeps a writeOnly value out of an exceptionFactory's tree, with the parser %s",
    async (bodyParser) => {
      class Login {
        @Json({ writeOnly: true }) @MinLength(8) password: string;
        @Json({ writeOnly: true }) pin: string;
      }
      @Controller()
      class Logins {
        @Post() post(@Body() _: Login) {}
      }
      let seen: unknown;
      const exceptionFactory = (errors) => {
        seen = errors.map(({ property, value, constraints }) => [property, value, Object.keys(constraints)]);
        return new Error();
      };
      const setUp = (app) => app.useGlobalPipes(new ValidationPipe({ exceptionFactory }));
      await (await start(platform, [Logins], { json: { bodyParser }, setUp })).post(
        '/',
        '{"password":"short","pin":1234}',
      );
      expect(seen).toEqual([
        ['password', undefined, ['minLength']],
        ['pin', undefined, ['type']],
      ]);
    },
  );
});

test.each([
  ["Nest's ValidationPipe.toValidate", 'delete common.ValidationPipe.prototype.toValidate'],
  [
    "Nest's ClassSerializerInterceptor.transformToPlain",
    'delete common.ClassSerializerInterceptor.prototype.transformToPlain',
  ],
  [
    "Nest's PipesConsumer.applyPipes",
    "(await import('@nestjs/core/pipes/pipes-consumer.js')).PipesConsumer.prototype.apply = async () => {}",
  ],
  [
    "Nest's metadata key __pipes__",
    "const define = Reflect.defineMetadata; Reflect.defineMetadata = (key, ...rest) => define(key === '__pipes__' ? 'pipes' : key, ...rest)",
  ],
])('the start fails by name where %s has changed', async (name, change) => {
  const program = `
    import * as common from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { JsonModule } from 'classwire/nest';
    ${change};
    class App {}
    common.Module({ imports: [JsonModule.forRoot()] })(App);
    await NestFactory.create(App, { logger: false, abortOnError: false }).catch((error) => console.log(error.message));`;
  expect(await printedBy(program)).toContain(`JsonModule relies on ${name}, which is different`);
});

test('an application with no @Json starts although its class-validator is in a bundle', async () => {
  const program = `
    import Module from 'node:module';
    import * as common from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { JsonModule } from 'classwire/nest';
    globalThis.classValidatorMetadataStorage = {};
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve.call(Module, name === 'class-validator' ? './absent' : name, ...rest);
    class Routes { post() {} }
    Reflect.defineMetadata('design:paramtypes', [class Dto {}], Routes.prototype, 'post');
    common.Body()(Routes.prototype, 'post', 0);
    common.Post()(Routes.prototype, 'post', { value: Routes.prototype.post });
    common.Controller()(Routes);
    class App {}
    common.Module({ imports: [JsonModule.forRoot()], controllers: [Routes] })(App);
    await (await NestFactory.create(App, { logger: false, abortOnError: false })).init();
    console.log('started');`;
  expect(await printedBy(program)).toBe('started\n');
});
