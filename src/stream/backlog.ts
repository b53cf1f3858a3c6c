import { Reader } from '../codec/read/reader.js';
import type { TextPosition } from '../errors/errors.js';
import { PADDING, START_OF_TEXT } from '../wire/input/input.js';
import { advance } from '../wire/input/locate.js';
import type { Pieces } from './chunks.js';

const SMALLEST = 16 * 1024;

/** The bytes of a stream that have arrived. Those from `start` to `end` are not consumed, and are read in place. */
export class Backlog {
  /** It owns the buffer. */
  readonly reader: Reader = new Reader();
  readonly pieces: Pieces;
  bytes: Uint8Array = this.reader.bytes;
  view: DataView = this.reader.view;
  start: number = 0;
  end: number = 0;
  hasEnded: boolean = false;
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
    if (piece === undefined) this.hasEnded = true;
    else this.add(piece);
  }

  add(piece: Uint8Array): void {
    if (this.end + piece.length + PADDING > this.bytes.length) this.#makeRoom(piece.length);
    this.bytes.set(piece, this.end);
    this.end += piece.length;
    this.reader.pad(this.end);
    this.reader.fromString = this.pieces.isText;
  }

  /** At least half of the buffer is free afterwards, so each byte is moved a bounded number of times. */
  #makeRoom(count: number): void {
    this.position();
    const kept = this.bytes.subarray(this.start, this.end);
    const wanted = Math.max(SMALLEST, 2 * (kept.length + count));
    if (wanted > this.bytes.length || wanted * 8 < this.bytes.length) {
      this.reader.allocate(wanted);
      this.bytes = this.reader.bytes;
      this.view = this.reader.view;
    }
    this.bytes.set(kept);
    this.start = 0;
    this.#mark = 0;
    this.end = kept.length;
  }
}
