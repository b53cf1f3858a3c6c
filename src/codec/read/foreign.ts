// Runs another library's code on a value. That code may call classwire again, and its issues then become this call's.
import type { Secrecy } from '../../errors/disclosure.js';
import { JsonError, UnmarshalTypeError } from '../../errors/errors.js';
import { isInputFault } from '../../errors/input-fault.js';
import { type PathSegment, parsePath, withoutPath } from '../../errors/path.js';
import type { UnmarshalOptions } from './options.js';
import { isFull } from './problems.js';
import type { Reader } from './reader.js';
import { Refusal, userCodeFailed } from './refusal.js';

/** Where a value stands, or would stand. */
export interface Spot {
  readonly offset: number;
  readonly below: readonly PathSegment[];
  /** The field is `writeOnly`. */
  readonly isSecret?: boolean;
  /** As in the plan that reads it. */
  readonly isInItem?: boolean;
}

function adoptIssues(reader: Reader, { offset, below }: Spot, { issues }: UnmarshalTypeError): void {
  for (const { path, expected, received, message, rule, limit } of issues) {
    const broken = rule === undefined ? undefined : { rule, ...(limit !== undefined && { limit }) };
    const describe = (secrecy: Secrecy): string =>
      secrecy === 'secret' ? `Expected ${expected}, but received ${received}.` : withoutPath(path, message);
    if (!isFull(reader))
      reader.problems.push({ offset, below: [...below, ...parsePath(path)], expected, received, broken, describe });
  }
}

export function runForeign(
  reader: Reader,
  spot: Spot,
  culprit: string,
  job: (options: UnmarshalOptions) => unknown,
): unknown {
  try {
    return job({ ...reader.options, isInItem: spot.isInItem, maxDepth: Math.max(1, reader.maxDepth - reader.depth) });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (error instanceof JsonError ? !isInputFault(error) : reader.dialect?.passesOn(error, spot.isSecret === true))
      throw error;
    if (!(error instanceof UnmarshalTypeError)) throw userCodeFailed(spot.offset, culprit, error);
    adoptIssues(reader, spot, error);
    return undefined;
  }
}
