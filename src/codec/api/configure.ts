import { invalidArgument } from '../../errors/errors.js';
import type { Wording } from '../../errors/issue.js';
import { invalidate } from '../../registry/support/revision.js';
import { isGenerating, setGenerating } from '../../wire/text/jit.js';
import { checkWording, setDefaultWording } from '../read/wording.js';
import { setWorkBeforeCode } from '../settings/warm-up.js';
import { setToJSONDefault } from './to-json.js';

/** Settings for the whole process. */
export interface Configuration {
  /** With `false`, classwire uses neither `new Function` nor WebAssembly, not even to see whether it may. Results are the same. */
  jit?: boolean;
  /** About how many bytes of JSON a class reads or writes before it gets generated code. With 0, it gets that at once. */
  jitThreshold?: number;
  /** The default of each declared class's `toJSON` option. */
  toJSON?: boolean;
  /** The default of the option `message`. Give `undefined` to remove it. */
  message?: Wording | undefined;
}

/** Changes settings for the whole process. They apply at once, also to classes already compiled. */
export function configure(settings: Configuration): void {
  const { jit = isGenerating(), jitThreshold, toJSON, message } = settings;
  if (typeof jit !== 'boolean') throw invalidArgument('jit must be true or false.');
  if (jitThreshold !== undefined && !(Number.isSafeInteger(jitThreshold) && jitThreshold >= 0))
    throw invalidArgument('jitThreshold must be a whole number of bytes, from 0 up.');
  if (toJSON !== undefined && typeof toJSON !== 'boolean') throw invalidArgument('toJSON must be true or false.');
  if ('side' in settings) throw invalidArgument('side is no global setting. Give it to each call.');
  checkWording(message);
  if ('message' in settings) setDefaultWording(message);
  setGenerating(jit);
  if (jitThreshold !== undefined) setWorkBeforeCode(jitThreshold);
  if (toJSON !== undefined) setToJSONDefault(toJSON);
  invalidate();
}
