import type { Storage } from '../class-transformer/metadata.js';

/** An ES module cannot import a package that may be missing. The build for Node swaps in `installed.node.ts`. */
export function installedStorage(): Storage | undefined {
  return undefined;
}
