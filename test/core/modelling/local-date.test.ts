import { defineClass, fromPlain, jsonSchema, marshalToString, t, toPlain, unmarshal } from 'classwire';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { make } from '../../support/helpers.js';

afterEach(() => vi.unstubAllEnvs());

const type = t.localDate;

describe.each([
  ['America/New_York', '2026-01-02T05:00:00Z'],
  ['Europe/Berlin', '2026-01-01T23:00:00Z'],
  ['Pacific/Kiritimati', '2026-01-01T10:00:00Z'],
])('t.localDate in %s', (zone, midnight) => {
  beforeEach(() => vi.stubEnv('TZ', zone));

  test('reads a day as its local midnight, and writes the day of any local time', () => {
    expect(unmarshal('"2026-01-02"', type)).toEqual(new Date(midnight));
    const lastMoment = new Date(Date.parse(midnight) + 86_399_999);
    expect(marshalToString([new Date(midnight), lastMoment], { type: [type] })).toBe('["2026-01-02","2026-01-02"]');
    expect(toPlain(new Map([[lastMoment, 1]]), { type: t.map(type, Number) })).toEqual({ '2026-01-02': 1 });
  });

  test('takes a time only if a local day begins at it', () => {
    expect([unmarshal(`"${midnight}"`, type), fromPlain(new Date(midnight), type)]).toEqual([
      new Date(midnight),
      new Date(midnight),
    ]);
    expect(() => unmarshal('"2026-01-02T00:00:00Z"', type)).toThrow('time of day would be lost');
    expect(() => unmarshal('"2026-02-30"', type)).toThrow('no such reading');
  });

  test('keeps the day between its form and that of t.dateOnly', () => {
    const [Local, Utc] = [type, t.dateOnly].map((form) => defineClass(class {}, { day: { type: form } }));
    const utc = fromPlain(make(Local, { day: new Date(midnight) }), Utc);
    expect([utc.day, fromPlain(utc, Local).day]).toEqual([new Date('2026-01-02T00:00:00Z'), new Date(midnight)]);
  });
});

test('a day whose midnight the clocks skip begins later, and one that they skip whole is an error', () => {
  vi.stubEnv('TZ', 'America/Sao_Paulo');
  expect(unmarshal('"2018-11-04"', type)).toEqual(new Date('2018-11-04T01:00:00-02:00'));
  vi.stubEnv('TZ', 'Pacific/Apia');
  expect(() => unmarshal('"2011-12-30"', type)).toThrow('no such reading');
});

test('its schema is that of a date', () => {
  expect(jsonSchema(type, { target: 'openapi-3.0' })).toEqual({ type: 'string', format: 'date' });
});
