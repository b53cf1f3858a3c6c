// An initial value may be a constant that all instances share. Reading never changes one, but a copy of it.

import { attempt } from '../../registry/attempt.js';
import { isDeclared } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { instantiate, modelOf } from '../../registry/model.js';
import { perRevision } from '../../registry/revision.js';
import { prototypeOf } from '../../registry/rules.js';
import { classNode } from '../../registry/type-node.js';
import { actsAsMap, actsAsRecord } from './collections.js';
import { addEntries } from './entries.js';

/** What the samples of classes hold. An object that another instance holds too is shared. */
const defaults = new WeakSet<object>();
const noted = perRevision((): WeakSet<object> => new WeakSet());

function contentOf(value: object): unknown[] {
  if (actsAsMap(value)) return [...value.values()];
  if (!isDeclared(prototypeOf(value))) return actsAsRecord(value) ? Object.values(value) : [];
  const { fields } = modelOf(classNode(prototypeOf(value)));
  const reached = new Set(fields.map((field: FieldModel): FieldModel => field.holders[0]?.field ?? field));
  return [...reached].map(({ access, readOnly }: FieldModel): unknown =>
    readOnly ? undefined : attempt((): unknown => access.get(value)),
  );
}

function note(value: unknown): void {
  if (typeof value !== 'object' || value === null || defaults.has(value)) return;
  defaults.add(value);
  for (const inner of contentOf(value)) note(inner);
}

function noteDefaultsOf(prototype: object): void {
  if (noted().has(prototype)) return;
  noted().add(prototype);
  const sample = isDeclared(prototype) ? modelOf(classNode(prototype)).sample() : undefined;
  if (sample !== undefined) for (const inner of contentOf(sample)) note(inner);
}

/** Whether an object has to stay as it is. `owner` is the instance that holds it in a field, if one does. */
export function isShared(value: object, owner: object | undefined): boolean {
  if (owner !== undefined) noteDefaultsOf(prototypeOf(owner));
  return defaults.has(value) || Object.isFrozen(value);
}

/** The object itself, or a copy if it has to stay as it is. */
export function changeable(value: object, owner: object | undefined): object {
  return isShared(value, owner) ? copyOf(value) : value;
}

/** A shallow copy that can be changed. An instance is made as usual, so that it has its private members. */
export function copyOf(value: object): object {
  if (actsAsMap(value)) return new Map(value.entries());
  const prototype = prototypeOf(value);
  if (!isDeclared(prototype)) return addEntries(Object.create(Object.getPrototypeOf(value)), value);
  const model = modelOf(classNode(prototype));
  const copy = Object.assign(instantiate(model), value);
  for (const { access, holders, readOnly } of model.fields) {
    if (holders.length === 0 && !readOnly && !Object.is(access.get(copy), access.get(value))) {
      access.set(copy, access.get(value));
    }
  }
  return copy;
}
