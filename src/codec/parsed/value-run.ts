// One call that reads parsed values. It keeps no path, unless it waits: a problem or a refusal collects its own on the way out.

import { describeValue } from '../../errors/describe.js';
import { JsonError, UnsupportedValueError } from '../../errors/errors.js';
import { DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH, limitOption, tooDeep, tooLarge } from '../../errors/limits.js';
import type { PathSegment } from '../../errors/path.js';
import { attempt } from '../../registry/support/attempt.js';
import { Trie } from '../../registry/support/memo.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { NaiveDates } from '../../wire/dates/parse-date.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { timeOf } from '../../wire/output/write-date.js';
import { builtInTag, encodeUtf8 } from '../../wire/text/platform.js';
import { applyRunOptions } from '../calls/read-call.js';
import { arrayOf } from '../read/array-of.js';
import { brought } from '../read/brought.js';
import type { Dialect } from '../read/dialect.js';
import type { FromPlainOptions } from '../read/options.js';
import { Refusal } from '../read/refusal.js';
import type { Bookmark, Mark, Problem, Run, SecretSearch, Sight, Waiting } from '../read/run.js';
import { type Place, placeOf, RAW } from '../rules/place.js';
import { foundIn } from '../rules/real-classes.js';
import { LONGEST_QUOTE, opening, type Subject } from '../rules/secrecy.js';
import { SHALLOW } from '../settings/passing.js';
import { onWire } from './form-values.js';
import {
  type Entries,
  entriesIn,
  formOf,
  Held,
  isData,
  isJsonScalar,
  isWriteOnly,
  jsonOfScalar,
  kindOf,
  Live,
  Misfit,
  propertyOf,
  textOf,
  unreadable,
} from './given.js';
import { leastSize } from './least-size.js';
import { liveAt } from './live.js';

/** Past this size, the whole input is measured once, before its copy can fill the heap. */
const SMALL_INPUT = 4 * 1024 * 1024;

const CLOSING = Symbol('closing');

/** Is thrown some laps into a cycle. On the way out, it finds the first one. */
export class Cycle extends Refusal {
  /** The length that the trail had when each container was last left. */
  readonly #lengths = new Map<unknown, number>();
  /** How much of the trail lies beyond the first lap. */
  surplus: number = 0;

  constructor() {
    super(
      undefined,
      (): JsonError => new UnsupportedValueError('This value contains itself. Break the cycle.', 'CYCLE'),
    );
  }

  leaves(given: unknown): void {
    const container = given instanceof Live ? given.value : given;
    const inner = this.#lengths.get(container) ?? Infinity;
    if (inner < this.trail.length) this.surplus = Math.max(this.surplus, inner);
    this.#lengths.set(container, this.trail.length);
  }
}

function describeLive(value: unknown): string {
  if (typeof value === 'number') return 'a number that is not finite';
  return builtInTag(value) === 'Date' && Number.isNaN(timeOf(value as Date)) ? 'an invalid Date' : describeValue(value);
}

function openingOf(given: unknown): string {
  const form = formOf(given);
  const json = typeof form === 'string' ? JSON.stringify(form.slice(0, LONGEST_QUOTE)) : textOf(given);
  if (json.length <= LONGEST_QUOTE && !/[^ -~]/.test(json)) return json;
  return opening(encodeUtf8(json));
}

function sizeOf(scalar: unknown): number {
  return encodeUtf8(jsonOfScalar(scalar)).length;
}

export class ValueRun implements Run {
  problems: Problem[] = [];
  waiting: Waiting | undefined = undefined;
  /** In a run that waits: the place of the value in hand, and how many places there have been. */
  here: Bookmark | undefined = undefined;
  #places: number = 0;
  options: FromPlainOptions | undefined = undefined;
  dialect: Dialect | undefined = undefined;
  context: unknown = undefined;
  caseSensitive: boolean = false;
  disallowUnknownFields: boolean = false;
  rejectsNull: boolean = false;
  coerces: boolean = false;
  useNumber: boolean = false;
  bigIntegers: boolean = false;
  naiveDates: NaiveDates | undefined = undefined;
  depth: number = 0;
  maxDepth: number = DEFAULT_MAX_DEPTH;
  /** From this depth on, containers are watched for the limits and for cycles, and generated code is not used. */
  watchedDepth: number = SHALLOW;
  /** How much may be read before `spend` has to decide. Without the option `maxBytes`, only characters and entries count. */
  room: number = 0;
  /** Something in the input was no data, and so may have secrets that the type has not. */
  hasMetLive: boolean = false;
  /** One of those has been read. */
  hasMetSecret: boolean = false;
  input: unknown = undefined;
  readonly isByProperty: boolean;
  readonly #maxBytes: number;
  /** What is left of that beyond `room`. */
  #reserve: number;
  /** By depth: each watched container, and then what reads it. */
  #ancestors: unknown[] | undefined = undefined;

  constructor(options: FromPlainOptions, input: unknown) {
    applyRunOptions(this, options);
    this.isByProperty = options.keys === 'properties';
    this.#maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES);
    this.watchedDepth = options.maxBytes === undefined ? Math.min(SHALLOW, this.maxDepth) : 0;
    if (options.defer !== undefined) {
      this.waiting = brought.waitingFor(this);
      this.here = { order: 0 };
      // Generated code keeps no place.
      this.watchedDepth = 0;
    }
    this.room = Math.min(this.#maxBytes, SMALL_INPUT);
    this.#reserve = this.#maxBytes - this.room;
    this.input = input;
    this.#measure(input);
  }

  /** For a run without options or problems. Gives whether it is ready for another input. */
  restart(): boolean {
    this.input = undefined;
    this.room = SMALL_INPUT;
    return !this.hasMetLive && this.#reserve > 0 && this.#ancestors === undefined;
  }

  get isParsed(): boolean {
    return true;
  }

  get closing(): Mark {
    return CLOSING;
  }

  /** Gives data or a `Live`, for a value that is about to be read as the type. */
  given(sent: unknown, type: TypeNode): unknown {
    const value = this.isByProperty ? onWire(sent, type, this) : sent;
    if (isData(value) || value instanceof Live) return value;
    this.hasMetLive = true;
    this.hasMetSecret ||= isWriteOnly(value);
    const given = liveAt(value, placeOf([type], this.isByProperty), this);
    this.#measure(formOf(given));
    return given;
  }

  /** Enters an array, and gives a copy of it. `reader` is what tells this reading of it from another. */
  items(given: unknown, depth: number, reader: object): unknown[] {
    const source = formOf(given) as unknown[];
    this.#enter(given, depth, reader);
    this.spend(Math.max(2, source.length + 1));
    const items = arrayOf();
    for (let index = 0; index < source.length; index++) {
      items.push(propertyOf(source, index));
      this.#measure(items[index]);
    }
    return items;
  }

  /** Enters an object. */
  entries(given: unknown, depth: number, reader: object, entries: Entries = entriesIn(given)): Entries {
    this.#enter(given, depth, reader);
    let size = 1;
    for (let index = 0; index < entries.keys.length; index++) {
      if (entries.values[index] === undefined) continue;
      size += this.options?.maxBytes === undefined ? 1 : sizeOf(entries.keys[index]) + 2;
      this.#measure(entries.values[index]);
    }
    this.spend(Math.max(2, size));
    return entries;
  }

  spend(size: number): void {
    this.room -= size;
    if (this.room >= 0) return;
    this.room += this.#reserve;
    this.#reserve = 0;
    if (this.room < 0 || (attempt((): number => leastSize(this.input)) ?? 0) > this.#maxBytes)
      throw tooLarge(this.#maxBytes);
  }

  /** Gives the place to come back to, in a run that waits. */
  stepTo(key: PathSegment): Bookmark | undefined {
    const outer = this.here;
    if (outer !== undefined) this.here = { order: ++this.#places, key, outer };
    return outer;
  }

  bookmark(): Bookmark {
    return this.here as Bookmark;
  }

  itemsAsSent(given: unknown): unknown[] {
    return formOf(given) as unknown[];
  }

  keysOf(given: unknown): string[] {
    return kindOf(given) === 'object' ? [...entriesIn(given, [], (): true => true).keys] : [];
  }

  keysAbove(_: Mark, problems: readonly Problem[]): PathSegment[] {
    return problems.flatMap(({ trail = [] }: Problem): PathSegment[] => trail.slice(-1));
  }

  /** Leaves a value, before which there were `problemCount` problems. Its own come before those inside it. */
  leave(problemCount: number, key?: PathSegment): void {
    const { problems } = this;
    for (let index = problemCount, ownEnd = problemCount; index < problems.length; index++) {
      const problem = problems[index];
      if (this.here !== undefined) problem.order ??= problem.at === CLOSING ? this.#places + 0.5 : this.here.order;
      if (problem.trail === undefined && problem.at !== CLOSING) {
        if (index > ownEnd) problems.copyWithin(ownEnd + 1, ownEnd, index)[ownEnd] = problem;
        ownEnd++;
      }
      if (key === undefined) continue;
      if (problem.trail === undefined) problem.trail = [key];
      else problem.trail.push(key);
    }
  }

  /** Notes that what was thrown arose under this key or index, in `given`. */
  thrownUnder(error: unknown, key?: PathSegment, given?: unknown): unknown {
    // Only a dialect lets users' errors pass. Any other comes from the input itself, as from the trap of a proxy.
    const thrown = this.dialect !== undefined || error instanceof JsonError ? error : unreadable(error);
    if (thrown instanceof Cycle) thrown.leaves(given);
    if (thrown instanceof Refusal && key !== undefined) thrown.trail.push(key);
    return thrown;
  }

  /** Runs a job whose problems are about a key, or about its value as a whole. */
  under<T>(key: string, job: () => T): T {
    const problemCount = this.problems.length;
    const outer = this.stepTo(key);
    try {
      return job();
    } catch (error) {
      throw this.thrownUnder(error, key);
    } finally {
      this.leave(problemCount, key);
      this.here = outer;
    }
  }

  sight(given: unknown): Sight {
    if (given instanceof Misfit) return { received: given.received, isNull: false, advice: given.advice };
    const kind = kindOf(given);
    const isNull = kind === 'null';
    if (given instanceof Live && given.mayBeKept)
      return { received: describeLive(given.value), isNull, opening: undefined };
    const isQuotable = !isNull && kind !== 'array' && kind !== 'object';
    return { received: kind as JsonKind, isNull, opening: isQuotable ? (): string => openingOf(given) : undefined };
  }

  itemsSent(given: unknown): number {
    return kindOf(given) === 'array' ? (formOf(given) as unknown[]).length : 1;
  }

  search(value: unknown, outer: Place | undefined, search: SecretSearch, passed: Trie<true> = new Trie()): void {
    const place = isWriteOnly(value) ? undefined : outer;
    const own = value instanceof Live || value instanceof Held ? value.value : value;
    if (place === undefined) search.found(own);
    const mayHoldSecret = search.goesInto(place) || (this.hasMetSecret && place?.types.length !== 0);
    if (value === undefined || isJsonScalar(value) || !mayHoldSecret) return;
    const visit = passed.child(own).child(place);
    if (visit.value) return;
    visit.value = true;
    const given = isData(value) || value instanceof Live ? value : liveAt(value, place ?? placeOf([RAW]), this);
    const kind = kindOf(given);
    if (kind === 'array' || kind === 'object') {
      const { keys, values } = kind === 'array' ? { keys: [], values: formOf(given) as unknown[] } : entriesIn(given);
      for (const [index, inner] of values.entries())
        this.search(inner, search.below(place, keys[index] ?? index), search, passed);
    } else if (place === undefined) search.found(formOf(given));
  }

  /** What an error may show of the input goes by this. */
  subject(type: TypeNode): Subject {
    const { isByProperty } = this;
    return {
      type,
      isByProperty,
      real: this.hasMetLive ? foundIn.bind(undefined, this.input, isByProperty) : undefined,
    };
  }

  #measure(value: unknown): void {
    if (this.options?.maxBytes === undefined) this.spend(typeof value === 'string' ? value.length : 0);
    else if (isJsonScalar(value)) this.spend(sizeOf(value));
  }

  #enter(given: unknown, depth: number, reader: object): void {
    if (depth < this.watchedDepth) return;
    const container = given instanceof Live ? given.value : given;
    this.#ancestors ??= [];
    const ancestors = this.#ancestors;
    const end = 2 * (depth - this.watchedDepth);
    for (let at = 0; at < end; at += 2)
      if (ancestors[at] === container && ancestors[at + 1] === reader) throw new Cycle();
    if (depth >= this.maxDepth) throw new Refusal(given, (): JsonError => tooDeep(this.maxDepth));
    ancestors[end] = container;
    ancestors[end + 1] = reader;
  }
}
