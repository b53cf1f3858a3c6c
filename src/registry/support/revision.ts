let count = 0;
/** The revision whose results are kept. */
let lasting = 0;
/** Another one than `lasting` while results are provisional. */
let current = 0;
let isProvisional = false;

/** Drops everything that was worked out from the registry. */
export function invalidate(): void {
  lasting = ++count;
  current = isProvisional ? ++count : lasting;
}

/** Runs a job with caches of its own. What it works out is dropped afterwards, and what was known before stays. */
export function provisionally<T>(job: () => T): T {
  const wasProvisional = isProvisional;
  isProvisional = true;
  current = ++count;
  try {
    return job();
  } finally {
    isProvisional = wasProvisional;
    current = isProvisional ? ++count : lasting;
  }
}

/** A value that is made on first use, and again after each `invalidate`. */
export function perRevision<T>(make: () => T): () => T {
  let madeAt = -1;
  let value: T;
  let keptAt = -1;
  let kept: T;
  const refresh = (): void => {
    value = keptAt === current ? kept : make();
    madeAt = current;
    if (isProvisional) return;
    kept = value;
    keptAt = current;
  };
  return (): T => {
    if (madeAt !== current) refresh();
    return value;
  };
}
