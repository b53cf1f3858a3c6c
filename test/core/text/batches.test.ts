// The strings of a long document are written in batches. Native JSON says what is right, and so does `append`, which
// never batches. Each case stands after enough text for a batch to be waiting.
import {
  addUnsafeEncoder,
  addValueEncoder,
  appendFlags,
  defineClass,
  Encoder,
  Flags,
  marshal,
  marshalFast,
  marshalFlags,
  marshalPrettyFast,
  marshalToString,
  t,
  unmarshal,
  Writer,
} from 'classwire';
import fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { engine } from '../../support/engine.js';
import { make, text, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const { Instance } = WebAssembly;
// A bare spy would make instances without their exports, and so switch the batches off.
const instantiate = vi.spyOn(WebAssembly, 'Instance').mockImplementation(
  class {
    constructor(...args) {
      this.exports = new Instance(...args).exports;
    }
  },
);
afterAll(() => expect(instantiate).toHaveBeenCalledTimes(engine === 'generated' ? 2 : 0));

const USUAL = [
  ...'ab "\\\n\u0000\u001f\u007f<>&é\u0080\u07ff\u0800\ud7ff\ue000\u2027\uffffд日😀',
  'a run of plain text',
];
const RARE = [...USUAL, '\ud83d', '\ude00', '\u2028', '\u2029'];
const stringsOf = (units) =>
  fc.oneof(
    { arbitrary: fc.string({ unit: fc.constantFrom(...units), maxLength: 20 }), weight: 60 },
    // Around the size of a whole batch.
    fc
      .tuple(fc.constantFrom(...units), fc.integer({ min: 24_540, max: 24_590 }))
      .map(([unit, count]) => 'x'.repeat(count) + unit),
    fc.tuple(fc.constantFrom(...units), fc.nat(3000)).map(([unit, count]) => unit.repeat(count)),
  );

const Leaf = defineClass(class Leaf {}, { a: { type: String }, n: { type: Number }, b: { type: [String] } });
const Tree = defineClass(class Tree {}, {
  name: { type: String },
  leaves: { type: [Leaf] },
  grid: { type: [[String]] },
  labels: { type: t.record(String) },
  data: { type: t.any },
});

function treesOf(strings) {
  const few = (items) => fc.array(items, { maxLength: 5 });
  const leaf = fc.tuple(strings, fc.nat(), few(strings)).map(([a, n, b]) => make(Leaf, { a, n, b }));
  const labels = few(fc.tuple(strings, strings)).map(Object.fromEntries);
  const tree = fc
    .tuple(strings, few(leaf), few(few(strings)), labels, few(labels))
    .map(([name, leaves, grid, labels, data]) => make(Tree, { name, leaves, grid, labels, data }));
  return fc.array(tree, { minLength: 3, maxLength: 12 });
}

const unbatched = (value, flags, options?) => appendFlags(new Writer(), value, flags, options).toString();
const htmlEscaped = (json) =>
  json.replace(/[<>&\u2028\u2029]/g, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);

test.each([
  ['usual text', USUAL],
  ['lone surrogates and line separators too', RARE],
])('documents of %s are written as the platform writes them', (_, units) => {
  const check = (trees) => {
    const json = JSON.stringify(trees);
    expect(Buffer.from(json).equals(marshalFast(trees))).toBe(true);
    expect(marshalToString(trees, { flags: Flags.EscapeHTML }) === htmlEscaped(json)).toBe(true);
    expect(text(marshalPrettyFast(trees)) === JSON.stringify(trees, null, '\t')).toBe(true);
    expect(JSON.stringify(unmarshal(Buffer.from(json))) === json).toBe(true);
  };
  fc.assert(fc.property(treesOf(stringsOf(units)), check), { seed: 13, numRuns: runs(300) });
});

test('every flag gives the bytes that it gives without batches', () => {
  const check = (trees, flags) => text(marshalFlags(trees, flags)) === unbatched(trees, flags);
  const trees = fc.oneof(treesOf(stringsOf(USUAL)), treesOf(stringsOf(RARE)));
  fc.assert(fc.property(trees, fc.nat(255), check), { seed: 13, numRuns: runs(200) });
});

describe('what cuts across a batch', () => {
  const FILLER = Array.from({ length: 100 }, (_, index) => `né "${index}"`);
  const amid = (value) => [FILLER, value, FILLER];
  const expectAmid = (value, json, options?) =>
    expect(text(marshalFast(amid(value), options))).toBe(
      `[${JSON.stringify(FILLER)},${json},${JSON.stringify(FILLER)}]`,
    );

  test('the halves of a surrogate pair in two strings stay two escapes', () => {
    expectAmid(['a\ud83d', '\ude00b', '\ud83d', '', '\ude00'], '["a\\ud83d","\\ude00b","\\ud83d","","\\ude00"]');
  });

  test('hooks and encoders find the whole document so far in the Writer', () => {
    const seen = [];
    const look = (writer) => {
      seen.push(writer.toString());
      writer.writeString('é');
    };
    class Checked {}
    class Unchecked {}
    addValueEncoder(Checked, () => look);
    addUnsafeEncoder(Unchecked, () => look);
    for (const value of [new Checked(), new Unchecked(), { appendJSON: look }]) expectAmid(value, '"é"');
    // A list gets its opening bracket when it is closed.
    expect(seen).toEqual(Array(3).fill(`,${JSON.stringify(FILLER)},`));
    expectAmid({ appendText: (writer) => writer.writeString('ü"') }, '"ü\\""');
  });

  test('a field or an entry that writes nothing takes its key back', () => {
    const nothing = { toJSON: () => undefined };
    const Pair = defineClass(class Pair {}, { a: { type: String }, gone: { type: t.any }, b: { type: String } });
    expectAmid(make(Pair, { a: 'é', gone: nothing, b: 'ü' }), '{"a":"é","b":"ü"}');
    expectAmid({ gone: nothing, b: 'ü', last: nothing }, '{"b":"ü"}');
    expectAmid(new Map([['é', nothing]]), '{}');
    const loop = { a: 'é', list: ['ü'] };
    loop.list.push(loop);
    expectAmid(Object.assign(loop, { self: loop }), '{"a":"é","list":["ü"]}', { cycles: 'omit' });
  });

  test('an error has its path, and leaves nothing for the next document', () => {
    expect(thrown(() => marshal(amid({ a: 'secret', b: NaN }))).path).toBe('$[1].b');
    expectAmid('é', '"é"');
  });

  test('an Encoder goes on after an error', async () => {
    const chunks = [];
    const encoder = new Encoder(new WritableStream({ write: (chunk) => void chunks.push(Buffer.from(chunk)) }));
    await expect((async () => encoder.encode(amid(NaN)))()).rejects.toThrow('NaN');
    await encoder.encode(amid('é'));
    expect(Buffer.concat(chunks).toString()).toBe(`${JSON.stringify(amid('é'))}\n`);
  });

  test('maxBytes counts the texts that wait', () => {
    const value = Array(3000).fill('日本\n');
    const size = Buffer.byteLength(JSON.stringify(value));
    expect(marshalFast(value, { maxBytes: size })).toHaveLength(size);
    for (const maxBytes of [size - 1, size >> 1, 600])
      expect(thrown(() => marshalFast(value, { maxBytes })).code).toBe('MAX_BYTES');
  });

  test('a getter may write, read and fail in calls of its own', () => {
    const inner = JSON.stringify(amid('内'));
    const value = {
      a: 'é',
      get b() {
        thrown(() => marshal(amid(NaN)));
        return marshalToString(unmarshal(Buffer.from(inner)));
      },
      c: 'ü',
    };
    expectAmid(value, JSON.stringify({ a: 'é', b: inner, c: 'ü' }));
  });

  test('the keys of a Map that are written as JSON', () => {
    const key = make(Leaf, { a: 'é' });
    expectAmid(new Map([[key, 'ü']]), JSON.stringify({ '{"a":"é"}': 'ü' }));
  });
});
