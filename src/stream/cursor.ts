// A place in a stream. Its methods are generators that yield `WAIT` whenever they need more input.

import { awaiting } from '../codec/calls/awaiting.js';
import { applyOptions, NO_OPTIONS, planFor, type Reading, readDocument } from '../codec/calls/read-call.js';
import type { Decode, ReadPlan } from '../codec/read/contract.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import type { Reader } from '../codec/read/reader.js';
import { JsonSyntaxError, LimitError, type TextPosition, withPath, withPosition } from '../errors/errors.js';
import { DEFAULT_MAX_STREAM_BYTES, limitOption, tooLarge } from '../errors/limits.js';
import { formatPath, type PathSegment } from '../errors/path.js';
import { DEFAULT_VIEW, type View, viewOf } from '../registry/fields/view.js';
import { ANY } from '../registry/types/built-ins.js';
import type { TypeNode } from '../registry/types/type-node.js';
import type { OpenBracket } from '../wire/input/fault.js';
import type { Origin } from '../wire/input/input.js';
import { positionsAt } from '../wire/input/locate.js';
import { readString } from '../wire/input/read-string.js';
import { type JsonKind, kindOfByte, skipValue } from '../wire/input/structure.js';
import { AROUND } from '../wire/input/syntax-advice.js';
import { AT_A_KEY, type Hint, unexpected } from '../wire/input/syntax-error.js';
import { COMMA, QUOTE } from '../wire/text/ascii.js';
import { byteOrderMarkLength } from '../wire/text/utf8.js';
import { Backlog } from './backlog.js';
import { endsAWord, isEnclosed, JsonScanner, NEEDS_INPUT, type Scanner } from './scanner.js';

export const WAIT = -1;
export const END_OF_INPUT = -1;

/** Yields `WAIT`, or the length of a value that the backlog starts with, for the driver to consume. */
export type Steps<Result = void> = Generator<number, Result, void>;

/** A kind of container whose values are handed out one by one. */
export interface Container {
  readonly kind: JsonKind;
  /** The method of `Decoder` that reads it. */
  readonly method: string;
  readonly opener: number;
  /** From the first entry: yields each value, and steps out of the container. */
  values(cursor: Cursor): Steps;
  /** How those are read, where `depth` keys lead to the container. */
  reading(cursor: Cursor, type: TypeNode, depth: number, plan: ReadPlan): Reading;
}

/** The way through a document, to one container that lies under `depth` keys, and on to the end. */
export interface Walk {
  readonly container: Container;
  readonly depth: number;
  readonly steps: Steps;
}

type Handed = IteratorYieldResult<unknown>;

/** Lends a job the reading of a value, for a run that waits or one that does not. */
export type WithReading = (awaits: boolean, job: (reading: Reading) => Handed) => Handed;

function handed(value: unknown): Handed {
  return { done: false, value };
}

/** An unfinished value is checked at this size and at each fourfold, since a stray bracket can swallow a stream. */
const FIRST_CHECK = 16 * 1024;

export class Cursor implements Origin {
  readonly isStream: boolean = true;
  readonly backlog: Backlog;
  /** The keys and indexes that lead to the place. */
  readonly path: PathSegment[] = [];
  /** Those of the containers that a walk has stepped into. Their text may be gone when an error needs them. */
  readonly openBrackets: OpenBracket[] = [];
  /** Set while a walk is inside its document. */
  openWalk: Walk | undefined;
  /** The key of the entry that is being handed out came before, and may not come twice. */
  isKeyRefused: boolean = false;
  /** What is left of a document that had no container at its path. It is passed over before the next one. */
  leftover: Steps | undefined;
  protected readonly scanner: Scanner = new JsonScanner();
  readonly maxBytes: number;
  readonly options: UnmarshalOptions;
  #reading: Reading;
  /** Knows no groups. The plan for `view` is borrowed for each value, since other calls run in between. */
  readonly plan: ReadPlan;
  readonly view: View;

  constructor(backlog: Backlog, options: UnmarshalOptions) {
    this.backlog = backlog;
    this.maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_STREAM_BYTES);
    applyOptions(backlog.reader, options);
    backlog.reader.origin = this;
    this.options = options;
    this.plan = planFor(options, false, DEFAULT_VIEW);
    this.view = viewOf(options);
    this.#reading = { type: ANY, decode: skipValue, plan: this.plan };
  }

  position(): TextPosition {
    return this.backlog.position();
  }

  segments(): readonly PathSegment[] {
    return this.path;
  }

  originalPositions(offsets: readonly number[]): TextPosition[] {
    return positionsAt(this.backlog.reader, offsets);
  }

  openBracket(): OpenBracket | undefined {
    return this.openBrackets.at(-1);
  }

  /** From now on, values are read as this. It also says which text an error on the way to one may show. */
  aimAt(reading: Reading): void {
    this.#reading = reading;
    this.backlog.reader.subject = reading;
  }

  /** A cursor at this place, for a copy of the input that is fed to it. */
  scout(): Cursor {
    const scout = new (this.constructor as typeof Cursor)(new Backlog(this.backlog.pieces), this.options);
    scout.path.push(...this.path);
    return scout;
  }

  /** The first byte of the next token, or `END_OF_INPUT`. */
  *peek(): Steps<number> {
    const { backlog } = this;
    while (!this.scanner.skipBlank(backlog)) {
      // A comment stays in the backlog until it ends.
      this.checkSize(backlog.end - backlog.start);
      yield WAIT;
    }
    return backlog.start < backlog.end ? backlog.bytes[backlog.start] : END_OF_INPUT;
  }

  /** As `peek`, between documents. Files that were joined may each have a byte-order mark. */
  *peekDocument(): Steps<number> {
    const { backlog } = this;
    for (;;) {
      const first = yield* this.peek();
      if (first !== 0xef) return first;
      while (backlog.end - backlog.start < 3 && !backlog.hasEnded) yield WAIT;
      const markLength = byteOrderMarkLength(backlog.bytes, backlog.start);
      if (markLength === 0) return first;
      backlog.start += markLength;
    }
  }

  /** Equals `peek` and `frame` for a string or container that is all there, with no generator. Else it gives 0. */
  readyLength(): number {
    const { backlog } = this;
    if (!this.scanner.skipBlank(backlog) || !isEnclosed(backlog.bytes[backlog.start])) return 0;
    const length = this.scanner.valueLength(backlog);
    return length === NEEDS_INPUT || length > this.maxBytes ? 0 : length;
  }

  /** Waits until the next value is all there, and gives its length. */
  *frame(): Steps<number> {
    const { backlog } = this;
    for (let nextCheck = FIRST_CHECK; ; yield WAIT) {
      const length = this.scanner.valueLength(backlog);
      const size = length === NEEDS_INPUT ? backlog.end - backlog.start : length;
      this.checkSize(size);
      if (length !== NEEDS_INPUT) return length;
      if (size < nextCheck) continue;
      this.checkUnfinished(size);
      nextCheck = size * 4;
    }
  }

  /** Reads a value that `frame` has found. It is consumed even if it does not fit. */
  consume(length: number, reading: Reading): unknown {
    try {
      return this.read(length, reading);
    } catch (error) {
      throw this.#positioned(error);
    } finally {
      this.backlog.start += length;
    }
  }

  /** As `consume`, for a value that is handed out. Its place and its text stay until its async checks have run. */
  handOut(length: number, type: TypeNode, withReading: WithReading): Handed | Promise<Handed> {
    const { backlog } = this;
    const read = (options: UnmarshalOptions): Handed => {
      backlog.reader.options = options;
      return withReading(options.defer !== undefined, (reading: Reading): Handed => handed(this.read(length, reading)));
    };
    const leave = (): void => {
      backlog.reader.options = this.options;
      backlog.start += length;
    };
    let result: Handed | Promise<unknown> | undefined;
    try {
      result = awaiting(type, this.options, read);
      return result instanceof Promise ? result.then(handed).finally(leave) : result;
    } catch (error) {
      throw this.#positioned(error);
    } finally {
      if (!(result instanceof Promise)) leave();
    }
  }

  /** Checks the syntax of a value that `frame` has found, and passes over it. */
  skip(length: number): void {
    this.consume(length, this.#readingBy(skipValue));
  }

  /** As `skip`, in a document that has failed already: a duplicate key is no error here. */
  discard(length: number): void {
    this.consume(length, this.#syntaxCheck());
  }

  checkSize(size: number): void {
    if (size > this.maxBytes) throw this.placed(tooLarge(this.maxBytes));
  }

  /** Gives an error the position of this place, and its path as far as that may be shown. */
  placed(error: LimitError): LimitError {
    const path = formatPath(this.backlog.reader.disclose(this.path).segments);
    return withPath(withPosition(error, this.position()), path);
  }

  /** After an entry: steps to the next one, or out of the container. */
  *nextEntry(closer: number): Steps<boolean> {
    const byte = yield* this.peek();
    if (byte !== COMMA && byte !== closer) throw yield* this.unexpected(`',' or '${String.fromCharCode(closer)}'`);
    if (byte === COMMA) this.backlog.start++;
    else this.stepOut();
    return byte === COMMA;
  }

  /** Consumes an opening bracket. */
  stepIn(): void {
    const { backlog } = this;
    this.openBrackets.push({ byte: backlog.bytes[backlog.start], position: this.position() });
    backlog.start++;
  }

  /** Consumes a closing bracket. */
  stepOut(): void {
    this.openBrackets.pop();
    this.backlog.start++;
  }

  /** Equals `nextEntry` where it gives true, with no generator. */
  takeComma(): boolean {
    const isThere = this.backlog.bytes[this.backlog.start] === COMMA;
    if (isThere) this.backlog.start++;
    return isThere;
  }

  kindOf(firstByte: number): JsonKind | undefined {
    return kindOfByte(firstByte);
  }

  *key(): Steps<string> {
    if ((yield* this.peek()) !== QUOTE) throw yield* this.unexpected('a key in double quotes', AT_A_KEY);
    return this.consume(yield* this.frame(), this.#readingBy(readString)) as string;
  }

  /** The error for the next token. It waits for all of a word, so that the advice does not depend on the chunks. */
  *unexpected(expected: string, hint?: Hint): Steps<Error> {
    const { backlog } = this;
    let length = 0;
    while (length < AROUND) {
      while (backlog.start + length === backlog.end && !backlog.hasEnded) yield WAIT;
      if (backlog.start + length === backlog.end || endsAWord(backlog.bytes[backlog.start + length++])) break;
    }
    return unexpected(this.open(length), backlog.start, expected, hint);
  }

  protected open(length: number): Reader {
    const { reader, start } = this.backlog;
    reader.start = start;
    reader.end = start + length;
    reader.depth = this.path.length;
    return reader;
  }

  protected read(length: number, reading: Reading): unknown {
    return readDocument(this.open(length), reading);
  }

  protected checkUnfinished(length: number): void {
    try {
      this.read(length, this.#syntaxCheck());
    } catch (error) {
      if (!(error instanceof JsonSyntaxError && error.code === 'UNEXPECTED_END')) throw this.#positioned(error);
    }
  }

  /** A limit that knows no place of its own, as that of the call stack, gets the start of the value. */
  #positioned(error: unknown): unknown {
    return error instanceof LimitError && error.line === undefined ? withPosition(error, this.position()) : error;
  }

  #readingBy(decode: Decode, plan: ReadPlan = this.plan): Reading {
    return { ...this.#reading, decode, plan };
  }

  #syntaxCheck(): Reading {
    return this.#readingBy(skipValue, planFor(NO_OPTIONS, false));
  }
}
