import { describeValue } from '../../errors/describe.js';
import { invalidArgument } from '../../errors/errors.js';
import { limitOption } from '../../errors/limits.js';
import { writeBytes, writeNull } from '../../wire/output/output.js';
import { writeString } from '../../wire/output/write-string.js';
import { decodeUtf8 } from '../../wire/text/decode-utf8.js';
import { asBytes, copyBytes, type OwnedBytes } from '../../wire/text/platform.js';
import { hasLoneSurrogate } from '../../wire/text/utf8.js';
import { Flags } from '../settings/flags.js';
import { writeText } from '../write/raw.js';
import { writeBoolean, writeLiteral, writeNumber } from '../write/scalars.js';
import { checkAvailable, WriteState } from '../write/state.js';
import { writeDocument, writeNested } from './write-call.js';

function wrongArgument(method: string, expected: string, value: unknown): Error {
  return new TypeError(`${method} takes ${expected}, but was given ${describeValue(value)}.`);
}

/** A reusable buffer that JSON is appended to. Encoders and hooks write through one. */
export class Writer extends WriteState {
  constructor(capacity: number = 1024) {
    if (capacity === Infinity) throw invalidArgument('capacity must be a whole number of bytes.');
    super(limitOption('capacity', capacity, 0));
  }

  /** Writes a JSON string, with its quotes. Within `appendText`, it adds to the text. */
  writeString(text: string): void {
    if (typeof text !== 'string') throw wrongArgument('writeString', 'a string', text);
    const start = this.#start();
    if (this.hookText !== undefined) this.#addText(text);
    else writeString(this, text, this.settings?.flags ?? Flags.EncodeStandard);
    this.#wroteValue(start);
  }

  writeNumber(value: number): void {
    if (typeof value !== 'number') throw wrongArgument('writeNumber', 'a number', value);
    const start = this.#start();
    writeNumber(this, value, false);
    this.#wroteValue(start);
  }

  writeBigInt(value: bigint): void {
    if (typeof value !== 'bigint') throw wrongArgument('writeBigInt', 'a bigint', value);
    const start = this.#start();
    writeLiteral(this, String(value), this.settings?.isForPlain === true && this.hookText === undefined);
    this.#wroteValue(start);
  }

  writeBoolean(value: boolean): void {
    if (typeof value !== 'boolean') throw wrongArgument('writeBoolean', 'a boolean', value);
    const start = this.#start();
    writeBoolean(this, value, false);
    this.#wroteValue(start);
  }

  writeNull(): void {
    const start = this.#start();
    writeNull(this);
    this.#wroteValue(start);
  }

  /** Writes any value, under the flags and options of the call in progress. */
  writeValue(value: unknown): void {
    const start = this.#start();
    if (this.settings === undefined) writeDocument(this, value, Flags.EncodeStandard, undefined, undefined);
    else writeNested(this, value, this.settings);
    this.#wroteValue(start);
  }

  /** Writes JSON text, or a piece of it, as it is. */
  writeRaw(json: string | Uint8Array): void {
    checkAvailable(this);
    if (typeof json !== 'string') {
      const bytes = asBytes(json);
      if (bytes === undefined) throw wrongArgument('writeRaw', 'text or bytes', json);
      writeBytes(this, bytes);
    } else if (this.hookText !== undefined) {
      this.#addText(json);
    } else {
      writeText(this, json, this.settings?.flags ?? Flags.EncodeStandard);
    }
  }

  /** A copy of what has been written. `buffer.subarray(0, length)` is the same without the copy. */
  bytes(): OwnedBytes {
    return copyBytes(this.buffer, 0, this.length);
  }

  override toString(): string {
    return decodeUtf8(this.buffer, this.text, 0, this.length);
  }

  /** Empties the writer, and keeps its memory. */
  reset(): void {
    checkAvailable(this);
    this.length = 0;
  }

  #start(): number {
    checkAvailable(this);
    return this.length;
  }

  #wroteValue(start: number): void {
    this.valueStart = start;
    this.valueEnd = this.length;
  }

  #addText(text: string): void {
    if (!hasLoneSurrogate(text)) {
      writeText(this, text, 0);
      return;
    }
    // UTF-8 cannot hold this text, so it moves out of the buffer with all that came before it.
    this.hookText += this.text.utf8(this.start, this.length) + text;
    this.length = this.start;
  }
}

/** A Writer that users never hold between calls. */
export function ownWriter(capacity?: number): Writer {
  const writer = new Writer(capacity);
  writer.takesBatches = true;
  return writer;
}
