// The proleptic Gregorian calendar by integer arithmetic. Years are counted from March, which puts the leap
// day last, and repeat in eras of 400.

import { noNumber } from '../numbers/no-number.js';

export const MS_PER_DAY = 86_400_000;

const DAYS_PER_ERA = 146_097;
/** From 0000-03-01 to 1970-01-01. */
const EPOCH_DAY = 719_468;

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0);
}

function daysBeforeMonth(monthFromMarch: number): number {
  return ((153 * monthFromMarch + 2) / 5) | 0;
}

/** Days since 1970-01-01. */
function dayNumber(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const era = ((marchYear < 0 ? marchYear - 399 : marchYear) / 400) | 0;
  const dayOfYear = daysBeforeMonth(month > 2 ? month - 3 : month + 9) + day - 1;
  return era * DAYS_PER_ERA + daysBeforeYear(marchYear - era * 400) + dayOfYear - EPOCH_DAY;
}

/** Milliseconds since 1970, or NaN if the calendar or the clock has no such reading. */
export function utcTime(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): number {
  const isRealDay = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  if (!isRealDay || hour > 23 || minute > 59 || second > 59) return noNumber();
  return dayNumber(year, month, day) * MS_PER_DAY + ((hour * 60 + minute) * 60 + second) * 1000;
}

/** The inverse of `dayNumber` from the year 1 on, packed as `year << 9 | month << 5 | day`. */
export function civilDate(days: number): number {
  const sinceStart = days + EPOCH_DAY;
  const era = (sinceStart / DAYS_PER_ERA) | 0;
  const dayOfEra = sinceStart - era * DAYS_PER_ERA;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36524) | 0) + ((dayOfEra / 146096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const month = monthFromMarch < 10 ? monthFromMarch + 3 : monthFromMarch - 9;
  const year = era * 400 + yearOfEra + (month > 2 ? 0 : 1);
  return (year << 9) | (month << 5) | (dayOfYear - daysBeforeMonth(monthFromMarch) + 1);
}
