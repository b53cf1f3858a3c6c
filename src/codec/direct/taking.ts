// One call of `fromPlain` that goes from value to value. It has two rounds. The first takes the values, checks them,
// and runs no constructor or setter. If anything is out of the ordinary, the whole call goes by way of text instead.
// The second round builds the instances.

import { DEFAULT_MAX_BYTES } from '../../errors/limits.js';
import type { PathSegment } from '../../errors/path.js';
import { remember } from '../../registry/support/memo.js';
import type { KnownValues } from '../plain/source.js';
import type { Decode } from '../read/contract.js';
import { Reader } from '../read/reader.js';
import { UNIT_SIZE } from './size.js';

/** What the first round gives for a value that it leaves to the way of text. */
export const NOT_TAKEN = Symbol('not taken');

/** Deeper nesting may be a cycle. */
const DEEPEST = 100;

/** Parts may be shared, so a small input can have any number of drafts. This charge bounds their memory too. */
const DRAFT_SIZE = 512;

/** Reads the values of one type of container. */
export interface Taker {
  /** Gives `NOT_TAKEN`, or else the finished value, or a draft of it if the type names a class. */
  take: (taking: Taking, value: unknown) => unknown;
  /** Finishes a draft. */
  build: (taking: Taking, draft: unknown) => unknown;
}

/** The values that have been read from one object. */
type Reading = [earlier: Reading | undefined, owner: object, keys: readonly string[], ...values: unknown[]];
export const FIRST_VALUE = 3;

export class Taking {
  /** It has the options of the call. */
  readonly reader: Reader = new Reader();
  depth: number = 0;
  /** How many bytes the text could still take, by a generous reckoning. */
  room: number = 0;
  lastReading: Reading | undefined = undefined;
  /** Where the second round has failed, innermost first. */
  trail: PathSegment[] = [];

  get capacity(): number {
    return this.reader.capacity;
  }

  /** Enters a container, if that keeps to the limits. */
  open(size: number): boolean {
    this.room -= DRAFT_SIZE + size;
    return ++this.depth <= DEEPEST && this.depth <= this.reader.maxDepth && this.room >= 0;
  }

  /** Leaves a container, whose own strings have this many code units. */
  close(units: number): void {
    this.room -= UNIT_SIZE * units;
    this.depth--;
  }

  /** Reads a scalar that has no shortcut, with a decoder that runs no code of users. */
  handOver(decode: Decode, scalar: unknown): unknown {
    const { reader } = this;
    // In a document, the spelling of a number may count.
    if (typeof scalar === 'number' && !reader.isFromPlain) return NOT_TAKEN;
    reader.load(Object.is(scalar, -0) ? '-0' : JSON.stringify(scalar), DEFAULT_MAX_BYTES);
    this.room -= reader.end;
    const value = decode(reader);
    return reader.problems.length === 0 ? value : NOT_TAKEN;
  }

  /** What the first round has read, so that the way of text need not ask those getters again. */
  knownValues(): KnownValues {
    const known = new Map<object, Map<string, unknown>>();
    for (let reading = this.lastReading; reading !== undefined; reading = reading[0]) {
      const [, owner, keys, ...values] = reading;
      const entries = remember(known, owner, (): Map<string, unknown> => new Map());
      for (const [index, key] of keys.entries()) if (values[index] !== undefined) entries.set(key, values[index]);
    }
    return known;
  }

  release(): void {
    this.lastReading = undefined;
    this.depth = 0;
    if (this.trail.length > 0) this.trail = [];
    this.reader.release();
  }
}
