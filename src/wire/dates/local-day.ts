// A day of the calendar is given here as the time of its midnight in UTC.

import { utcTime } from './calendar.js';

/** The day that local clocks show at `time`. */
export function localDayAt(time: number): number {
  const date = new Date(time);
  return utcTime(date.getFullYear(), date.getMonth() + 1, date.getDate(), 0, 0, 0);
}

/** When the day begins on local clocks, which is later than midnight if they skip that. NaN if they skip the day. */
export function localStartOf(day: number): number {
  const utc = new Date(day);
  // The constructor would take the years up to 99 for those from 1900.
  const start = new Date(2000, 0, 1, 12);
  start.setFullYear(utc.getUTCFullYear(), utc.getUTCMonth(), utc.getUTCDate());
  const time = start.setHours(0, 0, 0, 0);
  return localDayAt(time) === day ? time : Number.NaN;
}
