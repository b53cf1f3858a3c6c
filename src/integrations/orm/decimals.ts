import { MAX_NUMBER_LENGTH } from '../../errors/limits.js';

const SCIENTIFIC = /^(-?)(\d+)(?:\.(\d+))?e([+-]?\d+)$/i;

/** A decimal with no exponent, as databases print it. One too long to be read again keeps its exponent. */
export function plainDigits(decimal: object): string {
  const text = String(decimal);
  const [, sign, whole, fraction = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  if (exponent === undefined || text.length + Math.abs(Number(exponent)) > MAX_NUMBER_LENGTH) return text;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  const before = digits
    .slice(0, point)
    .padEnd(point, '0')
    .replace(/^0+(?=.)/, '');
  return point < digits.length ? `${sign}${before}.${digits.slice(point)}` : sign + before;
}
