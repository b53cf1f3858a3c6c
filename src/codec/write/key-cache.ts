// The bytes of the keys of plain objects. Objects of one kind repeat their keys in one order, so each key remembers
// the one that followed it.

import type { Output } from '../../wire/output/output.js';
import { putWords, toWords } from '../../wire/output/words.js';
import { entryBytes, putString } from '../../wire/output/write-string.js';
import { COLON, COMMA } from '../../wire/text/ascii.js';

/** Keys are data, so no more than this many are kept, and no long ones. */
const MOST_KEYS = 1024;
const LONGEST_KEY = 64;

export class Key {
  readonly text: string | undefined;
  /** A comma, the quoted key and its colon. */
  readonly words: readonly number[];
  readonly size: number;
  next: Key = this;
  /** The first key of an object under this one. */
  inner: Key = this;

  constructor(text?: string, bytes: ArrayLike<number> = []) {
    this.text = text;
    this.words = toWords(bytes);
    this.size = bytes.length;
  }
}

export class KeyCache {
  /** Stands for every key that is not kept, and for the top of a document. */
  unknown: Key = new Key();
  readonly #mode: number;
  readonly #keys = new Map<string, Key>();
  #misses: number = 0;

  constructor(mode: number) {
    this.#mode = mode;
  }

  /** The key that follows `previous`, or that comes first in an object under `under`. */
  after(previous: Key | undefined, under: Key, text: string): Key {
    const expected = previous === undefined ? under.inner : previous.next;
    if (expected.text === text) return expected;
    const key = this.#find(text);
    if (previous === undefined) under.inner = key;
    else previous.next = key;
    return key;
  }

  #find(text: string): Key {
    const known = this.#keys.get(text);
    if (known !== undefined || text.length > LONGEST_KEY) return known ?? this.unknown;
    if (this.#keys.size >= MOST_KEYS) {
      // A record of ids would replace the keys all the time, so a full cache starts anew only rarely.
      if (++this.#misses < 256 * MOST_KEYS) return this.unknown;
      this.#misses = 0;
      this.#keys.clear();
      this.unknown = new Key();
    }
    const key = new Key(text, entryBytes(text, this.#mode, false));
    this.#keys.set(text, key);
    return key;
  }

  /** Writes a comma, the key and its colon. */
  put(out: Output, at: number, key: Key, text: string): number {
    return key.size === 0 ? this.#putText(out, at, text) : putWords(out, at, key.words, key.size);
  }

  #putText(out: Output, at: number, text: string): number {
    if (at + 1 > out.capacity) out.grow(at, 1);
    out.buffer[at] = COMMA;
    const end = putString(out, at + 1, text, this.#mode);
    if (end + 1 > out.capacity) out.grow(end, 1);
    out.buffer[end] = COLON;
    return end + 1;
  }
}
