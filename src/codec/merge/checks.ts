// What is merged into passes no decoder, so its checks and its `afterRead` wait for the changes to be made.

import type { Rule } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { type ClassCheck, useOf } from '../../registry/model/class-checks.js';
import { type ClassModel, declaredModelOf } from '../../registry/model/model.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { afterReadsFor, checksFor, runClassChecks } from '../read/checks.js';
import type { ReadField, ReadPlan, ReadSettings } from '../read/contract.js';
import { type Fate, selectorOf } from '../read/named-fields.js';
import type { Reader } from '../read/reader.js';
import { applyRules } from '../read/refined.js';
import { Unworkable } from '../read/refusal.js';
import type { Entry } from '../rules/keys.js';
import { addAfterRead } from './after-read.js';
import type { Changes } from './changes.js';

/** An object of the input that has just been consumed, and what it is merged into. */
export interface Merged {
  readonly reader: Reader;
  readonly start: number;
  readonly target: object;
  /** Where the target is built anew: gives the new one, once the changes are made. */
  readonly rebuilt?: () => object;
  /** Where it was read by fields. */
  readonly entries?: readonly Entry<ReadField>[];
}

function resultOf({ target, rebuilt }: Merged): object {
  return rebuilt?.() ?? target;
}

function addChecks(
  changes: Changes,
  merged: Merged,
  checks: readonly ClassCheck[],
  model: ClassModel,
  plan: ReadPlan,
): void {
  const { reader, start, entries } = merged;
  const fateOf = (own: FieldModel): Fate =>
    entries?.some(({ field }: Entry<ReadField>): boolean => field?.model === own) ? 'sound' : 'absent';
  const namesFields = entries !== undefined && checks.some(({ fields }: ClassCheck): unknown => fields);
  const due = namesFields ? selectorOf(checks, model, plan)(reader, fateOf) : checks;
  // For any other check the target has what was not sent, and so counts as whole even under `partial`.
  if (due.length > 0)
    changes.addCheck(reader, start, (): void =>
      runClassChecks(reader, due, resultOf(merged), start, reader.problems.length),
    );
}

/** The checks that the target's real class has beyond those of the class that it stands for. */
function furtherChecks({ target }: Merged, declared: ClassModel, settings: ReadSettings): ClassCheck[] {
  const prototype = prototypeOf(target);
  const real = prototype === declared.prototype ? undefined : declaredModelOf(prototype);
  const isFurther = (own: ClassCheck): boolean =>
    !declared.checks.some((known: ClassCheck): boolean => known.check === own.check && useOf(known) === useOf(own));
  return real === undefined ? [] : checksFor(real, settings).filter(isFurther);
}

export function checkAsItsOwn(changes: Changes, merged: Merged, declared: ClassModel, plan: ReadPlan): void {
  addChecks(changes, merged, furtherChecks(merged, declared, plan), declared, plan);
}

/** Only the target's real class has a say: a row is no instance. */
function addAfterReads(changes: Changes, merged: Merged, settings: ReadSettings): void {
  const { reader, start, target } = merged;
  const real = declaredModelOf(prototypeOf(target));
  if (real === undefined || real.afterReads.length === 0) return;
  for (const hook of afterReadsFor(real, settings))
    addAfterRead(changes, reader, start, hook, (): object => resultOf(merged));
}

export function checkAsClass(changes: Changes, merged: Merged, model: ClassModel, plan: ReadPlan): void {
  addChecks(changes, merged, checksFor(model, plan), model, plan);
  checkAsItsOwn(changes, merged, model, plan);
  addAfterReads(changes, merged, plan);
}

export function isClean({ kind }: Rule): boolean {
  return kind === 'clean';
}

/** The rules of the type itself, which see the merged value. */
export function checkByRules(changes: Changes, merged: Merged, type: TypeNode): void {
  const { reader, start } = merged;
  if (type.rules === undefined) return;
  if (type.rules.some(isClean))
    throw new Unworkable(
      'A clean gives a new value, which cannot take the place of the target of a merge, or of a relation. Use afterRead.',
    );
  changes.addCheck(reader, start, (): unknown =>
    applyRules(reader, type, resultOf(merged), start, reader.problems.length, undefined, []),
  );
}
