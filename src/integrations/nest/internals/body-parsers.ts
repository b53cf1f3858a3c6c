// Makes the adapter's JSON parser keep the bytes of each body.
import { BadRequestException } from '@nestjs/common';
import { unmarshal } from '../../../codec/api/unmarshal.js';
import { describeThrown } from '../../../errors/describe.js';
import { JsonError } from '../../../errors/errors.js';
import { asIssue } from '../../../errors/input-fault.js';
import { type Adapter, isJsonRequest, type Request } from './platform.js';

type Done = (error: unknown, value?: unknown) => void;
type Verify = (request: Request, response: unknown, bytes: Uint8Array, encoding: string) => void;

type Parser = (request: Request, body: Uint8Array, done: Done) => void;

interface Fastify {
  readonly initialConfig: { onProtoPoisoning?: string; onConstructorPoisoning?: string };
  getDefaultJsonParser(proto: string, constructors: string): Parser;
  hasContentTypeParser(type: string | RegExp): boolean;
}

/** Tells whether JSON bodies will come with their bytes. The answer is final once the application starts. */
export type KeepsBytes = () => boolean;

/** Such as `application/merge-patch+json`. The parser takes it, so that guards see the body that a DTO is read from. */
const JSON_TYPES = ['application/json', 'application/*+json'];
const JSON_SUFFIX = /^application\/[^;]+\+json(;|$)/;

const unparsed = new WeakSet<Request>();

export function isUnparsed(request: Request): boolean {
  return unparsed.has(request);
}

/** With `bodyParser: 'once'`, `request.body` is only parsed if something asks for it. */
function deferParsing(request: Request, parse: () => unknown): void {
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

function orBadRequest(parse: () => unknown): unknown {
  try {
    return parse();
  } catch (error) {
    throw new BadRequestException(describeThrown(error instanceof JsonError ? asIssue(error) : error), {
      cause: error,
      description: 'Bad Request',
    });
  }
}

function fastifyParser(fastify: Fastify): Parser {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = fastify.initialConfig;
  return fastify.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning);
}

/** Fastify's own parser does the deferred work, since it guards against `__proto__`. */
function lazyFastifyParser(fastify: Fastify): Parser {
  const parser = fastifyParser(fastify);
  const parse = (request: Request, bytes: Uint8Array): unknown => {
    let result: unknown;
    parser(request, bytes, (error: unknown, value: unknown): void => {
      if (error) throw error;
      result = value;
    });
    return result;
  };
  return (request: Request, bytes: Uint8Array, done: Done): void => {
    deferParsing(request, (): unknown => orBadRequest((): unknown => parse(request, bytes)));
    done(null);
  };
}

function hookFastify(adapter: Adapter, parsesOnce: boolean): KeepsBytes {
  const useBodyParser = adapter.useBodyParser.bind(adapter);
  let keepsBytes = false;
  adapter.useBodyParser = (type: unknown, rawBody: boolean, options?: object, parser?: unknown): unknown => {
    if (![type].flat().includes('application/json')) return useBodyParser(type, rawBody, options, parser);
    keepsBytes = true;
    const fastify = adapter.getInstance() as Fastify;
    const own = parsesOnce ? lazyFastifyParser(fastify) : parser;
    // A parser for all other types is kept under the empty one.
    if (!fastify.hasContentTypeParser(JSON_SUFFIX) && !fastify.hasContentTypeParser(''))
      useBodyParser(JSON_SUFFIX, true, options, own ?? fastifyParser(fastify));
    return useBodyParser(type, true, options, own);
  };
  return (): boolean => keepsBytes;
}

/** Nest knows by this name that it need not add a JSON parser of its own. */
function jsonParser(request: Request, _: unknown, next: () => void): void {
  const bytes = request.rawBody;
  if (bytes !== undefined && request.body === bytes && isJsonRequest(request)) {
    deferParsing(request, (): unknown => (bytes.length === 0 ? {} : orBadRequest((): unknown => unmarshal(bytes))));
  }
  next();
}

function hasJsonParser(adapter: Adapter): boolean {
  const instance = adapter.getInstance() as { hasMiddleware?(name: string): boolean };
  const express = adapter as { isMiddlewareApplied?(name: string): boolean };
  return instance.hasMiddleware?.('jsonParser') ?? express.isMiddlewareApplied?.('jsonParser') ?? false;
}

/** For Express and Node's own server. The first JSON parser gets every body, so it must be one of these. */
function hookMiddleware(adapter: Adapter, parsesOnce: boolean): KeepsBytes {
  const useBodyParser = adapter.useBodyParser.bind(adapter);
  const registerParsers = adapter.registerParserMiddleware.bind(adapter);
  let keepsBytes: boolean | undefined;
  adapter.useBodyParser = (type: unknown, rawBody: boolean, options?: { verify?: Verify }): unknown => {
    if (type !== 'json') return useBodyParser(type, rawBody, options);
    keepsBytes ??= !hasJsonParser(adapter);
    // Nest's own way to keep the bytes would replace the application's `verify`.
    const verify: Verify = (request: Request, response: unknown, bytes: Uint8Array, encoding: string): void => {
      request.rawBody = bytes;
      options?.verify?.(request, response, bytes, encoding);
    };
    if (!parsesOnce) return useBodyParser('json', false, { type: JSON_TYPES, ...options, verify });
    useBodyParser('raw', false, { type: JSON_TYPES, ...options, verify });
    adapter.use(jsonParser);
    return adapter;
  };
  adapter.registerParserMiddleware = (prefix: unknown, rawBody: boolean): unknown => {
    if (!hasJsonParser(adapter)) adapter.useBodyParser('json', rawBody);
    return registerParsers(prefix, rawBody);
  };
  return (): boolean => keepsBytes === true;
}

export function keepBodyBytes(adapter: Adapter, parsesOnce: boolean): KeepsBytes {
  return (adapter.getType() === 'fastify' ? hookFastify : hookMiddleware)(adapter, parsesOnce);
}
