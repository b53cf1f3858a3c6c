import { withPath } from '../errors/errors.js';
import { MAX_NUMBER_LENGTH, numberTooLong } from '../errors/limits.js';
import { CASE_BIT, DOT, isDigit, LOWER_E, MINUS, PLUS, ZERO } from './ascii.js';
import type { Input } from './input.js';
import { pathAt } from './locate.js';
import { unexpected } from './syntax-error.js';

/** A double holds every integer of this many digits, and every power of ten up to it. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_: unknown, n: number): number => +`1e${n}`);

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
 * Equals `Number(readNumberLiteral(input))` for a literal of up to 15 digits with no exponent: the digits and
 * the power of ten are both exact, so one division rounds correctly. Anything else gives NaN, and is not consumed.
 */
export function readShortNumber(input: Input): number {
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
  let digits = at - first;
  if (digits === 0 || (digits > 1 && bytes[first] === ZERO)) return NaN;
  if (byte === DOT) {
    const fractionStart = ++at;
    for (byte = bytes[at]; isDigit(byte); byte = bytes[++at]) value = value * 10 + (byte - ZERO);
    digits += at - fractionStart;
    if (at === fractionStart || digits > EXACT_DIGITS) return NaN;
    value /= POWERS_OF_TEN[at - fractionStart];
  }
  if (digits > EXACT_DIGITS || (byte | CASE_BIT) === LOWER_E) return NaN;
  input.pos = at;
  return isNegative ? -value : value;
}

export function readNumber(input: Input): number {
  const value = readShortNumber(input);
  return Number.isNaN(value) ? Number(readNumberLiteral(input)) : value;
}
