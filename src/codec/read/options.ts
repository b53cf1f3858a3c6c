import { invalidArgument } from '../../errors/errors.js';
import type { Wording } from '../../errors/issue.js';
import type { ViewOptions } from '../../registry/fields/view.js';
import type { Dialect } from './dialect.js';

/** Runs the async checks of a call that has ended, and gives or throws what that call would with their issues. */
export type Settle = () => Promise<unknown>;

/** Options of every function that reads. */
export interface UnmarshalOptions extends ViewOptions {
  /** A key must match exactly. By default, one that differs only in case counts where there is no exact one. */
  caseSensitive?: boolean;
  /** A key that no field claims is an error. By default it is skipped. */
  disallowUnknownFields?: boolean;
  /** A key that comes twice is an error. By default the last one wins. */
  rejectDuplicateKeys?: boolean;
  /** Turns on the three options above, and makes `null` an error in a field that cannot hold it. */
  strict?: boolean;
  /**
   * For PATCH: an instance lists only the keys that were sent, with no defaults, and nothing is required. With
   * `'objects'`, the items of a list, Set, Map or record are still whole, since they replace what is stored.
   */
  partial?: boolean | 'objects';
  /** For text from a query or a form: takes numbers and booleans in quotes, and a single value for an array. */
  coerce?: boolean;
  /** Untyped numbers become `JsonNumber`. */
  useNumber?: boolean;
  /** An untyped integer that a double would change becomes a bigint. `useNumber` takes precedence. */
  bigIntegers?: boolean;
  /** The zone of a time that names none. By default such a time is an error. */
  naiveDates?: 'utc' | 'local';
  /** With `'replace'`, invalid UTF-8 becomes U+FFFD. By default it is an error. */
  invalidUtf8?: 'error' | 'replace';
  /** Passed to codecs, checks and messages. */
  context?: unknown;
  /** Words each issue that has no message of the program's own. It returns nothing to leave one as it is. */
  message?: Wording;
  /** With `'skip'`, no `asyncCheck` runs, as for stored data. Otherwise a synchronous call refuses a type that has one. */
  asyncChecks?: 'skip';
  /** The deepest nesting allowed. By default 1,000 levels. */
  maxDepth?: number;
  /** The largest input allowed. By default 512 MiB. */
  maxBytes?: number;
  /** @internal */
  isRelaxed?: boolean;
  /** @internal The value is an item in a document that another call is reading. */
  isInItem?: boolean;
  /** @internal */
  dialect?: Dialect;
  /** @internal The issues become those of another call. */
  isNested?: boolean;
  /** @internal Set where the caller can wait. It is called at the end of a call that has met an async check. */
  defer?: (settle: Settle) => void;
}

/** Options of the functions that read parsed values. */
export interface FromPlainOptions extends UnmarshalOptions {
  /** With `'properties'`, keys and paths are the names of the properties, as in a form library. By default `'wire'`. */
  keys?: 'wire' | 'properties';
}

/** A misspelt word would otherwise count as `true`, and switch off more rules than were meant. */
export function partialOption({ partial }: Pick<UnmarshalOptions, 'partial'>): boolean | 'objects' {
  if (partial === 'objects') return partial;
  if (typeof partial !== 'string') return Boolean(partial);
  throw invalidArgument(`partial must be true, false or 'objects', but is '${partial}'.`);
}
