// Each example of the manual runs under every kind of decorator, unless its first line names the one that it needs.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, inject, test } from 'vitest';
import { programsOf } from '../support/markdown.js';
import { run, tool } from '../support/shell.js';

export const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
/** The folder that has the packages of a page's examples. */
const PEERS = {
  'docs/nest.md': 'test/nest-12',
  'docs/class-transformer.md': 'test/nest-12',
  'docs/validation.md': 'test/nest-12',
  'docs/orms.md': 'test/orm',
  // Its packages are the root's own, which any folder inside the checkout finds.
  'docs/value-classes.md': 'test/nest-12',
};
export const DECORATORS = {
  'standard decorators': {},
  'legacy decorators': { experimentalDecorators: true },
  'legacy decorators and emitted metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
};

export function examplesOf(page) {
  return programsOf(readFileSync(page, 'utf8')).map(({ source, output }, index) => ({
    name: `${basename(page, '.md')}-${index + 1}`,
    source,
    needs: /^\/\/ This example needs (.*)\.\n/.exec(source)?.[1],
    output,
  }));
}

/** Compiles under the settings of `tsc --init`, with the target that lowers standard decorators. */
export function check(project, examples, settings) {
  const folder = join(project, 'build/manual');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  expect(examples).not.toEqual([]);
  for (const { name, source } of examples) writeFileSync(join(folder, `${name}.mts`), source);
  run(tool('tsc'), ['--init'], folder);
  const compilerOptions = {
    target: 'es2022',
    types: ['node'],
    typeRoots: [resolve('node_modules/@types')],
    ...settings,
  };
  writeFileSync(join(folder, 'manual.json'), JSON.stringify({ extends: './tsconfig.json', compilerOptions }));
  run(tool('tsc'), ['--project', 'manual.json'], folder);
  for (const { name, output } of examples) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [`${name}.mjs`], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
    });
    expect.soft({ status, stdout, stderr }, name).toEqual({ status: 0, stdout: output, stderr: '' });
  }
}

/** By folder and kind of decorator, the examples that run there. With no folder, they need only classwire. */
export const RUNS = [...new Set([undefined, ...Object.values(PEERS)])].flatMap((project) =>
  Object.keys(DECORATORS).map((kind) => ({
    project,
    kind,
    examples: PAGES.filter((page) => PEERS[page] === project)
      .flatMap(examplesOf)
      .filter(({ needs = kind }) => needs === kind || kind.startsWith(`${needs} and `)),
  })),
);

export function testExamples(runs) {
  test.each(runs.filter(({ examples }) => examples.length > 0))(
    'under $kind, beside $project',
    ({ project = inject('consumer'), kind, examples }) => check(project, examples, DECORATORS[kind]),
  );
}
