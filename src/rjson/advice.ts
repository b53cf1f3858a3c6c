// What people take rjson for, and what to write in it instead.
import { type Adviser, ANY, type Fault, firstGuess, type Guess } from '../wire/input/fault.js';
import { HASH_COMMENT } from '../wire/input/syntax-advice.js';

const NOT_OTHERS = 'rjson is not JSON5, YAML or TOML.';

const GUESSES: readonly Guess[] = [
  [ANY, HASH_COMMENT, `A comment starts with // or /*, and not with #. ${NOT_OTHERS}`],
  [ANY, /^=/, `A colon stands between a key and its value, and no equals sign. ${NOT_OTHERS}`],
];

function guess(fault: Fault): string | undefined {
  return fault.within === 'string' || fault.within === 'escape' ? undefined : firstGuess(GUESSES, fault);
}

export const RELAXED_ADVISER: Adviser = {
  guess,
  afterJavaScript: ' rjson is not JSON5: it has only the numbers and escapes of JSON.',
};
