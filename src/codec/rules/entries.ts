// How an entry gets into an object, a Set or a Map. Whatever its key is, it is data, it costs about what it costs
// `JSON.parse`, and it takes the place of an entry that would be written under the same key.

import { MAX_COLLISIONS, MAX_NUMBER_LENGTH } from '../../errors/limits.js';
import { once, remember } from '../../registry/support/memo.js';
import { isDigit } from '../../wire/text/ascii.js';
import { actsAsMap } from './collections.js';
import { Collisions, mayCollide } from './collisions.js';

type Entries = Record<string, unknown>;

/** Makes an ordinary own property, and runs no setter. */
export function defineOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Sets an own property of any object, whatever its name: plain assignment would let `__proto__` change the prototype. */
export function setOwn(object: Entries, key: string, value: unknown): void {
  if (key === '__proto__') defineOwn(object, key, value);
  else object[key] = value;
}

/** An object that has once had so high an index keeps its indexes in a dictionary. */
const FAR_INDEX = 2 ** 30;

/**
 * For an index of up to four digits, V8 would make room for all lower ones: 12 KB for the key "1000". Higher ones it
 * keeps in a dictionary by itself.
 */
function mayBeCostlyIndex(key: string): boolean {
  return key.length >= 2 && key.length <= 4 && isDigit(key.charCodeAt(0));
}

function makeRoomFor(object: object, key: string): void {
  if (Object.hasOwn(object, Number(key) - 1) || Object.hasOwn(object, FAR_INDEX)) return;
  (object as Entries)[FAR_INDEX] = undefined;
  delete (object as Entries)[FAR_INDEX];
}

/** `setOwn` for an object that classwire has made. */
export function addEntry(object: Entries, key: string, value: unknown): void {
  if (mayBeCostlyIndex(key)) makeRoomFor(object, key);
  setOwn(object, key, value);
}

/** Whether an assignment equals `addEntry` for this key. */
export function isOrdinaryKey(key: string): boolean {
  return key !== '__proto__' && !mayBeCostlyIndex(key);
}

/** Adds the entries of a record or of a Map, by their texts, to a record or a Map that classwire has made. */
export function addEntries<Target extends object>(target: Target, source: object): Target {
  for (const [key, value] of actsAsMap(source) ? source.entries() : Object.entries(source)) {
    if (target instanceof Map) target.set(String(key), value);
    else addEntry(target as Entries, String(key), value);
  }
  return target;
}

/** Gives nothing for items that collide. */
export function setOf(items: readonly unknown[]): Set<unknown> | undefined {
  if (items.length <= MAX_COLLISIONS) return new Set(items);
  const set = new Set<unknown>();
  const collisions = new Collisions();
  for (const item of items) if (set.size < set.add(item).size && !collisions.admit(item)) return undefined;
  return set;
}

/** The text that a key is written as, if it has one that tells it from others. */
type KeyText = (key: unknown) => string | undefined;

/** A Map that is being read. A key that is an object, such as a Date, is known by its text. */
export class MapBuilder<Value = unknown> {
  readonly map = new Map<unknown, Value>();
  #byText: Map<string, unknown> | undefined;
  #collisions: Collisions | undefined;

  /** The key that came first with this text. */
  identify(key: object, text: string): unknown {
    this.#byText ??= new Map();
    return remember(this.#byText, text, (): unknown => key);
  }

  /** Gives false for a key that collides. */
  set(key: unknown, value: Value): boolean {
    const size = mayCollide(key) ? this.map.size : 0;
    this.map.set(key, value);
    if (size < MAX_COLLISIONS || this.map.size === size) return true;
    if (this.#collisions !== undefined) return this.#collisions.admit(key);
    const collisions = new Collisions();
    this.#collisions = collisions;
    return [...this.map.keys()].every((known: unknown): boolean => collisions.admit(known));
  }
}

/** A Map may hold a key of another kind than its type says, such as 1 for 1n. */
function scalarsWith(text: string): unknown[] {
  if (text === 'true' || text === 'false') return [text, text === 'true'];
  return text.length <= MAX_NUMBER_LENGTH && /^-?\d+$/.test(text)
    ? [text, Number(text), BigInt(text)]
    : [text, Number(text)];
}

/** Gives the function that finds the key under which a Map has an entry already, or else gives the key back. */
export function keyFinder(
  map: ReadonlyMap<unknown, unknown>,
  textOf: KeyText,
  isTyped: boolean,
): (key: unknown) => unknown {
  const byText = once((): Map<string | undefined, unknown> => {
    const keys = new Map<string | undefined, unknown>();
    for (const key of map.keys()) if (typeof key !== 'string') keys.set(textOf(key), key);
    keys.delete(undefined);
    return keys;
  });
  return (key: unknown): unknown => {
    if (map.has(key)) return key;
    const text = textOf(key);
    if (text === undefined) return key;
    const alike = scalarsWith(text).find(
      (other: unknown): boolean => map.has(other) && (other === text || textOf(other) === text),
    );
    if (alike !== undefined) return alike;
    // Going through all keys is only worth it where equal keys are not the same key.
    return (typeof key === 'object' || !isTyped) && byText().has(text) ? byText().get(text) : key;
  };
}
