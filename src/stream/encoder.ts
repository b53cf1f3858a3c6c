import { writeDocument } from '../codec/calls/write-call.js';
import { ownWriter, Writer } from '../codec/calls/writer.js';
import { checkFlags, Flags } from '../codec/settings/flags.js';
import { copyOptions, type MarshalOptions } from '../codec/write/options.js';
import { DEFAULT_MAX_STREAM_BYTES } from '../errors/limits.js';
import { type Layout, layoutOf, TABS } from '../wire/output/layout.js';
import { writeByte } from '../wire/output/output.js';
import { LINE_FEED } from '../wire/text/ascii.js';
import { copyBytes, type OwnedBytes } from '../wire/text/platform.js';
import { ArrayWriter } from './array-writer.js';
import { type JsonSink, sinkOf } from './sink.js';
import type { Sink } from './sink-contract.js';
import { Turns } from './turns.js';

/**
 * Writes JSON values to a stream, which it never closes. The options apply to each value, and `maxBytes` is
 * 64 MiB by default.
 */
export class Encoder {
  readonly #options: MarshalOptions;
  readonly #writer = ownWriter();
  #sink: Sink;
  #turns = new Turns();
  #flags: number;
  #layout: Layout = TABS;

  constructor(sink: JsonSink, options: MarshalOptions = {}) {
    this.#sink = sinkOf(sink);
    this.#options = copyOptions(options);
    this.#options.maxBytes ??= DEFAULT_MAX_STREAM_BYTES;
    this.#flags = checkFlags(this.#options.flags ?? Flags.EncodeStandard);
  }

  /** Writes the value and a line feed, or nothing on an error. It resolves when the stream has room for more. */
  encode(value: unknown): Promise<void> {
    const writer = this.#freeWriter();
    try {
      writeDocument(writer, value, this.#flags, this.#layout, this.#options);
    } catch (error) {
      return Promise.reject(error);
    }
    writeByte(writer, LINE_FEED);
    const send = this.#sink.prepare(writer);
    writer.reset();
    return this.#turns.take(send);
  }

  /** Writes the items as one array and a line feed, without holding them all. On an error the array stays unclosed. */
  encodeArray(items: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
    const array = new ArrayWriter(this.#sink, { flags: this.#flags, layout: this.#layout, options: this.#options });
    return this.#turns.take((): Promise<void> => array.write(items));
  }

  /** The bytes of the value under this Encoder's settings, with no line feed. Nothing is written. */
  encodeRaw(value: unknown): OwnedBytes {
    const writer = this.#freeWriter();
    const start = writer.length;
    writeDocument(writer, value, this.#flags, this.#layout, this.#options);
    const bytes = copyBytes(writer.buffer, start, writer.length);
    writer.length = start;
    return bytes;
  }

  /** Waits until the stream has written everything so far, and rejects if it could not. */
  flush(): Promise<void> {
    const sink = this.#sink;
    return this.#turns.take((): Promise<void> | undefined => sink.flush());
  }

  /** Makes room for a value of this many bytes. */
  grow(size: number): void {
    this.#freeWriter().reserve(size);
  }

  /** The same as `grow`, since indented output is written in one pass, into the same buffer. */
  growIndent(size: number): void {
    this.grow(size);
  }

  /** Goes on with another stream, and keeps the settings and the buffer. */
  reset(sink: JsonSink): void {
    this.#sink = sinkOf(sink);
    this.#turns = new Turns();
  }

  /** Indents as `marshalIndent` does. Two empty strings turn that off. */
  setIndent(prefix: string, indent: string): this {
    const isOn = prefix !== '' || indent !== '';
    this.#layout = isOn ? layoutOf(prefix, indent) : TABS;
    return this.#turn(Flags.PrettySpaces, isOn);
  }

  setEscapeHTML(on: boolean): this {
    return this.#turn(Flags.EscapeHTML, on);
  }

  /** Replaces all flags, `PrettySpaces` among them. */
  setFlags(flags: number): this {
    this.#flags = checkFlags(flags);
    return this;
  }

  setStandardFlags(): this {
    return this.setFlags(Flags.EncodeStandard);
  }

  setFastestFlags(): this {
    return this.setFlags(Flags.EncodeFastest);
  }

  /** Turns `PrettySpaces` on or off, and keeps the other flags. */
  setPrettyFlags(on: boolean = true): this {
    return this.#turn(Flags.PrettySpaces, on);
  }

  /** A getter or hook may call this Encoder in the middle of a value. */
  #freeWriter(): Writer {
    return this.#writer.settings === undefined ? this.#writer : new Writer();
  }

  #turn(flag: number, on: boolean): this {
    return this.setFlags(on ? this.#flags | flag : this.#flags & ~flag);
  }
}
