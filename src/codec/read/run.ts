// One call that reads, as rules, checks, codecs and `construct` see it. A `Reader` is a run over bytes, and a `ValueRun`
// is one over parsed values.

import type { Secrecy } from '../../errors/disclosure.js';
import type { Cause } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import type { NaiveDates } from '../../wire/dates/parse-date.js';
import type { Place } from '../rules/place.js';
import type { Finding } from '../rules/secrecy.js';
import type { Dialect } from './dialect.js';
import type { UnmarshalOptions } from './options.js';

/** How a run knows a value of its input: a `Reader` by its offset, and a `ValueRun` by the value itself. */
export type Mark = unknown;

/** Where a value stands, or would stand. */
export interface Spot {
  readonly at: Mark;
  /** The rest of the path, for what the input does not show: a missing key, or a part of a converted value. */
  readonly below: readonly PathSegment[];
}

/** A value that does not fit. It gets its path and its words, and so becomes an issue, once the reading is over. */
export interface Problem<At = Mark> {
  readonly cause: Cause;
  readonly at: At;
  readonly below?: readonly PathSegment[];
  /** Set where users' code gave `below`, which may then spell a secret. */
  readonly shownBelow?: (atMark: Finding) => readonly PathSegment[];
  readonly expected: string;
  readonly received: string;
  /** Words the message, once it is known what that may show: at the whole path, and at the mark. */
  readonly describe: (secrecy: Secrecy, atMark: Finding) => string;
  /** Among parsed values: the path to the mark, innermost first, as far as the run has come back. */
  trail?: PathSegment[];
}

/** What a message may say of a value. */
export interface Sight {
  readonly received: string;
  readonly isNull: boolean;
  /** Set for a string, a number or a boolean. */
  readonly opening?: () => string;
}

/** Is led through a value as it was sent. A place of `undefined` is one where all is secret. */
export interface SecretSearch {
  goesInto(place: Place | undefined): boolean;
  below(place: Place | undefined, segment: PathSegment): Place | undefined;
  found(secret: unknown): void;
}

export interface Run {
  problems: Problem[];
  options: UnmarshalOptions | undefined;
  dialect: Dialect | undefined;
  context: unknown;
  caseSensitive: boolean;
  disallowUnknownFields: boolean;
  /** `null` is an error, and not a missing key, in a field that cannot hold it. */
  rejectsNull: boolean;
  coerces: boolean;
  useNumber: boolean;
  bigIntegers: boolean;
  naiveDates: NaiveDates | undefined;
  depth: number;
  maxDepth: number;
  /** Among parsed values, a string may stand for a number that a double cannot hold. */
  readonly isParsed: boolean;
  /** The mark of the end of the object that has just been read. */
  readonly closing: Mark;
  /** For a value that has just been read. */
  sight(at: Mark): Sight;
  /** For a list that has just been read. A Set may have fewer. */
  itemsSent(at: Mark): number;
  search(at: Mark, place: Place | undefined, search: SecretSearch): void;
}

/** Gives the result for a value that has just been read, before which there were `problemCount` problems. */
export type Finish = (run: Run, value: unknown, at: Mark, problemCount: number) => unknown;
