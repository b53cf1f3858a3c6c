// Each `ts` block of the manual is a program. Its lines that start with `// →` are what it prints.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { run, tool } from '../support/shell.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))];
const PEERS = {
  'docs/nest.md': 'test/nest-12',
  'docs/class-transformer.md': 'test/nest-12',
  'docs/validation.md': 'test/nest-12',
  'docs/orms.md': 'test/orm',
  // Its packages are the root's own, which any folder inside the checkout finds.
  'docs/value-classes.md': 'test/compilers',
};
const LEGACY = ['--experimentalDecorators', '--emitDecoratorMetadata'];

function examplesOf(page) {
  return [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)].map(([, source], index) => ({
    name: `${basename(page, '.md')}-${index + 1}`,
    source,
    output: [...source.matchAll(/^\/\/ → (.*\n)/gm)].map(([, line]) => line).join(''),
  }));
}

function check(project, pages, flags) {
  const folder = join(project, 'build/manual');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const examples = pages.flatMap(examplesOf);
  expect(examples).not.toEqual([]);
  for (const { name, source } of examples) writeFileSync(join(folder, `${name}.mts`), source);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types'), '--skipLibCheck'];
  const options = ['--ignoreConfig', '--strict', '--target', 'es2022', '--module', 'nodenext', ...types, ...flags];
  run(tool('tsc'), [...options, ...examples.map(({ name }) => `${name}.mts`)], folder);
  for (const { name, output } of examples)
    expect.soft(run(process.execPath, [`${name}.mjs`], folder), name).toBe(output);
}

describe("the manual's examples compile and print what they say", () => {
  test('with no peer', () =>
    check(
      inject('consumer'),
      PAGES.filter((page) => !(page in PEERS)),
      LEGACY,
    ));
  test('the README, under standard decorators too', () => check(inject('consumer'), ['README.md'], []));
  test.each(Object.entries(PEERS))('%s', (page, project) => check(project, [page], LEGACY));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |`/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]+)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const file = join(dirname(page), path);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
