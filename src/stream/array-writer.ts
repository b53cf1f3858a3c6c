import { writeDocument } from '../codec/calls/write-call.js';
import { Writer } from '../codec/calls/writer.js';
import { isPretty } from '../codec/settings/flags.js';
import type { MarshalOptions } from '../codec/write/options.js';
import { describeValue } from '../errors/describe.js';
import { invalidArgument } from '../errors/errors.js';
import type { Layout } from '../wire/output/layout.js';
import { writeByte, writeLineBreak } from '../wire/output/output.js';
import { CLOSE_BRACKET, COMMA, LINE_FEED, OPEN_BRACKET } from '../wire/text/ascii.js';
import type { Sink } from './sink-contract.js';
import { Source } from './source.js';

interface Format {
  readonly flags: number;
  readonly layout: Layout;
  readonly options: MarshalOptions;
}

const BATCH_SIZE = 32 * 1024;
/** How long the items of a slow source may wait for their batch to fill. */
const LINGER_MS = 10;

/** Writes one array, in batches of items. After an error it stays unclosed, so no reader takes it for whole. */
export class ArrayWriter {
  readonly #sink: Sink;
  readonly #format: Format;
  readonly #batch = new Writer();
  #count: number = 0;
  /** A batch that the timer sent. */
  #sending: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** An async source, while it is being read. */
  #source: Source | undefined;
  #isAbandoned: boolean = false;

  constructor(sink: Sink, format: Format) {
    this.#sink = sink;
    this.#format = format;
    this.#batch.layout = format.layout;
    this.#batch.maxBytes = Infinity;
  }

  /** A sink that fails ends the call and releases the source at once, even while the source is silent. */
  async write(items: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
    let unwatch: (() => void) | undefined;
    try {
      await new Promise<void>((resolve: () => void, abandon: (error: unknown) => void): void => {
        // Begun even for a sink that has failed already, since a generator that never began skips its `finally`.
        this.#pump(items, abandon).then(resolve, abandon);
        unwatch = this.#sink.watch(abandon);
      });
    } catch (error) {
      this.#isAbandoned = true;
      this.#source?.abandon();
      throw error;
    } finally {
      clearTimeout(this.#timer);
      unwatch?.();
    }
  }

  async #pump(items: Iterable<unknown> | AsyncIterable<unknown>, abandon: (error: unknown) => void): Promise<void> {
    if (Symbol.asyncIterator in Object(items)) {
      this.#source = new Source(items);
      try {
        for await (const item of this.#source) {
          if (this.#isAbandoned) return;
          if (this.#add(item) || this.#sending !== undefined) await this.#send();
          else this.#timer ??= setTimeout((): void => this.#sendIdle(abandon), LINGER_MS);
        }
      } finally {
        this.#source = undefined;
      }
    } else if (typeof items === 'object' && Symbol.iterator in Object(items)) {
      for (const item of items as Iterable<unknown>) if (this.#add(item)) await this.#send();
    } else {
      throw invalidArgument(`Expected an iterable or an async iterable, but got ${describeValue(items)}.`);
    }
    if (this.#isAbandoned) return;
    this.#close();
    await this.#send();
    await this.#sink.flush();
  }

  /** Tells whether the batch is full. */
  #add(item: unknown): boolean {
    const { flags, layout, options } = this.#format;
    const batch = this.#batch;
    batch.depth = 1;
    batch.openers[1] = 0;
    writeByte(batch, this.#count === 0 ? OPEN_BRACKET : COMMA);
    if (isPretty(flags)) writeLineBreak(batch);
    writeDocument(batch, item, flags, layout, options, this.#count++);
    return batch.length >= BATCH_SIZE;
  }

  #close(): void {
    const batch = this.#batch;
    batch.depth = 0;
    if (this.#count === 0) writeByte(batch, OPEN_BRACKET);
    else if (isPretty(this.#format.flags)) writeLineBreak(batch);
    writeByte(batch, CLOSE_BRACKET);
    writeByte(batch, LINE_FEED);
  }

  #sendIdle(abandon: (error: unknown) => void): void {
    const sending = this.#send();
    this.#sending = sending;
    sending.then((): void => {
      if (this.#sending === sending) this.#sending = undefined;
    }, abandon);
  }

  async #send(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const send = this.#sink.prepare(this.#batch);
    this.#batch.reset();
    if (this.#sending !== undefined) await this.#sending;
    await send();
  }
}
