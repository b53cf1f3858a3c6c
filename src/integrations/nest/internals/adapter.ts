// The places where a body leaves an HTTP application. Nest has no hook that runs after the exception filters.

import type { HttpAdapterHost } from '@nestjs/core';
import { expectMethods } from './expect.js';
import { type Filter, filterFinder, hasJsonSettings, hasPlatformSender, ownSenders } from './filters.js';
import { takesBytesTest } from './payloads.js';
import type { Adapter } from './platform.js';
import { holdsLongNumber, serializedExactly } from './schema-numbers.js';

/** Under Nest's testing module, the adapter comes after the modules. */
export function withAdapter(host: HttpAdapterHost, use: (adapter: Adapter) => void): void {
  const offer = (): void => {
    const adapter = host.httpAdapter as Adapter | undefined;
    if (!adapter) return;
    expectMethods("Nest's HTTP adapter", adapter, ['reply', 'useBodyParser', 'registerParserMiddleware']);
    use(adapter);
  };
  if (host.httpAdapter) offer();
  else if (host.init$ !== undefined) host.init$.subscribe(offer);
  else {
    // Nest 10 announces nothing.
    const set = (adapter: unknown): void => {
      Reflect.deleteProperty(host, 'httpAdapter');
      Reflect.set(host, 'httpAdapter', adapter);
      offer();
    };
    Object.defineProperty(host, 'httpAdapter', { configurable: true, get: (): undefined => undefined, set });
  }
}

type Payload = string | Buffer;

interface Encoding {
  json(response: object, body: unknown, mayBeBytes: boolean): Payload | undefined;
  plain: BodyWriter['plain'];
}

interface BodyWriter {
  /** Gives the JSON of a body, or nothing to leave the body to the platform. */
  json(response: object, body: unknown, takesBytes: () => boolean): Payload | undefined;
  /** Gives the wire form of a body, for a filter of the platform. */
  plain(response: object, body: unknown): unknown;
}

interface Response {
  json(body: unknown): unknown;
  jsonp?(body: unknown): unknown;
  send(body: Payload): unknown;
}

interface FastifyReply {
  serialize(body: unknown): string;
  serializer(serialize: ((payload: unknown) => Payload) | null): unknown;
}

type Done = (error?: null, body?: unknown) => void;

interface Fastify {
  addHook(name: string, hook: (request: unknown, reply: FastifyReply, body: unknown, done: Done) => void): void;
}

/** Exception filters and `@Res()` go past the adapter, with `reply.send(body)`. So does a body that is filtered. */
function hookFastify(
  adapter: Adapter,
  { json, plain }: Encoding,
  filterOf: (reply: object) => Filter | undefined,
): void {
  const hook = (_: unknown, reply: FastifyReply, body: unknown, done: Done): void => {
    const writeWith = (write: (last: unknown) => Payload): unknown =>
      reply.serializer((last: unknown): Payload => {
        reply.serializer(null);
        return write(last);
      });
    const filter = filterOf(reply);
    const payload = filter === undefined ? json(reply, body, false) : undefined;
    if (payload !== undefined) writeWith((): Payload => payload);
    if (filter === 'hook') writeWith((last: unknown): Payload => json(reply, last, false) ?? JSON.stringify(last));
    const wireForm = filter === undefined ? body : plain(reply, body);
    if (filter === 'schema' && holdsLongNumber(wireForm))
      writeWith((last: unknown): Payload => serializedExactly(last, reply.serialize.bind(reply)));
    done(null, wireForm);
  };
  (adapter.getInstance() as Fastify).addHook('preSerialization', hook);
}

/** The same for `response.json(body)`. */
function hookMiddleware(adapter: Adapter, { json: encode, plain }: Encoding): void {
  adapter.use((_: unknown, given: unknown, next: () => void): void => {
    const response = given as Response;
    const { json: sendJson, jsonp } = response;
    const isLast = hasPlatformSender(response);
    response.json = (body: unknown, ...others: []): unknown => {
      if (!isLast || hasJsonSettings(response)) return sendJson.call(response, plain(response, body), ...others);
      const json = encode(response, body, true);
      return json === undefined ? sendJson.call(response, body, ...others) : response.send(json);
    };
    ownSenders.set(response.json, isLast);
    if (jsonp) response.jsonp = (body: unknown): unknown => jsonp.call(response, plain(response, body));
    next();
  });
}

const problems = new WeakSet<object>();

/** The body gets the media type of RFC 9457 if it is sent, which an exception filter decides. */
export function markProblem(body: object): object {
  problems.add(body);
  return body;
}

export function wrapReplies(adapter: Adapter, writer: BodyWriter): void {
  const isFastify = adapter.getType() === 'fastify';
  /** The body that the adapter is sending, which has been looked through already. */
  let passing: unknown;
  /** That body, if it is JSON that has been written as bytes. */
  let written: Buffer | undefined;
  const takesBytes = takesBytesTest(adapter);
  const filterOf = filterFinder(adapter);
  // Fastify sends an error through its own handler, which writes only the message.
  const isLeft = (body: unknown): boolean => isFastify && body instanceof Error;
  const json = (response: object, body: unknown, mayBeBytes: boolean): Payload | undefined => {
    if (written !== undefined && body === written) return written;
    if (body === passing || isLeft(body)) return undefined;
    // The platforms amend a type that the application has set, but only for a string.
    const hasType = adapter.getHeader(response, 'Content-Type') !== undefined;
    const payload = writer.json(response, body, (): boolean => mayBeBytes && !hasType && takesBytes(response));
    if (payload !== undefined && !hasType)
      adapter.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    return payload;
  };
  /** The wire form that the adapter is sending. */
  let filtered: unknown;
  const plain = (response: object, body: unknown): unknown =>
    body === filtered || isLeft(body) ? body : writer.plain(response, body);

  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: object, body: unknown, statusCode?: number): unknown => {
    // The status chooses Fastify's schema, and tells an error from a result.
    if (statusCode !== undefined) adapter.status(response, statusCode);
    const isProblem = problems.has(body as object);
    if (isProblem) adapter.setHeader(response, 'Content-Type', 'application/problem+json; charset=utf-8');
    const filter = filterOf(response);
    // Nest's Express adapter hands bytes to `response.json`, so that has to be classwire's own.
    const mayBeBytes = isFastify || ownSenders.has((response as Response).json);
    if (filter === undefined) passing = json(response, body, mayBeBytes) ?? body;
    else filtered = plain(response, body);
    written = passing !== body && Buffer.isBuffer(passing) ? passing : undefined;
    try {
      // Given the status of an error, Nest 11's Express adapter would put its own media type back.
      return reply(response, filter === undefined ? passing : filtered, isProblem ? undefined : statusCode);
    } finally {
      passing = undefined;
      filtered = undefined;
      written = undefined;
    }
  };
  if (isFastify) hookFastify(adapter, { json, plain }, filterOf);
  else hookMiddleware(adapter, { json, plain });
}
