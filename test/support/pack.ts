// Packs the project once, and installs the tarball in a folder outside the checkout.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installInto, run } from './shell.js';

/** Folders whose dependencies are too heavy for the root, which a git install fetches whole. */
const OWN_DEPENDENCIES = ['test/compilers', 'examples/typed-api'];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs a folder's dependencies unless they are current, and puts the packed package among them. */
function prepare(folder, tarball) {
  const isCurrent =
    modified(join(folder, 'node_modules/.package-lock.json')) >= modified(join(folder, 'package-lock.json'));
  if (!isCurrent) run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], folder);
  const target = join(folder, 'node_modules/classwire');
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target);
  run('tar', ['-xzf', tarball, '--strip-components=1'], target);
}

export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-'));
  run('npm', ['pack', '--pack-destination', folder], process.cwd());
  const tarball = join(folder, readdirSync(folder)[0]);
  for (const own of OWN_DEPENDENCIES) prepare(own, tarball);
  provide('folder', folder);
  provide('tarball', tarball);
  provide('consumer', installInto(join(folder, 'consumer'), tarball));
  return () => rmSync(folder, { recursive: true, force: true });
}
