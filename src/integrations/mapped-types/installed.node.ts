import { once } from '../../registry/support/memo.js';
import type { Storage } from '../class-transformer/metadata.js';

/** That of class-transformer, if it is installed. A bundler lets a package be missing only inside a `try`. */
export const installedStorage = once((): Storage | undefined => {
  try {
    return require('class-transformer/cjs/storage.js').defaultMetadataStorage;
  } catch {
    return undefined;
  }
});
