// The keys that no class declares mostly repeat too. The engine has to look a new string up before it can be a property's
// name, so the strings of recent keys are kept.
import { QUOTE } from '../text/ascii.js';
import type { Input } from './input.js';
import { plainRunEnd, readString } from './read-string.js';

const SLOT_BITS = 8;
const LONGEST_KEPT = 30;
/** A key is compared with its quotes, so that even a short one fills a word. */
const WORDS = (LONGEST_KEPT + 2) / 4;

const lastMisses = /* @__PURE__ */ new Int32Array(1 << SLOT_BITS);
/** For each slot: the words of the key, but for the one that ends with it, which comes first. */
const words = /* @__PURE__ */ new Int32Array((WORDS + 1) << SLOT_BITS);
const texts: string[] = /* @__PURE__ */ new Array<string>(1 << SLOT_BITS).fill('');

function keep({ view }: Input, slot: number, start: number, text: string): void {
  const size = text.length + 2;
  words[slot * (WORDS + 1)] = view.getInt32(start + size - 4, true);
  for (let word = 0; word < size >> 2; word++)
    words[slot * (WORDS + 1) + 1 + word] = view.getInt32(start + 4 * word, true);
  // This is the engine's own string for the name, which holds on to no document.
  [texts[slot]] = Object.keys({ __proto__: null, [text]: 0 });
}

/** Equals `readString`. */
export function readDataKey(input: Input): string {
  const { view, pos: start } = input;
  const end = plainRunEnd(view, start + 1);
  const length = end - start - 1;
  if (input.bytes[end] !== QUOTE || length < 2 || length > LONGEST_KEPT) return readString(input);
  input.pos = end + 1;
  const last = view.getInt32(end - 3, true);
  const hash = Math.imul(Math.imul(view.getInt32(start, true) + length, 0x85ebca6b) ^ last, 0x9e3779b1);
  const slot = hash >>> (32 - SLOT_BITS);
  const first = slot * (WORDS + 1);
  if (words[first] === last && texts[slot].length === length) {
    const count = (length + 2) >> 2;
    let same = 0;
    while (same < count && words[first + 1 + same] === view.getInt32(start + 4 * same, true)) same++;
    if (same === count) return texts[slot];
  }
  const text = input.cut(start + 1, end);
  // Only a key that comes again is worth keeping.
  const isRepeated = lastMisses[slot] === hash;
  if (isRepeated) keep(input, slot, start, text);
  lastMisses[slot] = isRepeated ? 0 : hash;
  return text;
}
