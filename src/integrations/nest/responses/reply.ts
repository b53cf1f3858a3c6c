// Encodes in the adapter, after all interceptors and filters, so that each body is encoded last and once.

import { StreamableFile } from '@nestjs/common';
import { asText } from '../../../codec/api/marshal.js';
import { asLongNumber } from '../../../codec/api/wire-form.js';
import type { Writer } from '../../../codec/calls/writer.js';
import { wrapReplies } from '../internals/adapter.js';
import { FEWEST_BYTES } from '../internals/payloads.js';
import { type Adapter, nodeResponse } from '../internals/platform.js';
import { Exchange, exchanges } from './exchange.js';

function asPayload(writer: Writer, takesBytes: () => boolean): string | Buffer {
  return writer.length < FEWEST_BYTES || !takesBytes()
    ? asText(writer)
    : Buffer.from(writer.buffer.subarray(0, writer.length));
}

/** Whether a body that is not the handler's result takes its place, as under `@Res()`, and so has the route's type. */
function standsForResult({ origin, options, hasFailed, isUntyped, body }: Exchange, response: object): boolean {
  if (options.type === undefined || hasFailed || nodeResponse(response).statusCode >= 400) return false;
  return body === undefined ? origin.hasOwnType === true : !isUntyped;
}

/** `outsideRoutes` writes the bodies that no handler has given: those of exception filters, and under `@Res()`. */
export function encodeReplies(adapter: Adapter, outsideRoutes: Exchange): void {
  const exchangeFor = (response: object, body: unknown): Exchange | undefined => {
    if (body instanceof StreamableFile || ArrayBuffer.isView(body)) return undefined;
    const noted = exchanges.get(response);
    if (noted === undefined) return outsideRoutes;
    // Whatever is sent after this body is an error.
    exchanges.delete(response);
    if (noted.body === body || noted.isFiltered) return noted;
    if (!standsForResult(noted, response)) return outsideRoutes;
    const exchange = new Exchange(noted.origin, { ...outsideRoutes.options, type: noted.options.type });
    exchange.result = noted.result;
    return exchange;
  };
  wrapReplies(adapter, {
    json: (response: object, body: unknown, takesBytes: () => boolean): string | Buffer | undefined =>
      exchangeFor(response, body)?.encodeWith(body, (writer: Writer): string | Buffer => asPayload(writer, takesBytes)),
    plain(response: object, body: unknown): unknown {
      const exchange = exchangeFor(response, body);
      const plain = exchange?.encodeAsPlain(body, asLongNumber) ?? body;
      if (exchange !== undefined && plain !== body) exchanges.set(response, exchange.afterFilter());
      return plain;
    },
  });
}
