// Runs another library's code on a value. That code may call classwire again, and its issues then become this call's.

import type { Secrecy } from '../../errors/disclosure.js';
import { JsonError, UnmarshalTypeError } from '../../errors/errors.js';
import { isInputFault } from '../../errors/input-fault.js';
import { coded } from '../../errors/issue.js';
import { withoutPath } from '../../errors/path.js';
import type { UnmarshalOptions } from './options.js';
import { isFull } from './problems.js';
import { Refusal, userCodeFailed } from './refusal.js';
import type { Run, Spot } from './run.js';

export interface ForeignSpot extends Spot {
  /** The field is `writeOnly`. */
  readonly isSecret?: boolean;
  /** As in the plan that reads it. */
  readonly isInItem?: boolean;
}

function adoptIssues(run: Run, { at, below }: Spot, { issues }: UnmarshalTypeError): void {
  for (const { code, path, segments, expected, received, message, rule, limit } of issues.map(coded)) {
    const cause = { code, ...(rule !== undefined && { rule }), ...(limit !== undefined && { limit }) };
    const describe = (secrecy: Secrecy): string =>
      secrecy === 'secret' ? `Expected ${expected}, but received ${received}.` : withoutPath(path, message);
    if (!isFull(run)) run.problems.push({ cause, at, below: [...below, ...segments], expected, received, describe });
  }
}

export function runForeign(
  run: Run,
  spot: ForeignSpot,
  culprit: string,
  job: (options: UnmarshalOptions) => unknown,
): unknown {
  try {
    return job({ ...run.options, isInItem: spot.isInItem, maxDepth: Math.max(1, run.maxDepth - run.depth) });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (error instanceof JsonError ? !isInputFault(error) : run.dialect?.passesOn(error, spot.isSecret === true))
      throw error;
    if (!(error instanceof UnmarshalTypeError)) throw userCodeFailed(spot.at, culprit, error);
    adoptIssues(run, spot, error);
    return undefined;
  }
}
