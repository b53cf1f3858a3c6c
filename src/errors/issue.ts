import { type PathSegment, parsePath } from './path.js';

/** The kind of an issue, which stays the same between releases. A later release may add more. */
export type IssueCode =
  | 'type'
  | 'required'
  | 'unknown_key'
  | 'duplicate_key'
  | 'enum'
  | 'tag'
  | 'check'
  | 'unsavable'
  // The name of a rule, such as 'minLength'.
  | (string & {});

/** One value of a document that does not fit its declared type, or breaks a rule. */
export interface UnmarshalIssue {
  /** Each issue of an error has one. */
  readonly code?: IssueCode;
  readonly path: string;
  /** The keys and indexes of `path`. Each issue of an error has them. */
  readonly segments?: readonly PathSegment[];
  readonly expected: string;
  readonly received: string;
  readonly message: string;
  /** The option that the value breaks, such as `'minLength'` or `'check'`. A wrong type has none. */
  readonly rule?: string;
  /** That option's value, or the source of a `pattern`. A `check` has none. */
  readonly limit?: number | bigint | string;
  /** From a `Decoder` or rjson: where the value starts in the input, counted as in a `JsonSyntaxError`. */
  readonly offset?: number;
  readonly line?: number;
  readonly column?: number;
}

/** An issue as an error has it. One that a program makes may leave these two out. */
export interface CodedIssue extends UnmarshalIssue {
  readonly code: IssueCode;
  readonly segments: readonly PathSegment[];
}

export function coded(issue: UnmarshalIssue): CodedIssue {
  const { code, segments, rule, path } = issue;
  if (code !== undefined && segments !== undefined) return issue as CodedIssue;
  return { ...issue, code: code ?? rule ?? 'type', segments: segments ?? parsePath(path) };
}

/** What a value has failed. */
export type Cause = Pick<CodedIssue, 'code' | 'rule' | 'limit'>;
