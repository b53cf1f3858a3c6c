import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

/** What each folder of the source may import, besides itself. */
const LAYERS = {
  errors: [],
  wire: ['errors'],
  values: ['errors', 'wire'],
  registry: ['errors', 'values'],
  decorators: ['errors', 'values', 'registry'],
  codec: ['errors', 'wire', 'values', 'registry'],
  stream: ['errors', 'wire', 'values', 'registry', 'codec'],
  schema: ['errors', 'registry', 'codec'],
  http: ['errors', 'wire', 'registry', 'codec', 'stream'],
  rjson: ['errors', 'wire', 'registry', 'codec', 'stream'],
  cli: ['errors', 'wire', 'stream', 'rjson'],
  integrations: ['errors', 'wire', 'values', 'registry', 'decorators', 'codec', 'schema'],
  'index.ts': ['errors', 'values', 'registry', 'decorators', 'codec', 'stream', 'schema', 'http'],
};

const imports = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/^(?:import|export|\})(?: [^;'=]*from)? '([^']+)';$/gm)].map(
      ([, target]) => ({ file, target }),
    ),
  );
const layerOf = (path) => path.split(sep)[0];

test('imports run one way', () => {
  const local = imports.filter(({ target }) => target.startsWith('.'));
  expect(local.length).toBeGreaterThan(500);
  const wrong = local.filter(
    ({ file, target }) => ![layerOf(file), ...LAYERS[layerOf(file)]].includes(layerOf(join(dirname(file), target))),
  );
  expect(wrong).toEqual([]);
});

test('only the command and the integrations import anything but reflect-metadata', () => {
  const outside = imports.filter(
    ({ file, target }) => !target.startsWith('.') && !['cli', 'integrations'].includes(layerOf(file)),
  );
  expect(outside.map(({ target }) => target)).toEqual(['reflect-metadata']);
});
