// Packs the project once, and installs the tarball in a folder outside the checkout.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installInto, run } from './shell.js';

const NEST_VERSIONS = ['test/nest-11', 'test/nest-12'];
/** Folders whose dependencies are too heavy for the root, which a git install fetches whole. */
const OWN_DEPENDENCIES = ['test/compilers', 'test/orm', ...NEST_VERSIONS, 'examples/typed-api', 'examples/nest-app'];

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
  // One suite serves both versions. A copy in each folder finds that folder's Nest.
  for (const version of NEST_VERSIONS) cpSync('test/nest', join(version, 'build'), { recursive: true });
  provide('folder', folder);
  provide('tarball', tarball);
  provide('consumer', installInto(join(folder, 'consumer'), tarball));
  return () => rmSync(folder, { recursive: true, force: true });
}
