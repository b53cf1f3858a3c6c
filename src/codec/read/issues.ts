// Makes issues of problems, at the edge of a call.

import { issueAt } from '../../errors/errors.js';
import type { CodedIssue, UnmarshalIssue } from '../../errors/issue.js';
import { atPath, boundedSegments, type PathSegment, pathOf } from '../../errors/path.js';
import { segmentsAt } from '../../wire/input/locate.js';
import { disclose, type Subject } from '../rules/secrecy.js';
import { positionsOf } from './problem-places.js';
import { MAX_ISSUES } from './problems.js';
import type { Reader } from './reader.js';
import type { Problem } from './run.js';

/** A problem with the path and the words that may be shown. */
export interface Worded {
  readonly problem: Problem;
  readonly segments: PathSegment[];
  /** It does not start with the path. */
  readonly message: string;
}

/** `toMark` is the path of the problem's mark. */
export function worded(subject: Subject, problem: Problem, toMark: readonly PathSegment[]): Worded {
  const atMark = disclose(subject, toMark);
  const below = problem.shownBelow?.(atMark) ?? problem.below;
  const { segments, secrecy } =
    below === undefined || below.length === 0 ? atMark : disclose(subject, [...toMark, ...below]);
  return { problem, segments: boundedSegments(segments), message: problem.describe(secrecy, atMark) };
}

export function issueOf({ problem: { cause, expected, received }, segments, message }: Worded): CodedIssue {
  const path = pathOf(segments);
  const issue = { code: cause.code, path, segments, expected, received, message: atPath(path, message) };
  return cause.rule === undefined ? issue : { ...issue, ...cause };
}

export function issuesIn(reader: Reader): UnmarshalIssue[] {
  const problems = reader.problems
    .sort((a: Problem<number>, b: Problem<number>): number => a.at - b.at)
    .slice(0, MAX_ISSUES);
  const paths = segmentsAt(
    reader,
    problems.map(({ at }: Problem<number>): number => at),
  );
  const positions = positionsOf(reader, problems);
  return problems.map(
    (problem: Problem, index: number): UnmarshalIssue =>
      issueAt(issueOf(worded(reader.subject as Subject, problem, paths[index])), positions?.[index]),
  );
}
