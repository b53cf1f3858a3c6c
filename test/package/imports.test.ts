import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

/** What each folder of the source may import, besides itself. */
const LAYERS = {
  errors: [],
  wire: ['errors'],
  values: ['errors', 'wire'],
  registry: ['errors', 'values'],
  decorators: ['errors', 'values', 'registry', 'codec'],
  codec: ['errors', 'wire', 'values', 'registry'],
  stream: ['errors', 'wire', 'values', 'registry', 'codec'],
  schema: ['errors', 'registry', 'codec'],
  http: ['errors', 'wire', 'registry', 'codec', 'stream'],
  rjson: ['errors', 'wire', 'registry', 'codec', 'stream'],
  cli: ['errors', 'wire', 'stream', 'rjson'],
  integrations: ['errors', 'wire', 'values', 'registry', 'decorators', 'codec', 'stream', 'schema'],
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

/** The parts of a folder. Each may import from itself and from those before it. */
const PARTS = {
  wire: ['text', 'numbers', 'dates', 'input', 'output', 'convert'],
  codec: [
    'settings',
    'rules',
    'write',
    'read',
    'kinds',
    'generate',
    'calls',
    'merge',
    'plain',
    'parsed',
    'to-plain',
    'diff',
    'api',
    'form',
  ],
};
const edges = imports
  .filter(({ target }) => target.startsWith('.'))
  .map(({ file, target }) => [file, join(dirname(file), target).replace(/js$/, 'ts')]);

test.each(Object.entries(PARTS))('the parts of %s import one way', (folder, parts) => {
  const rank = (path) => parts.indexOf(path.split(sep)[1]);
  const inside = edges.filter((ends) => ends.every((path) => layerOf(path) === folder));
  expect(readdirSync(join('src', folder)).sort()).toEqual([...parts].sort());
  expect(inside.filter(([from, to]) => rank(to) > rank(from))).toEqual([]);
});

test('the parts of the Nest entry import one way', () => {
  const parts = ['internals', 'requests', 'responses', 'swagger', 'migration'];
  const rank = (path) => parts.indexOf(path.split(sep)[2]);
  const inside = edges.filter((ends) => ends.every((path) => path.split(sep)[1] === 'nest' && rank(path) >= 0));
  expect(inside.length).toBeGreaterThan(50);
  expect(inside.filter(([from, to]) => rank(to) > rank(from))).toEqual([]);
});

test('the source has no ring of imports, not even of types', () => {
  // Files that import nothing that is left, or that nothing left imports, are taken away. The rings stay.
  let left = edges;
  expect(left.length).toBeGreaterThan(1000);
  for (let count = Infinity; left.length < count; ) {
    count = left.length;
    const importing = new Set(left.map(([from]) => from));
    const imported = new Set(left.map(([, to]) => to));
    left = left.filter(([from, to]) => imported.has(from) && importing.has(to));
  }
  expect(left).toEqual([]);
});

test('only the command and the integrations import anything but reflect-metadata', () => {
  const outside = imports.filter(
    ({ file, target }) => !target.startsWith('.') && !['cli', 'integrations'].includes(layerOf(file)),
  );
  expect(outside.map(({ target }) => target)).toEqual(['reflect-metadata']);
});
