import type { Output } from '../wire/output/output.js';
import { copyBytes } from '../wire/text/platform.js';
import { closedEarly } from './closing.js';
import type { Sink } from './sink-contract.js';

export interface WebWriter {
  write(chunk: Uint8Array): unknown;
  releaseLock(): void;
  readonly desiredSize?: number | null;
  readonly ready?: Promise<unknown>;
  readonly closed?: Promise<unknown>;
}

type WriterOrStream = WebWriter | { getWriter(): WebWriter };

/** A reader may cancel without a reason. */
function errorOf(reason: unknown): unknown {
  return reason ?? closedEarly();
}

function rethrow(reason: unknown): never {
  throw errorOf(reason);
}

/** workerd's own streams always claim to have room, and one with a high-water mark of 0 never does. */
function reportsRoom(before: number, after: number): boolean {
  return after === Infinity || (before > 0 && after < before);
}

export class WebSink implements Sink {
  readonly #destination: WriterOrStream;
  readonly #watchers = new Set<(error: unknown) => void>();
  #writer: WebWriter | undefined;
  #holds: number = 0;
  #failure: { readonly error: unknown } | undefined;
  /** Writes end in order, and none succeeds after one that has failed. */
  #lastWrite: Promise<void> | undefined;

  constructor(destination: WriterOrStream) {
    this.#destination = destination;
    // The lock of a writer stays with its owner.
    if (!('getWriter' in destination)) this.#hold();
  }

  prepare({ buffer, length }: Output): () => Promise<void> {
    const chunk = copyBytes(buffer, 0, length);
    // A watch lends its lock, so that a batch that still waits does not keep the stream locked after the call.
    return (): Promise<void> =>
      this.#watchers.size > 0 ? this.#send(this.#writer as WebWriter, chunk) : this.#holdAndSend(chunk);
  }

  flush(): Promise<void> | undefined {
    return this.#lastWrite?.catch(rethrow);
  }

  watch(listener: (error: unknown) => void): () => void {
    if (this.#failure !== undefined) throw this.#failure.error;
    this.#hold();
    this.#watchers.add(listener);
    return (): void => {
      if (this.#watchers.delete(listener)) this.#letGo();
    };
  }

  async #holdAndSend(chunk: Uint8Array): Promise<void> {
    const writer = this.#hold();
    try {
      await this.#send(writer, chunk);
    } finally {
      this.#letGo();
    }
  }

  async #send(writer: WebWriter, chunk: Uint8Array): Promise<void> {
    const before = writer.desiredSize ?? 0;
    const written = Promise.resolve(writer.write(chunk)) as Promise<void>;
    this.#lastWrite = written;
    // The race also handles a late failure, which the next call and the stream's `close` report.
    const room = reportsRoom(before, writer.desiredSize ?? before) ? writer.ready : undefined;
    await Promise.race([written, room?.catch((): Promise<void> => written) ?? written]).catch(rethrow);
  }

  #hold(): WebWriter {
    this.#writer ??= this.#acquire();
    this.#holds++;
    return this.#writer;
  }

  #acquire(): WebWriter {
    const writer = 'getWriter' in this.#destination ? this.#destination.getWriter() : this.#destination;
    const end = (reason: unknown): void => {
      // Releasing the lock rejects `closed` too.
      if (this.#writer !== writer) return;
      this.#failure = { error: errorOf(reason) };
      for (const watcher of this.#watchers) watcher(this.#failure.error);
    };
    writer.closed?.then(end, end);
    return writer;
  }

  #letGo(): void {
    if (--this.#holds > 0) return;
    this.#writer?.releaseLock();
    this.#writer = undefined;
  }
}
