import type { Disclosure } from '../../errors/disclosure.js';
import type { TextPosition } from '../../errors/errors.js';
import { DEFAULT_MAX_DEPTH, tooLarge } from '../../errors/limits.js';
import type { PathSegment } from '../../errors/path.js';
import { encodeUtf8, TextView, utf8Room } from '../text/platform.js';
import { putShadow, startsBeyondLatin1 } from '../text/shadow.js';
import { putTextExactly } from '../text/utf8.js';
import type { Adviser, OpenBracket } from './fault.js';

/** Zeros after the data. No JSON token holds one, so scanning needs no test for the end, even a word at a time. */
export const PADDING = 32;

/** V8's slices keep their parent alive, so strings are cut from a small window and never from the whole input. */
const WINDOW = 2048;

const BYTE_ORDER_MARK = 0xfeff;
/** Encoding a text this short shows sooner than a search whether it is ASCII. */
const SHORT_TEXT = 512;
/** With fewer than one in so many characters, decoding them costs less than a second copy of the text. */
const FEW_ACCENTS = 128;

export const START_OF_TEXT: TextPosition = { offset: 0, line: 1, column: 1 };

/** Where an input stands in a longer text. It is only asked once something has gone wrong. */
export interface Origin {
  readonly isStream: boolean;
  position(): TextPosition;
  segments(): readonly PathSegment[];
  /** The places in that text of these offsets, which ascend. */
  originalPositions(offsets: readonly number[]): TextPosition[];
  /** Where the input was made from another text. */
  originalText?(start: number, end: number): string;
  /** The innermost one around the input. */
  openBracket?(): OpenBracket | undefined;
}

/** A reader of rjson, which knows the place that it is at. */
export interface Relaxed {
  readonly adviser: Adviser;
  segments(): readonly PathSegment[];
  /** The offset of the innermost bracket that is open within the input. */
  readonly opener?: number;
}

/** A padded copy of one document, and a position in it. */
export class Input {
  bytes: Uint8Array = new Uint8Array(4096);
  view: DataView = new DataView(this.bytes.buffer);
  text: TextView = new TextView(this.bytes);
  pos: number = 0;
  /** The document lies between `start` and `end`. In a stream, later ones follow it, up to `filled`. */
  start: number = 0;
  end: number = 0;
  filled: number = 0;
  depth: number = 0;
  maxDepth: number = DEFAULT_MAX_DEPTH;
  /** The data was a string, which may hold lone surrogates and counts its offsets in UTF-16. */
  fromString: boolean = false;
  replaceInvalidUtf8: boolean = false;
  origin: Origin | undefined = undefined;
  /** Set where the text is rjson. */
  relaxed: Relaxed | undefined = undefined;
  /** Where the containers end that a look ahead has passed over, by their start. */
  knownEnds: Map<number, number> | undefined = undefined;
  /** Set by `loadText` where `bytes` is the shadow of this text, which for ASCII is its UTF-8. The caller clears it. */
  source: string | undefined = undefined;
  #window: string = '';
  #windowStart: number = 0;
  #windowEnd: number = 0;

  get capacity(): number {
    return this.bytes.length;
  }

  /** What an error may say of a place. Text that is read as no type has no secrets. */
  disclose(segments: readonly PathSegment[]): Disclosure {
    return { segments, secrecy: 'open' };
  }

  load(data: string | Uint8Array, maxBytes: number): void {
    if (data.length > maxBytes) throw tooLarge(maxBytes);
    this.fromString = typeof data === 'string';
    if (typeof data === 'string') {
      this.#makeRoom(utf8Room(data));
      this.end = putTextExactly(this.bytes, this.text, 0, data);
      if (this.end > maxBytes) throw tooLarge(maxBytes);
    } else {
      this.#makeRoom(data.length);
      this.bytes.set(data);
      this.end = data.length;
    }
    this.#begin();
  }

  /** As `load`, for a caller that copies no bytes out, so that these need not be UTF-8. */
  loadText(text: string, maxBytes: number): void {
    // Only UTF-8 tells whether the text keeps to the limit, and only there is a byte-order mark known.
    const mayBeShadowed = 3 * text.length <= maxBytes && text.charCodeAt(0) !== BYTE_ORDER_MARK;
    if (!mayBeShadowed || text.length < SHORT_TEXT || !startsBeyondLatin1(text)) {
      this.load(text, maxBytes);
      const accents = this.end - text.length;
      if (accents === 0) this.source = text;
      if (!mayBeShadowed || accents * FEW_ACCENTS <= text.length) return;
    }
    this.#makeRoom(text.length);
    putShadow(this.bytes, this.view, text);
    this.fromString = true;
    this.end = text.length;
    this.#begin();
    this.source = text;
  }

  /** Takes note that the buffer has new content, up to `filled`. */
  pad(filled: number): void {
    for (let i = 0; i < PADDING; i += 8) this.view.setFloat64(filled + i, 0);
    this.filled = filled;
    this.#windowEnd = 0;
    this.source = undefined;
  }

  /** Replaces the buffer with an empty one. */
  allocate(size: number): void {
    this.bytes = new Uint8Array(size + (size >>> 3) + PADDING);
    this.view = new DataView(this.bytes.buffer);
    this.text = new TextView(this.bytes);
  }

  /** The text of a run of ASCII bytes, or of any run where there is a `source`. */
  cut(start: number, end: number): string {
    if (end > this.#windowEnd || start < this.#windowStart) {
      if (end - start > WINDOW / 2) return this.#copy(start, end).slice(0, end - start);
      this.#moveWindow(start);
    }
    return this.#window.slice(start - this.#windowStart, end - this.#windowStart);
  }

  /** For a message or a guess, where a broken character does no harm. */
  roughText(start: number, end: number): string {
    return this.source === undefined ? this.text.utf8(start, end) : this.cut(start, end);
  }

  utf8(start: number, end: number): Uint8Array {
    return this.source === undefined ? this.bytes.subarray(start, end) : encodeUtf8(this.source.slice(start, end));
  }

  #moveWindow(start: number): void {
    this.#windowStart = start;
    this.#windowEnd = Math.min(start + WINDOW, this.filled);
    this.#window = this.#copy(start, this.#windowEnd);
  }

  /** Slicing a concatenation flattens it into a copy, which keeps no part alive. That beats a call into a browser. */
  #copy(start: number, end: number): string {
    return this.source === undefined ? this.text.ascii(start, end) : `${this.source.slice(start, end)} `;
  }

  #begin(): void {
    this.pad(this.end);
    this.start = 0;
    this.pos = 0;
    this.depth = 0;
  }

  #makeRoom(size: number): void {
    if (size + PADDING > this.bytes.length) this.allocate(size);
  }
}
