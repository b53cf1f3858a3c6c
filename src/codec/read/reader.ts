import type { Secrecy } from '../../errors/disclosure.js';
import type { UnmarshalIssue } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import type { NaiveDates } from '../../wire/dates/parse-date.js';
import { Input } from '../../wire/input/input.js';
import { disclose, type Finding, type Subject } from '../rules/secrecy.js';
import type { Dialect } from './dialect.js';
import type { UnmarshalOptions } from './options.js';

/** A value that does not fit. Its path is worked out from the offset once the reading is over. */
export interface Problem {
  readonly offset: number;
  /** The rest of the path, for what the text does not show: a missing key, or a part of a converted value. */
  readonly below?: readonly PathSegment[];
  /** Set where users' code gave that rest, which may then spell a secret. */
  readonly shownBelow?: (atOffset: Finding) => readonly PathSegment[];
  readonly expected: string;
  readonly received: string;
  /** For a value of the right type. */
  readonly broken?: Pick<UnmarshalIssue, 'rule' | 'limit'>;
  /** Words the message, once it is known what that may show: at the whole path, and at the offset. */
  readonly describe: (secrecy: Secrecy, atOffset: Finding) => string;
}

/** An input, with the state of the call that is reading it. */
export class Reader extends Input {
  problems: Problem[] = [];
  /** What the document is read as, which says where its secrets are. */
  subject: Subject | undefined = undefined;
  options: UnmarshalOptions | undefined = undefined;
  dialect: Dialect | undefined = undefined;
  context: unknown = undefined;
  caseSensitive: boolean = false;
  disallowUnknownFields: boolean = false;
  /** `null` is an error, and not a missing key, in a field that cannot hold it. */
  rejectsNull: boolean = false;
  coerces: boolean = false;
  /** The text was made from parsed values, where bigints are strings and large numbers have been rounded. */
  isFromPlain: boolean = false;
  /** The values that JSON has no form for, by where their stand-ins are in that text. */
  live: ReadonlyMap<number, unknown> | undefined = undefined;
  /** Where the innermost object begins whose class has intakes. */
  holderStart: number = 0;
  /** The objects that have been parsed for intakes, and their ends, by where they begin. */
  rawObjects: Map<number, [object, number]> | undefined = undefined;
  /** How many of the unions being read have taken their first tag for the one that counts. */
  guesses: number = 0;
  /** One of them was wrong, so this document gets no more guesses. */
  hasGuessedWrong: boolean = false;
  useNumber: boolean = false;
  bigIntegers: boolean = false;
  naiveDates: NaiveDates | undefined = undefined;

  override disclose(segments: readonly PathSegment[]): Finding {
    return this.subject === undefined ? super.disclose(segments) : disclose(this.subject, segments);
  }

  /** Takes over the options of another reader, to read a text that stands inside its input. */
  follow(outer: Reader): this {
    const { context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates } = outer;
    this.options = outer.options;
    this.bigIntegers = outer.bigIntegers;
    this.maxDepth = outer.maxDepth - outer.depth;
    this.startDocument();
    return Object.assign(this, { context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates });
  }

  /** Forgets what was found out about an earlier document. */
  startDocument(): void {
    if (this.problems.length > 0) this.problems = [];
    this.knownEnds = undefined;
    this.rawObjects = undefined;
    this.guesses = 0;
    this.hasGuessedWrong = false;
  }

  /** Lets go of all that belongs to the call, before the reader goes back to its pool. */
  release(): void {
    this.options = undefined;
    this.dialect = undefined;
    this.context = undefined;
    this.subject = undefined;
    this.asciiSource = undefined;
    this.live = undefined;
    this.startDocument();
  }
}
