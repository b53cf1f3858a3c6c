// A cache knows a reply by its key, which several views may share. So an entry carries its view, unless that is a
// route's default one, and counts as absent for any other. The keys stay as they are, for code that deletes entries.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, type Observable, tap } from 'rxjs';
import { DEFAULT_VIEW, viewOf } from '../../../registry/fields/view.js';
import { isCache, isSerializerSubclass } from '../internals/enhancers.js';
import { fixedOptionsOf } from '../internals/serializer.js';
import type { Exchange } from './exchange.js';
import type { Route } from './routes.js';

interface Entry {
  readonly classwireView: string;
  readonly body: unknown;
}

interface Store {
  get(...args: unknown[]): Promise<Partial<Entry> | null | undefined>;
  set(key: unknown, value: unknown, ...others: unknown[]): unknown;
}

/** The keys of one call's views. */
interface Views {
  /** The one that a bare entry stands for. There is none where the request chooses. */
  readonly usual: string | undefined;
  /** As the cache is asked. */
  readonly asked: string;
  /** A serializer may choose another one later. */
  hasChanged(): boolean;
}

function overriding<T extends object>(target: T, overrides: object): T {
  const get = (_: T, key: PropertyKey): unknown => Reflect.get(Object.hasOwn(overrides, key) ? overrides : target, key);
  return new Proxy(target, { get });
}

function storeForView(store: Store, { usual, asked, hasChanged }: Views, onHit: () => void): Store {
  return overriding(store, {
    async get(...args: unknown[]): Promise<unknown> {
      const entry = await store.get(...args);
      if (entry === undefined || entry === null || (entry.classwireView ?? usual) !== asked) return undefined;
      onHit();
      return asked === usual ? entry : entry.body;
    },
    set(key: unknown, body: unknown, ...others: unknown[]): unknown {
      const entry: unknown = asked === usual ? body : ({ classwireView: asked, body } satisfies Entry);
      return hasChanged() ? undefined : store.set(key, entry, ...others);
    },
  });
}

function cacheForView(cache: NestInterceptor, exchange: Exchange, usual: string | undefined): NestInterceptor {
  const { label, memory } = exchange.origin;
  return {
    async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable> {
      const asked = viewOf(exchange.options).key;
      const views = { usual, asked, hasChanged: (): boolean => viewOf(exchange.options).key !== asked };
      let isOfView = false;
      const vouch = (): void => {
        isOfView = true;
      };
      const handle = (): Observable => {
        vouch();
        return next.handle();
      };
      const passedOver = (): Observable => {
        memory?.warnOnce(
          'cache',
          `${label} may send another view than the default, and its cache does not say for which it stored a reply. ` +
            "The handler runs each time. Use Nest's CacheInterceptor, or a subclass that keeps to its cacheManager " +
            'and has no #private members.',
        );
        return next.handle();
      };
      const complete = (): void => {
        if (!views.hasChanged()) return;
        memory?.warnOnce(
          'late view',
          `The serializer of ${label} chooses its groups after the cache has run, so its replies may lack those ` +
            "groups' fields, or not be cached. Choose them in @JsonResponse({ groups: (request) => ... }).",
        );
      };
      const { cacheManager: store } = cache as { cacheManager?: Store };
      const watched = store ? overriding(cache, { cacheManager: storeForView(store, views, vouch) }) : cache;
      try {
        const bodies = (await watched.intercept(context, { handle })) as Observable;
        const checked = (body: unknown): unknown[] | Observable => (isOfView ? [body] : passedOver());
        return bodies.pipe(concatMap(checked), tap({ complete }));
      } catch (error) {
        // A #private member cannot be reached through a proxy.
        if (error instanceof TypeError && /private/i.test(error.message) && !isOfView) return passedOver();
        throw error;
      }
    },
  };
}

/** A route with the default view may share its key with a route that has another. */
function cacheForDefaultView(cache: NestInterceptor): NestInterceptor {
  return {
    async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable> {
      const checked = (given: unknown): unknown[] | Observable => {
        const { classwireView, body } = Object(given) as Partial<Entry>;
        if (classwireView === undefined) return [given];
        return classwireView === DEFAULT_VIEW.key ? [body] : next.handle();
      };
      return ((await cache.intercept(context, next)) as Observable).pipe(concatMap(checked));
    },
  };
}

/** For the start of a call. A subclass of ClassSerializerInterceptor may take its groups from the request too. */
export function withCachesForView(
  interceptors: readonly NestInterceptor[],
  route: Route,
  exchange: Exchange,
): readonly NestInterceptor[] {
  if (!route.isCached) return interceptors;
  // A serializer inside the cache would name its view only after the cache has been asked.
  const fixed = interceptors.map(fixedOptionsOf).findLast(Boolean);
  if (fixed !== undefined) exchange.adopt({ ...fixed, ...route.serializeOptions });
  const isByRequest = typeof route.response.groups === 'function';
  const hasViews = isByRequest || viewOf(exchange.options) !== DEFAULT_VIEW || interceptors.some(isSerializerSubclass);
  const usual = isByRequest ? undefined : DEFAULT_VIEW.key;
  return interceptors.map((interceptor: NestInterceptor): NestInterceptor => {
    if (!isCache(interceptor)) return interceptor;
    return hasViews ? cacheForView(interceptor, exchange, usual) : cacheForDefaultView(interceptor);
  });
}
