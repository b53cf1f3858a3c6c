import { Temporal } from '@js-temporal/polyfill';
import { addCodec, Json, t, unmarshal } from 'classwire';
import type { Dayjs } from 'dayjs';
import type { Moment } from 'moment';

import dayjs = require('dayjs');
import moment = require('moment');

addCodec(dayjs, { wire: Date, encode: (value: Dayjs) => value.toDate(), decode: (date) => dayjs(date) });

export class Values {
  @Json({ type: t.date({ digits: 0 }) }) second!: Date;
  @Json() instant!: Temporal.Instant;
  @Json() onlyWritten: Temporal.Instant | null = null;
  @Json({ type: [Temporal.PlainDate] }) days!: Temporal.PlainDate[];
  @Json({ type: t.map(Temporal.PlainTime, Temporal.Duration) }) slots!: Map<Temporal.PlainTime, Temporal.Duration>;
  @Json({ type: dayjs }) day!: Dayjs;
  @Json({ type: [() => moment] }) moments!: Moment[];
  // @ts-expect-error
  @Json({ type: Temporal.PlainDate }) otherClass!: Temporal.Instant;
  // @ts-expect-error
  @Json({ type: dayjs }) otherLibrary!: Moment;
  // @ts-expect-error
  @Json({ type: t.date({ digits: 4 }) }) tooFine!: Date;
}

export const read: [Dayjs, Moment, Temporal.ZonedDateTime] = unmarshal(
  '',
  t.tuple(dayjs, moment, Temporal.ZonedDateTime),
);
// @ts-expect-error
unmarshal('', () => dayjs());
