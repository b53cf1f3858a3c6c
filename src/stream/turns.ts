/** Runs jobs one after another, in the order of the calls. A job starts at once if none is in progress. */
export class Turns {
  #last: Promise<void> | undefined;

  take<T>(job: () => T | Promise<T>): Promise<T> {
    let result: T | Promise<T>;
    try {
      result = this.#last === undefined ? job() : this.#last.then(job);
    } catch (error) {
      return Promise.reject(error);
    }
    if (!(result instanceof Promise)) return Promise.resolve(result);
    const release = (): void => {
      if (this.#last === last) this.#last = undefined;
    };
    const last = result.then(release, release);
    this.#last = last;
    // A promise of its own, so that a rejection that the caller ignores is still reported.
    return result.then();
  }
}
