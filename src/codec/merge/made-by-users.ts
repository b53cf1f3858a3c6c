// A hook, a codec or another library makes its own object. In a merge, that must have a class that the target declares.

import { DefinitionError } from '../../errors/errors.js';
import { className } from '../../registry/instances.js';
import { inherits, isOrExtends } from '../../registry/members.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import type { ClassNode } from '../../registry/type-node.js';
import { type Finish, finishedBy } from '../read/chain.js';
import { classFinish } from '../read/checks.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { mostDerived } from './made-model.js';

function refusal({ prototype, limits }: ClassNode): DefinitionError {
  const names = [...new Set(limits.map((limit: ClassNode): string => className(limit.prototype)))].join(' or ');
  return new DefinitionError(
    `The type has ${className(prototype)} where the target declares ${names}, and the code that reads it makes no ${names}. ` +
      "Name the target's class in the type, or let a codec make that class.",
  );
}

export function forTarget(type: ClassNode, decode: Decode, plan: ReadPlan): Decode {
  const { limits } = type;
  if (limits.length === 0 || limits.some(({ prototype }: ClassNode): boolean => isOrExtends(type.prototype, prototype)))
    return decode;
  const finishes = new Map<ClassNode, Finish>();
  const finishOf = (limit: ClassNode): Finish =>
    classFinish(modelOf(limit), plan) ?? ((_: Reader, value: unknown): unknown => value);
  const finish = (reader: Reader, value: unknown, start: number, problemCount: number): unknown => {
    if (value === undefined || value === null) return value;
    const made = mostDerived(limits.filter(({ prototype }: ClassNode): boolean => inherits(value, prototype)));
    if (made === undefined) throw refusal(type);
    return remember(finishes, made, finishOf)(reader, value, start, problemCount);
  };
  return finishedBy((): Decode => decode, finish);
}
