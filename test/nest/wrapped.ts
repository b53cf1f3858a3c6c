// Handlers that Nest does not call as their class has them, and applications that share a class.
import { Body, Controller, Get, Injectable, Post, Scope } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { JsonResponse } from 'classwire/nest';
import { expect, onTestFinished, test } from 'vitest';
import { ACCOUNT, Account, create, start } from './support.js';

/** Wraps each route's handler at the place where Sentry and OpenTelemetry do. */
function wrapHandlers(dress) {
  const { create } = RouterExecutionContext.prototype;
  RouterExecutionContext.prototype.create = function (instance, callback, ...others) {
    function wrapper(...args) {
      return callback.apply(this, args);
    }
    dress(wrapper, callback);
    return create.call(this, instance, wrapper, ...others);
  };
  onTestFinished(() => {
    RouterExecutionContext.prototype.create = create;
  });
}

const copyMetadata = (wrapper, callback) => {
  for (const key of Reflect.getMetadataKeys(callback))
    Reflect.defineMetadata(key, Reflect.getMetadata(key, callback), wrapper);
};

const routes = (scope) => {
  @Controller({ scope })
  class Accounts {
    @Get() @JsonResponse({ type: [Account] }) rows() {
      return [{ ...new Account() }];
    }
    @Post() post(@Body() account: Account) {
      return `${typeof account.id} ${account.role}`;
    }
  }
  return Accounts;
};

test.each([
  ['its metadata', Scope.DEFAULT, copyMetadata],
  ['its metadata, for each request', Scope.REQUEST, copyMetadata],
  ['its name', Scope.DEFAULT, (wrapper, { name }) => Object.defineProperty(wrapper, 'name', { value: name })],
])('a wrapped handler is known by %s', async (_, scope, dress) => {
  wrapHandlers(dress);
  const { json, post } = await start('express', [routes(scope)]);
  expect(await json('/')).toEqual([ACCOUNT]);
  expect((await post('/', 'id=2&role=x', 'application/x-www-form-urlencoded')).text).toBe('number owner');
});

test("a route's options hold under a decorator that replaces the method, and not for an override", async () => {
  const Timed = (_target, _name, descriptor) => {
    const { value } = descriptor;
    descriptor.value = (...args) => value(...args);
  };
  @Controller()
  class Base {
    @Get() @Timed @JsonResponse({ type: Account, groups: ['admin'] }) one(): object {
      return { ...new Account() };
    }
  }
  @Controller('sub')
  class Sub extends Base {
    @Get() one() {
      return new Account();
    }
  }
  const { json } = await start('express', [Base, Sub]);
  expect([await json('/'), await json('/sub')]).toEqual([{ ...ACCOUNT, role: 'owner' }, ACCOUNT]);
});

test('a handler that cannot be told is not called', async () => {
  wrapHandlers(() => {});
  const { send, post } = await start('express', [routes(Scope.DEFAULT)]);
  expect([(await send('/')).status, (await post('/', '{}')).status]).toEqual([500, 500]);
});

test('applications that share a request-scoped controller keep their own options', async () => {
  const Shared = routes(Scope.REQUEST);
  const usual = await start('express', [Shared]);
  const admin = await start('express', [Shared], { json: { request: { groups: ['admin'] } } });
  const stock = await start('express', [Shared], { json: null });
  const sendTo = async ({ post }, body = '{"role":"x"}') => (await post('/', body)).text;
  expect([await sendTo(usual), await sendTo(admin), await sendTo(stock)]).toEqual([
    'number owner',
    'number x',
    'undefined x',
  ]);
  admin.app.getHttpServer().closeAllConnections();
  await admin.app.close();
  expect([await sendTo(usual), await sendTo(usual, '{"id":"x"}')]).toEqual([
    'number owner',
    expect.stringContaining('400'),
  ]);
});

test("a handler on another library's transport loses what its classes hide", async () => {
  class Sealed {
    #account = new Account();
    toJSON() {
      return [this.#account];
    }
  }
  @Injectable()
  class Consumer {
    instances() {
      return { accounts: new Set([new Account()]), sealed: new Sealed(), at: new Date(0) };
    }
    @JsonResponse({ type: [Account] }) rows() {
      return [{ ...new Account() }];
    }
  }
  const app = await (await create('express', [], { providers: [Consumer] })).init();
  const consumer = app.get(Consumer);
  const call = (name) =>
    app.get(ExternalContextCreator).create(consumer, consumer[name], name, ...Array(5).fill(undefined), 'queue')();
  expect(await call('instances')).toEqual({ accounts: new Set([ACCOUNT]), sealed: [ACCOUNT], at: new Date(0) });
  expect(await call('rows')).toEqual([ACCOUNT]);
});
