// Node loads class-transformer's CommonJS build. For bundlers, the build swaps in `storages.bundled.ts`.
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';

export const storages: readonly unknown[] = [defaultMetadataStorage];
