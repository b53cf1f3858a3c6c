interface TextTarget {
  write(text: string, at: number): number;
}

const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function hasLoneSurrogate(text: string): boolean {
  const isWellFormed = (text as { isWellFormed?: () => boolean }).isWellFormed;
  return isWellFormed === undefined ? LONE_SURROGATE.test(text) : !isWellFormed.call(text);
}

export function isSurrogate(codePoint: number): boolean {
  return codePoint >>> 11 === 0xd800 >>> 11;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Writes a code point from U+0080 up, and returns the position after it. */
export function putCodePoint(bytes: Uint8Array, at: number, codePoint: number): number {
  if (codePoint < 0x800) {
    bytes[at++] = 0xc0 | (codePoint >> 6);
  } else {
    if (codePoint < 0x10000) {
      bytes[at++] = 0xe0 | (codePoint >> 12);
    } else {
      bytes[at++] = 0xf0 | (codePoint >> 18);
      bytes[at++] = 0x80 | ((codePoint >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((codePoint >> 6) & 0x3f);
  }
  bytes[at] = 0x80 | (codePoint & 0x3f);
  return at + 1;
}

/** As `TextView.write`, but a lone surrogate keeps its value, in three bytes, where UTF-8 would lose it. */
export function putTextExactly(bytes: Uint8Array, view: TextTarget, at: number, text: string): number {
  if (!hasLoneSurrogate(text)) return view.write(text, at);
  for (const character of text) {
    const codePoint = character.codePointAt(0) as number;
    if (codePoint < 0x80) bytes[at++] = codePoint;
    else at = putCodePoint(bytes, at, codePoint);
  }
  return at;
}

/**
 * The length of the character that a non-ASCII byte starts. If it is malformed, the negated length of the
 * part that one U+FFFD stands for, by the rule of the WHATWG Encoding Standard.
 */
export function sequenceLength(bytes: Uint8Array, at: number, allowSurrogates: boolean): number {
  const first = bytes[at];
  const second = bytes[at + 1];
  if (first < 0xc2 || first > 0xf4 || !isContinuation(second)) return -1;
  if (first < 0xe0) return 2;
  if (first < 0xf0) {
    if (first === 0xe0 ? second < 0xa0 : first === 0xed && second > 0x9f && !allowSurrogates) return -1;
    return isContinuation(bytes[at + 2]) ? 3 : -2;
  }
  if (first === 0xf0 ? second < 0x90 : first === 0xf4 && second > 0x8f) return -1;
  if (!isContinuation(bytes[at + 2])) return -2;
  return isContinuation(bytes[at + 3]) ? 4 : -3;
}

/** Decodes a well-formed character of two to four bytes. */
export function codePointAt(bytes: Uint8Array, at: number, length: number): number {
  const second = bytes[at + 1] & 0x3f;
  if (length === 2) return ((bytes[at] & 0x1f) << 6) | second;
  const third = bytes[at + 2] & 0x3f;
  if (length === 3) return ((bytes[at] & 0x0f) << 12) | (second << 6) | third;
  return ((bytes[at] & 0x07) << 18) | (second << 12) | (third << 6) | (bytes[at + 3] & 0x3f);
}

export function byteOrderMarkLength(bytes: Uint8Array, at: number = 0): number {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? 3 : 0;
}
