// V8 hashes numbers and bigints without a seed, and a very long string by its length alone. A sender can therefore
// put all the keys of a Set or Map into one bucket, and filling it takes quadratic time. The buckets are mirrored here.
import { MAX_COLLISIONS } from '../../errors/limits.js';

const LONGEST_HASHED_STRING = 16383;
const double = new DataView(new ArrayBuffer(8));

// Thomas Wang's two integer hashes, which V8 uses.

function hash32(key: number): number {
  let hash = (~key + (key << 15)) | 0;
  hash ^= hash >>> 12;
  hash = Math.imul(hash, 5);
  hash ^= hash >>> 4;
  hash = Math.imul(hash, 2057);
  return hash ^ (hash >>> 16);
}

function hash64(key: bigint): number {
  let hash = BigInt.asUintN(64, (key << 18n) - key - 1n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asUintN(30, hash ^ (hash >> 22n)));
}

/** Long strings that differ early are told apart at once, and so count as different here. */
function longStringHash(text: string): number {
  let hash = text.length;
  for (let i = 0; i < 256; i++) hash = hash32(hash ^ text.charCodeAt(i));
  return hash;
}

/** Whether a sender can foresee its hash. */
export function mayCollide(key: unknown): key is string | number | bigint {
  return typeof key === 'string'
    ? key.length > LONGEST_HASHED_STRING
    : typeof key === 'number' || typeof key === 'bigint';
}

function foreseenHash(key: string | number | bigint): number {
  if (typeof key === 'string') return longStringHash(key);
  if (typeof key === 'bigint') return hash64(BigInt.asUintN(64, key < 0n ? -key : key));
  if ((key | 0) === key) return hash32(key);
  double.setFloat64(0, key);
  return hash64(double.getBigUint64(0));
}

/** Watches the keys of one Set or Map. */
export class Collisions {
  readonly #hashes: number[] = [];
  /** As in V8, there is a bucket for every two keys. */
  #buckets = new Uint16Array(256);

  /** Takes note of a key that is new, and gives false if its bucket is overfull. */
  admit(key: unknown): boolean {
    if (!mayCollide(key)) return true;
    const hash = foreseenHash(key);
    if (this.#hashes.length === 2 * this.#buckets.length) {
      this.#buckets = new Uint16Array(this.#hashes.length);
      for (const known of this.#hashes) this.#count(known);
    }
    this.#hashes.push(hash & 0x3fffffff);
    return this.#count(hash) <= MAX_COLLISIONS;
  }

  #count(hash: number): number {
    return ++this.#buckets[hash & (this.#buckets.length - 1)];
  }
}
