import { addCodec, DefinitionError, fromPlain, jsonSchema, marshalToString, t, unmarshal } from 'classwire';
import { expect, test } from 'vitest';
import { box, make, readAs, writeAs } from '../../support/helpers.js';
import { READERS, WRITERS } from '../../support/routes.js';

const AT = new Date('2026-01-02T03:04:05.609Z');
const SECOND = t.date({ digits: 0 });

test.each([
  [0, AT, '2026-01-02T03:04:05Z'],
  [1, AT, '2026-01-02T03:04:05.6Z'],
  [2, AT, '2026-01-02T03:04:05.60Z'],
  [3, AT, '2026-01-02T03:04:05.609Z'],
  [0, new Date(-1), '1969-12-31T23:59:59Z'],
  [1, new Date(8.64e15), '+275760-09-13T00:00:00.0Z'],
])('%i digits of %o, on every route', async (digits, date, v) => {
  const Box = box(t.date({ digits }));
  const json = JSON.stringify({ v });
  for (const write of Object.values(WRITERS)) {
    expect(await write(make(Box, { v: date }))).toBe(json);
    expect(await write({ v: date }, { type: Box })).toBe(json);
  }
  for (const read of Object.values(READERS)) expect((await read(json, Box)).v).toEqual(new Date(v));
});

test('reading keeps further decimals', () => {
  expect(readAs(SECOND, JSON.stringify(AT))).toEqual(AT);
  expect(fromPlain(AT, SECOND)).toEqual(AT);
});

test('a key of a Map has the digits too', () => {
  expect(writeAs(t.map(SECOND, Number), new Map([[AT, 1]]))).toBe('{"2026-01-02T03:04:05Z":1}');
});

test('an invalid Date is an error', () => expect(() => writeAs(SECOND, new Date(NaN))).toThrow('invalid Date'));

test('the schema is that of a Date', () => {
  expect(jsonSchema(SECOND)).toMatchObject({ type: 'string', format: 'date-time' });
});

test.each([{ digits: 4 }, { digits: -1 }, { digits: 1.5 }, { digits: '0' }, {}, 0, null, undefined])(
  '%j is refused',
  (options) => expect(() => t.date(options)).toThrow(DefinitionError),
);

test('the form comes before a codec for Date', () => {
  addCodec(Date, { wire: Number, encode: Number, decode: (time) => new Date(time) });
  expect(marshalToString(new Date(1))).toBe('1');
  expect(writeAs(t.date({ digits: 3 }), AT)).toBe(JSON.stringify(AT));
  expect(unmarshal(JSON.stringify(AT), SECOND)).toEqual(AT);
  expect(fromPlain({ v: AT }, box(SECOND)).v).toEqual(AT);
});
