// Finds whether a message has any of many texts in the part that it shows, in a time that does not multiply the two.

import { LONGEST_REASON } from '../../errors/describe.js';

/** A shorter text is part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;
/** A document has room for few texts that are longer, so each of those is looked for by itself. */
const LONGEST_SORTED = 200;

/** What a message shows is cut from its ends, so a text further inside is no part of that. */
function endsOf(message: string, length: number): string[] {
  const reach = LONGEST_REASON + length;
  return message.length <= 2 * reach ? [message] : [message.slice(0, reach), message.slice(-reach)];
}

/** None of the sorted texts begins with another, so only the last one that is not greater can be the start. */
function startsWithAny(text: string, sorted: readonly string[]): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= text) low = middle + 1;
    else high = middle;
  }
  return low > 0 && text.startsWith(sorted[low - 1]);
}

/** Letter case, space around a text and JSON's escapes make no difference. */
export function finderOf(texts: readonly string[]): (message: string) => boolean {
  const words = new Set<string>();
  const parts: string[] = [];
  for (const given of texts) {
    const text = (given.trim() || given).toLowerCase();
    if (text.length < SHORTEST_PART && /^[\p{L}\p{N}]+$/u.test(text)) words.add(text);
    else parts.push(text, JSON.stringify(text).slice(1, -1));
  }
  const long = new Set<string>();
  const short: string[] = [];
  for (const part of parts.sort()) {
    if (part.length > LONGEST_SORTED) long.add(part);
    else if (short.length === 0 || !part.startsWith(short[short.length - 1])) short.push(part);
  }
  const hasShort = (end: string): boolean => {
    for (let at = 0; at < end.length; at++) if (startsWithAny(end.slice(at), short)) return true;
    return end.split(/[^\p{L}\p{N}]+/u).some((word: string): boolean => words.has(word));
  };
  return (message: string): boolean => {
    const said = message.toLowerCase();
    const hasLong = (text: string): boolean =>
      endsOf(said, text.length).some((end: string): boolean => end.includes(text));
    return endsOf(said, LONGEST_SORTED).some(hasShort) || [...long].some(hasLong);
  };
}
