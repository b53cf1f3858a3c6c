// Runs a `clean`.

import { describeValue } from '../../errors/describe.js';
import type { CleanRule } from '../../registry/constraints/rule.js';
import { type EnumValue, isByValue, type TypeNode } from '../../registry/types/type-node.js';
import { builtInTag, isPromise } from '../../wire/text/platform.js';
import { codeFailed } from './checks.js';
import { misdeclared } from './refusal.js';
import type { Mark, Run } from './run.js';

/** A keyword passes over a value of another kind, so such a result would get past every rule. */
function isOfType(result: unknown, value: unknown, type: TypeNode, { mayGiveNull }: CleanRule): boolean {
  if (result === undefined || isPromise(result)) return false;
  if (isByValue(type) || type.kind === 'codec') return true;
  if (result === null) return mayGiveNull;
  if (type.kind === 'enum') return type.values.includes(result as EnumValue);
  if (typeof result !== typeof value || builtInTag(result) !== builtInTag(value)) return false;
  if (type.kind === 'number' && !(type.isWhole ? Number.isInteger : Number.isFinite)(result)) return false;
  const range = 'range' in type ? type.range : undefined;
  return range === undefined || ((result as number) >= range.min && (result as number) <= range.max);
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
  throw misdeclared(
    at,
    `A clean returned ${describeValue(result)} that does not fit the type. Return a value that does, or null if that is nullable.`,
  );
}
