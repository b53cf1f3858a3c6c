import type { Output } from '../wire/output/output.js';

export interface Sink {
  /** Copies the bytes at once. The function that it gives sends them, and makes a promise only if it has to wait. */
  prepare(output: Output): () => Promise<void> | undefined;
  /** Waits until everything sent has been written. */
  flush(): Promise<void> | undefined;
  /** Tells of a failure that comes between writes, and throws an earlier one. It gives the function that ends the watch. */
  watch(listener: (error: unknown) => void): () => void;
}
