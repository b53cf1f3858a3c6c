import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from './shell.js';

/** Packs the project into a new folder outside the checkout. */
export function pack() {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-'));
  run('npm', ['pack', '--pack-destination', folder], process.cwd());
  return { folder, tarball: join(folder, readdirSync(folder)[0]) };
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs a folder's dependencies unless they are current, and puts the packed package among them. */
export function installBeside(folder, tarball, flags = ['--ignore-scripts']) {
  const isCurrent =
    modified(join(folder, 'node_modules/.package-lock.json')) >= modified(join(folder, 'package-lock.json'));
  if (!isCurrent) run('npm', ['ci', '--no-audit', '--no-fund', ...flags], folder);
  const target = join(folder, 'node_modules/classwire');
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target);
  run('tar', ['-xzf', tarball, '--strip-components=1'], target);
}
