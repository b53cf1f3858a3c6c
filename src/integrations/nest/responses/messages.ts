// The replies of microservices and gateways. Their transports call `JSON.stringify`, so they are given the wire form.
import { isBareRecord } from '../../../codec/rules/collections.js';
import { viewOf } from '../../../registry/view.js';
import { isMessageException, withError } from '../internals/message-errors.js';
import { someObject } from '../walk.js';
import { fieldsModelOf, masked } from './by-property.js';
import { DEEPEST_ENVELOPE, type Exchange } from './exchange.js';

/** An envelope stays as it is, since a transport may take bytes in it, as Kafka does for a key. */
export function messageOf(body: unknown, exchange: Exchange, depth: number = DEEPEST_ENVELOPE): unknown {
  if (exchange.origin.isByProperty) {
    const isDeclared = (object: object): boolean => fieldsModelOf(object) !== undefined;
    return someObject(body, isDeclared) ? masked(body, viewOf(exchange.options)) : body;
  }
  if (depth === 0 || !isBareRecord(body) || 'toJSON' in (body as object)) return exchange.encodeAsPlain(body);
  const entries = Object.entries(body as object);
  const written = entries.map(([key, value]: [string, unknown]): [string, unknown] => [
    key,
    messageOf(value, exchange, depth - 1),
  ]);
  const isChanged = written.some(
    ([, value]: [string, unknown], index: number): boolean => !Object.is(value, entries[index][1]),
  );
  return isChanged ? Object.fromEntries(written) : body;
}

/** The content of an `RpcException` or a `WsException` is sent too. */
export function messageError(thrown: unknown, exchange: Exchange): unknown {
  const content = isMessageException(thrown) ? thrown.getError() : undefined;
  const written = content instanceof Error ? content : messageOf(content, exchange);
  return isMessageException(thrown) && written !== content ? withError(thrown, written) : thrown;
}
