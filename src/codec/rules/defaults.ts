// An initial value may be a constant that all instances share. Reading never changes one, but a copy of it.

import { takesArguments } from '../../registry/declarations/samples.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type Access, type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { copyTags } from '../../registry/model/tags-read.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { Notes } from '../../registry/support/notes.js';
import { actsAsMap, actsAsRecord, shapeOf } from './collections.js';
import { copyOf } from './copy.js';

/** What the samples of classes hold. An object that another instance holds too is shared. */
const defaults = new Notes<true>();
/** For each field, the classes whose default of it is among those. */
const noted = new WeakMap<Access, WeakSet<object>>();

function contentOf(value: object): unknown[] {
  if (actsAsMap(value)) return [...value.values()];
  const model = declaredModelOf(prototypeOf(value));
  if (model === undefined) return actsAsRecord(value) ? Object.values(value) : [];
  const reached = new Set(model.fields.map(outermostField));
  return [...reached].map(({ access, cannotSet }: FieldModel): unknown =>
    cannotSet ? undefined : attempt((): unknown => access.get(value)),
  );
}

function note(value: unknown): void {
  if (typeof value !== 'object' || value === null || defaults.get(value)) return;
  defaults.set(value, true);
  for (const inner of contentOf(value)) note(inner);
}

/** The field that holds an object, and the instance that has the field. */
export interface HeldBy {
  readonly owner: object;
  readonly access: Access;
}

/** One field at a time, so that no getter runs that the input has not asked for. */
function noteDefault({ owner, access }: HeldBy): void {
  const prototype = prototypeOf(owner);
  const classes = remember(noted, access, (): WeakSet<object> => new WeakSet());
  if (classes.has(prototype)) return;
  const model = declaredModelOf(prototype);
  const sample = model?.sample();
  if (model === undefined || sample !== undefined) classes.add(prototype);
  // While a constructor fails by accident, whatever an instance holds may be its default.
  const isUnsure = model && !sample && !model.construct && !takesArguments(prototype) && !entityOf(owner);
  const holder = isUnsure ? owner : sample;
  if (holder !== undefined) note(attempt((): unknown => access.get(holder)));
}

/** The collections of Immutable.js have methods such as `set`, which change nothing. */
export function isUnchangeable(value: object): boolean {
  return Object.isFrozen(value) || (shapeOf(value) !== undefined && 'withMutations' in value);
}

/** Whether an object is an initial value that instances share, or a part of one. */
export function isDefault(value: object, heldBy: HeldBy | undefined): boolean {
  if (heldBy !== undefined) noteDefault(heldBy);
  return defaults.get(value) === true;
}

/** Whether an object has to stay as it is. */
export function isShared(value: object, heldBy: HeldBy | undefined): boolean {
  return isDefault(value, heldBy) || isUnchangeable(value);
}

export function taggedCopyOf(value: object): object {
  const copy = copyOf(value);
  copyTags(value, copy);
  return copy;
}

/** The object itself, or a copy if it has to stay as it is. */
export function changeable(value: object, heldBy: HeldBy | undefined): object {
  return isShared(value, heldBy) ? taggedCopyOf(value) : value;
}
