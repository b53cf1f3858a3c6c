// A bundler may take any of class-transformer's builds, and each has a storage of its own. Node cannot load the
// two that are ES modules, so they go by names that no list of external packages matches.
import { defaultMetadataStorage as commonJs } from 'class-transformer/cjs/storage.js';
import { defaultMetadataStorage as es5 } from '#class-transformer/esm5/storage.js';
import { defaultMetadataStorage as es2015 } from '#class-transformer/esm2015/storage.js';

export const storages: readonly unknown[] = [commonJs, es5, es2015];
