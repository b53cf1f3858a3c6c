import { rmSync } from 'node:fs';
import { installBeside, pack } from '../support/tarball.js';

export default function setup() {
  const { folder, tarball } = pack();
  // The runtimes put their binaries in place with install scripts.
  installBeside('test/platforms', tarball, []);
  rmSync(folder, { recursive: true });
}
