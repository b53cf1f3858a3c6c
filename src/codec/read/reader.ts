import { Input } from '../../wire/input.js';
import type { NaiveDates } from '../../wire/parse-date.js';

/** A value that does not fit. Its path is worked out from the offset once the reading is over. */
export interface Problem {
  readonly offset: number;
  /** For a missing key: the rest of the path, after that of its object. */
  readonly key?: string;
  readonly expected: string;
  readonly received: string;
  readonly message: string;
}

/** An input, with the state of the call that is reading it. */
export class Reader extends Input {
  problems: Problem[] = [];
  /** Inside a `writeOnly` field, whose value no message may show. */
  isSecret: boolean = false;
  context: unknown = undefined;
  caseSensitive: boolean = false;
  disallowUnknownFields: boolean = false;
  /** `null` is an error, and not a missing key, in a field that cannot hold it. */
  rejectsNull: boolean = false;
  coerces: boolean = false;
  /** The text was made from parsed values, where bigints are strings and large numbers have been rounded. */
  isFromPlain: boolean = false;
  /** Where the values end that a search for a union's tag has passed over, by their start. */
  knownEnds: Map<number, number> | undefined = undefined;
  useNumber: boolean = false;
  naiveDates: NaiveDates | undefined = undefined;

  /** Takes over the options of another reader, to read a text that stands inside its input. */
  follow(outer: Reader): this {
    const { isSecret, context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates } = outer;
    this.maxDepth = outer.maxDepth - outer.depth;
    this.problems = [];
    this.knownEnds = undefined;
    const options = { isSecret, context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates };
    return Object.assign(this, options);
  }
}
