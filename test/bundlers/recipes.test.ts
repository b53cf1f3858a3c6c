// The recipes of docs/toolchains.md, run as the page has them.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { section } from '../platforms/toolchains/manual-page.js';
import { blocksOf } from '../support/markdown.js';
import { ANSWERS } from './answers.js';
import { NEST, OLDER, PACKAGES, Project } from './project.js';

const { text, quote } = section('Bundling a Nest server');
const [ESBUILD, WEBPACK] = blocksOf(text, 'js');

describe('a bundle, without and with node_modules', () => {
  const project = new Project([...NEST, ...OLDER, '@nestjs/mapped-types'], ['esbuild', 'webpack', 'webpack-cli']);
  afterAll(() => project.remove());

  describe.each([
    ['esbuild', ESBUILD, quote('bundle.mjs'), 'bundle.mjs', 'bundle/main.mjs'],
    ['webpack', WEBPACK, quote('webpack.config.mjs'), 'node_modules/webpack/bin/webpack.js', 'bundle/main.cjs'],
  ])('by %s', (_, recipe, file, command, output) => {
    test.each(['main', 'mapped'])('serves %s.ts', (server) => {
      project.write(file, recipe.replace('dist/main.js', `dist/${server}.js`));
      project.node(command);
      for (const place of ['alone', 'beside']) expect(project.start(output, place), place).toEqual(ANSWERS[server]);
    });
  });
});

test('nest build --webpack', () => {
  const project = new Project([...NEST, ...OLDER], ['ts-loader', 'typescript'], 'commonjs');
  onTestFinished(() => project.remove());
  rmSync(join(project.folder, 'dist'), { recursive: true });
  // A CommonJS project imports its files without an extension.
  project.write('src/main.ts', readFileSync(join(project.folder, 'src/main.ts'), 'utf8').replaceAll(".js'", "'"));
  project.write(
    'tsconfig.json',
    JSON.stringify({ extends: './src/tsconfig.json', compilerOptions: { outDir: 'dist', rootDir: 'src' } }),
  );
  project.node(join(PACKAGES, '@nestjs/cli/bin/nest.js'), ...quote('nest build --webpack').split(' ').slice(1));
  expect(project.start('dist/main.js')).toEqual(ANSWERS.main);
});
