import { invalidArgument } from '../../errors/errors.js';
import { invalidate } from '../../registry/support/revision.js';
import { isGenerating, setGenerating } from '../../wire/text/jit.js';
import { setToJSONDefault } from './to-json.js';

/** Settings for the whole process. */
export interface Configuration {
  /** With `false`, classwire uses neither `new Function` nor WebAssembly, not even to see whether it may. Results are the same. */
  jit?: boolean;
  /** The default of each declared class's `toJSON` option. */
  toJSON?: boolean;
}

/** Changes settings for the whole process. They apply at once, also to classes already compiled. */
export function configure({ jit = isGenerating(), toJSON }: Configuration): void {
  if (typeof jit !== 'boolean') throw invalidArgument('jit must be true or false.');
  if (toJSON !== undefined && typeof toJSON !== 'boolean') throw invalidArgument('toJSON must be true or false.');
  setGenerating(jit);
  if (toJSON !== undefined) setToJSONDefault(toJSON);
  invalidate();
}
