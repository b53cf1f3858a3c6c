// Runs a `clean`.

import { describeValue } from '../../errors/describe.js';
import type { CleanRule } from '../../registry/constraints/rule.js';
import { isByValue, type TypeNode } from '../../registry/types/type-node.js';
import { builtInTag, isPromise } from '../../wire/text/platform.js';
import { codeFailed } from './checks.js';
import { Unworkable } from './refusal.js';
import type { Mark, Run } from './run.js';

/** A keyword passes over a value of another kind, so such a result would get past every rule. */
function isOfType(result: unknown, value: unknown, type: TypeNode, { mayGiveNull }: CleanRule): boolean {
  if (result === undefined || isPromise(result)) return false;
  if (isByValue(type) || type.kind === 'codec') return true;
  return result === null ? mayGiveNull : typeof result === typeof value && builtInTag(result) === builtInTag(value);
}

export function cleaned(run: Run, rule: CleanRule, type: TypeNode, value: unknown, at: Mark): unknown {
  let result: unknown;
  try {
    result = rule.clean(value, run.context);
  } catch (error) {
    throw codeFailed(run, at, 'A clean', error);
  }
  if (isOfType(result, value, type, rule)) return result;
  // Nobody else will await it.
  if (isPromise(result)) result.catch((): void => {});
  throw new Unworkable(
    `A clean returned ${describeValue(result)} for ${describeValue(value)}. Return a value of the same type, or null if that is nullable.`,
  );
}
