// One call of a handler: what happens inside all of the application's interceptors, and outside them.
import {
  type CallHandler,
  type ExecutionContext,
  HttpException,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import { catchError, concatMap, isObservable, map, Observable, type Observer, tap } from 'rxjs';
import type { MarshalOptions } from '../../../codec/write/options.js';
import { isObject } from '../../class-transformer/target.js';
import type { Call } from '../internals/interceptors-consumer.js';
import type { Request } from '../internals/platform.js';
import { senderIn } from '../requests/context.js';
import { withCachesForView } from './caches.js';
import { Exchange, exchanges } from './exchange.js';
import { noteResolver } from './graphql.js';
import { inEnvelope, messageError, messageOf } from './messages.js';
import { Originals } from './originals.js';
import { checkReplay, noteWireForm } from './replays.js';
import type { Route } from './routes.js';
import { flattenUnaided, whilePassing } from './serializers.js';
import { givesItems, itemsIn, streamOf, watchItems } from './streaming.js';

function begin(route: Route, args: readonly unknown[]): Exchange {
  const { response, serializeOptions, transport } = route;
  const { groups } = response;
  const options =
    typeof groups === 'function' ? { ...response, groups: groups(senderIn(args, transport) as never) } : response;
  const exchange = new Exchange(route, options as MarshalOptions);
  if (serializeOptions !== undefined) exchange.adopt(serializeOptions);
  // A cached body is in its wire form, and comes back without the handler.
  exchange.isUntyped = route.isCached || (transport !== 'http' && !route.isByProperty);
  if (transport === 'http') exchanges.set(args[1] as object, exchange);
  if (transport === 'graphql') noteResolver(args, exchange);
  return exchange;
}

/** A `MessageEvent` has getters, which a spread would miss. */
function withData(event: Record<string, unknown>, data: unknown): object {
  const { type, id, retry, comment } = event;
  return { ...event, type, id, retry, comment, data };
}

/** The content of a server-sent event is its `data`, and a gateway's handler may name an event too. */
function withContent(result: Record<string, unknown>, route: Route, make: (content: unknown) => unknown): unknown {
  if (route.transport === 'ws' && 'event' in result && 'data' in result) return { ...result, data: make(result.data) };
  if (!route.sendsEvents) return make(result);
  const data = isObject(result.data) ? make(result.data) : result.data;
  return data === result.data ? result : withData(result, data);
}

/** The handler's result as the application's interceptors get it. */
function prepared(given: unknown, route: Route, exchange: Exchange): unknown {
  exchange.result = given;
  if (route.outputSchema !== undefined) return given;
  const { serializeOptions = {}, isByProperty, isCached, transport } = route;
  const isSerialized = (route.asksToFlatten || (route.flattens && isByProperty)) && exchange.serializer === undefined;
  const serialize = (content: unknown): unknown => flattenUnaided(content, serializeOptions, exchange);
  const result = isSerialized && isObject(given) ? withContent(given, route, serialize) : given;
  const isTyped = exchange.options.type !== undefined;
  exchange.result = result;
  exchange.isUntyped = !isObject(result) || isCached;
  if (!isObject(result) || givesItems(result) || result instanceof StreamableFile) return result;
  // A cache's store would lose the class. GraphQL's own fields hide what a row may not show.
  if (isByProperty) {
    if (transport === 'graphql' || !(isTyped || isCached)) return result;
    const masked = messageOf(result, exchange, exchange.options.type);
    exchange.isUntyped = true;
    return masked;
  }
  // A ClassSerializerInterceptor that has a type of its own needs the properties for that.
  const isWanted = (isCached || route.flattens) && (isTyped || exchange.serializer?.type === undefined);
  if (!isWanted && !(isTyped && transport !== 'http')) return result;
  exchange.isUntyped = true;
  const wireForm = (content: unknown): unknown =>
    isTyped || exchange.holdsRules(content) ? exchange.plain(content, exchange.options.type) : content;
  const isMessage = transport !== 'http' && !isTyped;
  return isMessage ? inEnvelope(result, wireForm) : withContent(result, route, wireForm);
}

/** Notes a body that another interceptor has made, as multer's does, and what the handler gave. */
function innermostInterceptor(route: Route, exchange: Exchange): NestInterceptor {
  const originals = new Originals(exchange);
  exchange.originals = originals;
  const handOn = (given: unknown): unknown => {
    const result = prepared(given, route, exchange);
    if (route.flattens && result !== given) noteWireForm(result, exchange);
    if (givesItems(result)) watchItems(result, (item: unknown): void => originals.note(item));
    else originals.note(route.sendsEvents && isObject(result) ? result.data : result);
    return result;
  };
  return {
    intercept(context: ExecutionContext, next: CallHandler): unknown {
      exchange.isHandled = true;
      route.bodies?.note(context.getArgByIndex(0));
      const results = next.handle().pipe(tap({ error: (): unknown => handOn(undefined) }), map(handOn));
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

/** The interceptors as Nest is to run them. */
function watched(given: readonly NestInterceptor[], route: Route, exchange: Exchange): NestInterceptor[] {
  const interceptors = withCachesForView(given, route, exchange);
  // An interceptor may make instances too, which one further out then copies.
  const note = (value: unknown): void => exchange.originals?.notePassing(value);
  const watching = (interceptor: NestInterceptor): NestInterceptor => ({
    intercept: (context: ExecutionContext, next: CallHandler): unknown =>
      interceptor.intercept(context, { handle: (): Observable => next.handle().pipe(tap({ next: note })) }),
  });
  return [...interceptors.slice(0, -1).map(watching), ...interceptors.slice(-1), innermostInterceptor(route, exchange)];
}

/** Nest writes server-sent events past the adapter. */
function encodedEvent(event: unknown, exchange: Exchange): unknown {
  exchange.result = isObject(exchange.result) ? exchange.result.data : undefined;
  if (!isObject(event)) return event;
  const content = exchange.withoutSecrets(event.data);
  const data = exchange.encode(content) ?? content;
  return data === event.data ? event : withData(event, data);
}

/** What the transport gets, or a promise of that. */
function finished(given: unknown, route: Route, exchange: Exchange, response: unknown): unknown {
  if (route.flattens && !route.isCached && exchange.originals && !exchange.isHandled)
    checkReplay(given, route, exchange);
  if (route.sendsEvents) return encodedEvent(given, exchange);
  const items = route.transport === 'http' ? itemsIn(given, exchange.result) : undefined;
  if (items !== undefined) return streamOf(items, exchange, response as object);
  const body = exchange.withoutSecrets(given);
  exchange.body = body;
  if (route.transport === 'http' || route.transport === 'graphql') return body;
  return messageOf(body, exchange, route.isByProperty && !exchange.isUntyped ? exchange.options.type : undefined);
}

/** An interceptor may throw a copy of the result. */
function withholdFrom(exception: HttpException, exchange: Exchange): void {
  if (!exchange.isHandled) return;
  const response = exchange.withoutSecrets(exception.getResponse());
  if (response !== exception.getResponse()) Object.assign(exception, { response });
}

async function follow(route: Route, { args, interceptors, proceed }: Call): Promise<unknown> {
  const exchange = begin(route, args);
  const isBare = interceptors.length === 0;
  if (!isBare) exchanges.set(args, exchange);
  const finish = (body: unknown): unknown =>
    finished(isBare ? prepared(body, route, exchange) : body, route, exchange, args[1]);
  const rethrow = (error: unknown): never => {
    exchange.hasFailed = true;
    if (error instanceof HttpException) withholdFrom(error, exchange);
    throw route.transport === 'http' || route.transport === 'graphql' ? error : messageError(error, exchange);
  };
  try {
    if (isBare) route.bodies?.note(args[0] as Request);
    const outcome = await proceed(isBare ? [] : watched(interceptors, route, exchange));
    if (!isObservable(outcome)) return finish(outcome);
    const each = (body: unknown): unknown[] | Promise<unknown> => {
      const sent = finish(body);
      return sent instanceof Promise ? sent : [sent];
    };
    return outcome.pipe(concatMap(each), catchError(rethrow));
  } catch (error) {
    return rethrow(error);
  }
}

/** The adapter writes the result by itself. Only items cannot wait for that, since Nest 12 would encode them first. */
function passThrough(route: Route, call: Call): Promise<unknown> {
  route.bodies?.note(call.args[0] as Request);
  return call.proceed(call.interceptors).then((outcome: unknown): unknown => {
    if (!givesItems(outcome) && !isObservable(outcome)) return outcome;
    return follow({ ...route, bodies: undefined }, { ...call, proceed: async (): Promise<unknown> => outcome });
  });
}

export function supervise(route: Route, call: Call): Promise<unknown> {
  const run = route.isPlain && call.interceptors.length === 0 ? passThrough : follow;
  const reading = route.bodies?.readUnparsed(call.args);
  return reading === undefined ? run(route, call) : reading.then((): Promise<unknown> => run(route, call));
}
