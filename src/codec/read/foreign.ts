// Runs another library's code on a value. That code may call classwire again, and its issues then become this call's.

import type { Secrecy } from '../../errors/disclosure.js';
import { JsonError, UnmarshalTypeError } from '../../errors/errors.js';
import { isInputFault } from '../../errors/input-fault.js';
import { type CodedIssue, coded } from '../../errors/issue.js';
import { startsWithPath, withoutPath } from '../../errors/path.js';
import { SOURCE } from './issues.js';
import type { Settle, UnmarshalOptions } from './options.js';
import { isFull } from './problems.js';
import { Refusal, userCodeFailed } from './refusal.js';
import type { Run, Spot, Worded, Words } from './run.js';

export interface ForeignSpot extends Spot {
  /** The field is `writeOnly`. */
  readonly isSecret?: boolean;
  /** As in the plan that reads it. */
  readonly isInItem?: boolean;
}

function adoptIssue(run: Run, { at, below }: Spot, issue: CodedIssue & { readonly [SOURCE]?: Worded }): void {
  const { code, path, segments, expected, received, message, hint, rule, limit, params, field } = issue;
  const source = issue[SOURCE];
  const cause = { code, ...(rule !== undefined && { rule }), ...(limit !== undefined && { limit }) };
  const details = { ...cause, ...(params !== undefined && { params }), ...(field !== undefined && { field }) };
  const words = source?.words ?? {
    text: withoutPath(path, message),
    hint,
    cause: details,
    isExact: !startsWithPath(path, message),
  };
  // The other call knew nothing of this secret, so what its checks have said may quote it.
  const withheld = { text: `Expected ${expected}, but received ${received}.`, cause: { ...cause, code: rule ?? code } };
  const describe = (secrecy: Secrecy): Words => (secrecy === 'secret' ? withheld : words);
  run.problems.push({
    cause,
    at,
    below: [...below, ...segments],
    expected,
    received,
    describe,
    message: source?.problem.message,
  });
}

function adoptIssues(run: Run, spot: Spot, { issues }: UnmarshalTypeError): void {
  for (const issue of issues) if (!isFull(run)) adoptIssue(run, spot, coded(issue));
}

/** The options for a call that the other library makes. */
function nestedOptions(run: Run, spot: ForeignSpot): UnmarshalOptions {
  const { options, waiting, maxDepth, depth } = run;
  const adopt = (error: UnmarshalTypeError): void => adoptIssues(run, spot, error);
  const defer = waiting && ((settle: Settle): void => waiting.addNested(spot.at, settle, adopt));
  return { ...options, isInItem: spot.isInItem, maxDepth: Math.max(1, maxDepth - depth), isNested: true, defer };
}

export function runForeign(
  run: Run,
  spot: ForeignSpot,
  culprit: string,
  job: (options: UnmarshalOptions) => unknown,
): unknown {
  try {
    return job(nestedOptions(run, spot));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (error instanceof JsonError ? !isInputFault(error) : run.dialect?.passesOn(error, spot.isSecret === true))
      throw error;
    if (!(error instanceof UnmarshalTypeError)) throw userCodeFailed(spot.at, culprit, error);
    adoptIssues(run, spot, error);
    return undefined;
  }
}
