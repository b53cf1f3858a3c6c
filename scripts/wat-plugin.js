// Lets the source import a WebAssembly text file as the bytes of its module.
import { readFileSync } from 'node:fs';
import loadWabt from 'wabt';

export const watPlugin = {
  name: 'wat',
  async load(id) {
    if (!id.endsWith('.wat')) return null;
    const module = (await loadWabt()).parseWat(id, readFileSync(id, 'utf8'));
    module.validate();
    return { code: `export default [${module.toBinary({}).buffer}];`, moduleType: 'js' };
  },
};
