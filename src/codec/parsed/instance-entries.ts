// An instance of a declared class that `fromPlain` is given, as the entries of an object.

import { ownProperties, ownValue } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, isRest, keysTo } from '../../registry/fields/field-model.js';
import { namedKey } from '../../registry/fields/naming.js';
import { isInView, type View } from '../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { ClassNode, RecordNode } from '../../registry/types/type-node.js';
import { actsAsMap, actsAsRecord } from '../rules/collections.js';
import { addEntries } from '../rules/entries.js';
import { keyedModel } from '../rules/in-view.js';
import { keysOfModel, mayBeDataBeside } from '../rules/keys.js';
import { inlinedField, objectRule } from '../rules/object-rule.js';
import { shownValue } from '../rules/row-getters.js';
import { holderValue, keyOfField, notInlinable } from '../write/spread.js';
import { type Entries, Failed, Held, heldAs, isWriteOnly, Live } from './given.js';

interface Entry {
  /** With the further keys of a path. */
  readonly keys: readonly string[];
  readonly held: unknown;
}

/** The outer object of paths. */
class Outer extends Held {
  constructor(entries: Entries) {
    super(entries, ANY, entries.values.every(isWriteOnly));
  }

  override at(): Live {
    return new Live(this, this.value as Entries, false);
  }
}

/** The field as the real classes of its holders have it, and the object that has it. */
function locate(declared: FieldModel, instance: object): [FieldModel, object] | undefined {
  let [field, owner] = [declared, instance];
  for (const [depth, holder] of declared.holders.entries()) {
    const inner = holderValue(holder.field, owner);
    if (inner === undefined) return undefined;
    const rule = objectRule(holder.type, inner, true);
    if (rule.kind !== 'class') throw notInlinable(holder.field, inner);
    if (rule.type !== holder.type) field = inlinedField(field, depth, prototypeOf(inner));
    owner = inner;
  }
  return [field, owner];
}

function restEntries(field: FieldModel, owner: object, model: ClassModel): Entry[] {
  const held = holderValue(field, owner) ?? {};
  // The own properties of an instance include those that it hides.
  if (!actsAsMap(held) && !actsAsRecord(held)) throw notInlinable(field, held);
  return Object.entries(addEntries({}, held)).map(([key, value]: [string, unknown]): Entry => {
    const match = keysOfModel(model).find(key, false);
    if (match?.value && !mayBeDataBeside(match, match.value)) throw keyOfField(model, match);
    return { keys: [key], held: heldAs(value, (field.type as RecordNode).value, field.writeOnly) };
  });
}

/** With `fields: 'all'`: what an instance has gained since it was made. */
function extraEntries({ knownProperties, prototype, options }: ClassModel, instance: object): Entry[] {
  if (knownProperties === undefined || !inherits(instance, prototype)) return [];
  return ownProperties(instance).flatMap((property: string): Entry | [] => {
    const value = knownProperties.has(property) ? undefined : ownValue(instance, property);
    return typeof value === 'function' ? [] : { keys: [namedKey(property, options.naming)], held: heldAs(value, ANY) };
  });
}

function fieldEntry(field: FieldModel, owner: object): Entry {
  let value: unknown;
  try {
    value = shownValue(field, owner);
  } catch (error) {
    value = new Failed(error);
  }
  return { keys: keysTo(field), held: heldAs(value, field.type, field.writeOnly) };
}

function nested(entries: readonly Entry[], level: number): Entries {
  if (entries.every(({ keys }: Entry): boolean => keys.length === level + 1)) {
    return {
      keys: entries.map(({ keys }: Entry): string => keys[level]),
      values: entries.map(({ held }: Entry): unknown => held),
    };
  }
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) remember(groups, entry.keys[level], (): Entry[] => []).push(entry);
  const heldBy = (group: Entry[]): unknown => {
    const { keys, held } = group.at(-1) as Entry;
    return keys.length === level + 1 ? held : new Outer(nested(group, level + 1));
  };
  return { keys: [...groups.keys()], values: [...groups.values()].map(heldBy) };
}

export function instanceEntries(type: ClassNode, instance: object, view: View): Entries {
  const model = keyedModel(modelOf(type), view);
  const entries = extraEntries(model, instance);
  const own: Entry[] = [];
  for (const declared of model.fields) {
    const [field, owner] = (isInView(declared, view) && locate(declared, instance)) || [];
    if (field === undefined || owner === undefined || !isInView(field, view)) continue;
    for (const entry of isRest(field) ? restEntries(field, owner, model) : [fieldEntry(field, owner)]) own.push(entry);
  }
  return nested(
    [...own, ...entries].filter(({ held }: Entry): boolean => held !== undefined),
    0,
  );
}
