// The rules of a type and of its parts, for a value that no decoder has made, and that the input need not show.

import type { PathSegment } from '../../errors/path.js';
import { ANY } from '../../registry/types/built-ins.js';
import {
  containsRules,
  hasRules,
  type OneOfNode,
  type TypeNode,
  type UnionNode,
  unrefined,
  withoutLazy,
  withoutNull,
} from '../../registry/types/type-node.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';
import { optionFor } from '../rules/object-rule.js';
import { memberOf } from '../rules/union-member.js';
import { applyRules } from './refined.js';
import type { Run, Spot } from './run.js';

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

/** The inverse of `partsOf`, for parts that cleaning has changed. */
function withParts(type: TypeNode, value: unknown, parts: unknown[]): unknown {
  if (type.kind === 'list' || type.kind === 'tuple') {
    if (value instanceof Set) return new Set(parts);
    return ('collect' in type && type.collect?.(parts)) || parts;
  }
  if (!('value' in type)) return parts[0];
  const entries = Array.from({ length: parts.length / 2 }, (_: unknown, at: number): [unknown, unknown] => [
    parts[2 * at],
    parts[2 * at + 1],
  ]);
  return actsAsMap(value) ? new Map(entries) : Object.fromEntries(entries);
}

/** Classes have had their own rules. */
export function verified(run: Run, type: TypeNode, value: unknown, spot: Spot): unknown {
  if (value === undefined || !containsRules(type)) return value;
  const problemCount = run.problems.length;
  const parts = partsOf(type, value);
  const results = parts.map(([key, inner, item]: Part): unknown =>
    verified(run, inner, item, key === undefined ? spot : { ...spot, below: [...spot.below, key] }),
  );
  const isChanged = ([key, , item]: Part, at: number): boolean =>
    !Object.is(item, results[at]) && (key === undefined || run.problems.length === problemCount);
  const whole = parts.some(isChanged) ? withParts(type, value, results) : value;
  return hasRules(type) ? applyRules(run, type, whole, spot.at, problemCount, undefined, spot.below) : whole;
}
