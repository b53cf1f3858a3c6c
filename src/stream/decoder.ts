import { type Reading, readingOf, readType } from '../codec/calls/read-call.js';
import { readPlan } from '../codec/calls/read-plan.js';
import type { ReadPlan } from '../codec/read/contract.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { InvalidUnmarshalError, JsonSyntaxError, LimitError } from '../errors/errors.js';
import { isListOfStrings } from '../registry/fields/options.js';
import { type View, withView } from '../registry/fields/view.js';
import type { TypeNode } from '../registry/types/type-node.js';
import type { Infer, TypeSpec } from '../registry/types/type-spec.js';
import { copyBytes, type OwnedBytes } from '../wire/text/platform.js';
import { Backlog } from './backlog.js';
import { type JsonSource, Pieces } from './chunks.js';
import { ARRAY, OBJECT } from './containers.js';
import { type Container, Cursor, END_OF_INPUT, type Steps, WAIT, type WithReading } from './cursor.js';
import { Turns } from './turns.js';
import { allValues, nextDocument, oneValue, walkThrough } from './walk.js';

type Step<Result> = IteratorResult<number, Result>;
type Next = IteratorResult<unknown> | Promise<IteratorResult<unknown>>;

function isValueNext({ value }: Step<number>): boolean {
  return value !== END_OF_INPUT;
}

/** Reads JSON values from a stream, one at a time. `maxBytes` limits each value, by default to 64 MiB. */
export class Decoder {
  readonly #cursor: Cursor;
  readonly #turns = new Turns();
  /** After an error in the stream itself, nothing further can be trusted. */
  #failure: { readonly error: unknown } | undefined;

  constructor(source: JsonSource, options: UnmarshalOptions = {}) {
    this.#cursor = this.makeCursor(new Backlog(new Pieces(source)), options ?? {});
  }

  /** How much of the input has been consumed: in bytes, or in UTF-16 code units where the source gives strings. */
  get inputOffset(): number {
    return this.#cursor.position().offset;
  }

  /** A copy of the bytes that have arrived and are not consumed yet. */
  buffered(): OwnedBytes {
    const { bytes, start, end } = this.#cursor.backlog;
    return copyBytes(bytes, start, end);
  }

  /** From now on, untyped numbers become `JsonNumber`. */
  useNumber(): this {
    this.#cursor.backlog.reader.useNumber = true;
    return this;
  }

  /** From now on, a key that no field claims is an error. */
  disallowUnknownFields(): this {
    this.#cursor.backlog.reader.disallowUnknownFields = true;
    return this;
  }

  /** Whether another value follows. */
  more(): Promise<boolean> {
    const steps = nextDocument(this.#cursor);
    return this.#turns.take((): boolean | Promise<boolean> => this.#drive(steps, isValueNext));
  }

  /** Reads the next value. At the end of the input, that is an error: ask `more()` first. */
  decode<S extends TypeSpec>(type: S): Promise<Infer<S>>;
  decode(type?: undefined): Promise<unknown>;
  async decode(type?: TypeSpec): Promise<unknown> {
    return (await this.#iterate(oneValue(this.#cursor), readType(type), readingOf).next()).value;
  }

  /** All values that are left: JSON Lines, or values back to back. Leaving the loop early releases the source. */
  values<S extends TypeSpec>(type: S): AsyncIterableIterator<Infer<S>>;
  values(type?: undefined): AsyncIterableIterator<unknown>;
  values(type?: TypeSpec): AsyncIterableIterator<unknown> {
    return this.#iterate(allValues(this.#cursor), readType(type), readingOf);
  }

  /**
   * The items of one array, which is the next value or lies under the keys of `path`. After a type error, calling
   * it again goes on with the next item, or with the next document if the fault lies outside the array.
   */
  items<S extends TypeSpec>(type: S, path?: readonly string[]): AsyncIterableIterator<Infer<S>>;
  items(type?: undefined, path?: readonly string[]): AsyncIterableIterator<unknown>;
  items(type?: TypeSpec, path: readonly string[] = []): AsyncIterableIterator<unknown> {
    return this.#walk(ARRAY, type, path);
  }

  /**
   * The `[key, value]` pairs of one object, found and read as `items` does it for an array. A key that comes twice is
   * given twice, unless `rejectDuplicateKeys` makes it a type error.
   */
  entries<S extends TypeSpec>(type: S, path?: readonly string[]): AsyncIterableIterator<[string, Infer<S>]>;
  entries(type?: undefined, path?: readonly string[]): AsyncIterableIterator<[string, unknown]>;
  entries(type?: TypeSpec, path: readonly string[] = []): AsyncIterableIterator<unknown> {
    return this.#walk(OBJECT, type, path);
  }

  /** Releases the source: a Node stream is destroyed, and a web stream is cancelled. */
  async close(): Promise<void> {
    this.#failure ??= { error: new InvalidUnmarshalError('This Decoder is closed. Make a new one.') };
    await this.#cursor.backlog.pieces.release();
  }

  /** @internal */
  protected makeCursor(backlog: Backlog, options: UnmarshalOptions): Cursor {
    return new Cursor(backlog, options);
  }

  #walk(container: Container, type: TypeSpec | undefined, path: readonly string[]): AsyncIterableIterator<unknown> {
    if (!isListOfStrings(path)) {
      throw new InvalidUnmarshalError("The path is a list of keys, such as ['data'].");
    }
    const { steps, depth } = walkThrough(this.#cursor, container, path);
    return this.#iterate(
      steps,
      readType(type),
      (node: TypeNode, plan: ReadPlan): Reading => container.reading(this.#cursor, node, depth, plan),
    );
  }

  #iterate(steps: Steps, type: TypeNode, readingBy: typeof readingOf): AsyncIterableIterator<unknown> {
    const { plan, view: own } = this.#cursor;
    const readingIn = (view: View, awaits: boolean = false): Reading =>
      readingBy(type, view === plan.view && !awaits ? plan : readPlan({ ...plan, view, awaits }));
    let reading = withView(own, readingIn);
    const withReading: WithReading = (awaits: boolean, job: Parameters<WithReading>[1]): ReturnType<WithReading> =>
      withView(own, (view: View): ReturnType<WithReading> => {
        if (view !== reading.plan.view) reading = readingIn(view);
        return job(awaits ? readingIn(view, true) : reading);
      });
    const finish = (step: Step<void>): Next => (step.done ? step : this.#handOut(step.value, type, withReading));
    const advance = (): Next => {
      this.#cursor.aimAt(reading);
      return this.#drive(steps, finish);
    };
    const iterator: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: (): AsyncIterableIterator<unknown> => iterator,
      next: (): Promise<IteratorResult<unknown>> => this.#turns.take(advance),
      return: async (): Promise<IteratorResult<unknown>> => {
        await this.close();
        return { done: true, value: undefined };
      },
    };
    return iterator;
  }

  #handOut(length: number, type: TypeNode, withReading: WithReading): Next {
    try {
      return this.#cursor.handOut(length, type, withReading);
    } catch (error) {
      throw error instanceof JsonSyntaxError || error instanceof LimitError ? this.#fail(error) : error;
    }
  }

  /** Runs the steps up to their next value. It makes no promise while the input at hand is enough. */
  #drive<Result, T>(steps: Steps<Result>, finish: (step: Step<Result>) => T | Promise<T>): T | Promise<T> {
    const step = this.#step(steps);
    return step.done || step.value !== WAIT ? finish(step) : this.#waitAndDrive(steps, finish);
  }

  async #waitAndDrive<Result, T>(steps: Steps<Result>, finish: (step: Step<Result>) => T | Promise<T>): Promise<T> {
    for (;;) {
      try {
        await this.#cursor.backlog.fill();
      } catch (error) {
        throw this.#fail(error);
      }
      const step = this.#step(steps);
      if (step.done || step.value !== WAIT) return finish(step);
    }
  }

  #step<Result>(steps: Steps<Result>): Step<Result> {
    if (this.#failure !== undefined) throw this.#failure.error;
    try {
      return steps.next();
    } catch (error) {
      throw error instanceof InvalidUnmarshalError || this.#cursor.leftover !== undefined ? error : this.#fail(error);
    }
  }

  #fail(error: unknown): unknown {
    this.#failure ??= { error };
    // The first error is the one to report, whatever the source says to being released.
    this.close().catch((): void => {});
    return error;
  }
}
