// The program's own words for an issue: the `messages` of a field or a type, and the `message` of a call.

import { describeThrown, describeValue } from '../../errors/describe.js';
import {
  DefinitionError,
  invalidArgument,
  type JsonError,
  MarshalerError,
  UnmarshalTypeError,
} from '../../errors/errors.js';
import { asIssue, notSendersFault } from '../../errors/input-fault.js';
import type { CodedIssue, Wording } from '../../errors/issue.js';
import { type Message, messageIn, type Rule } from '../../registry/constraints/rule.js';
import { type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import type { UnmarshalOptions } from './options.js';
import type { Problem, Spot } from './run.js';

let defaultWording: Wording | undefined;

export function checkWording(wording: unknown): void {
  if (wording !== undefined && typeof wording !== 'function') throw invalidArgument('message must be a function.');
}

export function setDefaultWording(wording: Wording | undefined): void {
  defaultWording = wording;
}

export function wordingOf(options: UnmarshalOptions | undefined): Wording | undefined {
  return options?.message ?? defaultWording;
}

export function messageFor(type: TypeNode, code: string): Message | undefined {
  return messageIn(withoutNull(type).rules, code);
}

/** Gives nothing where the message is to stay. */
export function textOf(message: Message | undefined, issue: CodedIssue, context: unknown): string | undefined {
  if (typeof message !== 'function') return message;
  let text: unknown;
  try {
    text = message(issue, context) ?? undefined;
  } catch (error) {
    throw notSendersFault(new MarshalerError(`A message function failed: ${describeThrown(error)}`, error));
  }
  if (text === undefined || typeof text === 'string') return text;
  throw new DefinitionError(`A message function returned ${describeValue(text)}. Return a string, or nothing.`);
}

/** For an issue that no problem stands behind. */
export function inOwnWords(issue: CodedIssue, options: UnmarshalOptions | undefined): CodedIssue {
  return { ...issue, message: textOf(wordingOf(options), issue, options?.context) ?? issue.message };
}

/** For whoever answers the sender with issues, whatever has ended the reading. */
export function issuesOf(error: JsonError, options: UnmarshalOptions | undefined): readonly CodedIssue[] {
  return error instanceof UnmarshalTypeError ? error.issues : [inOwnWords(asIssue(error), options)];
}

/** These are about a key that has no field, so the values around it have the say. */
const WITHOUT_FIELD = /^(?:tag|unknown_key|duplicate_key)$/;

/** Gives the `messages` among the rules to the problems of the value at the spot. Inner rules have had their turn. */
export function giveMessages(problems: readonly Problem[], from: number, rules: readonly Rule[], spot: Spot): void {
  for (let index = from; index < problems.length; index++) {
    const problem = problems[index];
    const { at, trail, below, cause } = problem;
    const isOwn = Object.is(at, spot.at) && trail === undefined && (below?.length ?? 0) === spot.below.length;
    if (isOwn || WITHOUT_FIELD.test(cause.code)) problem.message ??= messageIn(rules, cause.code);
  }
}
