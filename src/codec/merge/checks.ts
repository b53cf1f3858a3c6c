// What is merged into passes no decoder, so its checks and its `afterRead` wait for the changes to be made.

import { isKeyword, type Rule } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { ClassCheck } from '../../registry/model/class-checks.js';
import { type ClassModel, declaredModelOf } from '../../registry/model/model.js';
import { afterReadsFor, checksFor, runCheck, runClassChecks } from '../read/checks.js';
import type { ReadSettings } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { addAfterRead } from './after-read.js';
import type { Changes } from './changes.js';

/** An object of the input that has just been consumed, and what it is merged into. */
export interface Merged {
  readonly reader: Reader;
  readonly start: number;
  readonly target: object;
  /** Where the target is built anew: gives the new one, once the changes are made. */
  readonly rebuilt?: () => object;
}

function resultOf({ target, rebuilt }: Merged): object {
  return rebuilt?.() ?? target;
}

function addChecks(changes: Changes, merged: Merged, checks: readonly ClassCheck[]): void {
  const { reader, start } = merged;
  // The target has what was not sent, so it counts as whole even under `partial`.
  if (checks.length > 0)
    changes.addCheck(reader, start, (): void => runClassChecks(reader, checks, resultOf(merged), start));
}

/** The checks that the target's real class has beyond those of the class that it stands for. */
export function checkAsItsOwn(changes: Changes, merged: Merged, declared: ClassModel, settings: ReadSettings): void {
  const prototype = prototypeOf(merged.target);
  const real = prototype === declared.prototype ? undefined : declaredModelOf(prototype);
  const isFurther = ({ check }: ClassCheck): boolean =>
    !declared.checks.some((known: ClassCheck): boolean => known.check === check);
  if (real !== undefined) addChecks(changes, merged, checksFor(real, settings).filter(isFurther));
}

/** Only the target's real class has a say: a row is no instance. */
function addAfterReads(changes: Changes, merged: Merged, settings: ReadSettings): void {
  const { reader, start, target } = merged;
  const real = declaredModelOf(prototypeOf(target));
  if (real === undefined || real.afterReads.length === 0) return;
  for (const hook of afterReadsFor(real, settings))
    addAfterRead(changes, reader, start, hook, (): object => resultOf(merged));
}

export function checkAsClass(changes: Changes, merged: Merged, model: ClassModel, settings: ReadSettings): void {
  addChecks(changes, merged, checksFor(model, settings));
  checkAsItsOwn(changes, merged, model, settings);
  addAfterReads(changes, merged, settings);
}

/** No keyword speaks of an object. */
export function checkByRules(changes: Changes, merged: Merged, rules: readonly Rule[] = []): void {
  const { reader, start } = merged;
  for (const rule of rules) {
    if (isKeyword(rule)) continue;
    changes.addCheck(reader, start, (): void =>
      runCheck(reader, rule.check, resultOf(merged), { at: start, below: [] }),
    );
  }
}
