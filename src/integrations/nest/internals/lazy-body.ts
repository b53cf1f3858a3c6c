// With `bodyParser: 'once'`, `request.body` is only parsed if something asks for it.
import type { Request } from './platform.js';

const unparsed = new WeakSet<Request>();

export function isUnparsed(request: Request): boolean {
  return unparsed.has(request);
}

export function deferParsing(request: Request, parse: () => unknown): void {
  const settle = (value: unknown): unknown => {
    unparsed.delete(request);
    Object.defineProperty(request, 'body', { value, writable: true });
    return value;
  };
  unparsed.add(request);
  Object.defineProperty(request, 'body', {
    configurable: true,
    enumerable: true,
    get: (): unknown => settle(parse()),
    // Fastify assigns what its parser gave, which is nothing.
    set: (value: unknown): unknown => value === undefined || settle(value),
  });
}
