// Sends an async iterable as JSON Lines.

import { Readable } from 'node:stream';
import { Logger, StreamableFile } from '@nestjs/common';
import { isPlain } from '../../../registry/dispatch/rules.js';
import { whenClosed } from '../../../stream/closing.js';
import { Source } from '../../../stream/source.js';
import { isObject } from '../../class-transformer/target.js';
import { nodeResponse } from '../internals/platform.js';
import type { Exchange } from './exchange.js';

export function givesItems(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && Symbol.asyncIterator in value && !(value instanceof Readable && !value.readableObjectMode);
}

/** Nest 12 also streams a handler's iterable out of an interceptor's envelope, and would encode the items itself. */
export function itemsIn(body: unknown, result: unknown): AsyncIterable<unknown> | undefined {
  if (givesItems(body)) return body;
  return givesItems(result) && isPlain(body) ? Object.values(body).find(givesItems) : undefined;
}

/** Shows each item to a function before an interceptor gets it. The iterable stays the same object. */
export function watchItems(items: AsyncIterable<unknown>, see: (item: unknown) => void): void {
  const iterate = items[Symbol.asyncIterator];
  const value = (): AsyncIterableIterator<unknown> => {
    const iterator = iterate.call(items);
    const next = async (): Promise<IteratorResult<unknown>> => {
      const step = await iterator.next();
      if (!step.done) see(step.value);
      return step;
    };
    const watched = {
      next,
      return: iterator.return?.bind(iterator),
      [Symbol.asyncIterator]: (): never => watched as never,
    };
    return watched;
  };
  Reflect.defineProperty(items, Symbol.asyncIterator, { value, configurable: true, writable: true });
}

export const JSON_LINES = 'application/x-ndjson';

function contentType(first: unknown): string {
  if (typeof first === 'string') return 'text/plain; charset=utf-8';
  return first instanceof Uint8Array ? 'application/octet-stream' : JSON_LINES;
}

/** It waits for the first item, so that an early failure still reaches the exception filters. */
export async function streamOf(items: AsyncIterable<unknown>, exchange: Exchange, response: object): Promise<unknown> {
  const { type: named } = exchange.options;
  const itemType = Array.isArray(named) ? named[0] : named;
  let type: string | undefined;
  let unfinished: Source | undefined = new Source(items);
  let stream: Readable | undefined;
  let hasClientLeft = false;
  async function* lines(source: Source): AsyncGenerator<string | Uint8Array> {
    try {
      for await (const item of source) {
        type ??= contentType(item);
        const shown = exchange.withoutSecrets(item);
        yield typeof shown === 'string' || shown instanceof Uint8Array ? shown : `${exchange.write(shown, itemType)}\n`;
      }
    } catch (error) {
      // A Node stream that is released in the middle of a read says that it closed too early.
      if (!hasClientLeft || Object(error).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    } finally {
      unfinished = undefined;
    }
  }
  const chunks = lines(unfinished);
  const firstChunk = chunks.next();
  const socket = nodeResponse(response);
  whenClosed(socket, (): void => {
    hasClientLeft = true;
    unfinished?.abandon();
    stream?.destroy();
  });
  const first = await firstChunk;
  // Nest 10 would pipe a file to the closed response, which newer versions of Node refuse.
  if (hasClientLeft) return undefined;
  stream = Readable.from(chunks, { objectMode: false });
  if (!first.done) stream.unshift(Buffer.from(first.value));

  // Ending the response would pass the items so far off as all of them.
  const abort = (error: Error): void => {
    new Logger('classwire').error(error);
    socket.destroy();
  };
  return new StreamableFile(stream, { type: type ?? contentType(undefined) }).setErrorHandler(abort);
}
