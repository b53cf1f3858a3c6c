// Exact questions about the text of a JSON number.
import { MAX_NUMBER_LENGTH } from '../../errors/limits.js';

const LITERAL = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const INTEGER = /^-?(?:0|[1-9]\d*)$/;

export function isNumberLiteral(text: string): boolean {
  return text.length <= MAX_NUMBER_LENGTH && LITERAL.test(text);
}

export function isIntegerLiteral(text: string): boolean {
  return text.length <= MAX_NUMBER_LENGTH && INTEGER.test(text);
}

/** `digits` × 10^`exponent`, with no zeros at either end of `digits`, so that equal values look the same. */
interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

function toDecimal(literal: string): Decimal {
  const [, sign, whole, fraction = '', exponent = '0'] = LITERAL.exec(literal) as RegExpExecArray;
  const all = whole + fraction;
  let start = 0;
  let end = all.length;
  while (all[start] === '0') start++;
  if (start === end) return { digits: '0', exponent: 0 };
  while (all[end - 1] === '0') end--;
  return { digits: sign + all.slice(start, end), exponent: Number(exponent) + whole.length - end };
}

/** Whether writing the literal's nearest double gives the same value again. */
export function survivesDouble(literal: string): boolean {
  const double = Number(literal);
  if (!Number.isFinite(double)) return false;
  const before = toDecimal(literal);
  const after = toDecimal(String(double));
  return before.digits === after.digits && before.exponent === after.exponent;
}

/** From here on, a double is written with an exponent. */
const LEAST_WITH_EXPONENT = 1e21;

/** Up to 17 digits and an exponent. Some writers give any such digits that lead to their double, not the nearest. */
const SCIENTIFIC = /^-?[1-9](?:\.\d{1,16})?[eE]/;

/** Whether the literal is the double, rounded to the last digit that it spells. */
function isPrintOf(double: number, literal: string, whole: bigint): boolean {
  const [, , , fraction = '', exponent = '0'] = LITERAL.exec(literal) as RegExpExecArray;
  const unit = 10n ** BigInt(Math.max(0, Number(exponent) - fraction.length));
  const twiceOff = 2n * (whole - BigInt(double));
  return -unit <= twiceOff && twiceOff <= unit;
}

/** False where the nearest double is infinite, or where the literal is an integer that it would change. */
export function fitsDouble(literal: string): boolean {
  const value = Number(literal);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return true;
  if (!Number.isFinite(value)) return false;
  if ((Math.abs(value) >= LEAST_WITH_EXPONENT && SCIENTIFIC.test(literal)) || survivesDouble(literal)) return true;
  if (isIntegerLiteral(literal)) return false;
  const whole = wholeValue(literal);
  return whole === undefined || isPrintOf(value, literal, whole);
}

/** Whether it is an integer whose nearest double would be written with other digits. */
export function needsBigInt(literal: string): boolean {
  return isIntegerLiteral(literal) && (Math.abs(Number(literal)) >= LEAST_WITH_EXPONENT || !fitsDouble(literal));
}

/** As in a double. Beyond it, a few bytes of input would make a bigint of kilobytes. */
const LARGEST_EXPONENT = 308;

/** The value of a literal that is whole, such as `12`, `12.0` or `1.2e1`. */
export function wholeValue(literal: string): bigint | undefined {
  if (INTEGER.test(literal)) return BigInt(literal);
  const { digits, exponent } = toDecimal(literal);
  if (exponent < 0 || exponent > LARGEST_EXPONENT) return undefined;
  return BigInt(digits) * 10n ** BigInt(exponent);
}

/** Whether a text, as drivers give for some columns, is a number that a double gives back. */
export function isExactNumber(text: string): boolean {
  return isNumberLiteral(text) && survivesDouble(text);
}
