// One call that reads, as rules, checks, codecs and `construct` see it. A `Reader` is a run over bytes, and a `ValueRun`
// is one over parsed values.

import type { Secrecy } from '../../errors/disclosure.js';
import type { UnmarshalTypeError } from '../../errors/errors.js';
import type { Cause } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import type { AsyncCheck, Message, Rule } from '../../registry/constraints/rule.js';
import type { NaiveDates } from '../../wire/dates/parse-date.js';
import type { Place } from '../rules/place.js';
import type { Finding } from '../rules/secrecy.js';
import type { Dialect } from './dialect.js';
import type { Settle, UnmarshalOptions } from './options.js';

/** How a run knows a value of its input: a `Reader` by its offset, and a `ValueRun` by the value itself. */
export type Mark = unknown;

/** Where a value stands, or would stand. */
export interface Spot {
  readonly at: Mark;
  /** The rest of the path, for what the input does not show: a missing key, or a part of a converted value. */
  readonly below: readonly PathSegment[];
}

/** What may be said of a problem. */
export interface Words {
  /** It does not start with the path. */
  readonly text: string;
  readonly hint?: string;
  /** In place of the problem's, of which a part may be secret. */
  readonly cause?: Cause;
  /** The text is a check's. */
  readonly isOwn?: boolean;
  /** The message is the text alone. */
  readonly isExact?: boolean;
}

/** A problem with the path and the words that may be shown. */
export interface Worded {
  readonly problem: Problem;
  /** The path of its mark, which may not be shown. */
  readonly toMark: readonly PathSegment[];
  readonly segments: PathSegment[];
  readonly words: Words;
  readonly isNested: boolean;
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
  readonly describe: (secrecy: Secrecy, atMark: Finding) => Words;
  /** Its issue stands where the field does that `below` leads to. */
  followsField?: boolean;
  /** What `messages` has for it. */
  message?: Message;
  /** The advice for a cause that the text of the value hides. */
  hiddenCause?: string;
  /** Kept, since a call with async checks words its problems before those and after them. */
  worded?: Worded;
  /** Among parsed values with async checks: its place in the document. */
  order?: number;
  /** Among parsed values: the path to the mark, innermost first, as far as the run has come back. */
  trail?: PathSegment[];
}

/** What a message may say of a value. */
export interface Sight {
  readonly received: string;
  readonly isNull: boolean;
  /** Set for a string, a number or a boolean. */
  readonly opening?: () => string;
  /** Set where the input itself shows what is wrong. */
  readonly advice?: string;
}

/** Is led through a value as it was sent. A place of `undefined` is one where all is secret. */
export interface SecretSearch {
  goesInto(place: Place | undefined): boolean;
  below(place: Place | undefined, segment: PathSegment): Place | undefined;
  found(secret: unknown): void;
}

/** A place that a run can come back to. One inside a value, or after it, has a higher `order`. */
export interface Bookmark {
  readonly order: number;
  /** Among parsed values: the key of the value in its container, and the place of that. */
  readonly key?: PathSegment;
  readonly outer?: Bookmark;
}

/** How a call ends once its async checks have run. */
export interface Ending {
  /** Gives the result, or throws the problems that the run has by then. */
  readonly conclude: () => unknown;
  readonly explain: (refusal: unknown) => unknown;
}

/** The async checks that a run has met. */
export interface Waiting {
  addCheck(check: AsyncCheck, value: unknown, spot: Spot): void;
  /** The check is given `subject`, to which these properties lead from the instance. */
  addClassCheck(check: AsyncCheck, instance: object, at: Mark, subject: object, steps: readonly string[]): void;
  /** For those of a call that another library has made about the value at the mark. */
  addNested(at: Mark, settle: Settle, adopt: (error: UnmarshalTypeError) => void): void;
  /** The `messages` among the rules also serve the async checks of the value at the spot. */
  giveMessages(rules: readonly Rule[], spot: Spot): void;
  /** A check of the object at the mark has objected to this value in it. */
  withdraw(at: Mark, value: unknown): void;
  handOver(ending: Ending): void;
}

export interface Run {
  problems: Problem[];
  /** Set where the caller can wait. */
  waiting: Waiting | undefined;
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
  /** Its keys and paths are the names of properties. */
  readonly isByProperty?: boolean;
  /** The mark of the end of the object that has just been read. */
  readonly closing: Mark;
  /** For a value that has just been read. */
  sight(at: Mark): Sight;
  /** For a list that has just been read. A Set may have fewer. */
  itemsSent(at: Mark): number;
  itemsAsSent(at: Mark): ArrayLike<unknown>;
  /** Nothing for a value that is no object. */
  keysOf(at: Mark): string[];
  /** For an object that has just been read: the keys under which these problems of its values lie. */
  keysAbove(at: Mark, problems: readonly Problem[]): PathSegment[];
  /** For a value that has just been read, by a run that waits. */
  bookmark(at: Mark): Bookmark;
  search(at: Mark, place: Place | undefined, search: SecretSearch): void;
}

/** Gives the result for a value that has just been read, before which there were `problemCount` problems. */
export type Finish = (run: Run, value: unknown, at: Mark, problemCount: number) => unknown;
