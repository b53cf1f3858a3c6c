// The changes of a merge. None is made until the whole input has passed, and if one fails, or a check
// of the result does, all are taken back.

import { DefinitionError } from '../../errors/errors.js';
import { builtInOf } from '../../registry/dispatch/rules.js';
import type { Access } from '../../registry/fields/field-model.js';
import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { typeError } from '../read/issues.js';
import { isFull } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { userCodeFailed } from '../read/refusal.js';
import type { Problem } from '../read/run.js';
import { actsAsMap, actsAsRecord, shapeOf } from '../rules/collections.js';
import { copyOf } from '../rules/copy.js';
import { setOwn } from '../rules/entries.js';
import { keepOwnProperties, type Undo } from './snapshots.js';

export type { Undo };
/** Notes how it is taken back, and then acts. */
export type Change = (undoes: Undo[]) => void;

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
      if (reader.problems.length > 0) throw typeError(reader, undefined);
      hasRunHooks = true;
      for (const step of this.#lateSteps) if (isDue(reader, step)) step.run(undoes);
      if (reader.problems.length > 0) throw typeError(reader, undefined);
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
      if (this.#lateSteps.every(isSure) && reader.problems.length > 0) throw typeError(reader, undefined);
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

export function entryOf(container: object, key: unknown): unknown {
  if (actsAsMap(container)) return container.get(key);
  return Object.hasOwn(container, key as string) ? Reflect.get(container, key as string) : undefined;
}

function setInMap(map: Map<unknown, unknown>, key: unknown, value: unknown, undoes: Undo[]): void {
  const [had, before] = [map.has(key), map.get(key)];
  undoes.push((): unknown => (had ? map.set(key, before) : map.delete(key)));
  map.set(key, value);
}

/** Sets an entry of a Map, or a data property of any other object. */
export function setEntry(container: object, key: unknown, value: unknown, undoes: Undo[]): void {
  if (actsAsMap(container)) setInMap(container, key, value, undoes);
  else setProperty(container as Record<string, unknown>, key as string, value, undoes);
}

function setProperty(object: Record<string, unknown>, key: string, value: unknown, undoes: Undo[]): void {
  const had = Object.hasOwn(object, key);
  const before = object[key];
  undoes.push((): unknown => (had ? setOwn(object, key, before) : delete object[key]));
  setOwn(object, key, value);
}

function sizeOf(collection: object): number {
  return actsAsRecord(collection) ? Object.keys(collection).length : [...(collection as Iterable<unknown>)].length;
}

/** A setter that empties its own store before it fills it would lose all, if that store is what it is given. */
function setToItself(access: Access, object: object, collection: object): void {
  const copy = shapeOf(collection) === 'list' ? [...(collection as Iterable<unknown>)] : copyOf(collection);
  access.set(object, collection);
  if (sizeOf(collection) === 0 && sizeOf(copy) > 0) access.set(object, copy);
}

/** A setter runs even for an object that was merged into in place, since its getter may have given a copy. */
export function setField(access: Access, object: object, value: unknown, undoes: Undo[]): void {
  const descriptor = access.name === undefined ? undefined : descriptorOf(object, access.name);
  if (access.name !== undefined && (descriptor === undefined || 'value' in descriptor)) {
    const isThere = typeof value === 'object' && value === descriptor?.value;
    if (!isThere) setProperty(object as Record<string, unknown>, access.name, value, undoes);
  } else {
    callSetter(access, object, value, undoes);
  }
}

function callSetter(access: Access, object: object, value: unknown, undoes: Undo[]): void {
  const before = attempt((): unknown => access.get(object));
  const restoreProperties = keepOwnProperties(object);
  undoes.push((): void => {
    restoreProperties();
    // The setter's state lies elsewhere, as in a private member.
    if (!Object.is(access.get(object), before)) attempt((): void => access.set(object, before));
    restoreProperties();
  });
  if (value === before && (actsAsRecord(value) || shapeOf(value) !== undefined))
    setToItself(access, object, value as object);
  else access.set(object, value);
}

interface List extends Iterable<unknown> {
  clear(): unknown;
  add?(item: unknown): unknown;
  push?(item: unknown): unknown;
}

/** Whether it is a library's list or Set, which a plain one cannot stand in for. */
export function isRefillable(value: unknown): value is List {
  const { clear, add, push } = Object(value) as Partial<List>;
  const isLibrarys = shapeOf(value) === 'list' && builtInOf(value) !== Set.prototype;
  return isLibrarys && typeof clear === 'function' && typeof (add ?? push) === 'function';
}

function fill(list: List, items: Iterable<unknown>): void {
  list.clear();
  for (const item of items) (list.add ?? list.push)?.call(list, item);
}

export function refill(list: List, items: Iterable<unknown>, undoes: Undo[]): List {
  const before = [...list];
  undoes.push((): void => fill(list, before));
  fill(list, items);
  return list;
}
