interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function remember<K, V>(cache: Cache<K, V>, key: K, make: (key: K) => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    cache.set(key, value);
  }
  return value;
}

export function once<T>(make: () => T): () => T {
  let isMade = false;
  let value: T;
  return (): T => {
    if (!isMade) {
      value = make();
      isMade = true;
    }
    return value;
  };
}

/** For keys that may come from requests. It drops what was used longest ago, and a long key takes several places. */
export class Recent<V> {
  readonly #entries = new Map<string, V>();
  #room: number;

  constructor(places: number) {
    this.#room = places;
  }

  find(key: string, make: () => V): V {
    const entries = this.#entries;
    const value = entries.get(key) ?? make();
    if (!entries.delete(key)) this.#room -= placesFor(key);
    while (this.#room < 0 && entries.size > 0) {
      const [oldest] = entries.keys();
      entries.delete(oldest);
      this.#room += placesFor(oldest);
    }
    entries.set(key, value);
    return value;
  }
}

function placesFor(key: string): number {
  return 1 + (key.length >> 9);
}

/** For a key. It tells `1`, `'1'` and `1n` apart, and the two zeros. */
export function textOfScalar(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

/** Finds a value by a list of keys. Objects among the keys are held weakly. */
export class Trie<V> {
  value: V | undefined;
  #byObject: WeakMap<object, Trie<V>> | undefined;
  #byPrimitive: Map<unknown, Trie<V>> | undefined;

  child(key: unknown): Trie<V> {
    if (Object(key) === key) {
      this.#byObject ??= new WeakMap();
      return remember(this.#byObject, key as object, newTrie<V>);
    }
    this.#byPrimitive ??= new Map();
    return remember(this.#byPrimitive, key, newTrie<V>);
  }
}

function newTrie<V>(): Trie<V> {
  return new Trie();
}
