/** Runs jobs one after another, in the order of the calls. A job starts at once if none is in progress. */
export class Turns {
  #last: Promise<void> | undefined;
  /** A job is running that has given no promise yet. */
  #isStarting: boolean = false;
  /** The calls that it has made meanwhile, through a getter or a hook. */
  readonly #inner: (() => void)[] = [];

  take<T>(job: () => T | Promise<T>): Promise<T> {
    if (this.#isStarting) {
      return new Promise((resolve: (turn: Promise<T>) => void): void => {
        this.#inner.push((): void => resolve(this.take(job)));
      });
    }
    if (this.#last !== undefined) return this.#follow(this.#last.then(job));
    this.#isStarting = true;
    try {
      const result = job();
      return result instanceof Promise ? this.#follow(result) : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    } finally {
      this.#isStarting = false;
      if (this.#inner.length > 0) for (const takeTurn of this.#inner.splice(0)) takeTurn();
    }
  }

  #follow<T>(result: Promise<T>): Promise<T> {
    const release = (): void => {
      if (this.#last === last) this.#last = undefined;
    };
    const last = result.then(release, release);
    this.#last = last;
    // A promise of its own, so that a rejection that the caller ignores is still reported.
    return result.then();
  }
}
