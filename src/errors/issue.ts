import { atPath, boundedSegments, type PathSegment, parsePath, pathOf, startsWithPath, withoutPath } from './path.js';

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

/** What the sender can do, and then what the programmer can. */
export type Advice = string | readonly [forSender: string, hint: string];

/** What a check has said of an issue, for whoever words it. */
export type IssueParams = Readonly<Record<string, unknown>>;

/** Gives the exact `message` of an issue, or nothing to leave that as it is. A method, so that it may narrow `context`. */
export type Wording = { word(issue: CodedIssue, context: unknown): string | undefined }['word'];

/** One value of a document that does not fit its declared type, or breaks a rule. */
export interface UnmarshalIssue {
  /** Each issue of an error has one. */
  readonly code?: IssueCode;
  readonly path: string;
  /** The keys and indexes of `path`. Each issue of an error has them. */
  readonly segments?: readonly PathSegment[];
  readonly expected: string;
  readonly received: string;
  /** For the sender. It starts with the path, unless the words are the program's own. */
  readonly message: string;
  /** For the programmer: how the program could accept the value. It is not meant for a client. */
  readonly hint?: string;
  /** The option that the value breaks, such as `'minLength'` or `'check'`. A wrong type has none. */
  readonly rule?: string;
  /** That option's value, the source of a `pattern`, or the ISO text of a date. A `check` has none. */
  readonly limit?: number | bigint | string;
  /** As a check has returned them. */
  readonly params?: IssueParams;
  /** The property that a check has blamed beside its `code` or `params`. */
  readonly field?: string;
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

/** For an issue that may reach a client as it is. `JSON.stringify` then leaves out the hint, and can write the limit. */
export function forClient<Own extends Pick<UnmarshalIssue, 'hint' | 'limit'>>({
  hint,
  ...issue
}: Own): Own & { limit?: number | string } {
  const shown = typeof issue.limit === 'bigint' ? { ...issue, limit: String(issue.limit) } : issue;
  return (hint === undefined ? shown : Object.defineProperty(shown, 'hint', { value: hint })) as Own & {
    limit?: number | string;
  };
}

/** The issue as one of a value further out, from which these keys lead to what was read. */
export function movedUnder(above: readonly PathSegment[], issue: CodedIssue): CodedIssue {
  const segments = boundedSegments([...above, ...issue.segments]);
  const path = pathOf(segments);
  const message = startsWithPath(issue.path, issue.message)
    ? atPath(path, withoutPath(issue.path, issue.message))
    : issue.message;
  return { ...issue, path, segments, message };
}

/** What a value has failed. */
export type Cause = Pick<CodedIssue, 'code' | 'rule' | 'limit' | 'params' | 'field'>;
