import { civilDate, MS_PER_DAY } from '../dates/calendar.js';
import { fourDigits, twoDigits } from '../numbers/digits.js';
import { COLON, DOT, MINUS, QUOTE } from '../text/ascii.js';
import { putAscii } from './output.js';

/** Room for a quoted date with a six-digit year. */
export const DATE_SIZE = 29;

const YEAR_1 = -62_135_596_800_000;
const YEAR_10000 = 253_402_300_800_000;
const UPPER_T = 0x54;
const UPPER_Z = 0x5a;

/** Equals `JSON.stringify(new Date(time))` for a valid time. Needs `DATE_SIZE` bytes of room. */
export function putDate(bytes: Uint8Array, view: DataView, at: number, time: number): number {
  if (time < YEAR_1 || time >= YEAR_10000) return putAscii(bytes, at, `"${new Date(time).toISOString()}"`);
  const days = Math.floor(time / MS_PER_DAY) | 0;
  const date = civilDate(days);
  const millis = (time - days * MS_PER_DAY) | 0;
  const seconds = (millis / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  view.setUint8(at, QUOTE);
  view.setInt32(at + 1, fourDigits(date >> 9), true);
  view.setInt32(at + 5, MINUS | (twoDigits((date >> 5) & 15) << 8) | (MINUS << 24), true);
  view.setInt32(at + 9, twoDigits(date & 31) | (UPPER_T << 16), true);
  view.setInt32(at + 12, twoDigits(hours) | (COLON << 16), true);
  view.setInt32(at + 15, twoDigits(minutes - hours * 60) | (COLON << 16), true);
  view.setUint16(at + 18, twoDigits(seconds - minutes * 60), true);
  view.setInt32(at + 20, (fourDigits(millis - seconds * 1000) & ~0xff) | DOT, true);
  view.setUint16(at + 24, UPPER_Z | (QUOTE << 8), true);
  return at + 26;
}

const getTime = Date.prototype.getTime;

/** NaN for an invalid Date. */
export function timeOf(date: Date): number {
  return getTime.call(date);
}
