import { describeValue } from '../../errors/describe.js';
import { invalidArgument } from '../../errors/errors.js';
import { limitOption } from '../../errors/limits.js';
import { decodeUtf8 } from '../../wire/decode-utf8.js';
import { writeBytes, writeNull } from '../../wire/output.js';
import { asBytes, copyBytes, type OwnedBytes } from '../../wire/platform.js';
import { hasLoneSurrogate } from '../../wire/utf8.js';
import { writeString } from '../../wire/write-string.js';
import { Flags } from '../flags.js';
import { writeDocument, writeNested } from './call.js';
import { writeText } from './raw.js';
import { writeBoolean, writeLiteral, writeNumber } from './scalars.js';
import { WriteState } from './state.js';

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
    const start = this.length;
    if (this.hookText !== undefined) this.#addText(text);
    else writeString(this, text, this.plan?.flags ?? Flags.EncodeStandard);
    this.#wroteValue(start);
  }

  writeNumber(value: number): void {
    if (typeof value !== 'number') throw wrongArgument('writeNumber', 'a number', value);
    const start = this.length;
    writeNumber(this, value, false);
    this.#wroteValue(start);
  }

  writeBigInt(value: bigint): void {
    if (typeof value !== 'bigint') throw wrongArgument('writeBigInt', 'a bigint', value);
    const start = this.length;
    writeLiteral(this, String(value), this.plan?.isForPlain === true && this.hookText === undefined);
    this.#wroteValue(start);
  }

  writeBoolean(value: boolean): void {
    if (typeof value !== 'boolean') throw wrongArgument('writeBoolean', 'a boolean', value);
    const start = this.length;
    writeBoolean(this, value, false);
    this.#wroteValue(start);
  }

  writeNull(): void {
    const start = this.length;
    writeNull(this);
    this.#wroteValue(start);
  }

  /** Writes any value, under the flags and options of the call in progress. */
  writeValue(value: unknown): void {
    const start = this.length;
    if (this.plan === undefined) writeDocument(this, value, Flags.EncodeStandard, undefined, undefined);
    else writeNested(this, value, this.plan);
    this.#wroteValue(start);
  }

  /** Writes JSON text, or a piece of it, as it is. */
  writeRaw(json: string | Uint8Array): void {
    if (typeof json !== 'string') {
      const bytes = asBytes(json);
      if (bytes === undefined) throw wrongArgument('writeRaw', 'text or bytes', json);
      writeBytes(this, bytes);
    } else if (this.hookText !== undefined) {
      this.#addText(json);
    } else {
      writeText(this, json, this.plan?.flags ?? Flags.EncodeStandard);
    }
  }

  /** A copy of what has been written. `buffer.subarray(0, length)` is the same without the copy. */
  bytes(): OwnedBytes {
    return copyBytes(this.buffer, 0, this.length);
  }

  override toString(): string {
    return decodeUtf8(this.buffer, this, 0, this.length);
  }

  /** Empties the writer, and keeps its memory. */
  reset(): void {
    this.length = 0;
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
