import { utcTime } from './calendar.js';
import { endsUtcDay, lastInstantFor } from './leap-second.js';

/** The zone of a time that names none. */
export type NaiveDates = 'utc' | 'local';

/** Why a text is no date. */
export type DateFault = 'malformed' | 'impossible' | 'leap' | 'naive';

const DATE = '(\\d{4}|[+-]\\d{6})-(\\d\\d)-(\\d\\d)';
const TIME = '(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?';
const ZONE = '(Z|UTC|GMT)|([+-])(\\d\\d)(?::?(\\d\\d))?';
const DATE_TIME = new RegExp(`^${DATE}(?:[T ]${TIME}(?: ?(?:${ZONE}))?)?$`, 'i');

const LATEST_TIME = 8.64e15;

/** The time at which local clocks show what UTC clocks show at `time`. */
function asLocalTime(time: number): number {
  return Date.parse(new Date(time).toISOString().slice(0, -1));
}

export function isValidTime(time: number): boolean {
  return Math.abs(time) <= LATEST_TIME;
}

function parseLeapSecond(text: string, naiveDates: NaiveDates | undefined): number | DateFault {
  const time = parseDate(lastInstantFor(text) as string, naiveDates);
  return typeof time === 'number' && !endsUtcDay(time) ? 'leap' : time;
}

/** Reads RFC 3339 and its everyday spellings, to the millisecond. */
export function parseDate(text: string, naiveDates: NaiveDates | undefined): number | DateFault {
  const match = DATE_TIME.exec(text);
  if (match === null) return 'malformed';
  const [, year, month, day, hour, minute = 0, second = 0, fraction = '', utc, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  if (second === '60') return parseLeapSecond(text, naiveDates);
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
