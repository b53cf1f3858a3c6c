import { COLON, DOT, MINUS, QUOTE, ZERO } from './ascii.js';
import { dayNumber, daysInMonth, MS_PER_DAY } from './calendar.js';

/** The zone of a time that names none. */
export type NaiveDates = 'utc' | 'local';

/** Why a text is no date. */
export type DateFault = 'malformed' | 'impossible' | 'naive';

const DATE = '(\\d{4}|[+-]\\d{6})-(\\d\\d)-(\\d\\d)';
const TIME = '(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?';
const ZONE = '(Z|UTC|GMT)|([+-])(\\d\\d)(?::?(\\d\\d))?';
const DATE_TIME = new RegExp(`^${DATE}(?:[T ]${TIME}(?: ?(?:${ZONE}))?)?$`, 'i');

const LATEST_TIME = 8.64e15;

/** Milliseconds since the epoch, or NaN if the calendar or the clock has no such reading. */
function utcTime(year: number, month: number, day: number, hour: number, minute: number, second: number): number {
  const isReal =
    month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month) && hour < 24 && minute < 60 && second < 60;
  return isReal ? dayNumber(year, month, day) * MS_PER_DAY + ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

/** The time at which local clocks show what UTC clocks show at `time`. */
function asLocalTime(time: number): number {
  return Date.parse(new Date(time).toISOString().slice(0, -1));
}

export function isValidTime(time: number): boolean {
  return Math.abs(time) <= LATEST_TIME;
}

/** Reads RFC 3339 and its everyday spellings, to the millisecond. */
export function parseDate(text: string, naiveDates: NaiveDates | undefined): number | DateFault {
  const match = DATE_TIME.exec(text);
  if (match === null) return 'malformed';
  const [, year, month, day, hour, minute = 0, second = 0, fraction = '', utc, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  if (+zoneHours > 23 || +zoneMinutes > 59) return 'impossible';
  const offset = (+zoneHours * 60 + +zoneMinutes) * (sign === '-' ? -60_000 : 60_000);
  const millis = +fraction.slice(0, 3).padEnd(3, '0');
  let time = utcTime(+year, +month, +day, +(hour ?? 0), +minute, +second) + millis - offset;
  if (isValidTime(time) && hour !== undefined && utc === undefined && sign === undefined) {
    if (naiveDates === undefined) return 'naive';
    if (naiveDates === 'local') time = asLocalTime(time);
  }
  return isValidTime(time) ? time : 'impossible';
}

/** The bytes of `"2026-01-02T03:04:05.678Z"`. */
export const ISO_DATE_LENGTH = 26;

/** Two digits as a number, or a value that makes any sum with others negative. */
function digitPair(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? -0x10000 : tens * 10 + ones;
}

/** Equals `parseDate` on the quoted string at `at` if `toISOString` could have written it, and is NaN otherwise. */
export function isoDateAt(bytes: Uint8Array, at: number): number {
  const hasShape =
    bytes[at + 5] === MINUS &&
    bytes[at + 8] === MINUS &&
    bytes[at + 11] === 0x54 &&
    bytes[at + 14] === COLON &&
    bytes[at + 17] === COLON &&
    bytes[at + 20] === DOT &&
    bytes[at + 24] === 0x5a &&
    bytes[at + 25] === QUOTE;
  if (!hasShape) return NaN;
  const year = digitPair(bytes, at + 1) * 100 + digitPair(bytes, at + 3);
  const hour = digitPair(bytes, at + 12);
  const minute = digitPair(bytes, at + 15);
  const second = digitPair(bytes, at + 18);
  const lastDigit = bytes[at + 23] - ZERO;
  const millis = digitPair(bytes, at + 21) * 10 + lastDigit;
  if ((year | hour | minute | second | millis) < 0 || lastDigit >>> 0 > 9) return NaN;
  return utcTime(year, digitPair(bytes, at + 6), digitPair(bytes, at + 9), hour, minute, second) + millis;
}
