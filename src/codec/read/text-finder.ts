// Finds whether a message has any of many texts in the part that it shows, in a time that does not multiply the two.

import { LONGEST_REASON } from '../../errors/describe.js';

/** A shorter text is part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;
/** A longer text is known by its two ends. Where it reaches into what is shown, one of those does too. */
const LONGEST_PART = 200;
/** A message is shown by its ends, so a text further inside is no part of that. */
const REACH = LONGEST_REASON + LONGEST_PART;

function endsOf(text: string, length: number): string[] {
  return text.length <= length ? [text] : [text.slice(0, length), text.slice(-length)];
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
    else parts.push(...endsOf(text, LONGEST_PART), ...endsOf(JSON.stringify(text).slice(1, -1), LONGEST_PART));
  }
  const sorted: string[] = [];
  for (const part of parts.sort())
    if (sorted.length === 0 || !part.startsWith(sorted[sorted.length - 1])) sorted.push(part);
  const hasAny = (end: string): boolean => {
    for (let at = 0; at < end.length; at++) if (startsWithAny(end.slice(at), sorted)) return true;
    return end.split(/[^\p{L}\p{N}]+/u).some((word: string): boolean => words.has(word));
  };
  return (message: string): boolean => texts.length > 0 && endsOf(message.toLowerCase(), REACH).some(hasAny);
}
