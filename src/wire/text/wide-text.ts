// UTF-16 and UTF-32, as Windows tools save them, turned into UTF-8.
import { isSurrogate, putCodePoint } from './utf8.js';

/** No UTF-8 holds this byte, so a reader reports or replaces whatever was malformed. */
const MALFORMED = 0xff;

/** JSON starts with a byte-order mark or an ASCII character, so two bytes rule out both encodings. */
export function mayBeWide(bytes: Uint8Array): boolean {
  return bytes.length >= 2 && (bytes[0] === 0 || bytes[1] === 0 || bytes[0] + bytes[1] === 0xfe + 0xff);
}

export class WideDecoder {
  readonly #width: number;
  readonly #isLittleEndian: boolean;
  /** The bytes of a character that is not all there yet. */
  #held: Uint8Array = new Uint8Array(0);

  /** `start` has the first four bytes of a text that `mayBeWide`, or all of a shorter one. */
  constructor(start: Uint8Array) {
    const [a, b, c, d] = start;
    this.#isLittleEndian = a !== 0 && a !== 0xfe;
    this.#width = (this.#isLittleEndian ? c === 0 && d === 0 : a === 0 && b === 0) ? 4 : 2;
  }

  decode(piece: Uint8Array, isLast: boolean): Uint8Array {
    const data = joinBytes(this.#held, piece);
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const width = this.#width;
    const isLittleEndian = this.#isLittleEndian;
    const bytes = new Uint8Array(Math.ceil(data.length * 1.5) + 1);
    let from = 0;
    let at = 0;
    for (; from + width <= data.length; from += width) {
      let codePoint = width === 2 ? view.getUint16(from, isLittleEndian) : view.getUint32(from, isLittleEndian);
      if (width === 2 && (codePoint & 0xfc00) === 0xd800) {
        if (from + 4 > data.length) break;
        const low = view.getUint16(from + 2, isLittleEndian);
        if ((low & 0xfc00) === 0xdc00) {
          codePoint = ((codePoint - 0xd7c0) << 10) | (low & 0x3ff);
          from += 2;
        }
      }
      if (codePoint < 0x80) bytes[at++] = codePoint;
      else if (codePoint > 0x10ffff || isSurrogate(codePoint)) bytes[at++] = MALFORMED;
      else at = putCodePoint(bytes, at, codePoint);
    }
    this.#held = new Uint8Array(data.subarray(from));
    if (isLast && this.#held.length > 0) bytes[at++] = MALFORMED;
    return bytes.subarray(0, at);
  }
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
