// Encodes in the adapter, after all interceptors and filters, so that each body is encoded last and once.
import { StreamableFile } from '@nestjs/common';
import type { MarshalOptions } from '../../codec/write/options.js';
import { Exchange, exchanges } from './exchange.js';
import type { Adapter } from './platform.js';

/** Gives the JSON of a body and sets the response's type, or gives nothing and leaves the body to the platform. */
type Encode = (response: object, body: unknown) => string | undefined;

interface Response {
  json(body: unknown): unknown;
  send(body: string): unknown;
}

interface FastifyReply {
  serializer(serialize: (payload: unknown) => string): unknown;
}

interface Fastify {
  addHook(name: string, hook: (request: unknown, reply: FastifyReply, body: unknown, done: () => void) => void): void;
}

/** Exception filters and `@Res()` go past the adapter, with `response.json(body)` or Fastify's `reply.send(body)`. */
function encodeDirectReplies(adapter: Adapter, encode: Encode): void {
  if (adapter.getType() === 'fastify') {
    (adapter.getInstance() as Fastify).addHook(
      'preSerialization',
      (_: unknown, reply: FastifyReply, body: unknown, done: () => void): void => {
        const json = encode(reply, body);
        if (json !== undefined) reply.serializer((): string => json);
        done();
      },
    );
    return;
  }
  adapter.use((_: unknown, given: unknown, next: () => void): void => {
    const response = given as Response;
    const sendJson = response.json;
    response.json = (body: unknown): unknown => {
      const json = encode(response, body);
      return json === undefined ? sendJson.call(response, body) : response.send(json);
    };
    next();
  });
}

export function encodeReplies(adapter: Adapter, defaults: MarshalOptions): void {
  const outsideRoutes = new Exchange(defaults);
  /** The body that the adapter is sending, which has been looked through already. */
  let passing: unknown;
  const encode: Encode = (response: object, body: unknown): string | undefined => {
    if (body === passing || body instanceof StreamableFile || body instanceof Error || ArrayBuffer.isView(body))
      return undefined;
    const noted = exchanges.get(response);
    const json = (noted !== undefined && noted.body === body ? noted : outsideRoutes).encode(body);
    if (json !== undefined && adapter.getHeader(response, 'Content-Type') === undefined) {
      adapter.setHeader(response, 'Content-Type', 'application/json; charset=utf-8');
    }
    return json;
  };

  const reply = adapter.reply.bind(adapter);
  adapter.reply = (response: object, body: unknown, statusCode?: number): unknown => {
    passing = encode(response, body) ?? body;
    try {
      return reply(response, passing, statusCode);
    } finally {
      passing = undefined;
    }
  };
  encodeDirectReplies(adapter, encode);
}
