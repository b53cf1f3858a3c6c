// Any destination for bytes, with back-pressure.

import { describeValue } from '../errors/describe.js';
import { invalidArgument } from '../errors/errors.js';
import { remember } from '../registry/support/memo.js';
import type { Output } from '../wire/output/output.js';
import { copyBytes } from '../wire/text/platform.js';
import { NodeSink, type NodeStream } from './node-sink.js';
import type { Sink } from './sink-contract.js';
import { WebSink, type WebWriter } from './web-sink.js';

interface ByteWriter {
  write(chunk: Uint8Array): unknown;
}

interface WebStream {
  getWriter(): ByteWriter & { releaseLock(): void };
}

/** A Node or web stream, or any object whose `write` takes bytes and may return a promise. */
export type JsonSink = ByteWriter | WebStream;

/** One for each stream, so that many Encoders share its lock, or add its listeners once. */
const sinks = new WeakMap<JsonSink, Sink>();

/** Each write is awaited, so nothing is in flight between them. */
function awaitingSink(writer: ByteWriter): Sink {
  return {
    prepare({ buffer, length }: Output): () => Promise<void> {
      const chunk = copyBytes(buffer, 0, length);
      return async (): Promise<void> => {
        await writer.write(chunk);
      };
    },
    flush: (): undefined => undefined,
    watch: (): (() => void) => (): void => {},
  };
}

export function sinkOf(sink: JsonSink): Sink {
  const { getWriter, releaseLock, write, on, appendFile } = Object(sink) as Record<string, unknown>;
  if (typeof getWriter === 'function') return remember(sinks, sink, (): Sink => new WebSink(sink as WebStream));
  if (typeof write !== 'function') throw invalidArgument(`Expected a writable stream, but got ${describeValue(sink)}.`);
  // A FileHandle is an emitter but no stream, and its `write` may take only a part of the bytes.
  if (typeof appendFile === 'function') return awaitingSink({ write: appendFile.bind(sink) });
  if (typeof on === 'function') return remember(sinks, sink, (): Sink => new NodeSink(sink as NodeStream));
  if (typeof releaseLock === 'function') return remember(sinks, sink, (): Sink => new WebSink(sink as WebWriter));
  return awaitingSink(sink as ByteWriter);
}
