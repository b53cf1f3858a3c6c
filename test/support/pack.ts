// Prepares a project of vitest.config.js that tests the packed package. Vitest calls it only for the projects that run.

import { cpSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installBeside, pack } from './tarball.js';

/** Projects share no modules, so what they have in common is kept in Vitest's context. */
function packOnce(vitest) {
  if (vitest.getProvidedContext().tarball === undefined) {
    const packed = pack();
    for (const [key, value] of Object.entries(packed)) vitest.provide(key, value);
    vitest.onClose(() => rmSync(packed.folder, { recursive: true, force: true }));
  }
  return vitest.getProvidedContext();
}

const isSource = (path) => !['node_modules', 'build', 'package-lock.json'].includes(basename(path));

export default function setup({ vitest, config }) {
  const { installs, copies } = config.provide;
  const { tarball, installed = [] } = packOnce(vitest);
  for (const folder of installs) if (!installed.includes(folder)) installBeside(folder, tarball);
  vitest.provide('installed', [...installed, ...installs]);
  // One suite serves several versions of its neighbours. A copy in each folder finds that folder's own.
  for (const [folder, suite] of Object.entries(copies)) {
    const filter = (path) => isSource(path) && path !== join(suite, 'package.json');
    cpSync(suite, join(folder, 'build'), { recursive: true, filter });
  }
}
