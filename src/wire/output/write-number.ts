import { putDigits, putEightDigits, twoDigits } from '../numbers/digits.js';
import { DOT, MINUS, ZERO } from '../text/ascii.js';
import { putAscii } from './output.js';
import { putDouble } from './write-double.js';

/** Room for the longest double, such as `-0.0000012345678901234567`. */
export const NUMBER_SIZE = 26;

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
  const cents = Math.floor(value * 100 + 0.5);
  if (cents > 0x7fffffff || cents / 100 !== value) {
    const end = putDouble(bytes, view, at, signed);
    return end > 0 ? end : putAscii(bytes, at, String(value));
  }
  const whole = ((cents | 0) / 100) | 0;
  at = putDigits(view, at, whole);
  bytes[at] = DOT;
  view.setUint16(at + 1, twoDigits((cents | 0) - whole * 100), true);
  return bytes[at + 2] === ZERO ? at + 2 : at + 3;
}
