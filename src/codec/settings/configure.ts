import { invalidArgument } from '../../errors/errors.js';
import { invalidate } from '../../registry/revision.js';

/** Settings for the whole process. */
export interface Configuration {
  /** With `false`, classwire never calls `new Function`, not even to see whether it may. Results are the same. */
  jit?: boolean;
}

let mayGenerate = true;

/** Changes settings for the whole process. They apply at once, also to classes already compiled. */
export function configure({ jit = mayGenerate }: Configuration): void {
  if (typeof jit !== 'boolean') throw invalidArgument('jit must be true or false.');
  mayGenerate = jit;
  invalidate();
}

export function isGenerating(): boolean {
  return mayGenerate;
}

/** The runtime refused once. Each further attempt would only raise another Content-Security-Policy report. */
export function stopGenerating(): void {
  mayGenerate = false;
}
