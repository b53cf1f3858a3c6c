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
