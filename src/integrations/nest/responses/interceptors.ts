// The two interceptors that stand outside and inside all of the application's own.
import { type CallHandler, type ExecutionContext, type NestInterceptor, StreamableFile } from '@nestjs/common';
import { catchError, concatMap, map, Observable, type Observer, tap } from 'rxjs';
import type { MarshalOptions } from '../../../codec/write/options.js';
import { isObject } from '../../class-transformer/target.js';
import type { Request } from '../internals/platform.js';
import type { SerializeOptions } from '../internals/serializer.js';
import { Exchange, exchanges } from './exchange.js';
import { noteRoot } from './graphql.js';
import { messageError, messageOf } from './messages.js';
import type { Route } from './routes.js';
import { flattenUnaided, whilePassing } from './serializers.js';
import { givesItems, itemsIn, streamOf } from './streaming.js';

/** What a function for groups is given: the request, a gateway's client, or a message's context. */
function senderOf({ transport }: Route, args: readonly unknown[]): unknown {
  if (transport === 'graphql') return Object(args[2]).req ?? args[2];
  return args[transport === 'http' || transport === 'ws' ? 0 : 1];
}

function begin(route: Route, args: readonly unknown[]): Exchange {
  const { response, serializeOptions } = route;
  const { groups } = response;
  const options =
    typeof groups === 'function' ? { ...response, groups: groups(senderOf(route, args) as never) } : response;
  const exchange = new Exchange(route, options as MarshalOptions);
  if (serializeOptions !== undefined) exchange.adopt(serializeOptions);
  // A cached body is in its wire form, and comes back without the handler.
  exchange.isUntyped = route.isCached || route.transport !== 'http';
  exchanges.set(args, exchange);
  return exchange;
}

/** Nest writes server-sent events past the adapter. */
function encodedEvent(event: unknown, exchange: Exchange): unknown {
  exchange.result = isObject(exchange.result) ? exchange.result.data : undefined;
  const json = isObject(event) ? exchange.encode(event.data) : undefined;
  return json === undefined ? event : { ...(event as object), data: json };
}

function handleRequest(route: Route, args: readonly unknown[], next: CallHandler): unknown {
  const [request, response] = args as [Request, object];
  route.bodies?.note(request);
  const exchange = begin(route, args);
  exchanges.set(response, exchange);
  const finish = (body: unknown): unknown[] | Promise<unknown> => {
    if (route.sendsEvents) return [encodedEvent(body, exchange)];
    exchange.body = body;
    const items = itemsIn(body, exchange.result);
    return items === undefined ? [body] : streamOf(items, exchange, response);
  };
  return next.handle().pipe(concatMap(finish));
}

function handleMessage(route: Route, args: readonly unknown[], next: CallHandler): unknown {
  const exchange = begin(route, args);
  if (route.transport === 'graphql') {
    noteRoot(args, exchange);
    return next.handle();
  }
  const rethrow = (error: unknown): never => {
    throw messageError(error, exchange);
  };
  return next.handle().pipe(
    map((body: unknown): unknown => messageOf(body, exchange)),
    catchError(rethrow),
  );
}

/** Global interceptors do not reach every transport, so a handler may meet this one twice. The first does the work. */
export function outermostInterceptor(routeFor: (context: ExecutionContext) => Route | undefined): NestInterceptor {
  return {
    intercept(context: ExecutionContext, next: CallHandler): unknown {
      const args = context.getArgs();
      const route = exchanges.has(args) ? undefined : routeFor(context);
      if (route === undefined) return next.handle();
      if (route.transport !== 'http') return handleMessage(route, args, next);
      const reading = route.bodies?.readUnparsed(args[0] as Request);
      return reading?.then((): unknown => handleRequest(route, args, next)) ?? handleRequest(route, args, next);
    },
  };
}

/** A gateway's handler may name the event beside its data. */
function isNamedEvent(result: object, { transport }: Route): result is { data: unknown } {
  return transport === 'ws' && 'event' in result && 'data' in result;
}

/** The handler's result as the application's interceptors get it. A cache's store would lose its class. */
function prepared(given: unknown, route: Route, exchange: Exchange): unknown {
  exchange.result = given;
  if (route.outputSchema !== undefined) return given;
  const flattens = route.asksToFlatten && exchange.serializer === undefined;
  const result = flattens ? flattenUnaided(given, route.serializeOptions as SerializeOptions, exchange) : given;
  const isTyped = exchange.options.type !== undefined;
  const isMessage = route.transport !== 'http';
  exchange.result = result;
  exchange.isUntyped = !isObject(result) || route.isCached || isMessage;
  if (!isObject(result) || givesItems(result) || result instanceof StreamableFile || route.isByProperty) return result;
  if (isTyped && isNamedEvent(result, route)) return { ...result, data: exchange.plain(result.data) };
  if (isTyped) return route.isCached || isMessage ? exchange.plain(result) : result;
  // A ClassSerializerInterceptor that has a type of its own needs the properties for that.
  return route.isCached && exchange.serializer?.type === undefined && exchange.holdsRules(result)
    ? exchange.plain(result)
    : result;
}

/** Notes a body that another interceptor has made, as multer's does, and which part of the reply the handler gave. */
export function innermostInterceptor(): NestInterceptor {
  return {
    intercept(context: ExecutionContext, next: CallHandler): unknown {
      const exchange = exchanges.get(context.getArgs());
      if (exchange === undefined) return next.handle();
      const route = exchange.origin as Route;
      route.bodies?.note(context.getArgByIndex(0));
      const results = next.handle().pipe(
        tap({ error: (): unknown => prepared(undefined, route, exchange) }),
        map((result: unknown): unknown => prepared(result, route, exchange)),
      );
      return new Observable((observer: Observer): unknown =>
        results.subscribe({
          next: (result: unknown): void => whilePassing(exchange, (): void => observer.next(result)),
          error: (error: unknown): void => observer.error(error),
          complete: (): void => observer.complete(),
        }),
      );
    },
  };
}
