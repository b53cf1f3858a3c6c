import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { installInto, run } from './shell.js';

const consumerOf = (tarball) => join(dirname(tarball), 'consumer');

/** Packs the project into a new folder outside the checkout, and installs it there in a project of its own. */
export function pack() {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-'));
  run('npm', ['pack', '--pack-destination', folder], process.cwd());
  const tarball = join(folder, readdirSync(folder)[0]);
  return { folder, tarball, consumer: installInto(consumerOf(tarball), tarball) };
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs a folder's dependencies unless they are current, and puts the packed package among them. */
export function installBeside(folder, tarball, flags = ['--ignore-scripts']) {
  const isCurrent =
    modified(join(folder, 'node_modules/.package-lock.json')) >= modified(join(folder, 'package-lock.json'));
  if (!isCurrent) run('npm', ['ci', '--no-audit', '--no-fund', ...flags], folder);
  const target = join(folder, 'node_modules/classwire');
  rmSync(target, { recursive: true, force: true });
  cpSync(join(consumerOf(tarball), 'node_modules/classwire'), target, { recursive: true });
}
