// Packs the project once, and installs the tarball in a folder outside the checkout.

import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { mongodPath } from './mongod.js';
import { installInto } from './shell.js';
import { installBeside, pack } from './tarball.js';

const NEST_VERSIONS = ['test/nest-10', 'test/nest-11', 'test/nest-12'];
/** Folders whose dependencies are too heavy for the root, which a git install fetches whole. */
const OWN_DEPENDENCIES = [
  'test/compilers',
  'test/orm',
  'test/orm-other-majors',
  'test/schemas',
  'test/streams',
  'test/nest-cli',
  ...NEST_VERSIONS,
  'examples/typed-api',
  'examples/nest-app',
];

/** The suite of the ORMs also runs beside the other major version of each. */
function copyOrmSuite() {
  for (const name of readdirSync('test/orm').filter((file) => /\.(ts|prisma)$/.test(file)))
    cpSync(join('test/orm', name), join('test/orm-other-majors/build', name));
}

export default function setup({ provide }) {
  const { folder, tarball } = pack();
  for (const own of OWN_DEPENDENCIES) installBeside(own, tarball);
  // One suite serves both versions. A copy in each folder finds that folder's Nest.
  for (const version of NEST_VERSIONS) cpSync('test/nest', join(version, 'build'), { recursive: true });
  copyOrmSuite();
  provide('mongod', mongodPath());
  provide('folder', folder);
  provide('tarball', tarball);
  provide('consumer', installInto(join(folder, 'consumer'), tarball));
  return () => rmSync(folder, { recursive: true, force: true });
}
