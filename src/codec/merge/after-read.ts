// Runs `afterRead` on what a merge has changed, in such a way that a refusal leaves the target as it was.

import { entityOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import type { AfterRead } from '../../registry/model/class-checks.js';
import { type ClassModel, declaredModelOf } from '../../registry/model/model.js';
import { copyTags } from '../../registry/model/tags-read.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import { runAfterRead, subjectRead } from '../read/checks.js';
import type { Reader } from '../read/reader.js';
import { roughCopyOf } from '../rules/copy.js';
import { isAlike } from './alike.js';
import type { Changes, Trial } from './changes.js';
import type { Property } from './properties.js';
import { keepOwnProperties, keepState, restoreProperties, type Snapshot, snapshotOf, type Undo } from './snapshots.js';

/** The getters and methods of an object's class. Those of an ORM's object may load from the database. */
function inheritedNames(object: object): string[] {
  const chain = entityOf(object) === undefined ? prototypeChain(prototypeOf(object)).slice(0, -1) : [];
  return chain.flatMap(Object.getOwnPropertyNames).filter((name: string): boolean => name !== 'constructor');
}

/** Runs a hook on a copy. What that changes, and any method, then tells the trial when it is looked at in the object. */
function rehearse(object: object, run: (subject: object) => void, trial: Trial): boolean {
  const copy = roughCopyOf(object);
  const valueIn = (owner: object, name: string): unknown => attempt((): unknown => Reflect.get(owner, name));
  run(copy);
  return [...new Set([...Object.keys(object), ...Object.keys(copy), ...inheritedNames(copy)])].every(
    (name: string): boolean => {
      let value = valueIn(copy, name);
      if (typeof value !== 'function' && isAlike(value, valueIn(object, name))) return true;
      const get = (): unknown => {
        trial.isAffected = true;
        return value;
      };
      const set = (given: unknown): void => {
        value = given;
      };
      return Reflect.defineProperty(object, name, {
        get,
        set,
        configurable: true,
        enumerable: Object.hasOwn(copy, name),
      });
    },
  );
}

/** `result` gives the merged instance, once the changes are made. */
export function addAfterRead(
  changes: Changes,
  reader: Reader,
  start: number,
  hook: AfterRead,
  result: () => object,
): void {
  const runOn = (subject: object): void => runAfterRead(reader, hook, subject, start);
  const run = (undoes: Undo[]): void => {
    const object = subjectRead(hook, result());
    if (object === undefined) return;
    keepState(object, undoes);
    runOn(object);
  };
  changes.addAfterRead(reader, start, run, (trial: Trial): boolean => {
    const object = subjectRead(hook, result());
    if (object === undefined) return true;
    keepState(object, trial.undoes, trial.kept);
    return attempt((): boolean => rehearse(object, runOn, trial)) === true;
  });
}

type Held = readonly [FieldModel, unknown];

/** The fields whose values lie behind accessors, with those values. */
function heldByAccessors(object: object, { fields, afterReads }: ClassModel): Held[] {
  const entity = entityOf(object);
  const isBehindAccessor = ({ access: { name }, property }: FieldModel): boolean =>
    (name === undefined || descriptorOf(object, name)?.get !== undefined) &&
    attempt((): unknown => entity?.relation(property)) === undefined;
  return [...new Set(afterReads.length === 0 ? [] : fields.map(outermostField))]
    .filter(isBehindAccessor)
    .map((field: FieldModel): Held => [field, attempt((): unknown => field.access.get(object))]);
}

/** Sets those values again. One with no setter is derived again, from the old values. */
function restoreHeld(object: object, held: readonly Held[], { afterReads }: ClassModel, context: unknown): void {
  const isChanged = ([{ access }, value]: Held): boolean =>
    !isAlike(
      attempt((): unknown => access.get(object)),
      value,
    );
  if (!held.some(isChanged)) return;
  const undo = keepOwnProperties(object);
  for (const [{ access }, value] of held.filter(isChanged)) attempt((): void => access.set(object, value));
  if (held.some(isChanged))
    for (const { run, through } of afterReads) if (through.length === 0) attempt((): unknown => run(object, context));
  undo();
}

/** For each merge, the objects that a hook has frozen or sealed, and the copies that stand in their places. */
const thawed = new WeakMap<Changes, Map<unknown, object>>();

function thaw(object: object, isInstance: boolean, before: Snapshot, copies: Map<unknown, object>): object {
  const copy = isInstance ? roughCopyOf(object) : Object.create(Object.getPrototypeOf(object));
  for (const [key, own] of before) {
    if (copies.has(own.value)) own.value = copies.get(own.value);
    else if (isInstance && typeof own.value === 'function') own.value = Reflect.get(copy, key);
  }
  restoreProperties(copy, before);
  copyTags(object, copy);
  copies.set(object, copy);
  return copy;
}

/**
 * For an object that is merged into in place. A merge can still be refused after an `afterRead` has run, as when another
 * one throws, and some of what that has done is beyond the undoes. `set` puts a copy in the object's place.
 */
export function keepFromAfterRead(changes: Changes, { context }: Reader, object: object, set?: Property['set']): void {
  changes.addPrecaution((): Undo => {
    const model = declaredModelOf(prototypeOf(object));
    const before = set !== undefined && Object.isExtensible(object) ? snapshotOf(object) : undefined;
    const held = model === undefined ? [] : heldByAccessors(object, model);
    return (): void => {
      const copies = remember(thawed, changes, (): Map<unknown, object> => new Map());
      const isLocked = before !== undefined && !Object.isExtensible(object) && !(object instanceof Map);
      const repaired = isLocked ? thaw(object, model !== undefined, before, copies) : object;
      if (isLocked) attempt((): void => set?.(repaired, []));
      if (model !== undefined) restoreHeld(repaired, held, model, context);
    };
  });
}
