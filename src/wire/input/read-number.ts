import { MAX_NUMBER_LENGTH, numberTooLong } from '../../errors/limits.js';
import { longDecimal, SHORT_WHOLE } from '../numbers/long-decimal.js';
import { noNumber } from '../numbers/no-number.js';
import { CASE_BIT, DOT, isDigit, LOWER_E, MINUS, PLUS, ZERO } from '../text/ascii.js';
import type { Input } from './input.js';
import { placedAt } from './locate.js';
import { unexpected } from './syntax-error.js';

/** A double holds every integer of this many digits. */
export const EXACT_DIGITS = 15;

export function startsNumber(byte: number): boolean {
  return isDigit(byte) || byte === MINUS;
}

function skipDigits(input: Input, at: number): number {
  const bytes = input.bytes;
  if (!isDigit(bytes[at])) throw unexpected(input, at, 'a digit');
  do at++;
  while (isDigit(bytes[at]));
  return at;
}

export function skipNumber(input: Input): void {
  const { bytes, pos: start } = input;
  let at = bytes[start] === MINUS ? start + 1 : start;
  at = bytes[at] === ZERO ? at + 1 : skipDigits(input, at);
  if (bytes[at] === DOT) at = skipDigits(input, at + 1);
  if ((bytes[at] | CASE_BIT) === LOWER_E) {
    at = skipDigits(input, bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
  }
  if (at - start > MAX_NUMBER_LENGTH) throw placedAt(numberTooLong(), input, start);
  input.pos = at;
}

export function readNumberLiteral(input: Input): string {
  const start = input.pos;
  skipNumber(input);
  return input.cut(start, input.pos);
}

/**
 * Equals `Number(readNumberLiteral(input))` for a literal with no exponent that has up to 15 digits and no decimals, or
 * up to seven and eight decimals. With `takesLong`, it does for most other decimals too.
 * Anything else gives NaN, and is not consumed.
 */
export function readQuickNumber(input: Input, takesLong: boolean): number {
  const bytes = input.bytes;
  const isNegative = bytes[input.pos] === MINUS;
  const first = isNegative ? input.pos + 1 : input.pos;
  let at = first;
  let value = 0;
  let byte = bytes[at];
  while (isDigit(byte)) {
    value = value * 10 + (byte - ZERO);
    byte = bytes[++at];
  }
  const digits = at - first;
  if (digits === 0 || digits > EXACT_DIGITS || (digits > 1 && bytes[first] === ZERO) || (byte | CASE_BIT) === LOWER_E)
    return noNumber();
  if (byte === DOT) {
    decimal[0] = value;
    if (!readDecimals(input, at + 1, takesLong)) return noNumber();
    value = decimal[0];
  } else {
    input.pos = at;
  }
  return isNegative ? -value : value;
}

/** Set in what `leadingDigits` gives if all four bytes are digits. */
const ALL_FOUR = 4 << 16;

/** The digits at `at`, up to four. The low half is their value, padded with zeros, and the high half their count. */
function leadingDigits(view: DataView, at: number): number {
  const digits = view.getInt32(at, true) ^ 0x30303030;
  // Adding 0x76 carries into the top bit of a byte above 9.
  const others = (digits | (digits + 0x76767676)) & 0x80808080;
  // All bits of the bytes before the first other one. A negation would be worked out in doubles, for the sake of -0.
  const kept = ((others - 1) & ~others) >> 7;
  const pairs = (Math.imul(digits & kept, 0xa01) >> 8) & 0x00ff00ff;
  return ((pairs & 0xff) * 100 + (pairs >> 16)) | ((32 - Math.clz32(kept)) << 13);
}

/** A double that is passed to a call, or returned from one, has to be boxed. */
const decimal = new Float64Array(1);

/**
 * Adds the decimals to the whole part in `decimal`, if it can. Written out for each group of digits, this is too long for
 * V8 to inline. So its own calls are all inlined, which a caller's budget would allow in some processes only.
 */
function readDecimals(input: Input, start: number, takesLong: boolean): boolean {
  const view = input.view;
  const whole = decimal[0];
  const a = leadingDigits(view, start);
  const b = a < ALL_FOUR ? 0 : leadingDigits(view, start + 4);
  const c = b < ALL_FOUR ? 0 : leadingDigits(view, start + 8);
  const d = c < ALL_FOUR ? 0 : leadingDigits(view, start + 12);
  const e = d < ALL_FOUR ? 0 : leadingDigits(view, start + 16);
  const f = e < ALL_FOUR ? 0 : leadingDigits(view, start + 20);
  const at = start + (a >> 16) + (b >> 16) + (c >> 16) + (d >> 16) + (e >> 16) + (f >> 16);
  if (at === start || f >= ALL_FOUR || (input.bytes[at] | CASE_BIT) === LOWER_E) return false;
  const eight = (a & 0xffff) * 10000 + (b & 0xffff);
  const tail = ((c & 0xffff) * 10000 + (d & 0xffff)) * 1e-8 + ((e & 0xffff) * 10000 + (f & 0xffff)) * 1e-16;
  // While the digits and the power of ten are both exact, one division rounds correctly.
  const isShort = tail === 0 && whole < SHORT_WHOLE;
  const value = isShort ? (whole * 1e8 + eight) / 1e8 : takesLong ? longDecimal(whole, eight, tail) : noNumber();
  if (Number.isNaN(value)) return false;
  input.pos = at;
  decimal[0] = value;
  return true;
}

export function readNumber(input: Input): number {
  const value = readQuickNumber(input, true);
  return Number.isNaN(value) ? Number(readNumberLiteral(input)) : value;
}
