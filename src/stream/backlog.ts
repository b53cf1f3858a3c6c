import type { TextPosition } from '../errors/errors.js';
import { START_OF_TEXT } from '../wire/input.js';
import { advance } from '../wire/locate.js';
import type { Pieces } from './chunks.js';

/** Zeros after the data, which stop a scan that goes a word at a time. */
const PADDING = 8;
const SMALLEST = 16 * 1024;

/** The bytes that have arrived and are not consumed yet. */
export class Backlog {
  bytes: Uint8Array = new Uint8Array(SMALLEST);
  view: DataView = new DataView(this.bytes.buffer);
  start: number = 0;
  end: number = 0;
  hasEnded: boolean = false;
  readonly pieces: Pieces;
  /** The last place whose position was worked out. */
  #mark: number = 0;
  #markPosition: TextPosition = START_OF_TEXT;

  constructor(pieces: Pieces) {
    this.pieces = pieces;
  }

  /** The position of `start` in the whole stream. */
  position(): TextPosition {
    this.#markPosition = advance(this.#markPosition, this.bytes.subarray(this.#mark, this.start), this.pieces.isText);
    this.#mark = this.start;
    return this.#markPosition;
  }

  /** Waits for more bytes, or for the end. It may move those that are there. */
  async fill(): Promise<void> {
    const piece = await this.pieces.next();
    if (piece === undefined) {
      this.hasEnded = true;
      return;
    }
    if (this.end + piece.length + PADDING > this.bytes.length) this.#makeRoom(piece.length);
    this.bytes.set(piece, this.end);
    this.end += piece.length;
    this.view.setFloat64(this.end, 0);
  }

  /** At least half of the buffer is free afterwards, so each byte is moved a bounded number of times. */
  #makeRoom(count: number): void {
    this.position();
    const kept = this.bytes.subarray(this.start, this.end);
    const wanted = Math.max(SMALLEST, 2 * (kept.length + count) + PADDING);
    if (wanted > this.bytes.length || wanted * 8 < this.bytes.length) {
      this.bytes = new Uint8Array(wanted + (wanted >>> 3));
      this.view = new DataView(this.bytes.buffer);
    }
    this.bytes.set(kept);
    this.start = 0;
    this.#mark = 0;
    this.end = kept.length;
  }
}
