// The consumer has none of the optional peers.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { expect, inject, test } from 'vitest';
import { run } from '../support/shell.js';
import { compile } from './fixtures.js';

const consumer = inject('consumer');
const LEGACY = ['--experimentalDecorators', '--emitDecoratorMetadata'];
const OUTPUT = ['Ada {"full_name":"Ada","size":10,"is_exact":false}', '{}', '$.full_name minLength'];

test.each([
  ['standard decorators, by import', 'm', []],
  ['standard decorators, by require', 'c', []],
  ['legacy decorators, by import', 'm', LEGACY],
  ['legacy decorators, by require', 'c', LEGACY],
])('the mapped types compile and run under %s', (_, extension, flags) => {
  const program = compile(consumer, 'mapped-types', extension, flags);
  expect(run(process.execPath, [program], consumer)).toBe(`${OUTPUT.join('\n')}\n`);
});

async function bundled(file) {
  const onLog = (_, log) => expect.unreachable(log.message);
  const output = { format: 'iife', name: 'bundle', minify: true };
  return (await build({ input: join(consumer, file), platform: 'browser', write: false, onLog, output })).output[0]
    .code;
}

test('they run in a bundle for browsers, with nothing of Node', async () => {
  const code = await bundled(compile(consumer, 'mapped-types', 'm', []));
  const lines = [];
  runInNewContext(code, { console: { log: (line) => lines.push(line) }, TextEncoder, TextDecoder, URL });
  expect(lines).toEqual(OUTPUT);
});

test('they add at most 7 KB to a bundle, and nothing where they are not used', async () => {
  const sizeOf = async (name, code) => {
    const main = "import { Json, JsonClass, stringify, unmarshal } from 'classwire';";
    writeFileSync(join(consumer, name), `${main} globalThis.a = [Json, JsonClass, stringify, unmarshal]; ${code}`);
    return gzipSync(await bundled(name)).length;
  };
  const imported = "import { PartialType } from 'classwire/mapped-types';";
  const without = await sizeOf('without-mapped.mjs', '');
  expect(await sizeOf('unused-mapped.mjs', imported)).toBeLessThan(without + 100);
  expect(await sizeOf('with-mapped.mjs', `${imported} globalThis.b = PartialType;`)).toBeLessThan(without + 7000);
});
