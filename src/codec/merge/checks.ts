// What is merged into passes no decoder, so its checks wait for the changes to be made.
import { isKeyword, type Rule } from '../../registry/constraints/rule.js';
import type { ClassModel } from '../../registry/model.js';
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

export function checkAsClass(changes: Changes, merged: Merged, model: ClassModel, settings: ReadSettings): void {
  const { reader, start, target } = merged;
  const checks = checksFor(model, settings);
  // The target has what was not sent, so it is whole even under `partial`.
  if (checks.length > 0)
    changes.addCheck(reader, start, (): void => runClassChecks(reader, checks, target, start, false));
}

/** No keyword speaks of an object. */
export function checkByRules(changes: Changes, { reader, start, target }: Merged, rules: readonly Rule[] = []): void {
  for (const rule of rules) {
    if (isKeyword(rule)) continue;
    changes.addCheck(reader, start, (): void => runCheck(reader, rule.check, target, { offset: start, below: [] }));
  }
}
