import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as json from 'classwire';
import { Json, JsonSyntaxError, LimitError, RawMessage, t } from 'classwire';
import * as rjson from 'classwire/rjson';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { collect, everyCut, hasPublicData, make, publicData, rejection, text, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const ACCEPTED = [
  [
    '{a: 1, b-c_9: 2, _id: 3, $ref: 4, größe: 5, 名前: 6, true: 7}',
    { a: 1, 'b-c_9': 2, _id: 3, $ref: 4, größe: 5, 名前: 6, true: 7 },
  ],
  ['[1\n2\r\n3\r4]', [1, 2, 3, 4]],
  ['[1\n,2]', [1, 2]],
  ['{a\n:\n1\n\nb: [2,],}', { a: 1, b: [2] }],
  [`{'a"b': 'it\\'s "so" \\\\', "c": "\\'\\u00e9"}`, { 'a"b': 'it\'s "so" \\', c: "'é" }],
  ['// é\'s {\n[1, /* ] */ 2 // "\n 3 /*\n*/ 4] /***/ // end', [1, 2, 3, 4]],
  ['["// no", \'/* comment */\', {/**/}, [ // none\n]]', ['// no', '/* comment */', {}, []]],
  ["'top'", 'top'],
  ['-1.5e3// number', -1500],
  ['null/**/', null],
];
const REFUSED = [
  '[1 2]',
  '[1 /* */ 2]',
  '{a: 1 b: 2}',
  '[1,,]',
  '[1,\n,2]',
  '[,]',
  '{,}',
  '[\n,1]',
  '[word]',
  '{a: word}',
  '[+1]',
  '[.5]',
  '[01]',
  '[1.]',
  '[NaN]',
  '{1a: 1}',
  '{-a: 1}',
  '{a b: 1}',
  '{a.b: 1}',
  '{a}',
  '[1] /* open',
  '[1 / 2]',
  '[1] /',
  "['a\nb']",
  '[\'a"]',
  '["\\x"]',
  '[1\n',
  '[1}',
  '# hash\n1',
  '1,',
];

describe('the grammar', () => {
  test.each(ACCEPTED)('takes %j', async (source, value) => {
    expect(rjson.valid(source)).toBe(true);
    expect(rjson.unmarshal(Buffer.from(source))).toEqual(value);
    expect(JSON.parse(rjson.toJson(source))).toEqual(value);
    for (const again of [rjson.compact(source), rjson.indent(source, '', ' '), rjson.htmlEscape(source)]) {
      expect(rjson.unmarshal(again)).toEqual(value);
    }
    for (const chunks of everyCut(Buffer.from(`${source}\n${source}`))) {
      expect(await collect(new rjson.Decoder(chunks).values())).toEqual([value, value]);
    }
  });

  test.each(REFUSED)('refuses %j in every function', async (source) => {
    expect(rjson.valid(source)).toBe(false);
    for (const read of [
      rjson.unmarshal,
      rjson.toJson,
      rjson.compact,
      rjson.htmlEscape,
      (src) => rjson.indent(src, '', ' '),
    ]) {
      expect(() => read(source)).toThrow(JsonSyntaxError);
    }
    const { line, column } = thrown(() => rjson.unmarshal(source));
    for (const chunks of everyCut(source)) {
      expect(await rejection(collect(new rjson.Decoder(chunks).values()))).toMatchObject({
        name: 'JsonSyntaxError',
        line,
        column,
      });
      if (source.startsWith('['))
        expect(await rejection(collect(new rjson.Decoder(chunks).items()))).toBeInstanceOf(JsonSyntaxError);
    }
  });

  test.skipIf(!hasPublicData)('takes all of JSON', () => {
    const folder = join(publicData, 'json-test-suite');
    const files = readdirSync(folder, { recursive: true }).filter((name) => /(^|\/)y_/.test(name));
    expect(files).toHaveLength(95);
    for (const name of files) {
      const bytes = readFileSync(join(folder, name));
      expect(rjson.unmarshal(bytes), name).toEqual(JSON.parse(bytes.toString()));
    }
  });

  test('any value comes back from its rjson', () => {
    const roundTrip = (value, indent) => {
      const written = rjson.marshalIndent(value, '', indent, { flags: 0 });
      expect(rjson.unmarshal(written)).toEqual(JSON.parse(JSON.stringify(value)));
      expect(text(rjson.toJson(written))).toBe(JSON.stringify(value));
    };
    fc.assert(fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom('', '\t'), roundTrip), {
      seed: 6,
      numRuns: runs(500),
    });
  });

  test('a lone surrogate in a string input is kept', () => {
    expect(rjson.unmarshal("{'\ud800': '\udc00 한'} // \ud800")).toEqual({ '\ud800': '\udc00 한' });
  });
});

describe('printing', () => {
  test('marshalIndent writes one entry a line, with bare keys where it may', () => {
    const value = { a: [1, { 'b-2': null }], _id: {}, 'c d': [], é: 'x' };
    const expected =
      '{\n>  a: [\n>    1\n>    {\n>      b-2: null\n>    }\n>  ]\n>  "_id": {}\n>  "c d": []\n>  "é": "x"\n>}';
    expect(text(rjson.marshalIndent(value, '>', '  ', { flags: 0 }))).toBe(expected);
  });

  test('indent keeps comments in their places, and numbers as they are spelled', () => {
    const source = '// head\n{"z":1.50, // one\n/* two */\n_a: /* in */ [1e3,\'x\'], e: { // none\n}} // tail\n';
    const expected =
      '// head\n{\n z: 1.50 // one\n /* two */\n "_a": /* in */ [\n  1e3\n  \'x\'\n ]\n e: { // none\n }\n} // tail\n';
    expect(rjson.indent(source, '', ' ')).toBe(expected);
    expect(rjson.indent(expected, '', ' ')).toBe(expected);
  });

  test.each([
    ['between entries', '{a: 1,\n\n\n \t\nb: [1\n\n,2\n3]}', '{\n a: 1\n\n b: [\n  1\n\n  2\n  3\n ]\n}'],
    ['after a header', '\n\n// head\n\n\n/* more */\n\n1', '// head\n\n/* more */\n\n1'],
    ['around comments', '[1 // a\n\n// b\n\n2\n\n/* c */\n\n]', '[\n 1 // a\n\n // b\n\n 2\n\n /* c */\n]'],
    ['before a last comment', '{}\n\n\n// end', '{}\n\n// end'],
    [
      'but none inside a bracket',
      '{\n\n// a\na: [\n\n]\n\nb: [\n\n1,\n\n]\n\n}',
      '{\n // a\n a: []\n\n b: [\n  1\n ]\n}',
    ],
    ['but none after a key', '{a\n\n:\n\n1\nb: 2}', '{\n a: 1\n b: 2\n}'],
    ['but none for a line with a comma', '[1\n,\n2]', '[\n 1\n 2\n]'],
  ])('indent keeps one blank line %s', (_, source, expected) => {
    for (const text of [source, source.replaceAll('\n', '\r\n'), source.replaceAll('\n', '\r'), expected])
      expect(rjson.indent(text, '', ' ')).toBe(expected);
    expect(rjson.compact(source) + rjson.toJson(source)).not.toContain('\n');
  });

  test('a blank line has the prefix, and no white space at its end', () => {
    expect(rjson.indent('[1\n\n2]', '> ', ' ')).toBe('[\n>  1\n>\n>  2\n> ]');
  });

  test('indent changes nothing the second time, whatever stands between the tokens', () => {
    const tokens = ['', '{', 'a', ':', '[', '1', ',', '{', '}', ',', ']', ',', 'b', ':', '2', '}'];
    const gap = fc.array(fc.constantFrom('\n', '\r\n', '\n\n', ' ', '/* c */', '// c\n'), { maxLength: 3 });
    const isStable = (gaps) => {
      const once = rjson.indent(tokens.map((token, index) => token + gaps[index].join('')).join(''), '', ' ');
      expect(rjson.indent(once, '', ' ')).toBe(once);
      expect(rjson.unmarshal(once)).toEqual({ a: [1, {}], b: 2 });
      expect(once.trimEnd()).not.toMatch(/^\s|\n\n\n|[[{]\n\n|\n\n *[\]}]| \n/);
    };
    fc.assert(fc.property(fc.tuple(...tokens.map(() => gap)), isStable), { seed: 17, numRuns: runs(3000) });
  });

  test('compact, toJson and htmlEscape keep the spelling, and bytes give bytes', () => {
    const source = "{ a: 1.0 // c\n 'b': ['<\\u0041'\n 2,], }";
    expect(rjson.compact(source)).toBe("{a:1.0,'b':['<\\u0041',2]}");
    expect(rjson.toJson(Buffer.from(source))).toEqual(new TextEncoder().encode('{"a":1.0,"b":["<\\u0041",2]}'));
    expect(rjson.htmlEscape("'<' // </script>")).toBe("'\\u003c' // \\u003c/script\\u003e");
  });

  test('marshal and Encoder write JSON', () => {
    expect([rjson.marshal, rjson.Encoder]).toEqual([json.marshal, json.Encoder]);
  });
});

describe('classes', () => {
  class Verbatim {
    seen: string;
    unmarshalRJSON(raw) {
      this.seen = `rjson ${raw}`;
    }
    unmarshalJSON(raw) {
      this.seen = `json ${raw}`;
    }
  }
  class Config {
    @Json({ required: true }) id: bigint;
    @Json({ type: [t.uint16] }) ports: number[];
    @Json() started: Date;
    @Json() raw: RawMessage;
    @Json({ type: [Verbatim] }) hooks: Verbatim[];
  }

  test('have the types, options and hooks of unmarshal', () => {
    const source =
      "{ID: 9007199254740993\nstarted: '2026-01-02 03:04Z'\nraw: {a: 'b', /* c */}\nhooks: [{a: 'é' /* c */}, 'x']}";
    const hooks = ["rjson {a: 'é' /* c */}", "rjson 'x'"].map((seen) => make(Verbatim, { seen }));
    const expected = {
      id: 9007199254740993n,
      started: new Date('2026-01-02T03:04Z'),
      raw: new RawMessage('{"a":"b"}'),
      hooks,
    };
    expect(rjson.unmarshal(source, Config)).toEqual(expected);
    expect(json.unmarshal('[1]', Verbatim).seen).toBe('json [1]');
    expect(rjson.unmarshal("{id: '1', ports: '80'}", Config, { coerce: true }).ports).toEqual([80]);
    expect(() => rjson.unmarshal("{id: 1\n'id': 2}", Config, { strict: true })).toThrow(
      /came before.*\(line 2, column 1\)/,
    );
  });

  test('errors point into the original text', () => {
    const { issues } = thrown(() => rjson.unmarshal("// é\n{\n  ports: [ /* é */ 70000\n  'x' ]\n}", Config));
    expect(issues.map(({ path, line, column }) => [path, line, column])).toEqual([
      ['$.ports[0]', 3, 20],
      ['$.ports[1]', 4, 3],
      ['$.id', 5, 1],
    ]);
    expect(thrown(() => rjson.unmarshal("{\n  a: [0\n  {'b c': é}]}"))).toMatchObject({
      path: '$.a[1]["b c"]',
      line: 3,
      column: 11,
      offset: 20,
    });
    expect(() => rjson.unmarshal('// nothing')).toThrow('only comments');
    expect(() => rjson.unmarshal('{}\n{}')).toThrow('Decoder');
  });

  test('a stream gives the items of an array, and goes on after a type error', async () => {
    const source =
      "// rows\n{skipped: {a: '}'}\n 'the': { data /**/ : [\n{id: 1} // a\n{id: 'x'},\n{id: 3},\n], }, after: 1\n}";
    for (const chunks of everyCut(source)) {
      const decoder = new rjson.Decoder(chunks);
      const items = decoder.items(Config, ['the', 'data']);
      expect((await items.next()).value.id).toBe(1n);
      expect((await rejection(items.next())).issues).toMatchObject([{ path: '$.the.data[1].id', line: 5, column: 6 }]);
      expect(await collect(decoder.items(Config, ['the', 'data']))).toEqual([{ id: 3n }]);
    }
  });

  test('a long value and a long comment may come in small chunks, up to the limit', async () => {
    const source = `/*${'é'.repeat(40_000)}*/ [${"{ключ: 'é'} // é\n".repeat(5000)}]`;
    const bytes = Buffer.from(source);
    const chunks = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, index) =>
      bytes.subarray(index * 7, index * 7 + 7),
    );
    expect(await new rjson.Decoder(chunks).decode()).toHaveLength(5000);
    await expect(new rjson.Decoder(chunks, { maxBytes: 1000 }).more()).rejects.toThrow(LimitError);
  });
});
