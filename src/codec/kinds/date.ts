import { UnsupportedValueError } from '../../errors/errors.js';
import type { Advice } from '../../errors/issue.js';
import { aboutValue } from '../../errors/trail.js';
import { isBuiltIn } from '../../registry/dispatch/rules.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import type { DateNode } from '../../registry/types/type-node.js';
import { MS_PER_DAY } from '../../wire/dates/calendar.js';
import { ISO_DATE_LENGTH, isoDateAt, isoDateOf } from '../../wire/dates/iso-date.js';
import { localDayAt, localStartOf } from '../../wire/dates/local-day.js';
import { type DateFault, isValidTime, parseDate } from '../../wire/dates/parse-date.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { cutDecimals, DATE_SIZE, putDate, timeOf } from '../../wire/output/write-date.js';
import { writeString } from '../../wire/output/write-string.js';
import { QUOTE } from '../../wire/text/ascii.js';
import { builtInTag } from '../../wire/text/platform.js';
import type { Decode } from '../read/contract.js';
import { invalid } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Mark, Run } from '../read/run.js';
import { decoderOf, numberParserOf, type Parse, parseNext } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeNumber } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

const SPELLING = 'Write it as 2026-01-02T03:04:05Z or 2026-01-02.';

const ADVICE: Record<DateFault, Advice> = {
  malformed: SPELLING,
  impossible: 'The calendar or the clock has no such reading.',
  leap: 'The clock has no such reading: a leap second only comes at 23:59:60 in UTC.',
  naive: ['The time names no zone. Add Z or an offset.', "To accept such a time, pass naiveDates: 'utc' or 'local'."],
};

const TIME_IS_LOST = 'Its time of day would be lost. Send the date alone, as 2026-01-02.';

function writeTime(writer: WriteState, time: number, { form, digits }: DateNode, quoted: boolean): void {
  if (Number.isNaN(time)) {
    throw aboutValue(new UnsupportedValueError('JSON cannot hold an invalid Date. Give a valid one, or null.'));
  }
  if (form === 'dateTime') {
    writer.reserve(DATE_SIZE);
    writer.length = putDate(writer.buffer, writer.view, writer.length, time);
    if (digits !== undefined) writer.length = cutDecimals(writer.buffer, writer.length, digits);
  } else if (form === 'dateOnly' || form === 'localDate') {
    // The first and the last day that a Date reaches are cut off in UTC, and the zone may lead outside them.
    const day = form === 'dateOnly' ? time : localDayAt(time);
    if (!isValidTime(day)) throw aboutValue(new UnsupportedValueError('This day is out of the range of a Date.'));
    writeString(writer, new Date(day).toISOString().split('T')[0], 0);
  } else {
    writeNumber(writer, form === 'unixSeconds' ? time / 1000 : time, quoted);
  }
}

function parseDateTime(run: Run, at: Mark, kind: JsonKind | undefined, text: string): Date | undefined {
  if (kind !== 'string')
    return invalid(run, at, 'date', [SPELLING, 'For a number, use t.unixSeconds or t.unixMillis.']);
  const isoTime = isoDateOf(text);
  const time = Number.isNaN(isoTime) ? parseDate(text, run.naiveDates) : isoTime;
  return typeof time === 'number' ? new Date(time) : invalid(run, at, 'date', ADVICE[time]);
}

function parseDateOnly(run: Run, at: Mark, kind: JsonKind | undefined, text: string): Date | undefined {
  const date = parseDateTime(run, at, kind, text);
  return date === undefined || date.getTime() % MS_PER_DAY === 0 ? date : invalid(run, at, 'date', TIME_IS_LOST);
}

/** A time passes if a local day begins at it, as that of a Date which `fromPlain` is given does. */
function parseLocalDate(run: Run, at: Mark, kind: JsonKind | undefined, text: string): Date | undefined {
  const time = parseDateTime(run, at, kind, text)?.getTime();
  if (time === undefined) return undefined;
  const hasTime = text.includes(':');
  const beginning = localStartOf(hasTime ? localDayAt(time) : time);
  if (hasTime && beginning !== time) return invalid(run, at, 'date', TIME_IS_LOST);
  return Number.isNaN(beginning) ? invalid(run, at, 'date', ADVICE.impossible) : new Date(beginning);
}

function unixParser(millisPerUnit: number, expected: string, quoted: boolean): Parse {
  return numberParserOf(expected, quoted, (literal: string, run: Run, at: Mark): unknown => {
    // Scaling the fraction by itself keeps the last millisecond of a far date.
    const count = Number(literal);
    const time = Math.trunc(count) * millisPerUnit + Math.round((count % 1) * millisPerUnit);
    return isValidTime(time) ? new Date(time) : invalid(run, at, expected, 'No Date is that far from 1970.');
  });
}

export function dateEncoder(type: DateNode, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags);
  const stray = strayEncoder(type, flags, plan);
  // Stored hashes were made of whole seconds.
  const unit = plan.isForHash && type.form === 'unixSeconds' ? 1000 : 1;
  return (writer: WriteState, value: unknown): void => {
    // A form that the field asks for comes before any rule of the value's class.
    const isDate = type.builtIn !== undefined ? isBuiltIn(value, DATE_PROTOTYPE) : builtInTag(value) === 'Date';
    if (isDate) writeTime(writer, Math.floor(timeOf(value as Date) / unit) * unit, type, quoted);
    else stray(writer, value);
  };
}

export function dateParser({ form }: DateNode, quoted: boolean): Parse {
  if (form === 'unixSeconds') return unixParser(1000, 'seconds since 1970', quoted);
  if (form === 'unixMillis') return unixParser(1, 'milliseconds since 1970', quoted);
  if (form === 'localDate') return parseLocalDate;
  return form === 'dateOnly' ? parseDateOnly : parseDateTime;
}

export function dateDecoder(type: DateNode, quoted: boolean): Decode {
  const parse = dateParser(type, quoted);
  if (parse !== parseDateTime) return decoderOf(parse);
  return (reader: Reader): unknown => {
    const time = reader.bytes[reader.pos] === QUOTE ? isoDateAt(reader.view, reader.pos) : NaN;
    if (Number.isNaN(time)) return parseNext(reader, parse);
    reader.pos += ISO_DATE_LENGTH;
    return new Date(time);
  };
}
