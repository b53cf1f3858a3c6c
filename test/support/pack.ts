// Packs the project once, and installs the tarball in a folder outside the checkout.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installInto, run } from './shell.js';

export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-'));
  run('npm', ['pack', '--pack-destination', folder], process.cwd());
  const tarball = join(folder, readdirSync(folder)[0]);
  provide('folder', folder);
  provide('tarball', tarball);
  provide('consumer', installInto(join(folder, 'consumer'), tarball));
  return () => rmSync(folder, { recursive: true, force: true });
}
