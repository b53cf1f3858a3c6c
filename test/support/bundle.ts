// Bundles the source for the engines' tests. Node loads and runs one native module several times faster than Vitest
// does three hundred transformed ones.

import { build } from 'rolldown';
import { watPlugin } from '../../scripts/wat-plugin.js';

export const BUNDLE = 'node_modules/.cache/classwire-test';
const ENTRIES = {
  index: 'src/index.ts',
  rjson: 'src/rjson/index.ts',
  'mapped-types': 'src/integrations/mapped-types/index.ts',
  orm: 'src/integrations/orm/index.ts',
  'class-transformer': 'src/integrations/class-transformer/index.ts',
  'class-validator': 'src/integrations/class-validator/index.ts',
};

export default async function setup() {
  await build({
    input: ENTRIES,
    external: (id) => /^[@\w]/.test(id) && !id.startsWith('src/') && !/^\w:/.test(id),
    platform: 'node',
    plugins: [watPlugin],
    output: { dir: BUNDLE, format: 'esm', entryFileNames: '[name].mjs', chunkFileNames: 'shared-[name].mjs' },
  });
}
