import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

const engine = (name) => ({
  resolve: {
    alias: [
      { find: 'classwire/rjson', replacement: source('rjson/index.ts') },
      { find: /^classwire$/, replacement: source('index.ts') },
      { find: /^classwire\/(orm|class-transformer)$/, replacement: source('integrations/$1/index.ts') },
    ],
  },
  test: {
    name,
    include: ['test/*.test.ts'],
    setupFiles: ['test/support/engine.ts'],
    env: { ENGINE: name },
    testTimeout: 60_000,
  },
});

export default defineConfig({
  test: {
    projects: [
      engine('generated'),
      engine('table'),
      {
        test: {
          name: 'package',
          include: ['test/{package,orm,nest-11,nest-12}/*.test.ts'],
          globalSetup: ['test/support/pack.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
