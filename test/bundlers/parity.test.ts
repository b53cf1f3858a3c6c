// The parity suite, with its scenarios, classwire, Nest and their neighbours in one minified bundle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, transform } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { BANNER, leavingOut } from './bundlers.js';

const HERE = import.meta.dirname;
// Vitest leaves a file in node_modules to Node.
const BUNDLE = join(HERE, 'node_modules/.cache/parity.mjs');
const { dependencies } = JSON.parse(readFileSync(join(HERE, 'package.json'), 'utf8'));

const ENTRY = `
  import './build/parity/suite.ts';
  export { ValidationPipe } from '@nestjs/common';
  export { ClassTransformer } from 'class-transformer';
  export { Validator } from 'class-validator';
  export { JsonPipe } from 'classwire/nest';`;
/** What the tests check with. The last reads files of its own. */
const TOOLS = ['vitest', 'typescript', '@seriousme/openapi-schema-validator'];

/** A bundler cannot follow the import of an adapter by a computed name. */
function withLiteralImports(source) {
  const adapters = Object.keys(dependencies).filter((name) => name.startsWith('@nestjs/platform-'));
  const loaders = adapters.map((name) => `'${name}': () => import('${name}')`).join();
  return source.replace(/import\((`@nestjs\/platform-.*?`)\)/g, `({ ${loaders} })[$1]()`);
}

/** esbuild emits no metadata. The scenarios go by the names of their own classes, and so keep those. */
async function compile({ path }) {
  const compilerOptions = {
    target: 'es2022',
    module: 'esnext',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const { outputText } = ts.transpileModule(withLiteralImports(readFileSync(path, 'utf8')), { compilerOptions });
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(path)) };
  return { contents: (await transform(outputText, { keepNames: true, define })).code };
}

/** Stock Nest cannot inject its Reflector under another name. */
async function keepName({ path }) {
  return { contents: (await transform(readFileSync(path, 'utf8'), { keepNames: true })).code };
}

function setup(builder) {
  builder.onLoad({ filter: /\.ts$/ }, compile);
  builder.onLoad({ filter: /reflector\.service\.js$/ }, keepName);
}

await build({
  stdin: { contents: ENTRY, resolveDir: HERE },
  outfile: BUNDLE,
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'esm',
  banner: { js: BANNER },
  // The tests' tsconfig.json would lead to classwire's source.
  tsconfigRaw: {},
  logLevel: 'error',
  plugins: [leavingOut({ folder: HERE }, TOOLS), { name: 'names', setup }],
});
const classes = await import(BUNDLE);

test.each(['ValidationPipe', 'ClassTransformer', 'Validator', 'JsonPipe'])('the bundle has renamed %s', (name) => {
  expect(classes[name].name).toMatch(/^[\w$]{1,4}$/);
});
