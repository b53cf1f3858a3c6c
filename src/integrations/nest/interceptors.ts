// The two interceptors that stand outside and inside all of the application's own. Neither encodes a response.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, tap } from 'rxjs';
import type { MarshalOptions } from '../../codec/write/options.js';
import { isObject } from '../class-transformer/target.js';
import { noteArrival } from './arrivals.js';
import { Exchange, exchanges } from './exchange.js';
import { isUnparsed } from './lazy-body.js';
import type { JsonResponseOptions } from './options.js';
import type { Request } from './platform.js';
import type { Route, Routes } from './routes.js';
import { itemsIn, streamOf } from './streaming.js';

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

function handle(route: Route, request: Request, response: object, next: CallHandler): unknown {
  for (const { source, key } of route.parameters) noteArrival(request, source, key);
  const exchange = new Exchange(forRequest(route.response, request));
  exchanges.set(response, exchange);
  const finish = (body: unknown): unknown[] | Promise<unknown> => {
    if (route.sendsEvents) return [encodedEvent(body, exchange)];
    exchange.body = body;
    const items = itemsIn(body);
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

/** For a route that names a type: notes which part of the body the handler gave. */
export const innermostInterceptor: NestInterceptor = {
  intercept(context: ExecutionContext, next: CallHandler): unknown {
    const exchange = exchanges.get(context.getArgByIndex(1));
    if (exchange === undefined) return next.handle();
    const note = (result?: unknown): void => {
      exchange.result = result;
      exchange.lacksResult = !isObject(result);
    };
    return next.handle().pipe(tap({ next: note, error: (): void => note() }));
  },
};
