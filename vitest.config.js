import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BUNDLE } from './test/support/bundle.ts';

const bundled = (entry) => fileURLToPath(new URL(`${BUNDLE}/${entry}.mjs`, import.meta.url));

const engine = (name, mode) => ({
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
    env: { ENGINE: name, IS_QUICK: String(mode === 'quick') },
    testTimeout: 60_000,
  },
});

export default defineConfig(({ mode }) => ({
  test: {
    // By default one core is left idle, which on two cores is half of them.
    maxWorkers: availableParallelism(),
    // Many tests leave a field without a type on purpose.
    onConsoleLog: (log) => !log.includes('these fields are read unchecked'),
    projects: [
      engine('generated', mode),
      engine('table', mode),
      {
        test: {
          name: 'package',
          include: ['test/{package,orm,orm-other-majors,schemas,streams,nest-10,nest-11,nest-12}/*.test.ts'],
          globalSetup: ['test/support/pack.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
}));
