import { attempt } from './attempt.js';

/**
 * A WeakMap that also finds an object behind a proxy, such as Vue's. The value is in a property that nothing lists, or
 * beside an object that takes none.
 */
export class Notes<T> {
  readonly #key: symbol = Symbol('classwire');
  readonly #aside = new WeakMap<object, T>();

  get(object: object): T | undefined {
    // A proxy would wrap what its `get` gives, and track the key.
    return this.#aside.get(object) ?? Object.getOwnPropertyDescriptor(object, this.#key)?.value;
  }

  set(object: object, value: T): void {
    const isSet = attempt((): boolean => Reflect.defineProperty(object, this.#key, { value, configurable: true }));
    if (!isSet) this.#aside.set(object, value);
  }
}
