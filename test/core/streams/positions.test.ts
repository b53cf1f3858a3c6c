// The expected places are worked out here from the text, in which » marks the start of each offending value.
import * as json from 'classwire';
import { defineClass, t } from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { box, collect, rejection, thrown } from '../../support/helpers.js';

const Cat = defineClass(class Cat {}, { lives: { type: t.int } });
const Span = defineClass(
  class Span {},
  { from: { type: Number }, to: { type: Number, name: 'until' } },
  { check: ({ from, to }) => (to < from ? ['to', 'from'].map((field) => ({ field, message: 'No.' })) : undefined) },
);
const negatives = (list) => list.flatMap((n, field) => (n < 0 ? [{ field, message: 'No.' }] : []));
const Row = defineClass(class Row {}, {
  id: { type: t.int, required: true },
  name: { type: String, minLength: 2 },
  inner: { type: box(Number, { required: true }) },
  deep: { type: Number, path: ['a', 'b'] },
  span: { type: Span },
  counts: { type: [Number], check: negatives },
  pet: { type: t.union('kind', { cat: Cat }) },
  either: { type: t.oneOf(Number, Boolean) },
  days: { type: t.map(Date, Number) },
});

function placesIn(marked, inBytes) {
  const parts = marked.split('»');
  return parts.slice(1).map((_, index) => {
    const before = parts.slice(0, index + 1).join('');
    const lines = before.replace(/^\ufeff/, '').split('\n');
    const offset = inBytes ? Buffer.byteLength(before) : before.length;
    return { offset, line: lines.length, column: [...lines.at(-1)].length + 1 };
  });
}

const cutsOf = (data) =>
  [1, 3, 11, data.length].map((size) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, index) => data.slice(index * size, (index + 1) * size)),
  );

/** Each form of a marked text, with the places that it has. The offsets in UTF-16 bytes are those of its UTF-8. */
function* sourcesOf(marked) {
  for (const form of [marked, `\ufeff${marked.replaceAll('\n', '\r\n')}`]) {
    const text = form.replaceAll('»', '');
    for (const chunks of cutsOf(text)) yield [chunks, placesIn(form, false)];
    for (const chunks of cutsOf(Buffer.from(text))) yield [chunks, placesIn(form, true)];
    yield [Buffer.from(text, 'utf16le'), placesIn(form, true)];
    yield [new Blob([text]).stream(), placesIn(form, true)];
  }
}

function placeOf({ offset, line, column, message }) {
  expect(message).toContain(`(line ${line}, column ${column})`);
  return { offset, line, column };
}

const values = (decoder, type = Row) => collect(decoder.values(type));
const GOOD = '{"id":1,"name":"é😀"}';
const METHODS = {
  values: [(row) => `${GOOD}\n\n ${row}\n`, values],
  decode: [(row) => `${GOOD}\n${row}`, (decoder, type = Row) => decoder.decode().then(() => decoder.decode(type))],
  items: [(row) => `{"é":0,\n"d":[${GOOD},\n${row}]}`, (decoder, type = Row) => collect(decoder.items(type, ['d']))],
  entries: [(row) => `{"é":${GOOD},\n"k": ${row}}`, (decoder, type = Row) => collect(decoder.entries(type))],
};

describe.each([
  ['JSON', json.Decoder],
  ['rjson', rjson.Decoder],
])('a Decoder of %s', (_, Decoder) => {
  describe.each(Object.entries(METHODS))('in %s', (_, [around, read]) => {
    test.each([
      ['a wrong type', '»[]'],
      ['several issues on several lines', '{"name":"😀é", "id":»"x",\n  "either":\n»"y"}'],
      ['a missing key', '»{"name":"}{",\n"inner":»{\n}}'],
      ['null for a required key', '{"id": »null}'],
      ['an unknown key', '{"id":1,\n»"z":2}', { disallowUnknownFields: true }],
      ['a repeated key', '{"id":1,»"id":2}', { rejectDuplicateKeys: true }],
      ['a rule', '{"id":1,"name": »"a"}'],
      ['a path', '{"id":1,"a":{"b":»true}}'],
      ['the check of a class', '{"id":1,"span":{"until":9,"FROM":»2,\n"until":»1,"UNTIL":9}}'],
      ['the check of a list', '{"id":1,"counts":[1,»-2,\n»-3]}'],
      ['a wrong tag', '{"id":1,"pet":{"kind":»"dog"}}'],
      ['a missing tag', '{"id":1,"pet":»{"lives":9}}'],
      ['a member of a union', '{"id":1,"pet":{"lives":»0.5,"kind":"cat"}}'],
      ['the key of a Map', '{"id":1,"days":{»"x":1}}'],
    ])('places %s', async (_, row, options?) => {
      for (const [source, places] of sourcesOf(around(row))) {
        const error = await rejection(read(new Decoder(source, options)));
        expect(error.issues.map(placeOf).sort((a, b) => a.offset - b.offset)).toEqual(places);
        expect(error.stack).toContain(error.issues[0].message);
      }
    });

    const refuse = () => {
      throw new Error('No.');
    };
    const Refusing = box(t.codec({ wire: Number, encode: Number, decode: refuse }));
    const Hooked = box(
      class {
        unmarshalText() {
          refuse();
        }
      },
    );
    test.each([
      ['a codec that throws', '{"v":\n»1}', 'USER_CODE_FAILED', Refusing],
      ['a hook that throws', '{"v":\n»"a"}', 'USER_CODE_FAILED', Hooked],
      ['deep nesting', '{"v":\n[[[[»[]]]]]}', 'MAX_DEPTH', box(t.any)],
      ['a large value', `»{"v":\n"${'a'.repeat(40)}"}`, 'MAX_BYTES', box(t.any)],
    ])('places %s', async (_, row, code, type) => {
      const outside = around('»').split('»')[0].replace(GOOD, '').match(/[[{]/g)?.length ?? 0;
      for (const [source, places] of sourcesOf(around(row))) {
        const error = await rejection(read(new Decoder(source, { maxDepth: 5 + outside, maxBytes: 40 }), type));
        expect([error.code, placeOf(error)]).toEqual([code, places[0]]);
        expect(error.stack).toContain(error.message);
      }
    });
  });

  test.each([
    ['another kind of value', '{"a":\n{"b": »1}}'],
    ['a missing key', '{"a":\n »{"c":{}\n}}'],
    ['a missing key at the top', '\n»{}'],
    ['a second array', '{"a":{"b":[],\n"b": »[]}}'],
    ['a repeated key in a skipped value', '{"z":\n{"y":1,»"y":2}}', { strict: true }],
  ])('places %s on the way to its array', async (_, marked, options?) => {
    for (const [source, places] of sourcesOf(marked)) {
      const error = await rejection(collect(new Decoder(source, options).items(Row, ['a', 'b'])));
      expect(error.issues.map(placeOf)).toEqual(places);
    }
  });

  test('counts on after each error, far into a stream', async () => {
    const lines = Array.from({ length: 9000 }, (_, index) => (index % 1000 === 999 ? '{"id":»"é"}' : GOOD));
    const marked = lines.join('\n');
    const decoder = new Decoder(marked.replaceAll('»', '').match(/.{1,999}/gs));
    const places = [];
    while (await decoder.more()) await decoder.decode(Row).catch(({ issues }) => places.push(placeOf(issues[0])));
    expect(places).toEqual(placesIn(marked, false));
  });

  test('goes on after a codec has thrown, but not after a limit', async () => {
    const type = t.codec({ wire: Number, encode: Number, decode: (n) => BigInt(n) });
    const decoder = new Decoder('0.5 2 12345 3', { maxBytes: 4 });
    expect((await rejection(decoder.decode(type))).name).toBe('MarshalerError');
    expect(await decoder.decode(type)).toBe(2n);
    expect(await rejection(decoder.decode(type))).toBe(await rejection(decoder.decode(type)));
  });

  test('places a long number, and the end of the call stack', async () => {
    const long = await rejection(values(new Decoder(`1\n [${'1'.repeat(5001)}]`), t.any));
    expect(placeOf(long)).toEqual({ offset: 4, line: 2, column: 3 });
    const deep = await rejection(values(new Decoder(`1\n ${'['.repeat(200_000)}`, { maxDepth: Infinity }), t.any));
    expect([deep.code, placeOf(deep)]).toEqual(['MAX_DEPTH', { offset: 3, line: 2, column: 2 }]);
  });
});

test('the places in rjson are those of the text as it was typed', async () => {
  const marked = "// é {\n{id: 1}\n/* } */ »{ // {\n name: »'a'\n span: {from: »2, until: /* 0 */ »1,}}";
  for (const [source, places] of sourcesOf(marked)) {
    const { issues } = await rejection(values(new rjson.Decoder(source)));
    expect(issues.map(placeOf).sort((a, b) => a.offset - b.offset)).toEqual(places);
  }
});

test('the errors of unmarshal have no position', () => {
  const [issue] = thrown(() => json.unmarshal('{"id":"x"}', Row)).issues;
  expect(Object.keys(issue)).toEqual(['code', 'path', 'segments', 'expected', 'received', 'message']);
  const limit = thrown(() => json.unmarshal('[[]]', t.any, { maxDepth: 1 }));
  expect([issue.message, limit.message, ...Object.keys(limit)].join()).not.toContain('line');
});
