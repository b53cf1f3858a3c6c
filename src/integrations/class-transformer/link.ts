// Lets code that cannot import class-transformer learn of its storage, once an entry that can has been loaded.
import type { Storage } from './metadata.js';

interface Link {
  storage?: Storage;
  /** Set by an entry that loads the package only on demand. */
  load?: () => void;
  /** Each is called once the storage is known. */
  readonly waiting: ((storage: Storage) => void)[];
}

export const link: Link = { waiting: [] };
