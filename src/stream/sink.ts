// Any destination for bytes, with back-pressure.

import { describeValue } from '../errors/describe.js';
import { invalidArgument } from '../errors/errors.js';
import type { Output } from '../wire/output/output.js';
import { copyBytes } from '../wire/text/platform.js';
import { NodeSink, type NodeStream } from './node-sink.js';

interface ByteWriter {
  write(chunk: Uint8Array): unknown;
}

interface WebStream {
  getWriter(): ByteWriter & { releaseLock(): void };
}

/** A Node or web stream, or any object whose `write` takes bytes and may return a promise. */
export type JsonSink = ByteWriter | WebStream;

export interface Sink {
  /** Copies the bytes at once. The function that it gives sends them, and makes a promise only if it has to wait. */
  prepare(output: Output): () => Promise<void> | undefined;
  /** Waits until everything sent has been written. */
  flush(): Promise<void> | undefined;
  /** Tells of a failure that comes between writes. It gives the function that ends the watch. */
  watch(listener: (error: unknown) => void): () => void;
}

/** Each write is awaited, so nothing is in flight between them. */
function awaitingSink(write: (chunk: Uint8Array) => Promise<void>): Sink {
  return {
    prepare({ buffer, length }: Output): () => Promise<void> {
      const chunk = copyBytes(buffer, 0, length);
      return (): Promise<void> => write(chunk);
    },
    flush: (): undefined => undefined,
    watch: (): (() => void) => (): void => {},
  };
}

/** The lock is held for one write only, so the stream's owner can close it. */
async function writeToWeb(stream: WebStream, chunk: Uint8Array): Promise<void> {
  const writer = stream.getWriter();
  try {
    await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}

export function sinkOf(sink: JsonSink): Sink {
  const { getWriter, write, on } = Object(sink) as Record<string, unknown>;
  if (typeof getWriter === 'function') {
    return awaitingSink((chunk: Uint8Array): Promise<void> => writeToWeb(sink as WebStream, chunk));
  }
  if (typeof write !== 'function') throw invalidArgument(`Expected a writable stream, but got ${describeValue(sink)}.`);
  if (typeof on === 'function') return NodeSink.of(sink as NodeStream);
  return awaitingSink(async (chunk: Uint8Array): Promise<void> => {
    await write.call(sink, chunk);
  });
}
