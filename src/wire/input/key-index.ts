import { COLON, QUOTE, SPACE } from '../text/ascii.js';
import { encodeUtf8 } from '../text/platform.js';
import type { Input } from './input.js';
import { plainRunEnd } from './read-string.js';
import { expectKey, readKey, skipColon } from './structure.js';

/** What a key leads to, and whether it is spelled exactly as one of its names. */
export interface Match<T> {
  readonly value: T;
  readonly isExact: boolean;
}

/** A key as words: all of its whole ones, and then the one that ends with it. */
interface Entry<T> {
  readonly hash: number;
  readonly length: number;
  readonly words: readonly number[];
  /** Absent where the entry only marks a hash as taken. */
  readonly match: Match<T> | undefined;
  /** For a key that is all ASCII: the case bit of each of its letters, and what it matches in another case. */
  readonly letters: readonly number[];
  readonly variant: Match<T> | undefined;
  readonly next: Entry<T> | undefined;
}

function foldCase(key: string): string {
  return key.toUpperCase().toLowerCase();
}

/** The last four bytes of a key, or all of a shorter one. */
function lastWord(view: DataView, start: number, length: number): number {
  return length >= 4 ? view.getInt32(start + length - 4, true) : view.getInt32(start, true) & ((1 << (length * 8)) - 1);
}

/** The same for ASCII keys that differ only in case. */
function caselessHash(view: DataView, start: number, length: number, last: number): number {
  const first = length > 4 ? view.getInt32(start, true) | 0x20202020 : 0;
  return Math.imul(Math.imul(first + length, 0x9e3779b1) ^ (last | 0x20202020), 0x85ebca6b) >>> 2;
}

/** The case bit of each letter among four ASCII bytes. */
function caseBitsOf(word: number): number {
  const lower = word | 0x20202020;
  return (((lower + 0x1f1f1f1f) & ~(lower + 0x05050505)) >>> 2) & 0x20202020;
}

function wordsOf(key: string): { view: DataView; length: number; words: number[] } {
  const padded = encodeUtf8(`${key}    `);
  const view = new DataView(padded.buffer, padded.byteOffset);
  const length = padded.length - 4;
  const words: number[] = [];
  for (let at = 0; at + 4 <= length; at += 4) words.push(view.getInt32(at, true));
  words.push(lastWord(view, 0, length));
  return { view, length, words };
}

/** Whether a key of the entry's length differs from it in the case bits of letters alone. */
function differsInCase(
  { words, letters, length }: Entry<unknown>,
  view: DataView,
  start: number,
  last: number,
): boolean {
  let differences = (words[length >> 2] ^ last) & ~letters[length >> 2];
  for (let i = 0; i < length >> 2; i++) differences |= (words[i] ^ view.getInt32(start + 4 * i, true)) & ~letters[i];
  return differences === 0;
}

/** Finds what belongs to a key of the input: by its exact text, else the first entry that differs only in case. */
export class KeyIndex<T> {
  readonly #exact = new Map<string, Match<T>>();
  readonly #folded = new Map<string, Match<T>>();
  /** Chains of entries, by the top bits of their hash. A key whose hash is not here matches nothing, in any case. */
  readonly #slots: (Entry<T> | undefined)[];
  readonly #shift: number;
  #longest: number = 0;

  constructor(entries: readonly (readonly [string, T])[]) {
    const bits = 34 - Math.clz32(entries.length);
    this.#slots = Array.from({ length: 1 << bits });
    this.#shift = 30 - bits;
    for (const [key, value] of entries) {
      if (this.#exact.has(key)) continue;
      const match = { value, isExact: true };
      this.#exact.set(key, match);
      this.#longest = Math.max(this.#longest, key.length);
      const folded = foldCase(key);
      if (!this.#folded.has(folded)) this.#folded.set(folded, { value, isExact: false });
      if (/[^ -~]/.test(key)) this.#add(folded, undefined);
      this.#add(key, match);
    }
  }

  find(key: string, caseSensitive: boolean): Match<T> | undefined {
    // In another case, a character takes at most three.
    if (key.length > 3 * this.#longest) return undefined;
    const exact = this.#exact.get(key);
    return exact !== undefined || caseSensitive ? exact : this.#folded.get(foldCase(key));
  }

  /** Equals `find(readKey(input))`, but makes no string for a plain ASCII key. */
  read(input: Input, caseSensitive: boolean): Match<T> | undefined {
    expectKey(input);
    const { bytes, view } = input;
    const start = input.pos + 1;
    const end = plainRunEnd(view, start);
    if (bytes[end] !== QUOTE) return this.find(readKey(input), caseSensitive);
    if (bytes[end + 1] === COLON && bytes[end + 2] > SPACE) {
      input.pos = end + 2;
    } else {
      input.pos = end + 1;
      skipColon(input);
    }

    const length = end - start;
    const last = lastWord(view, start, length);
    const hash = caselessHash(view, start, length, last);
    let variant: Match<T> | undefined;
    let isTaken = false;
    for (let entry = this.#slots[hash >> this.#shift]; entry !== undefined; entry = entry.next) {
      if (entry.hash !== hash) continue;
      isTaken = true;
      if (entry.length !== length || entry.match === undefined) continue;
      const { words } = entry;
      let same = 0;
      while (same < length >> 2 && words[same] === view.getInt32(start + 4 * same, true)) same++;
      if (same === length >> 2 && words[same] === last) return entry.match;
      if (!caseSensitive && differsInCase(entry, view, start, last)) variant ??= entry.variant;
    }
    return variant ?? (isTaken ? this.find(input.cut(start, end), caseSensitive) : undefined);
  }

  #add(key: string, match: Match<T> | undefined): void {
    const { view, length, words } = wordsOf(key);
    const isAscii = length === key.length;
    const letters = isAscii ? words.map(caseBitsOf) : [];
    const variant = isAscii ? this.#folded.get(foldCase(key)) : undefined;
    const hash = caselessHash(view, 0, length, words[length >> 2]);
    const slot = hash >> this.#shift;
    this.#slots[slot] = { hash, length, words, match, letters, variant, next: this.#slots[slot] };
  }
}
