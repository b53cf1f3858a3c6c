// RFC 3339 allows second 60 in the last minute of a day in UTC. Neither Date nor Temporal counts leap seconds, so it is
// read as the last instant of its minute, which keeps a series of times in order.
import { MS_PER_DAY } from './calendar.js';

const SECOND_60 = /([T ]\d\d:\d\d):60(?:[.,]\d+)?/i;

/** For a date and time in second 60: the text of the last nanosecond of that minute. */
export function lastInstantFor(text: string): string | undefined {
  return SECOND_60.test(text) ? text.replace(SECOND_60, '$1:59.999999999') : undefined;
}

/** Whether a leap second can follow this millisecond. */
export function endsUtcDay(time: number): boolean {
  return (time + 1) % MS_PER_DAY === 0;
}
