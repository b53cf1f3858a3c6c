// The two interceptors that stand outside and inside all of the application's own.
import { type CallHandler, type ExecutionContext, type NestInterceptor, StreamableFile } from '@nestjs/common';
import { concatMap, map, tap } from 'rxjs';
import type { MarshalOptions } from '../../codec/write/options.js';
import { isObject } from '../class-transformer/target.js';
import { noteArrival } from './arrivals.js';
import { Exchange, exchanges } from './exchange.js';
import { isUnparsed } from './lazy-body.js';
import type { JsonResponseOptions } from './options.js';
import type { Request } from './platform.js';
import type { Route, Routes } from './routes.js';
import { givesItems, itemsIn, streamOf } from './streaming.js';
import { holdsRules } from './walk.js';
import { wireForm } from './wire-form.js';

function forRequest(options: JsonResponseOptions, request: Request): MarshalOptions {
  const { groups } = options;
  return typeof groups === 'function' ? { ...options, groups: groups(request as never) } : (options as MarshalOptions);
}

/** Nest writes server-sent events past the adapter. */
function encodedEvent(event: unknown, exchange: Exchange): unknown {
  exchange.result = isObject(exchange.result) ? exchange.result.data : undefined;
  const json = isObject(event) ? exchange.encode(event.data) : undefined;
  return json === undefined ? event : { ...(event as object), data: json };
}

const routesInUse = new WeakMap<Exchange, Route>();

function noteArrivals({ parameters }: Route, request: Request): void {
  for (const { source, key } of parameters) noteArrival(request, source, key);
}

function handle(route: Route, request: Request, response: object, next: CallHandler): unknown {
  noteArrivals(route, request);
  const exchange = new Exchange(forRequest(route.response, request));
  exchanges.set(response, exchange);
  routesInUse.set(exchange, route);
  // A cached body is in its wire form, and comes back without the handler.
  exchange.isUntyped = route.isCached;
  const finish = (body: unknown): unknown[] | Promise<unknown> => {
    if (route.sendsEvents) return [encodedEvent(body, exchange)];
    exchange.body = body;
    const items = itemsIn(body, exchange.result);
    return items === undefined ? [body] : streamOf(items, exchange.options, response);
  };
  return next.handle().pipe(concatMap(finish));
}

export function outermostInterceptor(routes: Routes): NestInterceptor {
  return {
    intercept(context: ExecutionContext, next: CallHandler): unknown {
      const route = routes.get(context.getClass())?.get(context.getHandler());
      if (route === undefined || context.getType() !== 'http') return next.handle();
      const request = context.getArgByIndex<Request>(0);
      const response = context.getArgByIndex<object>(1);
      if (route.soleBodyPipe === undefined || !isUnparsed(request)) return handle(route, request, response, next);
      return route.soleBodyPipe.readBytes(request.rawBody as Uint8Array).then((body: unknown): unknown => {
        request.body = body;
        return handle(route, request, response, next);
      });
    },
  };
}

/** Notes a body that another interceptor has made, as multer's does, and which part of the response the handler gave. */
export const innermostInterceptor: NestInterceptor = {
  intercept(context: ExecutionContext, next: CallHandler): unknown {
    const exchange = exchanges.get(context.getArgByIndex(1));
    if (exchange === undefined) return next.handle();
    const route = routesInUse.get(exchange) as Route;
    noteArrivals(route, context.getArgByIndex(0));
    const note = (result?: unknown): unknown => {
      exchange.result = result;
      exchange.isUntyped = !isObject(result) || route.isCached;
      const isData = route.isCached && isObject(result) && !givesItems(result) && !(result instanceof StreamableFile);
      return isData && (exchange.options.type !== undefined || (!exchange.isSerializedAsType && holdsRules(result)))
        ? wireForm(result, exchange.options)
        : result;
    };
    return next.handle().pipe(tap({ error: (): unknown => note() }), map(note));
  },
};
