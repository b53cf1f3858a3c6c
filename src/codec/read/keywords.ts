// Holds a value that has been read to one keyword.

import { describeValue } from '../../errors/describe.js';
import type { Cause } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import { dateBound, timeIn } from '../../registry/constraints/keywords.js';
import { type KeywordRule, type MovingRule, tidied } from '../../registry/constraints/rule.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { isRead } from '../../registry/fields/view.js';
import { once } from '../../registry/support/memo.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { wholeValue } from '../../wire/numbers/number-literal.js';
import { actsAsMap, actsAsRecord, builtInItemsOf } from '../rules/collections.js';
import { equalItems } from './equal-items.js';
import { kindOfValue } from './objections.js';
import { invalid, isSound, lookForCause, report } from './problems.js';
import { misdeclared } from './refusal.js';
import type { Mark, Run } from './run.js';
import { CORRECT_IT } from './type-advice.js';

/** A value under its rules. */
export interface Candidate {
  readonly type: TypeNode;
  /** The value before it was cleaned. */
  readonly given: unknown;
  readonly at: Mark;
  /** Set for a value that no decoder has made, and that the input need not show. */
  readonly below: readonly PathSegment[] | undefined;
  /** How many problems there were before it. */
  readonly problemCount: number;
}

function entryCount(value: unknown): number | undefined {
  if (actsAsMap(value)) return value.size;
  return actsAsRecord(value)
    ? Object.values(value).filter((own: unknown): boolean => own !== undefined).length
    : undefined;
}

/** What a keyword tests in this value. As in JSON Schema, it has no say about values of another family. */
function measureOf(run: Run, { family }: KeywordRule, value: unknown, of: Candidate): unknown {
  if (family === 'strings')
    return typeof value === 'string' ? value : of.type.kind === 'url' ? String(value) : undefined;
  if (family === 'dates') return of.type.kind === 'date' || value instanceof Date ? timeIn(value) : undefined;
  if (family === 'numbers') {
    if (value instanceof JsonNumber) return wholeValue(value.text) ?? value.toNumber();
    return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
  }
  if (family === 'arrays') return builtInItemsOf(value)?.length;
  // An entry that has failed is missing from its container.
  return isSound(run, of.problemCount) ? entryCount(value) : undefined;
}

function causeOf({ name, limit }: KeywordRule): Cause {
  const cause = { code: name, rule: name };
  return limit === true ? cause : { ...cause, limit: typeof limit === 'object' ? limit.source : limit };
}

function refuse(
  run: Run,
  rule: KeywordRule,
  value: unknown,
  { type, given, at, below }: Candidate,
  advice?: string,
): false {
  const [{ expected, holds }, cause, problemCount] = [rule, causeOf(rule), run.problems.length];
  if (below === undefined) invalid(run, at, expected, advice, cause);
  else report(run, { at, below, expected, received: kindOfValue(value), cause }, `Expected ${expected}. ${CORRECT_IT}`);
  if (typeof given === 'string' && tidied(given, type.rules) === value)
    lookForCause(run, problemCount, given, (other: string): boolean => holds(tidied(other, type.rules) as never));
  return false;
}

/** A Set keeps to the limits both with the items that were sent, and with those that are left of them. */
function keepsAsSet(run: Run, rule: KeywordRule, set: unknown, of: Candidate): boolean {
  if (!rule.holds(run.itemsSent(of.at) as never)) return refuse(run, rule, set, of);
  const isShort = isSound(run, of.problemCount) && set instanceof Set && !rule.holds(set.size as never);
  return !isShort || refuse(run, rule, set, of, 'Equal items count once. Send more.');
}

function hasUniqueItems(run: Run, rule: KeywordRule, value: unknown, of: Candidate, isAsSent: boolean): boolean {
  const items = builtInItemsOf(value);
  // An item that has failed is missing from its list.
  if (items === undefined || !isSound(run, of.problemCount)) return true;
  // A Set has made one of equal items.
  if (isAsSent && value instanceof Set && run.itemsSent(of.at) > items.length)
    return refuse(run, rule, value, of, 'Send each once.');
  const asSent = isAsSent ? once((): ArrayLike<unknown> => run.itemsAsSent(of.at)) : undefined;
  // A field that is not read only counts where the items were there before.
  const counts = (field: FieldModel): boolean => of.below !== undefined || isRead(field, run.options ?? {});
  const equal = equalItems(items, counts, asSent);
  return (
    equal === undefined || refuse(run, rule, value, of, `Items ${equal[0]} and ${equal[1]} are equal. Send each once.`)
  );
}

export function keeps(run: Run, rule: KeywordRule, value: unknown, of: Candidate): boolean {
  const isAsSent = of.below === undefined && value === of.given;
  if (rule.name === 'uniqueItems') return hasUniqueItems(run, rule, value, of, isAsSent);
  if (rule.family === 'arrays' && isAsSent && of.type.kind === 'list' && of.type.isSet)
    return keepsAsSet(run, rule, value, of);
  const measure = measureOf(run, rule, value, of);
  return measure === undefined || rule.holds(measure as never) || refuse(run, rule, value, of);
}

/** The bound as it is at this moment. */
export function currentBound({ name }: MovingRule, limit: unknown, at: Mark): KeywordRule {
  const rule = dateBound(name, limit);
  if (rule !== undefined) return rule;
  throw misdeclared(at, `The function for ${name} returned ${describeValue(limit)}. Return a valid Date.`);
}
