// One call of `fromPlain` that goes from value to value. It has two rounds. The first takes the values, checks them,
// and runs no constructor or setter. If anything is out of the ordinary, the whole call goes by way of text instead.
// The second round builds the instances.
import { DEFAULT_MAX_BYTES } from '../../errors/limits.js';
import type { PathSegment } from '../../errors/path.js';
import type { Decode } from '../read/contract.js';
import { Reader } from '../read/reader.js';

/** What the first round gives for a value that it leaves to the way of text. */
export const NOT_TAKEN = Symbol('not taken');

/** Deeper nesting may be a cycle. */
const DEEPEST = 100;

/** Reads the values of one type of container. */
export interface Taker {
  /** Gives `NOT_TAKEN`, or else the finished value, or a draft of it if the type names a class. */
  take: (taking: Taking, value: unknown) => unknown;
  /** Finishes a draft. */
  build: (taking: Taking, draft: unknown) => unknown;
}

export class Taking {
  /** It has the options of the call. */
  readonly reader: Reader = new Reader();
  depth: number = 0;
  /** How many bytes the text could still take, by a generous reckoning. */
  room: number = 0;
  /** The keys and values that have been read, in turn. The way of text goes on from there, and runs no getter again. */
  reads: unknown[] = [];
  readCount: number = 0;
  /** Where the second round has failed, innermost first. */
  trail: PathSegment[] = [];

  get capacity(): number {
    return this.reader.capacity + 8 * this.reads.length;
  }

  /** Enters a container, if that keeps to the limits. */
  open(size: number): boolean {
    this.room -= size;
    return ++this.depth <= DEEPEST && this.depth <= this.reader.maxDepth && this.room >= 0;
  }

  /** Reads a scalar that has no shortcut, with a decoder that runs no code of users. */
  handOver(decode: Decode, scalar: unknown): unknown {
    const { reader } = this;
    reader.load(Object.is(scalar, -0) ? '-0' : JSON.stringify(scalar), DEFAULT_MAX_BYTES);
    this.room -= reader.end;
    const value = decode(reader);
    return reader.problems.length === 0 ? value : NOT_TAKEN;
  }

  release(): void {
    this.reads.fill(undefined, 0, this.readCount);
    this.readCount = 0;
    this.depth = 0;
    if (this.trail.length > 0) this.trail = [];
    this.reader.release();
  }
}
