// Numbers, dates, strings and bytes have fast paths of their own. The platform says what is right.
import { marshalFast, marshalPrettyFast, unmarshal } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { box, make, text } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const SEEDED = { seed: 1, numRuns: runs(300) };

function agreesWithNative(type, values, normalize = (value) => value) {
  const Box = box([type]);
  fc.assert(
    fc.property(fc.array(values, { minLength: 50, maxLength: 50 }), (v) => {
      const json = JSON.stringify({ v });
      expect(text(marshalFast(make(Box, { v })))).toBe(json);
      expect(unmarshal(Buffer.from(json), Box).v).toEqual(v.map(normalize));
      expect(unmarshal(json, Box).v).toEqual(v.map(normalize));
    }),
    SEEDED,
  );
}

test('any double', () => {
  const decimals = fc.tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(16));
  const doubles = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.double({ noNaN: true, min: 1e-7, max: 1e22 }),
    fc.integer(),
    fc.maxSafeInteger(),
    decimals.map(([digits, kept, places]) => Number(`${digits % 10 ** kept}e-${places}`)),
  );
  agreesWithNative(Number, doubles, (value) => value + 0);
});

test('any number literal', () => {
  const literal = fc.stringMatching(/^-?(0|[1-9][0-9]{0,20})\.[0-9]{1,22}([eE][+-]?[0-2]?[0-9]{1,2})?$/);
  fc.assert(
    fc.property(fc.array(literal, { minLength: 50, maxLength: 50 }), (literals) => {
      expect(unmarshal(`[${literals}]`)).toEqual(literals.map(Number));
    }),
    SEEDED,
  );
});

test('any date', () => {
  const range = { min: new Date('0000-01-01'), max: new Date('+010001-01-01'), noInvalidDate: true };
  agreesWithNative(Date, fc.oneof(fc.date({ noInvalidDate: true }), fc.date(range)));
});

test('any string, lone surrogates included', () => {
  const unit = fc.oneof(fc.nat(0x7f), fc.nat(0xffff), fc.integer({ min: 0xd7fe, max: 0xe001 }));
  const strings = fc.oneof(
    fc.string({ maxLength: 90, size: 'max' }),
    fc.stringMatching(/^[a-zé日]{0,90}$/, { size: 'max' }),
    fc.array(unit, { maxLength: 90, size: 'max' }).map((units) => String.fromCharCode(...units)),
  );
  agreesWithNative(String, strings);
});

test('long strings', () => {
  for (const piece of ['a', 'é', '😀', '\n', 'a😀\ud800"']) {
    const value = piece.repeat(10_001);
    expect(text(marshalFast(value))).toBe(JSON.stringify(value));
    expect(unmarshal(JSON.stringify(value))).toBe(value);
  }
});

test('any bytes inside a string decode as TextDecoder decodes them', () => {
  const byte = fc.oneof(
    fc.integer({ min: 0x80, max: 0xff }),
    fc.constantFrom(0x61, 0x80, 0xa0, 0xbf, 0xe0, 0xed, 0xf0),
  );
  fc.assert(
    fc.property(fc.array(byte), (content) => {
      const expected = new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(content));
      expect(unmarshal(Uint8Array.of(0x22, ...content, 0x22), String, { invalidUtf8: 'replace' })).toBe(expected);
    }),
    { ...SEEDED, numRuns: runs(3000) },
  );
});

test('any bytes as base64', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(text(marshalFast(bytes))).toBe(`"${Buffer.from(bytes).toString('base64')}"`);
      expect(unmarshal(`"${Buffer.from(bytes).toString('base64url')}"`, Uint8Array)).toEqual(bytes);
    }),
    SEEDED,
  );
});

test('any plain JSON data', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
      expect(text(marshalFast(value))).toBe(JSON.stringify(value));
      const pretty = JSON.stringify(value, null, '\t');
      expect(text(marshalPrettyFast(value))).toBe(pretty);
      expect(unmarshal(pretty)).toEqual(JSON.parse(pretty));
    }),
    { ...SEEDED, numRuns: runs(2000) },
  );
});
