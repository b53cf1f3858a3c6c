// What a minified bundle of the ES modules has and lacks. A part is known by a text of its own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { expect, inject, test } from 'vitest';
import { run } from '../support/shell.js';

const consumer = inject('consumer');

const TEXTS = {
  writer: 'This value contains itself',
  reader: 'This key is required, but missing',
  union: 'the tag of a subclass of',
  unionDecoder: 'Send one of those tags',
  rivals: 'Send those of exactly one',
  tuple: 'array of ',
  lazy: 'Put the t.lazy into one',
  intake: 'The @Transform of',
};

let count = 0;

async function bundle(body) {
  const input = join(consumer, `bundled-${++count}.mjs`);
  const file = input.replace('.mjs', '.min.mjs');
  writeFileSync(input, `import { Json, JsonClass, defineClass, marshal, t, unmarshal } from 'classwire';\n${body}`);
  const { output } = await build({ input, output: { file, minify: true } });
  const [{ code }] = output;
  const parts = Object.keys(TEXTS).filter((name) => code.includes(TEXTS[name]));
  return { code, parts, input, file };
}

/** `defineClass` would bring the writer, for its option `toJSON`. */
const CLASSES = `
  class A {}
  class B {}
  Json(Number, { required: true })(A.prototype, 'a');
  Json(Date, { required: true })(B.prototype, 'b');
`;

/** Reads in a bundle, which must give what Node gives. */
async function read(type, value, before = '') {
  const made = await bundle(
    `${CLASSES}${before}\nconsole.log(unmarshal(${JSON.stringify(JSON.stringify(value))}, ${type}));`.replace(
      /class (\w+)( extends \w+)? \{/g,
      "class $1$2 { static name = '$1';",
    ),
  );
  const [inBundle, onNode] = [made.file, made.input].map((file) => run(process.execPath, [file], consumer));
  expect(inBundle).toBe(onNode);
  return { ...made, printed: inBundle.replace(/\s+/g, ' ').trim() };
}

test('a bundle that only reads has nothing else, and is at most 70 KB', async () => {
  const { code, parts } = await bundle('export default [Json, unmarshal];');
  expect(parts).toEqual(['reader']);
  expect(gzipSync(code).length).toBeLessThanOrEqual(70_000);
});

test('a bundle that only writes gets no decoder from t', async () => {
  const { parts } = await bundle('export default [Json, marshal, t.union, t.keyed, t.oneOf, t.tuple, t.lazy, t.map];');
  expect(parts).toEqual(['writer', 'union', 'lazy']);
});

const UNION = ['union', 'unionDecoder'];

test.each([
  ["t.union('k', { a: A, b: B })", { k: 'a', a: 1 }, 'A { a: 1 }', UNION],
  ["t.union('k', { a: A }, { content: 'c' })", { k: 'a', c: { a: 1 } }, 'A { a: 1 }', UNION],
  ["t.union('k', [[1, A], ['x', A]], { fallback: B })", { k: 2, b: '2026-01-02' }, 'B { b: 2026', UNION],
  ['t.keyed({ a: A, b: B })', { a: { a: 1 } }, 'A { a: 1 }', UNION],
  ['t.oneOf(B, A, String)', { a: 1 }, 'A { a: 1 }', ['rivals']],
  ['t.tuple(A, t.optional(String))', [{ a: 1 }], '[ A { a: 1 } ]', ['tuple']],
  ['(globalThis.Tree = t.record(t.lazy(() => Tree)))', { a: { b: {} } }, '{ a: { b: {} } }', ['lazy']],
])('%s brings its own code, and no other', async (type, value, expected, own) => {
  const { printed, parts } = await read(type, value);
  expect(printed).toContain(expected);
  expect(parts).toEqual(['reader', ...own]);
});

test.each([
  "JsonClass({ tagKey: 'k' })(A); JsonClass({ tag: 'c' })(C);",
  "defineClass(A, {}, { tagKey: 'k' }); defineClass(C, {}, { tag: 'c' });",
])('%s brings the code of unions', async (declare) => {
  const { printed } = await read('A', { k: 'c', a: 1 }, `class C extends A {}\n${declare}`);
  expect(printed).toBe('C { a: 1 }');
});

test('rules for several kinds of value need no t.oneOf', async () => {
  const { printed } = await read('A', { a: 1, c: 'xy' }, "Json({ minimum: 1, minLength: 2 })(A.prototype, 'c');");
  expect(printed).toBe("A { a: 1, c: 'xy' }");
});

const WORD = `class Word {
  unmarshalText(text) { this.text = text.toLowerCase(); }
  appendText(dst) { dst.writeString(this.text); }
}`;

test.each([
  ['Date', ['2026-01-01', '2026-01-01T01:00+01:00', '2026-01-02']],
  ['URL', ['https://a.example', 'https://A.example/', 'https://b.example']],
  ['Uint8Array', ['AQ', 'AQ==', 'Ag']],
  ['B', ['{"b":"2026-01-01"}', '{"B":"2026-01-01T00:00Z"}', '{"b":"2026-01-02"}']],
  ['Word', ['a', 'A', 'b']],
  ['t.codec({ wire: Number, decode: (n) => [n], encode: ([n]) => n })', ['1', '1.0', '2']],
])('t.map(%s) makes one entry of two spellings, without the writer', async (key, [first, same, other]) => {
  const { printed, parts } = await read(`t.map(${key}, Number)`, { [first]: 1, [same]: 2, [other]: 3 }, WORD);
  expect(printed).toMatch(/^Map\(2\) .* => 2, .* => 3 }$/);
  expect(parts).toEqual(['reader']);
});
