// A cache knows a reply by its URL, and nothing of the view that a request has chosen. So on such a route an entry
// carries its view, and counts as absent for any other. The keys stay as they are, for code that deletes entries.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, type Observable } from 'rxjs';
import { viewOf } from '../../../registry/view.js';
import type { Exchange } from './exchange.js';

interface Entry {
  readonly classwireView: string;
  readonly body: unknown;
}

interface Store {
  get(...args: unknown[]): Promise<Partial<Entry> | null | undefined>;
  set(key: unknown, value: unknown, ...others: unknown[]): unknown;
}

function overriding<T extends object>(target: T, overrides: object): T {
  const get = (_: T, key: PropertyKey): unknown => Reflect.get(Object.hasOwn(overrides, key) ? overrides : target, key);
  return new Proxy(target, { get });
}

function storeForView(store: Store, view: string, onHit: () => void): Store {
  return overriding(store, {
    async get(...args: unknown[]): Promise<unknown> {
      const entry = await store.get(...args);
      if (entry?.classwireView !== view) return undefined;
      onHit();
      return entry.body;
    },
    set: (key: unknown, body: unknown, ...others: unknown[]): unknown =>
      store.set(key, { classwireView: view, body } satisfies Entry, ...others),
  });
}

export function cacheForView(cache: NestInterceptor, exchange: Exchange): NestInterceptor {
  const { label, memory } = exchange.origin;
  return {
    async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable> {
      let isOfView = false;
      const vouch = (): void => {
        isOfView = true;
      };
      const handle = (): Observable => {
        vouch();
        return next.handle();
      };
      const { cacheManager: store } = cache as { cacheManager?: Store };
      const cacheManager = store && storeForView(store, viewOf(exchange.options).key, vouch);
      const bodies = await (store ? overriding(cache, { cacheManager }) : cache).intercept(context, { handle });
      const checked = (body: unknown): unknown[] | Observable => {
        if (isOfView) return [body];
        memory?.warnOnce(
          'cache',
          `${label} takes its groups from the request, and its cache does not say for which groups it stored a reply. ` +
            "The handler runs each time. Use Nest's CacheInterceptor, or a subclass that keeps to its cacheManager.",
        );
        return next.handle();
      };
      return (bodies as Observable).pipe(concatMap(checked));
    },
  };
}
