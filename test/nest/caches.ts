// A cache on a route whose groups come from the request.
import { CACHE_MANAGER, CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Controller, Get, Injectable, UseInterceptors } from '@nestjs/common';
import { JsonResponse } from 'classwire/nest';
import { Keyv } from 'keyv';
import { of, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { ACCOUNT, Account, AS_ADMIN, byHeader, listening, start } from './support.js';

const ADMIN = { ...ACCOUNT, role: 'owner' };

async function cachedBy(cache, json = {}) {
  const counter = { calls: 0 };
  @Controller()
  class Cached {
    @Get() @UseInterceptors(cache) @JsonResponse({ groups: byHeader }) get() {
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
