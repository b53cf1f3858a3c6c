// Making a class's code takes as long as its table needs for tens of kilobytes, so most classes of a program never get any.

/** In bytes of JSON. */
let workBeforeCode = 64 * 1024;
/** What an object costs beside its bytes. */
const OBJECT_WORK = 64;
/** Generated code takes less of the stack than a table does. */
const DEEP = 64;
/** One object may take up all of such an input, as a GeoJSON shape does. */
const LARGE_INPUT = 1024 * 1024;
/** The largest small integer of every engine. */
const NEVER = 2 ** 30 - 1;

export function setWorkBeforeCode(bytes: number): void {
  workBeforeCode = Math.min(bytes, NEVER);
}

/** Counts the work that is done without generated code, until that code would pay. */
export class WarmUp {
  #left: number = NEVER;
  #generate: (() => void) | undefined;

  get isRunning(): boolean {
    return this.#generate !== undefined;
  }

  start(generate: () => void): void {
    this.#generate = generate;
    this.#left = workBeforeCode;
    if (workBeforeCode === 0) this.finish();
  }

  /** For an object of this many bytes. */
  count(bytes: number): void {
    this.#left -= OBJECT_WORK + bytes;
    if (this.#left < 0) this.finish();
  }

  /** Before an object. It gives whether the code has just been made, and is to take that object. */
  finishBefore(depth: number, bytesAhead: number): boolean {
    if ((depth < DEEP && bytesAhead < LARGE_INPUT) || this.#generate === undefined) return false;
    this.finish();
    return true;
  }

  finish(): void {
    const generate = this.#generate;
    this.#generate = undefined;
    this.#left = NEVER;
    generate?.();
  }
}

/** Where there are no bytes to count, an object is taken to have this many. */
export const USUAL_OBJECT = 200;
