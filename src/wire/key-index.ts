import { CASE_BIT, QUOTE } from './ascii.js';
import type { Input } from './input.js';
import { encodeUtf8 } from './platform.js';
import { plainRunEnd } from './read-string.js';
import { expectKey, readKey, skipColon } from './structure.js';

interface Entry<T> {
  readonly bytes: Uint8Array;
  readonly value: T;
}

export function foldCase(key: string): string {
  return key.toUpperCase().toLowerCase();
}

/** The same for ASCII keys that differ only in case. */
function caselessHash(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (bytes[at] | CASE_BIT)) | 0;
  return (hash ^ (hash >>> 11)) & 0x3fffffff;
}

function equalsAt(key: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (key.length !== end - start) return false;
  for (let i = 0; i < key.length; i++) if (key[i] !== bytes[start + i]) return false;
  return true;
}

/** Finds what belongs to a key of the input: by its exact text, else the first entry that differs only in case. */
export class KeyIndex<T> {
  readonly #exact = new Map<string, T>();
  readonly #folded = new Map<string, T>();
  /** A key whose hash is not here matches nothing, in any case. */
  readonly #byHash = new Map<number, Entry<T>[]>();

  constructor(entries: Iterable<readonly [string, T]>) {
    for (const [key, value] of entries) {
      if (this.#exact.has(key)) continue;
      this.#exact.set(key, value);
      this.#bucket(key).push({ bytes: encodeUtf8(key), value });
      const folded = foldCase(key);
      if (!this.#folded.has(folded)) this.#folded.set(folded, value);
      this.#bucket(folded);
    }
  }

  find(key: string, caseSensitive: boolean): T | undefined {
    const exact = this.#exact.get(key);
    return exact !== undefined || caseSensitive ? exact : this.#folded.get(foldCase(key));
  }

  /** Equals `find(readKey(input))`, but makes no string for a plain ASCII key that is exact or unknown. */
  read(input: Input, caseSensitive: boolean): T | undefined {
    expectKey(input);
    const bytes = input.bytes;
    const start = input.pos + 1;
    const end = plainRunEnd(input.view, start);
    if (bytes[end] !== QUOTE) return this.find(readKey(input), caseSensitive);
    input.pos = end + 1;
    skipColon(input);
    const bucket = this.#byHash.get(caselessHash(bytes, start, end));
    if (bucket === undefined) return undefined;
    for (const entry of bucket) if (equalsAt(entry.bytes, bytes, start, end)) return entry.value;
    return this.find(input.ascii(start, end), caseSensitive);
  }

  #bucket(key: string): Entry<T>[] {
    const bytes = encodeUtf8(key);
    const hash = caselessHash(bytes, 0, bytes.length);
    const bucket = this.#byHash.get(hash) ?? [];
    this.#byHash.set(hash, bucket);
    return bucket;
  }
}
