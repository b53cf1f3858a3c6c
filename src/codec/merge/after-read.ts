// Runs `afterRead` on what a merge has changed, in such a way that a refusal leaves the target as it was.

import { attempt } from '../../registry/attempt.js';
import type { AfterRead } from '../../registry/constraints/class-checks.js';
import { prototypeChain } from '../../registry/declarations.js';
import { entityOf } from '../../registry/extensions.js';
import { type FieldModel, outermostField } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import { type ClassModel, declaredModelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { copyTags } from '../../registry/tags-read.js';
import { runAfterRead, subjectRead } from '../read/checks.js';
import type { Reader } from '../read/reader.js';
import { roughCopyOf } from '../rules/copy.js';
import { isAlike } from './alike.js';
import type { Changes } from './changes.js';
import type { Property } from './properties.js';
import { type Descriptors, keepOwnProperties, keepState, restoreProperties, type Undo } from './snapshots.js';

/** The getters of an ORM's object may load from the database. */
function getterNames(object: object): string[] {
  if (entityOf(object) !== undefined) return [];
  return prototypeChain(prototypeOf(object))
    .slice(0, -1)
    .flatMap((link: object): string[] =>
      Object.getOwnPropertyNames(link).filter(
        (name: string): unknown => Object.getOwnPropertyDescriptor(link, name)?.get,
      ),
    );
}

/** Runs a hook on a copy, and lets the object show the copy's properties and what its getters give differently. */
function rehearse(object: object, run: (subject: object) => void): boolean {
  const copy = roughCopyOf(object);
  const shown = (name: string): unknown => attempt((): unknown => Reflect.get(copy, name));
  const before = new Map(getterNames(copy).map((name: string): [string, unknown] => [name, shown(name)]));
  run(copy);
  const changed = [...before.keys()].filter((name: string): boolean => !Object.is(shown(name), before.get(name)));
  return [...Object.keys(copy), ...changed].every(
    (name: string): boolean =>
      typeof shown(name) === 'function' ||
      Reflect.defineProperty(object, name, {
        value: shown(name),
        writable: true,
        configurable: true,
        enumerable: Object.hasOwn(copy, name),
      }),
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
  changes.addAfterRead(reader, start, {
    run(undoes: Undo[]): void {
      const object = subjectRead(hook, result());
      if (object === undefined) return;
      keepState(object, undoes);
      runOn(object);
    },
    rehearse(undoes: Undo[], kept: Set<object>): boolean {
      const object = subjectRead(hook, result());
      if (object === undefined) return true;
      keepState(object, undoes, kept);
      return attempt((): boolean => rehearse(object, runOn)) === true;
    },
  });
}

/** The fields whose values lie behind accessors, with those values. */
function hiddenState(object: object, { fields }: ClassModel): [FieldModel, unknown][] {
  const entity = entityOf(object);
  const isBehindAccessor = ({ property }: FieldModel): boolean =>
    !Object.hasOwn(object, property) && attempt((): unknown => entity?.relation(property)) === undefined;
  return [...new Set(fields.map(outermostField))]
    .filter(isBehindAccessor)
    .map((field: FieldModel): [FieldModel, unknown] => [field, attempt((): unknown => field.access.get(object))]);
}

/** For each merge, the objects that a hook has frozen, and the copies that stand in their places. */
const thawed = new WeakMap<Changes, Map<unknown, object>>();

/**
 * For an object that is merged into in place, before any change. A merge can still be refused after its `afterRead` has
 * run, as when another one throws. What the hook has derived is then derived again from the old values, and an object
 * that it has frozen gives way to a copy.
 */
export function keepFromAfterRead(changes: Changes, reader: Reader, object: object, set?: Property['set']): void {
  const model = declaredModelOf(prototypeOf(object));
  const hooks = model?.afterReads.filter(({ through }: AfterRead): boolean => through.length === 0) ?? [];
  if (model === undefined || hooks.length === 0) return;
  const before: Descriptors = Object.getOwnPropertyDescriptors(object);
  const state = hiddenState(object, model);
  changes.addRepair((): void => {
    const copies = remember(thawed, changes, (): Map<unknown, object> => new Map());
    const repaired = Object.isFrozen(object) && set !== undefined ? roughCopyOf(object) : object;
    if (repaired !== object) {
      for (const [name, own] of Object.entries(before)) {
        if (copies.has(own.value)) own.value = copies.get(own.value);
        else if (typeof own.value === 'function') own.value = Reflect.get(repaired, name);
      }
      restoreProperties(repaired, before);
      copyTags(object, repaired);
      copies.set(object, repaired);
      attempt((): void => set?.(repaired, []));
    }
    const isChanged = ([{ access }, value]: [FieldModel, unknown]): boolean =>
      !isAlike(
        attempt((): unknown => access.get(repaired)),
        value,
      );
    const undo = keepOwnProperties(repaired);
    for (const [{ access }, value] of state.filter(isChanged)) attempt((): void => access.set(repaired, value));
    if (state.some(isChanged)) for (const { run } of hooks) attempt((): unknown => run(repaired, reader.context));
    undo();
  });
}
