// Passes over values that will be read later.

import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../text/ascii.js';
import type { Input } from './input.js';
import { enter, next, skipKey, skipValue } from './structure.js';

/** A container is noted once skipping it again would scan this many bytes, which bounds both time and memory. */
const WORTH_NOTING = 128;

/**
 * Equals `skipValue`, and gives the bytes that it would have to scan the next time. Without the notes, a look
 * ahead at each level of nesting would take quadratic time.
 */
export function skipAndNote(input: Input): number {
  const start = input.pos;
  const opener = input.bytes[start];
  if (opener !== OPEN_BRACE && opener !== OPEN_BRACKET) {
    skipValue(input);
    return input.pos - start;
  }
  const knownEnd = input.knownEnds?.get(start);
  if (knownEnd !== undefined) {
    input.pos = knownEnd;
    return 0;
  }
  const closer = opener === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
  let saved = 0;
  for (let more = enter(input, closer); more; more = next(input, closer)) {
    if (opener === OPEN_BRACE) skipKey(input);
    const valueStart = input.pos;
    const cost = skipAndNote(input);
    saved += input.pos - valueStart - cost;
  }
  const cost = input.pos - start - saved;
  if (cost < WORTH_NOTING) return cost;
  input.knownEnds ??= new Map();
  input.knownEnds.set(start, input.pos);
  return 0;
}
