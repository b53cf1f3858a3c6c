let revision = 0;

/** Drops everything that was worked out from the registry. */
export function invalidate(): void {
  revision++;
}

/** A value that is made on first use, and again after each `invalidate`. */
export function perRevision<T>(make: () => T): () => T {
  let madeAt = -1;
  let value: T;
  return (): T => {
    if (madeAt !== revision) {
      value = make();
      madeAt = revision;
    }
    return value;
  };
}
