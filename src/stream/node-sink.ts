import { remember } from '../registry/memo.js';
import type { Output } from '../wire/output/output.js';
import { NodeBuffer } from '../wire/text/node-buffer.js';
import { copyShort, SHORT_COPY } from '../wire/text/platform.js';
import type { Sink } from './sink.js';

export interface NodeStream {
  write(chunk: Uint8Array, done?: (error?: unknown) => void): boolean;
  on(event: string, listener: (error?: unknown) => void): unknown;
  readonly writableCorked?: number;
  readonly errored?: unknown;
}

/** Small chunks are cut from a shared slab, since an ArrayBuffer costs more to make than a DTO does to write. */
const SLAB_SIZE = 32 * 1024;

/** One for each stream, so that many Encoders add its listeners once. */
const sinks = new WeakMap<NodeStream, NodeSink>();

export class NodeSink implements Sink {
  readonly #stream: NodeStream;
  readonly #callsBack: boolean;
  readonly #watchers = new Set<(error: unknown) => void>();
  #waiters: (() => void)[] = [];
  #failure: { readonly error: unknown } | undefined;
  #inFlight: number = 0;
  #hasWritten: boolean = false;
  #slab: Uint8Array = new Uint8Array(0);
  #slabView: DataView = new DataView(this.#slab.buffer);
  #slabUsed: number = 0;

  static of(stream: NodeStream): NodeSink {
    return remember(sinks, stream, (): NodeSink => new NodeSink(stream));
  }

  private constructor(stream: NodeStream) {
    this.#stream = stream;
    // A middleware such as Express's compression replaces `write` with one that never calls back.
    this.#callsBack = !Object.hasOwn(stream, 'write');
    if (!this.#callsBack) stream.on('drain', (): void => this.#drained());
    stream.on('error', (error: unknown): void => this.#fail(error));
    stream.on('close', (): void => this.#fail(new Error('The stream was closed before all was written.')));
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
    if (this.#inFlight === 0) return undefined;
    return new Promise((resolve: () => void, reject: (error: unknown) => void): void => {
      const settle = (): void => (this.#inFlight === 0 ? resolve() : reject(this.#failure?.error));
      if (this.#failure === undefined) this.#waiters.push(settle);
      else settle();
    });
  }

  watch(listener: (error: unknown) => void): () => void {
    this.#watchers.add(listener);
    return (): unknown => this.#watchers.delete(listener);
  }

  /** The first write is always awaited, so that a file that cannot be opened fails even a single call. */
  #send(chunk: Uint8Array): Promise<void> | undefined {
    if (this.#failure !== undefined) throw this.#failure.error;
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

  #fail(error: unknown): void {
    this.#failure ??= { error };
    this.#wake();
    for (const watcher of this.#watchers) watcher(this.#failure.error);
  }

  #wake(): void {
    for (const waiter of this.#waiters.splice(0)) waiter();
  }
}
