// Makes issues of problems, at the edge of a call.

import { issueAt } from '../../errors/errors.js';
import type { CodedIssue, UnmarshalIssue } from '../../errors/issue.js';
import { atPath, boundedSegments, type PathSegment, pathOf } from '../../errors/path.js';
import { segmentsAt } from '../../wire/input/locate.js';
import { disclose, type Subject } from '../rules/secrecy.js';
import { inDocumentOrder } from './document-order.js';
import type { UnmarshalOptions } from './options.js';
import { positionsOf } from './problem-places.js';
import { MAX_ISSUES } from './problems.js';
import type { Reader } from './reader.js';
import type { Problem, Worded } from './run.js';
import { textOf, wordingOf } from './wording.js';

/** On the issue of a nested call. The outer call words it, since only that knows its whole path. */
export const SOURCE = Symbol('source');

export function issueOf(worded: Worded): CodedIssue {
  const { problem, segments, words, isNested } = worded;
  const { text, hint, isExact, cause = problem.cause } = words;
  const [path, { expected, received }] = [pathOf(segments), problem];
  const message = isExact ? text : atPath(path, text);
  const issue = { code: cause.code, path, segments, expected, received, message };
  if (cause.rule === undefined && hint === undefined && !isNested) return issue;
  return { ...issue, ...cause, ...(hint !== undefined && { hint }), ...(isNested && { [SOURCE]: worded }) };
}

function reworded(usual: Worded, options: UnmarshalOptions | undefined): Worded {
  const { problem, words, isNested } = usual;
  const general = words.isOwn ? undefined : wordingOf(options);
  if (isNested || (problem.message ?? general) === undefined) return usual;
  const issue = issueOf(usual);
  const text = textOf(problem.message, issue, options?.context) ?? textOf(general, issue, options?.context);
  return text === undefined || text === issue.message ? usual : { ...usual, words: { ...words, text, isExact: true } };
}

/** `toMark` is the path of the problem's mark. */
export function worded(
  subject: Subject,
  problem: Problem,
  toMark: readonly PathSegment[],
  options: UnmarshalOptions | undefined,
): Worded {
  const atMark = disclose(subject, toMark);
  const below = problem.shownBelow?.(atMark) ?? problem.below;
  const { segments, secrecy } =
    below === undefined || below.length === 0 ? atMark : disclose(subject, [...toMark, ...below]);
  const words = problem.describe(secrecy, atMark);
  const isNested = options?.isNested === true;
  problem.worded = reworded({ problem, toMark, segments: boundedSegments(segments), words, isNested }, options);
  return problem.worded;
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
  const all = problems.map(
    (problem: Problem, index: number): Worded =>
      problem.worded ?? worded(reader.subject as Subject, problem, paths[index], reader.options),
  );
  return inDocumentOrder(reader, all).map(
    (own: Worded): UnmarshalIssue =>
      issueAt(issueOf(own), positions?.[problems.indexOf(own.problem as Problem<number>)]),
  );
}
