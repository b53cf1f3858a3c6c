import { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../text/ascii.js';
import type { Input } from './input.js';
import { plainRunEnd } from './read-string.js';
import { skipValue } from './structure.js';

/** Equals `skipValue` on valid JSON within the limits. It only counts brackets, and stops at the end of any input. */
export function skipTrusted(input: Input): void {
  const { bytes, view, end } = input;
  let at = input.pos;
  if (bytes[at] !== OPEN_BRACE && bytes[at] !== OPEN_BRACKET) {
    skipValue(input);
    return;
  }
  let open = 0;
  do {
    const byte = bytes[at++];
    if (byte === QUOTE) {
      at = plainRunEnd(view, at);
      while (bytes[at] !== QUOTE && at < end) at = plainRunEnd(view, at + (bytes[at] === BACKSLASH ? 2 : 1));
      at++;
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      open++;
    } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
      open--;
    }
  } while (open > 0 && at < end);
  input.pos = Math.min(at, end);
}
