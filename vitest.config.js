import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BUNDLE } from './test/support/bundle.ts';

const bundled = (entry) => fileURLToPath(new URL(`${BUNDLE}/${entry}.mjs`, import.meta.url));

const ENGINES = ['generated', 'table'];

const core = (name, engine, isQuick) => ({
  resolve: {
    alias: [
      { find: /^classwire$/, replacement: bundled('index') },
      { find: /^classwire\/(.+)$/, replacement: bundled('$1') },
    ],
  },
  test: {
    name,
    include: ['test/core/**/*.test.ts'],
    globalSetup: ['test/support/bundle.ts'],
    setupFiles: ['test/support/engine.ts'],
    env: { ENGINE: engine, IS_QUICK: String(isQuick) },
    testTimeout: 60_000,
  },
});

/**
 * Tests of the packed package. Only the projects that run are prepared:
 * - `installs`: folders with dependencies that are too heavy for the root, which a git install fetches whole.
 * - `copies`: by folder, the suite that is copied into its `build`.
 */
const packed = (name, { installs = [], copies = {}, globalSetup = [], ...others }) => ({
  test: {
    name,
    provide: { installs, copies },
    globalSetup: [...globalSetup, 'test/support/pack.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    ...others,
  },
});

/** The tests in a folder that has its own dependencies, and perhaps a copy of a suite. */
const own = (folder, suite) => ({
  include: [`test/${folder}/*.test.ts`],
  installs: [`test/${folder}`],
  copies: suite === undefined ? {} : { [`test/${folder}`]: `test/${suite}` },
});

const nest = (version, ...excluded) => ({
  ...own(`nest-${version}`, 'nest'),
  exclude: ['**/swagger-plugin.test.ts', ...excluded],
});

/** Other tests beside one version of Nest. */
const besideNest = (version, files, ...installs) => ({
  ...own(`nest-${version}`, 'nest'),
  include: [`test/nest-${version}/${files}.test.ts`],
  installs: [`test/nest-${version}`, ...installs],
});

const withMongo = (project) => ({ ...project, globalSetup: ['test/support/mongod.ts'] });

/** `npm test` runs these, and a sample of the engines' cases. They may need only Node and npm. */
const BASIC = {
  package: { include: ['test/package/*.test.ts'], exclude: ['**/manual.test.ts'] },
  manual: { include: ['test/package/manual.test.ts'], installs: ['test/nest-12'] },
  'nest-12': nest(12, '**/parity.test.ts'),
};

/** `npm run test:integration` runs these, and all of the engines' cases. */
const INTEGRATION = {
  package: {
    include: ['test/package/integration/*.test.ts'],
    installs: ['test/compilers', 'test/nest-12', 'test/orm', 'examples/typed-api', 'examples/nest-app'],
  },
  orm: withMongo(own('orm')),
  'orm-other-majors': withMongo(own('orm-other-majors', 'orm')),
  bundlers: own('bundlers', 'nest'),
  schemas: own('schemas'),
  streams: own('streams'),
  'nest-10': nest(10),
  'nest-11': nest(11),
  'nest-12-parity': besideNest(12, 'parity'),
  'nest-10-plugin': besideNest(10, 'swagger-plugin', 'test/nest-cli'),
  'nest-11-plugin': besideNest(11, 'swagger-plugin', 'test/nest-cli'),
  'nest-12-plugin': besideNest(12, 'swagger-plugin', 'test/nest-cli'),
  'nest-11-monitoring': besideNest(11, 'monitoring/*', 'test/nest-11/monitoring'),
  'nest-12-monitoring': besideNest(12, 'monitoring/*', 'test/nest-12/monitoring'),
  'nest-12-neighbour': besideNest(12, 'neighbour/*'),
};

export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores is half of them.
    maxWorkers: availableParallelism(),
    // Many tests leave a field without a type on purpose.
    onConsoleLog: (log) => !log.includes('these fields are read unchecked'),
    // The two commands choose by the prefix, so that each project belongs to one of them.
    projects: [
      ...ENGINES.map((engine) => core(engine, engine, true)),
      ...Object.entries(BASIC).map(([name, project]) => packed(name, project)),
      ...ENGINES.map((engine) => core(`integration:${engine}`, engine, false)),
      ...Object.entries(INTEGRATION).map(([name, project]) => packed(`integration:${name}`, project)),
    ],
  },
});
