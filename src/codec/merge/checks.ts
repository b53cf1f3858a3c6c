// What is merged into passes no decoder, so its checks wait for the changes to be made.

import type { ClassCheck } from '../../registry/constraints/class-checks.js';
import { isKeyword, type Rule } from '../../registry/constraints/rule.js';
import { type ClassModel, declaredModelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { checksFor, runCheck, runClassChecks } from '../read/checks.js';
import type { ReadSettings } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import type { Changes } from './changes.js';

/** An object of the input that has just been consumed, and what it is merged into. */
export interface Merged {
  readonly reader: Reader;
  readonly start: number;
  readonly target: object;
}

function addChecks(changes: Changes, { reader, start, target }: Merged, checks: readonly ClassCheck[]): void {
  // The target has what was not sent, so it counts as whole even under `partial`.
  if (checks.length > 0)
    changes.addCheck(reader, start, (): void => runClassChecks(reader, checks, target, start, false));
}

/** The checks that the target's real class has beyond those of the class that it stands for. */
export function checkAsItsOwn(changes: Changes, merged: Merged, declared: ClassModel, settings: ReadSettings): void {
  const prototype = prototypeOf(merged.target);
  const real = prototype === declared.prototype ? undefined : declaredModelOf(prototype);
  const isFurther = ({ check }: ClassCheck): boolean =>
    !declared.checks.some((known: ClassCheck): boolean => known.check === check);
  if (real !== undefined) addChecks(changes, merged, checksFor(real, settings).filter(isFurther));
}

export function checkAsClass(changes: Changes, merged: Merged, model: ClassModel, settings: ReadSettings): void {
  addChecks(changes, merged, checksFor(model, settings));
  checkAsItsOwn(changes, merged, model, settings);
}

/** No keyword speaks of an object. */
export function checkByRules(changes: Changes, { reader, start, target }: Merged, rules: readonly Rule[] = []): void {
  for (const rule of rules) {
    if (isKeyword(rule)) continue;
    changes.addCheck(reader, start, (): void => runCheck(reader, rule.check, target, { offset: start, below: [] }));
  }
}
