// The changes of a merge. None is made until the whole input has passed, and if one fails, or a check
// of the result does, all are taken back.

import { DefinitionError, UnmarshalTypeError } from '../../errors/errors.js';
import { attempt } from '../../registry/support/attempt.js';
import { issuesIn } from '../read/issues.js';
import { isFull } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { userCodeFailed } from '../read/refusal.js';
import type { Problem } from '../read/run.js';
import type { Undo } from './snapshots.js';

export type { Undo };

/** Notes how it is taken back, and then acts. */
type Change = (undoes: Undo[]) => void;

/** A run of the late checks, in which each `afterRead` is only tried on a copy. */
export interface Trial {
  readonly undoes: Undo[];
  /** The objects whose state is among the undoes. */
  readonly kept: Set<object>;
  /** A check has looked at something that a hook changes. */
  isAffected: boolean;
}

/** A check, or an `afterRead`, of the object between two offsets. */
interface Step {
  readonly start: number;
  readonly end: number;
  readonly run: Change;
  /** For an `afterRead`. False if it cannot be tried. */
  readonly rehearse?: (trial: Trial) => boolean;
}

/** Runs before any change. It gives what is left to do once a merge has been taken back in which an `afterRead` has run. */
type Precaution = () => Undo;

/** A step is left out where a problem lies in its object. */
function isDue(reader: Reader, { start, end }: Step): boolean {
  return !isFull(reader) && !reader.problems.some(({ at }: Problem<number>): boolean => at >= start && at < end);
}

function isCheck({ rehearse }: Step): boolean {
  return rehearse === undefined;
}

function takeBack(undoes: Undo[]): void {
  for (const undo of undoes.splice(0).reverse()) attempt(undo);
}

export class Changes {
  readonly #pending: { readonly offset: number; readonly culprit?: string; readonly change: Change }[] = [];
  /** The checks of objects in which no `afterRead` runs. */
  readonly #checks: Step[] = [];
  /** Each `afterRead`, and the checks that are to see what one has done. Inner ones come first. */
  readonly #lateSteps: Step[] = [];
  #lastHookStart: number = -1;
  readonly #precautions: Precaution[] = [];

  /** `offset` and `culprit` word the error if it fails. A change with no culprit words its own. */
  add(offset: number, culprit: string | undefined, change: Change): void {
    this.#pending.push({ offset, culprit, change });
  }

  /** For a check of the object that has just been consumed from `start`. It is to see the merged result. */
  addCheck(reader: Reader, start: number, run: Change): void {
    (this.#lastHookStart >= start ? this.#lateSteps : this.#checks).push({ start, end: reader.pos, run });
  }

  addAfterRead(reader: Reader, start: number, run: Change, rehearse: Step['rehearse']): void {
    this.#lastHookStart = Math.max(this.#lastHookStart, start);
    this.#lateSteps.push({ start, end: reader.pos, run, rehearse });
  }

  addPrecaution(precaution: Precaution): void {
    this.#precautions.push(precaution);
  }

  commit(reader: Reader): void {
    const undoes: Undo[] = [];
    const repairs =
      this.#lateSteps.length === 0 ? [] : this.#precautions.splice(0).map((take: Precaution): Undo => take());
    let hasRunHooks = false;
    try {
      this.#makeChanges(undoes);
      for (const step of this.#checks.splice(0)) if (isDue(reader, step)) step.run(undoes);
      if (this.#lateSteps.some(isCheck)) this.#tryLateChecks(reader);
      if (reader.problems.length > 0) throw new UnmarshalTypeError(issuesIn(reader), undefined);
      hasRunHooks = true;
      for (const step of this.#lateSteps) if (isDue(reader, step)) step.run(undoes);
      if (reader.problems.length > 0) throw new UnmarshalTypeError(issuesIn(reader), undefined);
    } catch (error) {
      takeBack(undoes);
      if (hasRunHooks) for (const repair of repairs) attempt(repair);
      // The error's stack keeps this object alive.
      for (const list of [this.#checks, this.#lateSteps, this.#precautions]) list.length = 0;
      throw error;
    }
  }

  #makeChanges(undoes: Undo[]): void {
    for (const { offset, culprit, change } of this.#pending.splice(0)) {
      try {
        change(undoes);
      } catch (error) {
        throw culprit === undefined ? error : userCodeFailed(offset, culprit, error);
      }
    }
  }

  /**
   * What an `afterRead` does to `#private` state or by freezing cannot be taken back, so a refusal is looked for before
   * one runs. An objection stands if the check looks at nothing that the hooks change, which they show on copies.
   */
  #tryLateChecks(reader: Reader): void {
    const problemCount = reader.problems.length;
    const trial: Trial = { undoes: [], kept: new Set(), isAffected: false };
    const passes = (step: Step): boolean => {
      if (isCheck(step) && isDue(reader, step)) step.run(trial.undoes);
      return reader.problems.length === problemCount;
    };
    const isSure = (step: Step): boolean => {
      if (!isDue(reader, step)) return true;
      if (step.rehearse !== undefined) return step.rehearse(trial);
      trial.isAffected = false;
      try {
        step.run(trial.undoes);
      } catch (error) {
        if (!trial.isAffected) throw error;
      }
      return !trial.isAffected;
    };
    try {
      if (attempt((): boolean => this.#lateSteps.every(passes))) return;
      reader.problems.length = problemCount;
      if (this.#lateSteps.every(isSure) && reader.problems.length > 0)
        throw new UnmarshalTypeError(issuesIn(reader), undefined);
      reader.problems.length = problemCount;
    } finally {
      takeBack(trial.undoes);
    }
  }
}

/** Runs a getter of the target, or makes a copy of what one gave. */
export function looking<T>(keyStart: number, look: () => T): T {
  try {
    return look();
  } catch (error) {
    throw error instanceof DefinitionError ? error : userCodeFailed(keyStart, 'Looking at the target', error);
  }
}
