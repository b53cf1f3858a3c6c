// Encodes in the adapter, after all interceptors and filters, so that each body is encoded last and once.

import { StreamableFile } from '@nestjs/common';
import { asBytes, asText } from '../../../codec/api/marshal.js';
import type { Writer } from '../../../codec/calls/writer.js';
import { wrapReplies } from '../internals/adapter.js';
import { FEWEST_BYTES } from '../internals/payloads.js';
import type { Adapter } from '../internals/platform.js';
import { type Exchange, exchanges } from './exchange.js';

function asPayload(writer: Writer): string | Buffer {
  return writer.length < FEWEST_BYTES ? asText(writer) : Buffer.from(asBytes(writer).buffer);
}

/** `outsideRoutes` writes the bodies that no handler has given: those of exception filters, and under `@Res()`. */
export function encodeReplies(adapter: Adapter, outsideRoutes: Exchange): void {
  const exchangeFor = (response: object, body: unknown): Exchange | undefined => {
    if (body instanceof StreamableFile || ArrayBuffer.isView(body)) return undefined;
    const noted = exchanges.get(response);
    return noted !== undefined && noted.body === body ? noted : outsideRoutes;
  };
  wrapReplies(adapter, {
    json: (response: object, body: unknown, takesBytes: boolean): string | Buffer | undefined =>
      exchangeFor(response, body)?.encodeWith(body, takesBytes ? asPayload : asText),
    plain: (response: object, body: unknown): unknown => exchangeFor(response, body)?.encodeAsPlain(body) ?? body,
  });
}
