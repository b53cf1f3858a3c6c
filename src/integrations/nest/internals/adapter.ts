// The places where a body leaves an HTTP application. Nest has no hook that runs after the exception filters.

import type { HttpAdapterHost } from '@nestjs/core';
import { expectMethods } from './expect.js';
import { takesBytesTest } from './payloads.js';
import type { Adapter } from './platform.js';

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

interface BodyWriter {
  /** Gives the JSON of a body, or nothing to leave the body to the platform. */
  json(response: object, body: unknown, takesBytes: boolean): Payload | undefined;
  /** Gives the body in a form that the platform's own `JSON.stringify` may write. */
  plain(response: object, body: unknown): unknown;
}

interface Response {
  readonly app?: { get(setting: string): unknown };
  json(body: unknown): unknown;
  jsonp?(body: unknown): unknown;
  send(body: Payload): unknown;
}

interface FastifyReply {
  serializer(serialize: (payload: unknown) => Payload): unknown;
}

interface Fastify {
  addHook(name: string, hook: (request: unknown, reply: FastifyReply, body: unknown, done: () => void) => void): void;
}

const EXPRESS_SETTINGS = ['json replacer', 'json spaces', 'json escape'];

function hasJsonSettings({ app }: Response): boolean {
  return typeof app?.get === 'function' && EXPRESS_SETTINGS.some((setting: string): unknown => app.get(setting));
}

/** Nest's Express adapter hands bytes to `response.json`, so that has to be one of classwire's own. */
const ownSenders = new WeakSet<object>();

/** Exception filters and `@Res()` go past the adapter, with `response.json(body)` or Fastify's `reply.send(body)`. */
function wrapDirectReplies(adapter: Adapter, { json: encode, plain }: BodyWriter): void {
  if (adapter.getType() === 'fastify') {
    (adapter.getInstance() as Fastify).addHook(
      'preSerialization',
      (_: unknown, reply: FastifyReply, body: unknown, done: () => void): void => {
        const json = encode(reply, body, false);
        if (json !== undefined) reply.serializer((): Payload => json);
        done();
      },
    );
    return;
  }
  adapter.use((_: unknown, given: unknown, next: () => void): void => {
    const response = given as Response;
    const { json: sendJson, jsonp } = response;
    response.json = (body: unknown, ...others: []): unknown => {
      if (hasJsonSettings(response)) return sendJson.call(response, plain(response, body), ...others);
      const json = encode(response, body, true);
      return json === undefined ? sendJson.call(response, body, ...others) : response.send(json);
    };
    ownSenders.add(response.json);
    if (jsonp) response.jsonp = (body: unknown): unknown => jsonp.call(response, plain(response, body));
    next();
  });
}

export function wrapReplies(adapter: Adapter, writer: BodyWriter): void {
  const isFastify = adapter.getType() === 'fastify';
  /** The body that the adapter is sending, which has been looked through already. */
  let passing: unknown;
  /** That body, if it is JSON that has been written as bytes. */
  let written: Buffer | undefined;
  const takesBytes = takesBytesTest(adapter);
  const json = (response: object, body: unknown, mayBeBytes: boolean): Payload | undefined => {
    if (written !== undefined && body === written) return written;
    // Fastify sends an error through its own handler, which writes only the message.
    if (body === passing || (isFastify && body instanceof Error)) return undefined;
    // The platforms amend a type that the application has set, but only for a string.
    const hasType = adapter.getHeader(response, 'Content-Type') !== undefined;
    const payload = writer.json(response, body, mayBeBytes && !hasType && takesBytes(response));
    if (payload !== undefined && !hasType)
      adapter.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    return payload;
  };
  const plain = (response: object, body: unknown): unknown => (body === passing ? body : writer.plain(response, body));

  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: object, body: unknown, statusCode?: number): unknown => {
    const mayBeBytes = isFastify || ownSenders.has((response as Response).json);
    const hasSettings = hasJsonSettings(response as Response);
    passing = hasSettings ? plain(response, body) : (json(response, body, mayBeBytes) ?? body);
    written = passing !== body && Buffer.isBuffer(passing) ? passing : undefined;
    try {
      return reply(response, passing, statusCode);
    } finally {
      passing = undefined;
      written = undefined;
    }
  };
  wrapDirectReplies(adapter, { json, plain });
}
