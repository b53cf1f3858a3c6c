// A bundled server answers as it does unbundled, or is refused at start-up with the name of the package.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { ANSWERS } from './answers.js';
import { bundle } from './bundlers.js';
import { GRAPHQL, MESSAGES, NEST, OLDER, Project } from './project.js';

const ALL_NEST = ['@nestjs/*', 'rxjs'];
const CORE = ['@nestjs/core', '@nestjs/platform-express'];
const PIPES_CONSUMER = '@nestjs/core/pipes/pipes-consumer.js';
const full = new Project([...NEST, ...OLDER, ...MESSAGES, ...GRAPHQL]);
afterAll(() => full.remove());

const named = (setUps) => setUps.map((setUp) => [JSON.stringify(setUp), setUp]);

test.each(Object.keys(ANSWERS))('%s.ts gives the expected answers with no bundler', (server) => {
  expect(full.start(`dist/${server}.js`)).toEqual(ANSWERS[server]);
});

test.each(
  named([
    { by: 'esbuild', minify: true },
    { by: 'esbuild', format: 'esm', server: 'drop-ins' },
    { by: 'esbuild', settings: { mainFields: ['module', 'main'] } },
    // This takes classwire's CommonJS build.
    { by: 'esbuild', settings: { conditions: [] } },
    { by: 'esbuild', server: 'messages' },
    { by: 'esbuild', format: 'esm', server: 'graphql' },
    { by: 'webpack', format: 'esm' },
    { by: 'webpack', server: 'messages' },
  ]),
)('all in one bundle, with and without second copies beside it: %s', async (_, setUp) => {
  const file = await bundle(full, setUp);
  for (const place of ['beside', 'alone'])
    expect(full.start(file, place), place).toEqual(ANSWERS[setUp.server ?? 'main']);
});

test.each(
  named([
    { by: 'esbuild', external: ['*'], minify: true },
    { by: 'esbuild', external: ['class-validator'] },
    { by: 'esbuild', external: ['class-transformer'], server: 'drop-ins' },
    { by: 'esbuild', external: ALL_NEST },
    { by: 'esbuild', external: ALL_NEST, server: 'messages' },
    { by: 'esbuild', external: [...ALL_NEST, 'classwire', 'class-transformer'] },
    // With no banner, the bundle has no `require`.
    { by: 'esbuild', external: [...ALL_NEST, ...OLDER], format: 'esm', server: 'drop-ins', settings: { banner: {} } },
    { by: 'webpack', external: [...ALL_NEST, 'class-validator'], minify: true },
    { by: 'webpack', external: [...ALL_NEST, ...OLDER], format: 'esm', server: 'drop-ins' },
    { by: 'webpack', external: ALL_NEST, exact: OLDER },
  ]),
)('with external packages: %s', async (_, setUp) => {
  expect(full.start(await bundle(full, setUp))).toEqual(ANSWERS[setUp.server ?? 'main']);
});

const copies = (name, user) => new RegExp(`^DefinitionError: classwire and ${user} use different copies of ${name}\\.`);
const BUNDLED_TRANSFORMER = /^DefinitionError: class-transformer is bundled into .*main\.[cm]js, but classwire is not/;

test.each(
  [
    [{ by: 'esbuild', external: [...ALL_NEST, 'classwire'], minify: true }, BUNDLED_TRANSFORMER],
    [{ by: 'esbuild', external: [...ALL_NEST, 'classwire'], format: 'esm', server: 'drop-ins' }, BUNDLED_TRANSFORMER],
    [{ by: 'webpack', external: [...ALL_NEST, 'classwire'], settings: { devtool: 'eval' } }, BUNDLED_TRANSFORMER],
    [{ by: 'esbuild', external: ['classwire', ...OLDER] }, copies('@nestjs/core', 'the application')],
    [{ by: 'esbuild', external: CORE }, copies('@nestjs/common', '@nestjs/core')],
    [
      { by: 'esbuild', external: [...CORE, 'classwire', ...OLDER] },
      copies('@nestjs/common', "the application's ClassSerializerInterceptor\\d*"),
    ],
    [
      { by: 'esbuild', external: [...CORE, 'classwire', ...OLDER], server: 'mapped', format: 'esm' },
      copies('@nestjs/common', "the application's ValidationPipe\\d*"),
    ],
    [
      { by: 'esbuild', external: ['@nestjs/microservices'], server: 'messages' },
      copies('@nestjs/core', '@nestjs/microservices'),
    ],
    [
      { by: 'esbuild', external: ['@nestjs/websockets'], server: 'messages' },
      copies('@nestjs/core', '@nestjs/websockets'),
    ],
    [
      { by: 'webpack', external: [...OLDER, 'rxjs'], exact: [...CORE, '@nestjs/common'] },
      copies(PIPES_CONSUMER, '@nestjs/core'),
    ],
    [
      { by: 'webpack', external: [...OLDER, 'rxjs'], exact: [...CORE, '@nestjs/common', PIPES_CONSUMER] },
      copies('@nestjs/core/pipes/pipes-context-creator.js', '@nestjs/core'),
    ],
    [
      { by: 'webpack', external: ALL_NEST, exact: OLDER, server: 'drop-ins' },
      /has to leave out class-transformer\/\* too/,
    ],
  ].map(([setUp, refusal]) => [JSON.stringify(setUp), setUp, refusal]),
)('refused: %s', async (_, setUp, refusal) => {
  expect(full.start(await bundle(full, setUp))).toMatch(refusal);
});

test("Nest's mapped types are refused where they miss the bundle's packages", async () => {
  const file = await bundle(full, { by: 'esbuild', format: 'esm', server: 'mapped' });
  expect(full.start(file)).toMatch(/^DefinitionError: NewContact extends .* the bundle's class-transformer/);
  expect(full.start(file, 'alone')).toMatch(/^DefinitionError: NewContact extends .* the bundle's class-validator/);
});

test('classwire is left out by its name, and classwire/nest is bundled', async () => {
  const result = full.start(
    await bundle(full, { by: 'webpack', external: [...ALL_NEST, ...OLDER], exact: ['classwire'] }),
  );
  const refusal = expect.stringMatching(/^DefinitionError: .*copies of classwire/is);
  expect(result).toEqual(typeof result === 'string' ? refusal : ANSWERS.main);
});

describe('with neither class-validator nor class-transformer installed', () => {
  const bare = new Project(NEST);
  afterAll(() => bare.remove());

  test.each(named([{ by: 'esbuild' }, { by: 'webpack' }]))('%s', async (_, setUp) => {
    expect(bare.start(await bundle(bare, { ...setUp, server: 'bare' }), 'alone')).toEqual(ANSWERS.bare);
  });

  test("webpack's ES module names an external package that is missing, unless it is to be required", async () => {
    const setUp = { by: 'webpack', format: 'esm', server: 'bare', external: ALL_NEST, exact: ['class-validator'] };
    expect(bare.start(await bundle(bare, setUp))).toMatch(/Cannot find package 'class-validator'/);
    const settings = { externalsType: 'node-commonjs' };
    expect(bare.start(await bundle(bare, { ...setUp, settings }))).toEqual(ANSWERS.bare);
  });

  test('a class-validator that is only in the bundle is refused where classwire is not', async () => {
    const file = await bundle(full, { by: 'esbuild', external: [...ALL_NEST, 'classwire', 'class-transformer'] });
    const transformer = 'node_modules/class-transformer';
    for (const path of [file, transformer])
      cpSync(join(full.folder, path), join(bare.folder, path), { recursive: true });
    onTestFinished(() => rmSync(join(bare.folder, transformer), { recursive: true }));
    expect(bare.start(file)).toMatch(/^DefinitionError: class-validator is in use, but classwire cannot load it/);
  });
});
