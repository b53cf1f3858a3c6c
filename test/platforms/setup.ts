import { rmSync } from 'node:fs';
import { installBeside, pack } from '../support/tarball.js';

export default function setup({ provide }) {
  const { folder, tarball } = pack();
  // The runtimes put their binaries in place with install scripts.
  installBeside('test/platforms', tarball, []);
  provide('tarball', tarball);
  return () => rmSync(folder, { recursive: true });
}
