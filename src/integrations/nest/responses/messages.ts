// The replies of microservices and gateways. Most of their transports call `JSON.stringify`, so they get the wire form.
import { masked } from '../../../codec/plain/masked.js';
import { hasOwnFields, type Standing, standingOf } from '../../../codec/plain/visible.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { viewOf } from '../../../registry/fields/view.js';
import { attempt } from '../../../registry/support/attempt.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { isObject } from '../../class-transformer/target.js';
import { isMessageException, withError } from '../internals/message-errors.js';
import { someObject } from '../walk.js';
import { DEEPEST_ENVELOPE, type Exchange } from './exchange.js';
import { refuseMismatch } from './mismatch.js';

type Convert = (content: unknown) => unknown;

/** An envelope stays as it is, since a transport may take bytes in it, as Kafka does for a key. */
export function inEnvelope(body: unknown, convert: Convert, depth: number = DEEPEST_ENVELOPE): unknown {
  if (ArrayBuffer.isView(body)) return body;
  if (depth === 0 || !isBareRecord(body) || 'toJSON' in (body as object)) return convert(body);
  const entries = Object.entries(body as object);
  const written = entries.map(([key, value]: [string, unknown]): [string, unknown] => [
    key,
    inEnvelope(value, convert, depth - 1),
  ]);
  const isChanged = written.some(
    ([, value]: [string, unknown], index: number): boolean => !Object.is(value, entries[index][1]),
  );
  return isChanged ? Object.fromEntries(written) : body;
}

/** What a `toJSON` gives may be in no property, and the transport of another library may call it. */
function declaredBehind(object: object): unknown {
  const { toJSON } = object as { toJSON?: unknown };
  const shown = typeof toJSON === 'function' ? attempt((): unknown => toJSON.call(object, '')) : undefined;
  return shown !== object && someObject(shown, hasOwnFields) ? shown : undefined;
}

/** The reply keeps its property names and live values, and only loses what the classes hide. */
function byProperty(body: unknown, exchange: Exchange, type: TypeSpec | undefined): unknown {
  const isConcerned = (object: object): boolean => hasOwnFields(object) || declaredBehind(object) !== undefined;
  if (type !== undefined) refuseMismatch(body, type, exchange.origin.label);
  if (type === undefined ? !someObject(body, isConcerned) : !isObject(body)) return body;
  const masking = {
    view: viewOf(exchange.options),
    omitsCycles: exchange.options.cycles === 'omit',
    takeOver(object: object, standing: Standing): unknown {
      const shown = standing.type.kind === 'any' ? declaredBehind(object) : undefined;
      return shown && masked(shown, standing, masking);
    },
  };
  return masked(body, standingOf(type), masking);
}

/** `type` is for a transport that goes by property names. The others have had theirs applied to the handler's result. */
export function messageOf(body: unknown, exchange: Exchange, type?: TypeSpec): unknown {
  if (exchange.origin.isByProperty) return byProperty(body, exchange, type);
  return inEnvelope(body, (content: unknown): unknown => exchange.encodeAsPlain(content));
}

/** The content of an `RpcException` or a `WsException` is sent too. */
export function messageError(thrown: unknown, exchange: Exchange): unknown {
  exchange.isUntyped = true;
  if (!isMessageException(thrown)) return thrown;
  const content = thrown.getError();
  const written = content instanceof Error ? content : messageOf(exchange.withoutSecrets(content), exchange);
  return written !== content ? withError(thrown, written) : thrown;
}
