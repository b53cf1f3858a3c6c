import { DOT, MINUS, ZERO } from './ascii.js';
import { putAscii } from './output.js';

/** Room for the longest double, such as `-0.0000012345678901234567`. */
export const NUMBER_SIZE = 26;

/** The four digits of each number below 10,000, as a little-endian word. */
const FOUR_DIGITS = new Int32Array(10000);
for (let n = 0; n < 10000; n++) {
  const digits = (n / 1000) | 0 | ((((n / 100) | 0) % 10) << 8) | ((((n / 10) | 0) % 10) << 16) | ((n % 10) << 24);
  FOUR_DIGITS[n] = digits | 0x30303030;
}

export function fourDigits(value: number): number {
  return FOUR_DIGITS[value];
}

export function twoDigits(value: number): number {
  return FOUR_DIGITS[value] >> 16;
}

/** A value below 10,000, with no leading zeros. */
function putLeadingDigits(view: DataView, at: number, value: number): number {
  const count = value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  view.setInt32(at, FOUR_DIGITS[value] >> (32 - count * 8), true);
  return at + count;
}

function putEightDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10000) | 0;
  view.setInt32(at, FOUR_DIGITS[high], true);
  view.setInt32(at + 4, FOUR_DIGITS[value - high * 10000], true);
  return at + 8;
}

/** A value from 0 to 2^31 - 1. */
function putDigits(view: DataView, at: number, value: number): number {
  if (value < 10000) return putLeadingDigits(view, at, value);
  const high = (value / 10000) | 0;
  if (high < 10000) {
    at = putLeadingDigits(view, at, high);
  } else {
    const top = (high / 10000) | 0;
    at = putLeadingDigits(view, at, top);
    view.setInt32(at, FOUR_DIGITS[high - top * 10000], true);
    at += 4;
  }
  view.setInt32(at, FOUR_DIGITS[value - high * 10000], true);
  return at + 4;
}

/** Equals `String(value)` for a finite value. Needs `NUMBER_SIZE` bytes of room. */
export function putNumber(bytes: Uint8Array, view: DataView, at: number, value: number): number {
  return (value & 0x7fffffff) === value ? putDigits(view, at, value | 0) : putOtherNumber(bytes, view, at, value);
}

function putOtherNumber(bytes: Uint8Array, view: DataView, at: number, signed: number): number {
  if (signed < 0) bytes[at++] = MINUS;
  const value = Math.abs(signed);
  if (Number.isSafeInteger(value)) {
    if (value < 1e8) return putDigits(view, at, value | 0);
    const high = Math.floor(value / 1e8);
    return putEightDigits(view, putDigits(view, at, high | 0), (value - high * 1e8) | 0);
  }
  // A decimal of at most 15 digits that gives this double is its shortest text.
  const cents = Math.round(value * 100);
  if (cents > 0x7fffffff || cents / 100 !== value) return putAscii(bytes, at, String(value));
  const whole = ((cents | 0) / 100) | 0;
  at = putDigits(view, at, whole);
  bytes[at] = DOT;
  view.setUint16(at + 1, twoDigits((cents | 0) - whole * 100), true);
  return bytes[at + 2] === ZERO ? at + 2 : at + 3;
}
