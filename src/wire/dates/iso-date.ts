// The one spelling of a date that nearly all input has, read four bytes at a time.
import { noNumber } from '../numbers/no-number.js';
import { QUOTE } from '../text/ascii.js';
import { utcTime } from './calendar.js';

/** The bytes of `"2026-01-02T03:04:05.678Z"`. */
export const ISO_DATE_LENGTH = 26;

/** Equals `parseDate` on the quoted string at `at` if `toISOString` could have written it, and is NaN otherwise. */
export function isoDateAt(view: DataView, at: number): number {
  // Against the pattern 0000-00-00T00:00:00.000Z, each digit leaves its value and each other byte leaves 0.
  const a = view.getInt32(at + 1, true) ^ 0x30303030;
  const b = view.getInt32(at + 5, true) ^ 0x2d30302d;
  const c = view.getInt32(at + 9, true) ^ 0x30543030;
  const d = view.getInt32(at + 13, true) ^ 0x30303a30;
  const e = view.getInt32(at + 17, true) ^ 0x2e30303a;
  const f = view.getInt32(at + 21, true) ^ 0x5a303030;
  // Adding 0x76 carries into the top bit of a byte above 9, and adding 0x7f into that of a byte above 0.
  const carries =
    (a + 0x76767676) | (b + 0x7f76767f) | (c + 0x767f7676) | (d + 0x76767f76) | (e + 0x7f76767f) | (f + 0x7f767676);
  if (((carries | a | b | c | d | e | f) & 0x80808080) !== 0 || view.getUint8(at + 25) !== QUOTE) return noNumber();
  const year = pair(a) * 100 + pair(a >> 16);
  const hour = (c >> 24) * 10 + (d & 15);
  return utcTime(year, pair(b >> 8), pair(c), hour, pair(d >> 16), pair(e >> 8)) + pair(f) * 10 + ((f >> 16) & 15);
}

/** The number that the two lowest bytes spell. */
function pair(digits: number): number {
  return (Math.imul(digits, 0xa01) >> 8) & 0xff;
}

const scratch = new DataView(new ArrayBuffer(ISO_DATE_LENGTH));
scratch.setUint8(ISO_DATE_LENGTH - 1, QUOTE);

/** Equals `Date.parse` if `toISOString` could have written the text, and is NaN otherwise. */
export function isoDateOf(text: string): number {
  if (text.length !== ISO_DATE_LENGTH - 2) return noNumber();
  let allUnits = 0;
  for (let i = 0; i < ISO_DATE_LENGTH - 2; i++) {
    const unit = String.prototype.charCodeAt.call(text, i);
    allUnits |= unit;
    scratch.setUint8(i + 1, unit);
  }
  return allUnits < 0x80 ? isoDateAt(scratch, 0) : noNumber();
}
