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

const scratch = new Uint8Array(DATE_SIZE);
const scratchView = new DataView(scratch.buffer);

/** Equals `toISOString` for a valid time, at a fifth of its cost. */
export function isoText(time: number): string {
  if (time < YEAR_1 || time >= YEAR_10000) return new Date(time).toISOString();
  const b = scratch;
  putDate(b, scratchView, 0, time);
  // biome-ignore format: one line for the day, and one for the time
  return String.fromCharCode(
    b[1], b[2], b[3], b[4], MINUS, b[6], b[7], MINUS, b[9], b[10], UPPER_T,
    b[12], b[13], COLON, b[15], b[16], COLON, b[18], b[19], DOT, b[21], b[22], b[23], UPPER_Z,
  );
}

/** Leaves `digits` decimals of the date that `putDate` ended at `end`, and gives its new end. */
export function cutDecimals(bytes: Uint8Array, end: number, digits: number): number {
  const dot = end - '.000Z"'.length;
  return putAscii(bytes, digits === 0 ? dot : dot + 1 + digits, 'Z"');
}

const getTime = Date.prototype.getTime;

/** NaN for an invalid Date. */
export function timeOf(date: Date): number {
  return getTime.call(date);
}
