// Connects the flattening to whatever asks for it: Nest's interceptor, a hand-written one, or `@SerializeOptions` alone.
import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { once } from '../../../registry/support/memo.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import type { Handover } from '../../class-transformer/handover.js';
import { TO_PLAIN } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import { type SerializeOptions, type Usual, wrapSerializer } from '../internals/serializer.js';
import { Exchange, exchanges, RESPONSE_FLAGS } from './exchange.js';
import { concernsClasswire, flatten, flattened, serialized } from './flatten.js';
import { givesItems } from './streaming.js';

/** The reply that is passing through the application's interceptors, for as long as they run without a pause. */
let passing: Exchange | undefined;

export function whilePassing<T>(exchange: Exchange | undefined, job: () => T): T {
  const outer = passing;
  passing = exchange;
  try {
    return job();
  } finally {
    passing = outer;
  }
}

/** For a route that has kept its `@SerializeOptions` and lost the interceptor. */
export function flattenUnaided(result: unknown, options: SerializeOptions, exchange: Exchange): unknown {
  if (!isObject(result) || result instanceof StreamableFile || givesItems(result)) return result;
  const { occasion } = exchange.origin;
  const isLeftAlone = (typeof occasion !== 'string' && occasion.isBare) || bridgedStorage() === undefined;
  const usual = (value: unknown): unknown =>
    isLeftAlone || !isObject(value) ? value : serialized(value, options, exchange);
  const each = (item: unknown): unknown => flatten(item, options, exchange, usual);
  return Array.isArray(result) ? result.map(each) : each(result);
}

/** For a hand-written interceptor that calls `instanceToPlain`. */
export const replyHandover: Handover = (...[direction, value, , options = {}]: Parameters<Handover>): unknown => {
  const exchange = passing;
  if (exchange === undefined || direction !== TO_PLAIN) return undefined;
  // The route's type is still to be applied, and needs the instances for that.
  const isConcerned = concernsClasswire(value);
  if (isConcerned && exchange.options.type !== undefined && !exchange.isUntyped) return value;
  exchange.originals?.release(value);
  if (!isConcerned) return undefined;
  const own = new Exchange(exchange.origin, { ...exchange.options, type: undefined });
  own.serializer = options;
  own.adopt(options);
  return whilePassing(undefined, (): unknown => flattened(value, options, own));
};

const OUTSIDE_HANDLERS = { label: 'A ClassSerializerInterceptor', occasion: 'call', isByProperty: false } as const;

export const tameSerializer = once((): void =>
  wrapSerializer<Exchange>({
    begin(context: ExecutionContext, options: SerializeOptions): Exchange | undefined {
      const exchange = exchanges.get(context.getArgs());
      if (exchange === undefined) return undefined;
      exchange.serializer = options;
      exchange.adopt(options);
      return exchange;
    },

    // A subclass that makes its own options has not been seen to begin.
    flatten(value: unknown, options: SerializeOptions, given: Exchange | undefined, usual: Usual): unknown {
      const exchange = given ?? passing ?? new Exchange(OUTSIDE_HANDLERS, { flags: RESPONSE_FLAGS });
      exchange.serializer ??= options;
      if (exchange.origin.outputSchema?.followsSerializer) return value;
      const plain = whilePassing(undefined, (): unknown => flatten(value, options, exchange, usual));
      if (plain !== value) exchange.originals?.release(value);
      return plain;
    },
  }),
);
