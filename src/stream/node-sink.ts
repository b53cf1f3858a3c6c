import type { Output } from '../wire/output/output.js';
import { NodeBuffer } from '../wire/text/node-buffer.js';
import { copyShort, SHORT_COPY } from '../wire/text/platform.js';
import { type Closable, closedEarly, whenClosed } from './closing.js';
import type { Sink } from './sink-contract.js';

export interface NodeStream extends Closable {
  write(chunk: Uint8Array, done?: (error?: unknown) => void): boolean;
  on(event: string | symbol, listener: (error?: unknown) => void): unknown;
  removeListener?(event: string, listener: (error?: unknown) => void): unknown;
  readonly writableCorked?: number;
  readonly writableEnded?: boolean;
}

/** Small chunks are cut from a shared slab, since an ArrayBuffer costs more to make than a DTO does to write. */
const SLAB_SIZE = 32 * 1024;

/** It has the code that Node gives a write to such a stream. */
function closedError({ writableEnded }: NodeStream): Error {
  return Object.assign(closedEarly(), { code: writableEnded ? 'ERR_STREAM_WRITE_AFTER_END' : 'ERR_STREAM_DESTROYED' });
}

export class NodeSink implements Sink {
  readonly #stream: NodeStream;
  readonly #callsBack: boolean;
  readonly #watchers = new Set<(error: unknown) => void>();
  readonly #waiters: (() => void)[] = [];
  #failure: { readonly error: unknown } | undefined;
  #isReported: boolean = false;
  #isListening: boolean = false;
  #inFlight: number = 0;
  #hasWritten: boolean = false;
  #slab: Uint8Array = new Uint8Array(0);
  #slabView: DataView = new DataView(this.#slab.buffer);
  #slabUsed: number = 0;

  constructor(stream: NodeStream) {
    this.#stream = stream;
    // A middleware such as Express's compression replaces `write` with one that never calls back.
    this.#callsBack = !Object.hasOwn(stream, 'write');
    if (!this.#callsBack) stream.on('drain', (): void => this.#drained());
    // This event of Node's emitters shows an error without handling it.
    const errorMonitor: unknown = Object(stream.constructor).errorMonitor;
    if (typeof errorMonitor === 'symbol') stream.on(errorMonitor, this.#fail);
    whenClosed(stream, (): void => this.#fail(stream.errored || closedError(stream)));
  }

  prepare({ buffer, view, length }: Output): () => Promise<void> | undefined {
    if (this.#slabUsed + length > this.#slab.length) {
      this.#slab = new Uint8Array(Math.max(length, this.#hasWritten ? SLAB_SIZE : 0));
      this.#slabView = new DataView(this.#slab.buffer);
      this.#slabUsed = 0;
    }
    const start = this.#slabUsed;
    this.#slabUsed += length;
    const chunk = NodeBuffer?.from(this.#slabView.buffer, start, length) ?? this.#slab.subarray(start, start + length);
    if (length < SHORT_COPY) copyShort(view, length, this.#slabView, start);
    else chunk.set(buffer.subarray(0, length));
    return (): Promise<void> | undefined => this.#send(chunk);
  }

  flush(): Promise<void> | undefined {
    if (this.#inFlight > 0) return this.#untilWritten();
    // With no callbacks, only the stream knows whether what it took was written.
    if (this.#callsBack || !this.#stream.errored) return undefined;
    this.#fail(this.#stream.errored);
    return Promise.reject(this.#report());
  }

  watch(listener: (error: unknown) => void): () => void {
    if (this.#failure !== undefined) throw this.#report();
    this.#watchers.add(listener);
    this.#listen();
    return (): void => {
      this.#watchers.delete(listener);
      if (this.#watchers.size === 0 && !this.#isReported) this.#stopListening();
    };
  }

  #untilWritten(): Promise<void> {
    return new Promise((resolve: () => void, reject: (error: unknown) => void): void => {
      const unwatch = this.watch(reject);
      this.#waiters.push((): void => {
        unwatch();
        resolve();
      });
    });
  }

  /** The first write is always awaited, so that a file that cannot be opened fails even a single call. */
  #send(chunk: Uint8Array): Promise<void> | undefined {
    if (this.#failure !== undefined) throw this.#report();
    const isFirst = !this.#hasWritten && !this.#stream.writableCorked;
    this.#hasWritten = true;
    if (!this.#callsBack) return this.#sendUntilFull(chunk);
    this.#inFlight++;
    const hasRoom = this.#stream.write(chunk, this.#written);
    return hasRoom && !isFirst ? undefined : this.flush();
  }

  #sendUntilFull(chunk: Uint8Array): Promise<void> | undefined {
    if (this.#stream.write(chunk) === false) this.#inFlight = 1;
    return this.flush();
  }

  #drained(): void {
    this.#inFlight = 0;
    this.#wake();
  }

  /** One function for all writes, which lets Node report a run of them together. A failed write stays in flight. */
  readonly #written = (error?: unknown): void => {
    if (error) this.#fail(this.#stream.errored ?? error);
    else if (--this.#inFlight === 0) this.#wake();
  };

  readonly #fail = (error: unknown): void => {
    this.#failure ??= { error };
    for (const watcher of this.#watchers) watcher(this.#report());
  };

  /** Gives the failure for a call to reject with. Its `error` event may be still to come, and is not raised again. */
  #report(): unknown {
    this.#isReported = true;
    this.#listen();
    return this.#failure?.error;
  }

  #listen(): void {
    if (!this.#isListening) this.#stream.on('error', this.#fail);
    this.#isListening = true;
  }

  #stopListening(): void {
    if (this.#stream.removeListener === undefined) return;
    this.#stream.removeListener('error', this.#fail);
    this.#isListening = false;
  }

  #wake(): void {
    for (const waiter of this.#waiters.splice(0)) waiter();
  }
}
