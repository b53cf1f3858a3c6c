// The classes that read a value of the input as an entity, where a relation is declared.

import { prototypeOf, readRuleOf, readsFields } from '../../registry/dispatch/rules.js';
import { classNode, type TypeNode, type Variant, withoutNull, withRules } from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import { peekKind } from '../../wire/input/structure.js';
import { optionsByKind } from '../kinds/one-of.js';
import { peekRival } from '../read/by-keys.js';
import type { ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { isByKeys, rivalsOf } from '../rules/rivals.js';

/** Nothing for `null`, or for a type that takes the next value as something else. Under `t.any`, `held` has the class. */
export function variantFor(reader: Reader, declared: TypeNode, held: unknown, plan: ReadPlan): Variant | undefined {
  const kind = peekKind(reader);
  const type = withoutNull(declared);
  if (kind !== 'object' && kind !== 'number' && kind !== 'string') return undefined;
  if (type.kind === 'oneOf') {
    const option = optionsByKind(type, plan).get(kind);
    if (isByKeys(option)) {
      const rival = peekRival(reader, rivalsOf(option));
      return rival && variantFor(reader, withRules(rival.option, type.rules), held, plan);
    }
    return option && variantFor(reader, withRules(option, type.rules), held, plan);
  }
  if (type.kind === 'any' && kind === 'object' && typeof held === 'object' && held !== null)
    return variantFor(reader, withRules(classNode(prototypeOf(held)), type.rules), undefined, plan);
  if (type.kind !== 'class' && type.kind !== 'union') return undefined;
  const classes = classesOf(type);
  return classes.length > 0 && classes.every(readsFields) ? type : undefined;
}

/** Whether another library makes the instances, each with all of its defaults. */
export function isForeign(declared: TypeNode | undefined): boolean {
  const type = declared && withoutNull(declared);
  return type?.kind === 'class' && readRuleOf(type.prototype).kind === 'foreign';
}
