// Encodes in the adapter, after all interceptors and filters, so that each body is encoded last and once.
import { StreamableFile } from '@nestjs/common';
import type { MarshalOptions } from '../../codec/write/options.js';
import { Exchange, exchanges } from './exchange.js';
import type { Adapter } from './platform.js';

export function encodeReplies(adapter: Adapter, defaults: MarshalOptions): void {
  const reply = adapter.reply.bind(adapter);
  const outsideRoutes = new Exchange(defaults);
  adapter.reply = (response: object, body: unknown, statusCode?: number): unknown => {
    const noted = exchanges.get(response);
    const exchange = noted !== undefined && noted.body === body ? noted : outsideRoutes;
    const isData = !(body instanceof StreamableFile || body instanceof Error || ArrayBuffer.isView(body));
    const json = isData ? exchange.encode(body) : undefined;
    if (json !== undefined && adapter.getHeader(response, 'Content-Type') === undefined) {
      adapter.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    }
    return reply(response, json ?? body, statusCode);
  };
}
