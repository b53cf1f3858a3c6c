/** A larger buffer is only held weakly between calls, so the next collection frees it. */
const LARGEST_KEPT = 4 * 1024 * 1024;

/** Keeps one buffer between calls. A call made while it is in use, as by a hook, gets a new one. */
export class Spare<T extends { readonly capacity: number }> {
  readonly #make: () => T;
  #kept: T | undefined;
  #large: WeakRef<T> | undefined;

  constructor(make: () => T) {
    this.#make = make;
  }

  take(): T {
    const item = this.#kept ?? this.#large?.deref() ?? this.#make();
    this.#kept = undefined;
    this.#large = undefined;
    return item;
  }

  give(item: T): void {
    if (item.capacity <= LARGEST_KEPT) this.#kept = item;
    else if (typeof WeakRef === 'function') this.#large = new WeakRef(item);
  }
}
