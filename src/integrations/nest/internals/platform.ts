// What the three HTTP adapters have in common.
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { isBareRecord } from '../../../codec/rules/collections.js';

export interface Request {
  readonly headers: IncomingHttpHeaders;
  body: unknown;
  rawBody?: Uint8Array;
  readonly readableDidRead?: boolean;
}

export interface Adapter {
  getType(): string;
  getInstance(): unknown;
  use(middleware: (request: Request, response: unknown, next: () => void) => void): unknown;
  registerParserMiddleware(prefix: unknown, rawBody: boolean): unknown;
  useBodyParser(type: unknown, rawBody: boolean, options?: object, parser?: unknown): unknown;
  status(response: object, statusCode: number): unknown;
  getHeader(response: object, name: string): unknown;
  setHeader(response: object, name: string, value: string): unknown;
  reply(response: object, body: unknown, statusCode?: number): unknown;
}

/** Fastify wraps Node's response. */
export function nodeResponse(response: object): ServerResponse {
  return (response as { raw?: ServerResponse }).raw ?? (response as ServerResponse);
}

export function isJsonRequest({ headers }: Request): boolean {
  const type = headers['content-type'] ?? '';
  return type === 'application/json' || /^[^;]*[/+]json\s*(;|$)/i.test(type);
}

export function isFormRequest(request: unknown): boolean {
  const type = (request as Partial<Request> | undefined)?.headers?.['content-type'] ?? '';
  return /^(application\/x-www-form-urlencoded|multipart\/form-data)\s*(;|$)/i.test(type);
}

/** Whether a body was sent that no parser has taken. Express 4 leaves an empty object in its place. */
export function isUnreadable({ headers, body, rawBody, readableDidRead }: Request): boolean {
  if (body !== undefined && rawBody !== undefined) return false;
  if (headers['transfer-encoding'] === undefined && !(Number(headers['content-length']) > 0)) return false;
  if (body === undefined) return true;
  return readableDidRead === false && isBareRecord(body) && Object.keys(body as object).length === 0;
}
