// One call of `toPlain`. It keeps its depth and its ancestors on a writer, so that any value can be handed to the
// encoders in the middle of it. Their text is then parsed.
import { tooLarge } from '../../errors/limits.js';
import { openContainer } from '../../wire/output/output.js';
import { endBatching, startBatching } from '../../wire/output/text-batch.js';
import { decodeUtf8 } from '../../wire/text/decode-utf8.js';
import { addEntry, defineOwn } from '../rules/entries.js';
import type { Encode, WriteField } from '../write/contract.js';
import { refuseCode } from '../write/entries.js';
import type { WriteState } from '../write/state.js';
import { isOmitted } from '../write/table.js';

// Values that are never turned into text still have to keep to `maxBytes`. So their text is reckoned generously, and
// a document that may be too large goes by way of text, which decides.

/** A character takes most as an escape. */
export const UNIT_SIZE = 6;

/** The longest number, in quotes, and the punctuation of an entry. */
export const ENTRY_SIZE = 32;

export function entrySize(key: string): number {
  return ENTRY_SIZE + UNIT_SIZE * key.length;
}

export function fieldsSize(fields: readonly WriteField[]): number {
  return fields.reduce((sum: number, { model }: WriteField): number => sum + entrySize(model.key), 0);
}

/** Equals `JSON.parse` of what an encoder writes, and gives `undefined` where that is nothing. */
export type Copy = (copying: Copying, value: unknown) => unknown;

export class Copying {
  readonly writer: WriteState;
  readonly #maxBytes: number;
  /** The text would have no more bytes than this. */
  size: number = 0;

  constructor(writer: WriteState) {
    this.writer = writer;
    this.#maxBytes = writer.maxBytes;
  }

  /** Whether only the text of the whole document can give the answer. What was thrown then does not count. */
  get hasGivenUp(): boolean {
    return this.size > this.#maxBytes;
  }

  /** Enters a container, whose entries count for `size`. */
  open(size: number): void {
    const { writer } = this;
    openContainer(writer);
    this.size += size;
    if (this.hasGivenUp) throw tooLarge(writer.maxBytes);
  }

  close(): void {
    this.writer.depth--;
  }

  handOver(encode: Encode, value: unknown): unknown {
    const { writer } = this;
    startBatching(writer, 0);
    encode(writer, value);
    endBatching(writer);
    const { length } = writer;
    if (length === 0) return undefined;
    writer.checkSize(length);
    this.size += length;
    writer.length = 0;
    try {
      return JSON.parse(decodeUtf8(writer.buffer, writer.text, 0, length));
    } catch (error) {
      // What an unsafe encoder writes may make sense only in its place.
      this.size = Infinity;
      throw error;
    }
  }
}

export function byText(encode: Encode): Copy {
  return (copying: Copying, value: unknown): unknown => copying.handOver(encode, value);
}

/** Equals `writeField`. */
export function copyField(field: WriteField, copy: Copy, copying: Copying, value: unknown): unknown {
  if (isOmitted(field, value)) return undefined;
  const plain = copy(copying, value);
  if (plain === undefined) refuseCode(value);
  return plain;
}

/** Adds an entry as `JSON.parse` does, even where `Object.prototype` is frozen. */
export function addPlainEntry(plain: Record<string, unknown>, key: string, value: unknown): void {
  if (key in Object.prototype) defineOwn(plain, key, value);
  else addEntry(plain, key, value);
}
