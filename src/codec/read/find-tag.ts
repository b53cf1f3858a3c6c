// Looks ahead in an object for the tag of a union.
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../../wire/ascii.js';
import type { KeyIndex } from '../../wire/key-index.js';
import { enter, next, skipKey, skipValue } from '../../wire/structure.js';
import type { Reader } from './reader.js';

/** A container is noted once skipping it again would scan this many bytes, which bounds both time and memory. */
const WORTH_NOTING = 128;

/**
 * Equals `skipValue`, and gives the bytes that it would have to scan the next time. Without the notes, unions
 * whose tags come last would be scanned again at each level of nesting.
 */
function skipAndNote(reader: Reader): number {
  const start = reader.pos;
  const opener = reader.bytes[start];
  if (opener !== OPEN_BRACE && opener !== OPEN_BRACKET) {
    skipValue(reader);
    return reader.pos - start;
  }
  const knownEnd = reader.knownEnds?.get(start);
  if (knownEnd !== undefined) {
    reader.pos = knownEnd;
    return 0;
  }
  const closer = opener === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
  let saved = 0;
  for (let more = enter(reader, closer); more; more = next(reader, closer)) {
    if (opener === OPEN_BRACE) skipKey(reader);
    const valueStart = reader.pos;
    const cost = skipAndNote(reader);
    saved += reader.pos - valueStart - cost;
  }
  const cost = reader.pos - start - saved;
  if (cost < WORTH_NOTING) return cost;
  reader.knownEnds ??= new Map();
  reader.knownEnds.set(start, reader.pos);
  return 0;
}

/** From an opening brace: goes to the value of the tag and gives true, or goes past the object. */
export function findTag(reader: Reader, key: KeyIndex<true>): boolean {
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    if (key.read(reader, reader.caseSensitive)) {
      reader.depth--;
      return true;
    }
    skipAndNote(reader);
  }
  return false;
}
