// Holds a value to the rules of its type, once it has been read.

import type { Cause } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import { type Family, isKeyword, type KeywordRule, type Rule } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { ANY } from '../../registry/types/built-ins.js';
import { temporalType } from '../../registry/types/temporal.js';
import {
  containsRules,
  hasRules,
  isByValue,
  type OneOfNode,
  type TypeNode,
  type UnionNode,
  unrefined,
  withoutLazy,
  withoutNull,
} from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { wholeValue } from '../../wire/numbers/number-literal.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';
import { optionFor } from '../rules/object-rule.js';
import { memberOf } from '../rules/union-member.js';
import { kindOfValue, runCheck } from './checks.js';
import type { ReadPlan } from './contract.js';
import { invalid, isSound, report } from './problems.js';
import type { Finish, Mark, Run, Spot } from './run.js';

const NO_PATH: readonly PathSegment[] = [];

/** What a keyword of the family tests in this value. As in JSON Schema, it has no say about other values. */
function measureOf(value: unknown, family: Family): unknown {
  if (family === 'strings') return typeof value === 'string' ? value : undefined;
  if (family === 'arrays') return builtInItemsOf(value)?.length;
  if (value instanceof JsonNumber) return wholeValue(value.text) ?? value.toNumber();
  return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
}

function causeOf({ name, limit }: KeywordRule): Cause {
  return { code: name, rule: name, limit: typeof limit === 'object' ? limit.source : limit };
}

/** What is left of a value that has a problem: nothing of a scalar, and all of a container. */
function remainsOf(value: unknown): unknown {
  const isScalar = typeof value !== 'object' || value === null || value instanceof Date;
  return isScalar || temporalType(prototypeOf(value)) !== undefined ? undefined : value;
}

/** A Set keeps to the limits both with the items that were sent, and with those that are left of them. */
function applyToSet(run: Run, rule: KeywordRule, set: unknown, at: Mark, hasAllItems: boolean): void {
  if (!rule.holds(run.itemsSent(at) as never)) invalid(run, at, rule.expected, undefined, causeOf(rule));
  else if (hasAllItems && set instanceof Set && !rule.holds(set.size as never))
    invalid(run, at, rule.expected, 'Equal items count once. Send more.', causeOf(rule));
}

/** For the value that has just been read, before which there were `problemCount` problems. */
export function applyRules(
  run: Run,
  type: TypeNode,
  value: unknown,
  at: Mark,
  problemCount: number,
  plan?: ReadPlan,
): unknown {
  if (value === undefined || (value === null && !isByValue(type))) return value;
  // A run that is full counts no more problems. As in generated code, a value stays if keywords alone have passed it.
  let keepsKeywords = true;
  for (const rule of type.rules as readonly Rule[]) {
    keepsKeywords &&= isKeyword(rule);
    if (isKeyword(rule) && type.kind === 'list' && type.isSet && rule.family === 'arrays') {
      applyToSet(run, rule, value, at, isSound(run, problemCount));
    } else if (isKeyword(rule)) {
      const measure = measureOf(value, rule.family);
      if (measure === undefined || rule.holds(measure as never)) continue;
      keepsKeywords = false;
      invalid(run, at, rule.expected, undefined, causeOf(rule));
    } else if (isSound(run, problemCount)) {
      runCheck(run, rule.check, value, { at, below: NO_PATH }, plan);
    }
  }
  return isSound(run, problemCount) || (keepsKeywords && run.problems.length === problemCount)
    ? value
    : remainsOf(value);
}

/** Nothing for a type without rules. */
export function rulesFinish(type: TypeNode, plan: ReadPlan): Finish | undefined {
  if (!hasRules(type)) return undefined;
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown =>
    applyRules(run, type, value, at, problemCount, plan);
}

type Part = [key: PathSegment | undefined, TypeNode, value: unknown];

function choiceIn(type: OneOfNode | UnionNode, value: unknown): TypeNode | undefined {
  if (value === null) return undefined;
  if (type.kind === 'union') return memberOf(type, Object(value));
  const record = type.options.find((option: TypeNode): boolean => withoutNull(option).kind === 'record');
  return optionFor(type, new Map(record && [['object', record]]), value);
}

function partsOf(type: TypeNode, value: unknown): Part[] {
  if (type.kind === 'lazy') return [[undefined, withoutLazy(unrefined(type)), value]];
  if (type.kind === 'nullable') return value === null ? [] : [[undefined, type.inner, value]];
  if (type.kind === 'oneOf' || type.kind === 'union') {
    const chosen = choiceIn(type, value);
    return chosen === undefined ? [] : [[undefined, chosen, value]];
  }
  const items = builtInItemsOf(value);
  if (type.kind === 'list' || type.kind === 'tuple') {
    return Array.from(
      items ?? [],
      (item: unknown, index: number): Part => [index, 'item' in type ? type.item : (type.items[index] ?? ANY), item],
    );
  }
  if (!('value' in type)) return [];
  const entries: [unknown, unknown][] = actsAsMap(value) ? [...value] : Object.entries(Object(value));
  return entries.flatMap(([key, item]: [unknown, unknown]): Part[] => [
    [String(key), 'key' in type ? type.key : ANY, key],
    [String(key), type.value, item],
  ]);
}

/** As `applyRules`, for a value that no decoder has made, and that the input need not show. Classes have had theirs. */
export function verified(run: Run, type: TypeNode, value: unknown, spot: Spot): unknown {
  if (value === undefined || !containsRules(type)) return value;
  const problemCount = run.problems.length;
  for (const [key, inner, item] of partsOf(type, value))
    verified(run, inner, item, key === undefined ? spot : { ...spot, below: [...spot.below, key] });
  for (const rule of type.rules ?? []) {
    if (!isKeyword(rule)) {
      if (isSound(run, problemCount)) runCheck(run, rule.check, value, spot);
      continue;
    }
    const measure = measureOf(value, rule.family);
    if (measure === undefined || rule.holds(measure as never)) continue;
    const problem = { ...spot, expected: rule.expected, received: kindOfValue(value), cause: causeOf(rule) };
    report(run, problem, `Expected ${rule.expected}. Correct the value.`);
  }
  return isSound(run, problemCount) ? value : remainsOf(value);
}
