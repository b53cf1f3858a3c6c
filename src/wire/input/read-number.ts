import { withPath } from '../../errors/errors.js';
import { MAX_NUMBER_LENGTH, numberTooLong } from '../../errors/limits.js';
import { POWERS_OF_TEN } from '../numbers/exact-product.js';
import { longDecimal } from '../numbers/long-decimal.js';
import { CASE_BIT, DOT, isDigit, LOWER_E, MINUS, PLUS, ZERO } from '../text/ascii.js';
import type { Input } from './input.js';
import { pathAt } from './locate.js';
import { unexpected } from './syntax-error.js';

/** A double holds every integer of this many digits. */
const EXACT_DIGITS = 15;
/** This many further digits still make a 32-bit integer. */
const LONGEST_TAIL = 9;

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
  if (at - start > MAX_NUMBER_LENGTH) throw withPath(numberTooLong(), pathAt(input, start));
  input.pos = at;
}

export function readNumberLiteral(input: Input): string {
  const start = input.pos;
  skipNumber(input);
  return input.ascii(start, input.pos);
}

/**
 * Equals `Number(readNumberLiteral(input))` for a literal of up to 15 digits with no exponent, and with `takesLong`
 * for most that have further decimals. Anything else gives NaN, and is not consumed.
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
    return NaN;
  if (byte === DOT) value = withDecimals(input, at + 1, value, EXACT_DIGITS - digits, takesLong);
  else input.pos = at;
  return isNegative ? -value : value;
}

/** The number that four bytes spell, or -1. */
function fourDigitsAt(view: DataView, at: number): number {
  const digits = view.getInt32(at, true) ^ 0x30303030;
  // Adding 0x76 carries into the top bit of a byte above 9.
  if (((digits | (digits + 0x76767676)) & 0x80808080) !== 0) return -1;
  const pairs = (Math.imul(digits, 0xa01) >> 8) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** While the digits and the power of ten are both exact, one division rounds correctly. */
function withDecimals(input: Input, start: number, whole: number, exactDigits: number, takesLong: boolean): number {
  const { bytes, view } = input;
  const exactEnd = start + exactDigits;
  let at = start;
  let head = whole;
  for (; at + 4 <= exactEnd; at += 4) {
    const four = fourDigitsAt(view, at);
    if (four < 0) break;
    head = head * 10000 + four;
  }
  for (; at < exactEnd && isDigit(bytes[at]); at++) head = head * 10 + (bytes[at] - ZERO);
  const tailStart = at;
  let tail = 0;
  for (; takesLong && at < tailStart + LONGEST_TAIL && isDigit(bytes[at]); at++) tail = tail * 10 + (bytes[at] - ZERO);
  const decimals = at - start;
  if (decimals === 0 || decimals >= POWERS_OF_TEN.length || isDigit(bytes[at]) || (bytes[at] | CASE_BIT) === LOWER_E)
    return NaN;
  const value = at === tailStart ? head / POWERS_OF_TEN[decimals] : longDecimal(head, tail, at - tailStart, decimals);
  if (!Number.isNaN(value)) input.pos = at;
  return value;
}

export function readNumber(input: Input): number {
  const value = readQuickNumber(input, true);
  return Number.isNaN(value) ? Number(readNumberLiteral(input)) : value;
}
