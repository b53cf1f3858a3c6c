import * as classwire from 'classwire';
import {
  excludeFlags,
  Flags,
  fieldTable,
  hasFlag,
  hash,
  Json,
  JsonError,
  MarshalString,
  marshal,
  marshalFlags,
  marshalIndentToString,
  marshalPrecache,
  marshalPrecacheFor,
  marshalToString,
  RawMessage,
  resetEncodersCache,
  setMarshalMaxDeep,
  t,
  Writer,
} from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { fnv1a } from '../../support/fnv.js';
import { text, thrown } from '../../support/helpers.js';

const functions = { ...classwire };

class Label {
  marshalText() {
    return '<\udc00';
  }
}
class Inner {
  @Json({ type: [Number] }) numbers = [1, 2];
}
class Sample {
  @Json('z&') text = '<\ud800\u2028';
  @Json() label = new Label();
  @Json() raw = new RawMessage('[ "&" ]');
  @Json({ type: t.map(String, Boolean) }) map = new Map().set('b', false).set('a', true);
  @Json({ type: [Inner] }) list = [new Inner()];
  @Json({ type: [String] }) none = [];
  @Json() zero = 0;
}

/** What the flags ask for, built with JSON.stringify. */
function expectedFor(flags) {
  const has = (flag) => (flags & flag) !== 0;
  const scalar = (value) => (has(Flags.NeedQuotes) ? String(value) : value);
  const entries = [
    ['b', scalar(false)],
    ['a', scalar(true)],
  ];
  const plain = {
    'z&': `<${has(Flags.ValidateString) ? '\ufffd' : '\ud800'}\u2028`,
    label: `<${has(Flags.ValidateTextMarshaler) ? '\ufffd' : '\udc00'}`,
    raw: has(Flags.CompactMarshaler) ? ['&'] : 'RAW',
    map: Object.fromEntries(has(Flags.SortMapKeys) ? entries.reverse() : entries),
    list: [{ numbers: [scalar(1), scalar(2)] }],
    ...(has(Flags.OmitEmpty) ? {} : { none: [], zero: scalar(0) }),
  };
  const json = JSON.stringify(plain, null, has(Flags.PrettySpaces) ? '\t' : '').replace('"RAW"', '[ "&" ]');
  const escaped = has(Flags.EscapeHTML) ? /[<>&\u2028\ufffd]/g : /\ufffd/g;
  return json.replace(escaped, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

describe('flags', () => {
  test('have fixed values', () => {
    expect(Object.values(Flags)).toEqual([1, 2, 4, 8, 16, 32, 64, 128, 31, 0]);
    expect([hasFlag(31, 3), hasFlag(1, 3), excludeFlags(31, 2)]).toEqual([true, false, 29]);
  });

  test('work in all 256 combinations', () => {
    for (let flags = 0; flags < 256; flags++) {
      expect(text(marshalFlags(new Sample(), flags)), `flags ${flags}`).toBe(expectedFor(flags));
    }
  });

  test.each([256, -1, 1.5, undefined, '1'])('%j is refused', (flags) => {
    expect(() => marshalFlags(1, flags)).toThrow(JsonError);
  });

  test.each([5, 40])('%i keys are sorted by code point, which is the order of their UTF-8', (count) => {
    const keys = ['😀', '\uffff', 'b', '10', '9', ...Array.from({ length: count - 5 }, (_, n) => `k${(n * 7) % 41}`)];
    const sorted = [...keys].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    const expected = `{${sorted.map((key) => `"${key}":0`)}}`;
    const entries = keys.map((key) => [key, 0]);
    expect(marshalToString(new Map(entries))).toBe(expected);
    expect(marshalToString(Object.fromEntries(entries))).toBe(expected);
  });
});

describe('the writing functions', () => {
  const indented = (flags) =>
    expectedFor(flags | 32)
      .replaceAll('\t', 'é ')
      .replaceAll('\n', '\n# ');
  test.each([
    ['', [], expectedFor(31)],
    ['Fast', [], expectedFor(0)],
    ['Flags', [3], expectedFor(3)],
    ['Pretty', [], expectedFor(63)],
    ['PrettyFast', [], expectedFor(32)],
    ['Indent', ['# ', 'é '], indented(31)],
    ['IndentFast', ['# ', 'é '], indented(0)],
    ['IndentFlags', [64, '# ', 'é '], indented(64)],
  ])('marshal%s and its twin', (suffix, args, expected) => {
    expect(text(functions[`marshal${suffix}`](new Sample(), ...args))).toBe(expected);
    const dst = new Writer(1);
    dst.writeRaw('=');
    expect(functions[`append${suffix}`](dst, new Sample(), ...args).toString()).toBe(`=${expected}`);
    expect(text(functions[`marshal${suffix}`](NaN, ...args, { nonFinite: 'null' }))).toBe('null');
  });

  test('the flags option replaces those of the function, but not its indentation', () => {
    expect(marshalToString(new Sample(), { flags: 1 })).toBe(expectedFor(1));
    expect(marshalIndentToString(new Sample(), '# ', 'é ', { flags: 1 })).toBe(indented(1));
  });

  test('deep indentation', () => {
    let value = new Inner();
    for (let level = 0; level < 100; level++) value = { a: [value, {}] };
    expect(marshalIndentToString(value, '', '   ')).toBe(JSON.stringify(value, null, 3));
  });

  test('MarshalString is for logs', () => {
    const log = new MarshalString();
    expect(log.get({ b: '<', a: 1 })).toBe('{"a":1,"b":"<"}');
    expect(log.getIndented([1])).toBe('[\n    1\n]');
    expect(log.prefix('>').indent('.').getIndented([1])).toBe('[\n>.1\n>]');
    expect([log.get(NaN), log.getIndented(NaN)]).toEqual(['', '']);
  });

  test('setMarshalMaxDeep sets the default limit', () => {
    setMarshalMaxDeep(1);
    try {
      expect(thrown(() => marshal([[]])).code).toBe('MAX_DEPTH');
      expect(marshalToString([[]], { maxDepth: 2 })).toBe('[[]]');
    } finally {
      setMarshalMaxDeep(1000);
    }
  });
});

describe('the cache', () => {
  test.each([
    ['marshalPrecache', (Type) => marshalPrecache({ list: [new Type()] })],
    ['marshalPrecacheFor', (Type) => marshalPrecacheFor([Type])],
  ])('%s compiles ahead of the first call', (_, precache) => {
    const type = vi.fn(() => Number);
    class Lazy {
      @Json({ type: () => type() }) a = 1;
    }
    precache(Lazy);
    expect(type).toHaveBeenCalledTimes(1);
    expect(marshalToString(new Lazy())).toBe('{"a":1}');
    expect(type).toHaveBeenCalledTimes(1);
  });

  test('resetEncodersCache drops it', () => {
    const before = fieldTable(Inner);
    resetEncodersCache();
    expect(fieldTable(Inner)).not.toBe(before);
  });
});

describe('hash', () => {
  test.each([
    ['a', 0xaf63dc4c8601ec8cn],
    ['foo', 0xdcb27518fed9d577n],
    ['foobar', 0x85944171f73967e8n],
  ])("gives FNV-1a's published value for %s", (bytes, expected) => {
    expect(hash(new RawMessage(bytes), { flags: 0 })).toBe(expected);
  });

  test('is that of the bytes of marshal', () => {
    expect(hash(new Sample())).toBe(fnv1a(expectedFor(31)));
  });

  test('does not depend on the order of keys', () => {
    expect(hash({ a: 1, b: 2 })).toBe(hash(new Map().set('b', 2).set('a', 1), { flags: 0 }));
    expect(hash({ a: 1, b: 2 })).not.toBe(hash({ a: 2, b: 1 }));
  });
});
