// A pipe cannot see the request. So the interceptor notes where each body came from, and the pipe looks it up.
import { unmarshal } from '../../../codec/api/unmarshal.js';
import * as t from '../../../decorators/t.js';
import { attempt } from '../../../registry/support/attempt.js';
import { RawMessage } from '../../../values/raw-message.js';
import { isObject } from '../../class-transformer/target.js';
import { isJsonRequest, type Request } from '../internals/platform.js';

export interface Arrival {
  /** Its values are all text, as in a form. */
  readonly isText: boolean;
  readonly bytes?: Uint8Array;
  /** The key of the body that it stands under. */
  readonly key?: string;
}

const arrivals = new WeakMap<object, Arrival>();

export function arrivalOf(value: unknown): Arrival | undefined {
  return isObject(value) ? arrivals.get(value) : undefined;
}

export function noteArrival(request: Request, key: string | undefined): void {
  const { body } = request;
  const value = key && isObject(body) ? body[key] : body;
  if (!isObject(value)) return;
  arrivals.set(value, isJsonRequest(request) ? { isText: false, bytes: request.rawBody, key } : { isText: true });
}

const ENTRIES = t.record(RawMessage);

/** The JSON that the value was parsed from, unless a middleware, guard or pipe has changed the value since. */
export function originalJson(value: unknown, arrival: Arrival | undefined): RawMessage | undefined {
  const { bytes, key } = arrival ?? {};
  if (bytes === undefined || bytes.length === 0) return undefined;
  // Fastify's parser may hand the bytes over as they are.
  if (value === bytes) return new RawMessage(bytes);
  const json = key ? unmarshal(bytes, ENTRIES)[key] : new RawMessage(bytes);
  if (!(json instanceof RawMessage)) return undefined;
  const text = json.toString();
  const current = attempt((): string => JSON.stringify(value));
  return current === text || current === attempt((): string => JSON.stringify(unmarshal(json))) ? json : undefined;
}
