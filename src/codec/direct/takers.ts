// Decides, for each type of a plan, whether `fromPlain` may go from value to value.

import { isKeyword } from '../../registry/constraints/rule.js';
import { registeredReader } from '../../registry/dispatch/custom.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { isRest } from '../../registry/fields/field-model.js';
import { hasPath } from '../../registry/fields/paths.js';
import { remember } from '../../registry/support/memo.js';
import { type ClassNode, isArrayType, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { CompileCache } from '../calls/compile-cache.js';
import { canGenerate, Unit } from '../generate/code.js';
import { needsBuilding } from '../read/building.js';
import type { ReadField, ReadPlan, ReadTable } from '../read/contract.js';
import { placeOf } from '../rules/place.js';
import { generateArrayTaker, generateClassTaker, generateRecordTaker } from './take-code.js';
import type { Target } from './take-values.js';
import { NOT_TAKEN, type Taker } from './taking.js';

/** Whether each key of the class leads to one field and its type alone, and all other keys lead nowhere. */
function hasOnlyFields(type: ClassNode, { model, fields }: ReadTable): boolean {
  const place = placeOf([type]);
  if (place.types.length > 1 || place.wantsSource() || model.fields.some(isRest)) return false;
  if (model.fields.some(hasPath)) return false;
  return fields.every(
    (field: ReadField): boolean => place.below(field.model.key).place === placeOf([field.model.type]),
  );
}

type Generate = (unit: Unit) => Taker | undefined;

/** The takers of a plan, and of its plan for items. */
class PlanTakers {
  readonly #cache = new CompileCache();

  takerOf(type: TypeNode, quoted: boolean, plan: ReadPlan): Taker | undefined {
    const variant = (type.kind === 'class' ? 0 : Number(quoted)) + (plan.isInItem ? 2 : 0);
    const taker = this.#cache.find<Taker | null>(type, variant);
    if (taker !== undefined) return taker ?? undefined;
    const generate = this.#generatorOf(type, quoted, plan);
    const make = (): Taker | null =>
      generate ? { take: (): unknown => NOT_TAKEN, build: (): unknown => NOT_TAKEN } : null;
    const fill = (entry: Taker | null): void => {
      if (entry !== null) Object.assign(entry, generate?.(new Unit()));
    };
    return this.#cache.add(type, variant, make, fill) ?? undefined;
  }

  #target(unit: Unit, plan: ReadPlan): Target {
    return { unit, takerOf: (type: TypeNode, quoted: boolean): Taker | undefined => this.takerOf(type, quoted, plan) };
  }

  #generatorOf(type: TypeNode, quoted: boolean, plan: ReadPlan): Generate | undefined {
    const { forItems } = plan;
    if (!canGenerate(0) || registeredReader(type.builtIn) !== undefined) return undefined;
    // A check needs the finished value, and its objection needs the text.
    if (type.rules?.every(isKeyword) === false) return undefined;
    if (type.kind === 'record')
      return (unit: Unit): Taker | undefined =>
        generateRecordTaker(type, quoted, forItems, this.#target(unit, forItems));
    if (type.kind === 'list' && isArrayType(type))
      return (unit: Unit): Taker | undefined =>
        generateArrayTaker(type, quoted, forItems, this.#target(unit, forItems));
    if (type.kind !== 'class' || type.tags.length > 0 || readRuleOf(type.prototype, true).kind !== 'fields')
      return undefined;
    const table = plan.table(type);
    const { model } = table;
    const needsFinishing = model.checks.length + model.afterReads.length > 0 || needsBuilding(model);
    if (!canGenerate(table.fields.length) || !hasOnlyFields(type, table) || needsFinishing) return undefined;
    return (unit: Unit): Taker | undefined => generateClassTaker(table, this.#target(unit, table.plan));
  }
}

const takersOfPlans = new WeakMap<ReadPlan, PlanTakers>();
const newTakers = (): PlanTakers => new PlanTakers();

export function takerOfType(type: TypeNode, plan: ReadPlan): Taker | undefined {
  return remember(takersOfPlans, plan, newTakers).takerOf(withoutNull(type), false, plan);
}
