// What is known of one response while it is on its way from the handler to the adapter.

import { marshalToString } from '../../codec/api/marshal.js';
import { Flags } from '../../codec/settings/flags.js';
import type { MarshalOptions } from '../../codec/write/options.js';
import { prototypeOf } from '../../registry/rules.js';
import { RawMessage } from '../../values/raw-message.js';
import { isObject } from '../class-transformer/target.js';
import { holdsRules } from './walk.js';

/** Keys keep their order, as in native JSON. */
export const RESPONSE_FLAGS = Flags.CompactMarshaler;
const DEEPEST_ENVELOPE = 3;

/** A copy of the envelope with something else in place of the content, if that is in it. */
function replaced(envelope: unknown, content: unknown, make: () => unknown, depth: number): unknown {
  if (envelope === content) return make();
  if (depth === 0 || !isObject(envelope) || Array.isArray(envelope) || ArrayBuffer.isView(envelope)) return undefined;
  const changes = Object.entries(envelope).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
    const changed = replaced(value, content, make, depth - 1);
    return changed === undefined ? [] : [[key, changed]];
  });
  if (changes.length === 0) return undefined;
  return Object.assign(Object.create(prototypeOf(envelope)), envelope, Object.fromEntries(changes));
}

export class Exchange {
  options: MarshalOptions;
  /** What the handler gave, noted where the route has a type or other interceptors. */
  result: unknown;
  /** The route's type has been applied already, or the handler threw or gave no object. */
  isUntyped: boolean = false;
  /** A ClassSerializerInterceptor will flatten the result by a type of its own, and needs its properties for that. */
  isSerializedAsType: boolean = false;
  /** What the outermost interceptor gave. Any other body comes from an exception filter. */
  body: unknown;

  constructor(options: MarshalOptions) {
    this.options = options;
  }

  /** Gives nothing where the adapter is to do its usual work. */
  encode(body: unknown): string | undefined {
    if (!isObject(body)) return undefined;
    const { options, result } = this;
    const untyped = { ...options, type: undefined };
    if (options.type === undefined || this.isUntyped)
      return holdsRules(body) ? marshalToString(body, untyped) : undefined;
    const typed = (): RawMessage => new RawMessage(marshalToString(result, options));
    const envelope =
      body === result || result === undefined ? undefined : replaced(body, result, typed, DEEPEST_ENVELOPE);
    // A result that was copied, or came from a cache, cannot be told from its envelope. The type rules all of it.
    return envelope === undefined ? marshalToString(body, options) : marshalToString(envelope, untyped);
  }
}

/** By the platform's response object. */
export const exchanges = new WeakMap<object, Exchange>();
