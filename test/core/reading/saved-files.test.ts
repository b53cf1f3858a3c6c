// The same document as editors and shells save it, and what people get wrong, in every reader.
import * as json from 'classwire';
import { Json, t } from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { collect, everyCut, rejection, thrown } from '../../support/helpers.js';

class Note {
  @Json() title: string;
  @Json() due: Date;
  @Json() price: number;
}

const CLEAN = '{\n  "title": "Zoë 😀",\n  "due": "2026-01-02T03:04:05.000Z"\n}\n';
const EXPECTED = { title: 'Zoë 😀', due: new Date(Date.UTC(2026, 0, 2, 3, 4, 5)) };

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const saved = (text) => ({
  'a byte-order mark': Buffer.from(`\ufeff${text}`),
  'UTF-16 and CRLF, as PowerShell writes it': utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 with no mark': utf16(text),
  'big-endian UTF-16': utf16(`\ufeff${text}`).swap16(),
  'big-endian UTF-16 with no mark': utf16(text).swap16(),
  'UTF-32': utf32(`\ufeff${text}`),
  'UTF-32 with no mark': utf32(text),
  'big-endian UTF-32': utf32(`\ufeff${text}`).swap32(),
  'no last line end': Buffer.from(text.trimEnd()),
  'blank lines': Buffer.from(text.replaceAll('\n', '\n\r\n \n')),
  'keys in upper case': Buffer.from(text.replaceAll('title', 'TITLE').replaceAll('due', 'Due')),
  ...Object.fromEntries(
    [
      '2026-01-02 03:04:05Z',
      '2026-01-02t03:04:05z',
      '2026-01-02T04:04:05+0100',
      '2026-01-02T03:04:05.000000000+00:00',
    ].map((date) => [`the date ${date}`, Buffer.from(text.replaceAll('2026-01-02T03:04:05.000Z', date))]),
  ),
});

const READERS = {
  unmarshal: async (bytes) => json.unmarshal(bytes, Note),
  Decoder: (bytes) => new json.Decoder(bytes).decode(Note),
  readJson: (bytes) => json.readJson(new Response(bytes), Note),
  'rjson.unmarshal': async (bytes) => rjson.unmarshal(bytes, Note),
  'rjson.Decoder': (bytes) => new rjson.Decoder(bytes).decode(Note),
};

describe.each(Object.keys(saved(CLEAN)))('a file with %s', (form) => {
  test('reads as the clean one', async () => {
    const bytes = saved(CLEAN)[form];
    for (const [name, read] of Object.entries(READERS)) expect(await read(bytes), name).toEqual(EXPECTED);
    expect([json.valid(bytes), rjson.valid(bytes)]).toEqual([true, true]);
  });

  test('reads as JSON Lines, cut anywhere', async () => {
    const lines = saved(`${JSON.stringify(EXPECTED)}\n`.repeat(2))[form];
    for (const { Decoder } of [json, rjson]) {
      for (const chunks of everyCut(lines))
        expect(await collect(new Decoder(chunks).values(Note))).toEqual([EXPECTED, EXPECTED]);
    }
  });
});

test('a one-character document is read in any encoding', async () => {
  for (const bytes of [Buffer.from('7'), utf16('7'), utf16('7').swap16(), utf32('7')]) {
    expect([json.unmarshal(bytes), await new json.Decoder(bytes).decode()]).toEqual([7, 7]);
  }
});

test('errors in UTF-16 have the line and column that an editor shows', () => {
  expect(thrown(() => json.unmarshal(utf16('\ufeff{\r\n"😀é": x}')))).toMatchObject({ line: 2, column: 7 });
});

test.each([
  ['a legacy code page', Buffer.from('{"title":"Zoë"}', 'latin1'), /legacy encoding.*Save it as UTF-8/],
  ['half a character of UTF-16', utf16('{"title":"\ud83d"}'), /invalid byte/],
  ['an empty file', '', /input is empty\. Give it a value/],
  ['curly quotes', '{“title”: “a”}', /curly.*straight/],
  ['a curly closing quote', '{"title": "a”\n}', /curly.*straight/],
  ['a no-break space', '{"title":\u00a0"a"}', /no-break space.*plain space/],
  ['True', '{"title": True}', /Python.*true, false and null/],
  ['None', '{"title": None}', /Python/],
  ['a Windows path', '{"title": "C:\\Program Files"}', /Windows path.*\\\\/],
  ['a Windows path with \\u', '{"title": "C:\\users"}', /Windows path/],
  ['a date with slashes', '{"due": "01/02/2026"}', /day and the month.*2026-01-02/],
  ['a decimal comma in quotes', '{"price": "1,5"}', /comma.*with a point/],
  ['a bare decimal comma', '{"price": 1,5}', /decimal comma/],
  ['JSON that was encoded twice', JSON.stringify(CLEAN), /encoded twice/],
])('%s gets its cause and remedy from every reader', async (_, data, advice) => {
  for (const [name, read] of Object.entries(READERS)) {
    const error = await rejection(read(Buffer.from(data)));
    expect(error, name).toBeInstanceOf(json.JsonError);
    expect(error.message, name).toMatch(advice);
  }
});

test.each(['// note\n{}', '{"a": 1 /* note */}', '[1,\n]', '{"a": 1,}', '{a: 1}', "{'a': 1}", "['a']"])(
  '%j points to rjson',
  (source) => {
    expect(() => json.unmarshal(source)).toThrow('classwire/rjson');
    expect(rjson.valid(source)).toBe(true);
  },
);

test('coercion does not guess at a comma either', () => {
  expect(() => json.unmarshal('"1,500"', t.int, { coerce: true })).toThrow('decimals or thousands');
});
