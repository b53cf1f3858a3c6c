import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs Node in this folder, which has the package and its neighbours. */
export const node = (args, options = {}) =>
  spawnSync(process.execPath, args, {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    encoding: 'utf8',
    ...options,
  });

/** Runs the body of an async function in a process of its own, as CommonJS. */
export const runScript = (body) => node(['-e', `(async () => { ${body} })()`]);
