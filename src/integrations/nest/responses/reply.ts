// Encodes in the adapter, after all interceptors and filters, so that each body is encoded last and once.
import { StreamableFile } from '@nestjs/common';
import { wrapReplies } from '../internals/adapter.js';
import type { Adapter } from '../internals/platform.js';
import { type Exchange, exchanges } from './exchange.js';

/** `outsideRoutes` writes the bodies that no handler has given: those of exception filters, and under `@Res()`. */
export function encodeReplies(adapter: Adapter, outsideRoutes: Exchange): void {
  const exchangeFor = (response: object, body: unknown): Exchange | undefined => {
    if (body instanceof StreamableFile || ArrayBuffer.isView(body)) return undefined;
    const noted = exchanges.get(response);
    return noted !== undefined && noted.body === body ? noted : outsideRoutes;
  };
  wrapReplies(adapter, {
    json: (response: object, body: unknown): string | undefined => exchangeFor(response, body)?.encode(body),
    plain: (response: object, body: unknown): unknown => exchangeFor(response, body)?.encodeAsPlain(body) ?? body,
  });
}
