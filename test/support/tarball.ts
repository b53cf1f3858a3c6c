import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { installInto, run } from './shell.js';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether a build has run to its end since its inputs last changed, as that of `npm ci` has. */
function isBuilt() {
  const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name))];
  const inputs = [...within('src'), ...within('scripts'), 'package.json', 'package-lock.json', 'tsconfig.json'];
  const built = Math.min(modified('dist/esm/index.js'), modified('dist/cjs/index.d.mts'));
  return inputs.every((input) => modified(input) < built);
}

const consumerOf = (tarball) => join(dirname(tarball), 'consumer');

/** Packs the project into a new folder outside the checkout, and installs it there in a project of its own. */
export function pack() {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-'));
  run('npm', ['pack', '--pack-destination', folder, ...(isBuilt() ? ['--ignore-scripts'] : [])], process.cwd());
  const tarball = join(folder, readdirSync(folder)[0]);
  return { folder, tarball, consumer: installInto(consumerOf(tarball), tarball) };
}

/** Installs a folder's dependencies unless they are current, and puts the packed package among them. */
export function installBeside(folder, tarball, flags = ['--ignore-scripts']) {
  const isCurrent =
    modified(join(folder, 'node_modules/.package-lock.json')) >= modified(join(folder, 'package-lock.json'));
  if (!isCurrent) run('npm', ['ci', '--no-audit', '--no-fund', ...flags], folder);
  const target = join(folder, 'node_modules/classwire');
  rmSync(target, { recursive: true, force: true });
  cpSync(join(consumerOf(tarball), 'node_modules/classwire'), target, { recursive: true });
}
