import { readFileSync } from 'node:fs';
import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';

test('stored times are read as those values, and written again byte for byte', () => {
  const Times = defineClass(class {}, {
    second: { type: t.date({ digits: 0 }) },
    tenth: { type: t.date({ digits: 1 }) },
    instant: { type: Temporal.Instant },
    date: { type: Temporal.PlainDate },
    dateTime: { type: Temporal.PlainDateTime },
    time: { type: Temporal.PlainTime },
    zoned: { type: Temporal.ZonedDateTime },
    duration: { type: Temporal.Duration },
  });
  const stored = readFileSync('test/released/times.json', 'utf8');
  const times = unmarshal(stored, Times);
  const second = Date.UTC(2026, 0, 2, 3, 4, 5);
  expect({ ...times }).toEqual({
    second: new Date(second),
    tenth: new Date(second + 600),
    instant: new Temporal.Instant(BigInt(second) * 1_000_000n + 123_456_789n),
    date: new Temporal.PlainDate(2026, 1, 2),
    dateTime: new Temporal.PlainDateTime(2026, 1, 2, 3, 4, 5, 0, 0, 1),
    time: new Temporal.PlainTime(3, 4, 5, 500),
    zoned: new Temporal.ZonedDateTime(BigInt(Date.UTC(2026, 9, 25, 1, 30)) * 1_000_000n, 'Europe/Paris'),
    duration: new Temporal.Duration(-1, -2, 0, -3, -4, -5, -6, 0, 0, -7),
  });
  expect(marshalToString(times)).toBe(stored);
});
