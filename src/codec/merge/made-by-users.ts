// A hook, a codec or another library makes its own object. In a merge, that must have a class that the target declares.

import { type Extension, firstAnswer } from '../../registry/dispatch/extensions.js';
import { modelOf } from '../../registry/model/model.js';
import { inherits, isOrExtends } from '../../registry/support/prototypes.js';
import type { ClassNode } from '../../registry/types/type-node.js';
import { classFinish } from '../read/checks.js';
import type { ReadPlan } from '../read/contract.js';
import type { Finish, Mark, Run } from '../read/run.js';
import { mostDerived, otherClassError } from './made-model.js';

const NOT_MADE =
  "the code that reads it makes another class. Name the target's class in the type, or let a codec make that class.";

/** An ORM's key, such as an ObjectId, stands for an entity that has passed its rules before. */
function isKeyOf(value: unknown, { prototype }: ClassNode): boolean {
  return firstAnswer((extension: Extension): unknown => extension.bareKey?.(value, prototype)) !== undefined;
}

export function forTarget(type: ClassNode, plan: ReadPlan): Finish | undefined {
  const { limits } = type;
  if (limits.length === 0 || limits.some(({ prototype }: ClassNode): boolean => isOrExtends(type.prototype, prototype)))
    return undefined;
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown => {
    if (value === undefined || value === null) return value;
    const made = mostDerived(limits.filter(({ prototype }: ClassNode): boolean => inherits(value, prototype)));
    if (made !== undefined) return classFinish(modelOf(made), plan)?.(run, value, at, problemCount) ?? value;
    if (limits.some((limit: ClassNode): boolean => isKeyOf(value, limit))) return value;
    throw otherClassError(type, NOT_MADE);
  };
}
