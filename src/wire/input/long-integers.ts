import { DOT, isDigit, QUOTE } from '../text/ascii.js';
import type { Input } from './input.js';
import { EXACT_DIGITS } from './read-number.js';

/** False where no integer in the rest of the input has more digits than a double always holds. */
export function mayHaveLongInteger({ bytes, pos, end }: Input): boolean {
  // Looks back from the end of each place where such a run could start, and so passes over most bytes.
  for (let start = pos; start + EXACT_DIGITS < end; ) {
    let at = start + EXACT_DIGITS;
    while (at >= start && isDigit(bytes[at])) at--;
    if (at < start) {
      // Long decimals and ids in quotes are common, and are no integers.
      if (bytes[at] !== DOT && bytes[at] !== QUOTE) return true;
      do at++;
      while (isDigit(bytes[at]));
    }
    start = at + 1;
  }
  return false;
}
