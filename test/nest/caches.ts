// A cache that is asked for more than one view.
import { CACHE_MANAGER, CacheInterceptor, CacheKey, CacheModule } from '@nestjs/cache-manager';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { JsonResponse } from 'classwire/nest';
import { Keyv } from 'keyv';
import { of, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { ACCOUNT, Account, AS_ADMIN, byHeader, listening, start } from './support.js';

const ADMIN = { ...ACCOUNT, role: 'owner' };

async function cachedBy(interceptors, json = {}, options = JsonResponse({ groups: byHeader })) {
  const counter = { calls: 0 };
  @Controller()
  class Cached {
    @Get() @UseInterceptors(...[interceptors].flat()) @options get() {
      counter.calls++;
      return new Account();
    }
  }
  const { warnings, nest } = listening('Cached.get');
  const client = await start('express', [Cached], {
    json,
    nest,
    imports: [CacheModule.register({ stores: [new Keyv()] })],
  });
  const ask = async (...roles) => {
    const bodies = [];
    for (const role of roles) bodies.push(await client.json('/', role === 'admin' ? AS_ADMIN : {}));
    return bodies;
  };
  return { ask, counter, warnings, store: client.app.get(CACHE_MANAGER) };
}

test.each([{}, { flatten: true }])("CacheInterceptor serves nobody another's view, with %o", async (json) => {
  const { ask, counter, warnings } = await cachedBy(CacheInterceptor, json);
  expect(await ask('admin', 'admin', 'guest', 'guest', 'admin')).toEqual([ADMIN, ADMIN, ACCOUNT, ACCOUNT, ADMIN]);
  expect([counter.calls, warnings]).toEqual([3, []]);
});

test('an entry is deleted by its URL, and one that names no view is not served', async () => {
  const { ask, counter, store } = await cachedBy(CacheInterceptor);
  await store.set('/', ADMIN);
  expect(await ask('guest')).toEqual([ACCOUNT]);
  await store.del('/');
  await ask('guest');
  expect(counter.calls).toBe(2);
});

test('a key for each role caches each view', async () => {
  @Injectable()
  class ByRole extends CacheInterceptor {
    trackBy(context) {
      return `${super.trackBy(context)} ${context.getArgByIndex(0).headers.role}`;
    }
  }
  const { ask, counter } = await cachedBy(ByRole);
  expect(await ask('admin', 'guest', 'admin', 'guest')).toEqual([ADMIN, ACCOUNT, ADMIN, ACCOUNT]);
  expect(counter.calls).toBe(2);
});

test('a cache with a store of its own is passed over, with a warning', async () => {
  @Injectable()
  class Own extends CacheInterceptor {
    stored: unknown;
    async intercept(_, next) {
      return this.stored ? of(this.stored) : next.handle().pipe(tap((body) => Object.assign(this, { stored: body })));
    }
  }
  const { ask, warnings } = await cachedBy(Own);
  expect(await ask('admin', 'guest', 'guest')).toEqual([ADMIN, ACCOUNT, ACCOUNT]);
  expect(warnings).toEqual([expect.stringContaining('The handler runs each time')]);
});

test("a route with one view does not send the entry of another route's view", async () => {
  @Controller()
  @UseInterceptors(CacheInterceptor)
  class Shared {
    @Get('mine') @CacheKey('account') @JsonResponse({ groups: byHeader }) mine() {
      return new Account();
    }
    @Get('open') @CacheKey('account') open() {
      return new Account();
    }
  }
  const { json } = await start('express', [Shared], { imports: [CacheModule.register({ stores: [new Keyv()] })] });
  expect([await json('/mine', AS_ADMIN), await json('/open')]).toEqual([ADMIN, ACCOUNT]);
});

const forAdmins = () => new ClassSerializerInterceptor(new Reflector(), { groups: ['admin'] });

test.each([
  ['JsonResponse', JsonResponse({ groups: ['admin'] }), [CacheInterceptor]],
  ['SerializeOptions', SerializeOptions({ groups: ['admin'] }), [CacheInterceptor, ClassSerializerInterceptor]],
  ['a serializer inside the cache', JsonResponse({}), [CacheInterceptor, forAdmins()]],
  ['a serializer outside the cache', JsonResponse({}), [forAdmins(), CacheInterceptor]],
])('a fixed view from %s is cached, and reaches no other route with that key', async (_, options, interceptors) => {
  let calls = 0;
  @Controller()
  class Shared {
    @Get('full') @CacheKey('account') @UseInterceptors(...interceptors) @options full() {
      calls++;
      return new Account();
    }
    @Get('open') @CacheKey('account') @UseInterceptors(CacheInterceptor) open() {
      return new Account();
    }
  }
  const { json } = await start('express', [Shared], { imports: [CacheModule.register({ stores: [new Keyv()] })] });
  expect([await json('/full'), await json('/full'), await json('/open'), calls]).toEqual([ADMIN, ADMIN, ACCOUNT, 1]);
});

test('a cache with #private members is passed over too', async () => {
  @Injectable()
  class Prefixed extends CacheInterceptor {
    #prefix = 'v1';
    trackBy(context) {
      return this.#prefix + super.trackBy(context);
    }
  }
  const { ask, warnings } = await cachedBy(Prefixed);
  expect(await ask('admin', 'guest')).toEqual([ADMIN, ACCOUNT]);
  expect(warnings).toEqual([expect.stringContaining('#private')]);
});

@Injectable()
class ByOptions extends ClassSerializerInterceptor {
  getContextOptions(context) {
    return { ...super.getContextOptions(context), groups: byHeader(context.getArgByIndex(0)) };
  }
}

@Injectable()
class ByDefaults extends ClassSerializerInterceptor {
  intercept(context, next) {
    this.defaultOptions = { groups: byHeader(context.getArgByIndex(0)) };
    return super.intercept(context, next);
  }
}

const TYPES = [SerializeOptions({}), SerializeOptions({ type: Account }), JsonResponse({ type: Account })];

test.each([ByOptions, ByDefaults])("a serializer's groups, %o, reach no guest through a cache", async (serializer) => {
  const order = [serializer, CacheInterceptor];
  for (const interceptors of [order, order.toReversed()]) {
    for (const options of TYPES) {
      const { ask, warnings } = await cachedBy(interceptors, {}, options);
      const [first, guest, again, last] = await ask('admin', 'guest', 'guest', 'admin');
      expect([guest, again]).toEqual([ACCOUNT, ACCOUNT]);
      if (warnings.length === 0) expect([first, last]).toEqual([ADMIN, ADMIN]);
      else expect(warnings).toEqual([expect.stringContaining('chooses its groups after the cache')]);
    }
  }
});

test("a serializer's subclass that chooses no groups leaves the cache as it is", async () => {
  @Injectable()
  class Same extends ClassSerializerInterceptor {}
  const { ask, counter, warnings, store } = await cachedBy([CacheInterceptor, Same], {}, TYPES[0]);
  expect(await ask('admin', 'guest')).toEqual([ACCOUNT, ACCOUNT]);
  expect([counter.calls, warnings, await store.get('/')]).toEqual([1, [], ACCOUNT]);
});
