// The texts that Temporal's classes are read from. Their own `from` takes more, and drops what it has no place for: the
// time of a PlainDate, the offset of a PlainDateTime, second 60 of any minute, an unknown annotation.
import type { TemporalNode } from '../../registry/types/type-node.js';

interface TemporalForm {
  /** Without anchors. */
  readonly pattern: string;
  readonly expected: string;
  readonly advice: string;
}

const YEAR = '([+-][0-9]{2})?[0-9]{4}';
const LEAP_YEAR = '([+-][0-9]{2})?([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)';
const MONTH_AND_DAY = '(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31';
const DATE = `(${YEAR}-(${MONTH_AND_DAY})|${LEAP_YEAR}-02-29)`;
const HOUR = '([01][0-9]|2[0-3])';
const FRACTION = '([.,][0-9]{1,9})?';
const TIME = `${HOUR}:[0-5][0-9](:[0-5][0-9]${FRACTION})?`;
const DATE_TIME = `${DATE}[T ]${TIME}`;
/** Only a time with an offset or a zone can be known as a leap second. Reading works out those that are not in UTC. */
const LEAP_SECOND = `(23:59|${HOUR}:[0-5][0-9](?!:60${FRACTION}Z)):60${FRACTION}`;
const EXACT_TIME = `${DATE}[T ](${TIME}|${LEAP_SECOND})`;
const OFFSET = `(Z|[+-]${HOUR}(:[0-5][0-9](:[0-5][0-9])?|[0-5][0-9])?)`;
const ZONE = '\\[!?[A-Za-z0-9._+:/-]{1,100}\\]';
const CALENDAR = '(\\[!?u-ca=[a-z0-9-]{1,100}\\])?';
/** No part of a Duration has more digits. */
const COUNT = '[0-9]{1,16}';
const DAYS = `(${COUNT}Y)?(${COUNT}M)?(${COUNT}W)?(${COUNT}D)?`;
/** Only the last unit may have a fraction. */
const HOURS = `T(${COUNT}${FRACTION}H|(${COUNT}H)?(${COUNT}${FRACTION}M|(${COUNT}M)?${COUNT}${FRACTION}S))`;

export const TEMPORAL_FORMS: Readonly<Record<TemporalNode['name'], TemporalForm>> = {
  Instant: {
    pattern: `${EXACT_TIME}${OFFSET}`,
    expected: 'instant',
    advice: 'Send a real date and time with Z or an offset, and no zone name, as 2026-01-02T03:04:05Z.',
  },
  PlainDate: {
    pattern: `${DATE}${CALENDAR}`,
    expected: 'date',
    advice: 'Send a real date with no time or zone, as 2026-01-02.',
  },
  PlainDateTime: {
    pattern: `${DATE_TIME}${CALENDAR}`,
    expected: 'date and time',
    advice: 'Send a real date and time with no offset or zone, as 2026-01-02T03:04:05.',
  },
  PlainTime: {
    pattern: TIME,
    expected: 'time',
    advice: 'Send a real time with no date, offset or zone, as 03:04:05.',
  },
  ZonedDateTime: {
    pattern: `${EXACT_TIME}${OFFSET}?${ZONE}${CALENDAR}`,
    expected: 'date and time in a zone',
    advice: 'Send a known zone, with a time and an offset that it has, as 2026-01-02T03:04:05+01:00[Europe/Paris].',
  },
  Duration: {
    pattern: `[+-]?P(?=[0-9T])${DAYS}(${HOURS})?`,
    expected: 'duration',
    advice: 'Write it as in ISO 8601, such as P1DT2H30M, and within the range of a Duration.',
  },
};
