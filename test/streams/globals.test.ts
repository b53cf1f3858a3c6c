import { expect, test } from 'vitest';
import { runScript } from './support.js';

const TEXTS = ['plain', 'Zoë "東京" 😀\n', '\ufeffmark', '\ud83d'];
const VALUES = TEXTS.flatMap((text) => [text, text.repeat(200), text]);
/** In quotes: sequences that are cut short, too long and out of range. */
const BROKEN = [0x22, 0xf0, 0x9f, 0x98, 0x61, 0xe6, 0x9d, 0xc0, 0x80, 0xed, 0xa0, 0x80, 0xff, 0x22];

const POLYFILL = "globalThis.Buffer = require('buffer/').Buffer";

function outputOf(script) {
  const { stdout, stderr } = runScript(script);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each([
  '',
  'delete globalThis.Buffer',
  'globalThis.Buffer = null',
  'globalThis.Buffer = {}',
  'globalThis.Buffer = { isBuffer: () => false }',
  'globalThis.Buffer = function Buffer() {}',
  'globalThis.Buffer = () => {}',
  'globalThis.Buffer = class extends Uint8Array {}',
  'globalThis.Buffer = Uint8Array',
  'globalThis.Buffer = Object',
  'globalThis.Buffer = { from: (data) => new Uint8Array(data) }',
  'globalThis.Buffer = { from: Buffer.from }',
  "globalThis.Buffer = class { static from() { throw new Error('Not implemented'); } }",
  "Object.defineProperty(globalThis, 'Buffer', { get() { throw new Error('Not available'); } })",
  POLYFILL,
  'delete globalThis.TextEncoder; delete globalThis.TextDecoder',
  'delete globalThis.Buffer; delete globalThis.TextEncoder; delete globalThis.TextDecoder',
  'delete globalThis.Buffer; delete globalThis.TextDecoder',
  'delete globalThis.URL',
  'globalThis.WebAssembly = {}',
  'globalThis.Float16Array = null',
  'delete globalThis.WeakRef; delete globalThis.FinalizationRegistry; delete globalThis.SharedArrayBuffer',
  'globalThis.process = { env: {} }',
])('the results are the same after: %s', (change) => {
  const result = outputOf(`
    const { stdout } = process;
    require('class-transformer');
    ${change};
    const job = require('./globals-job.cjs');
    stdout.write(JSON.stringify(await job(${JSON.stringify(VALUES)}, [${BROKEN}])));`);
  expect(result).toEqual({
    written: Array(2).fill(JSON.stringify(VALUES)),
    read: Array(7).fill(VALUES),
    base64: '"AQL/"',
    replaced: JSON.parse(new TextDecoder().decode(Uint8Array.from(BROKEN))),
  });
});

test("the polyfill's Buffer is a type", () => {
  const result = outputOf(`
    ${POLYFILL};
    const { marshalToString, unmarshal } = require('classwire');
    const { instanceToInstance } = require('classwire/class-transformer');
    const read = unmarshal('"AQL/"', Buffer);
    const { copy } = instanceToInstance({ copy: read });
    console.log(JSON.stringify([Buffer.isBuffer(read), marshalToString(read), copy !== read && copy.equals(read)]));`);
  expect(result).toEqual([true, '"AQL/"', true]);
});
