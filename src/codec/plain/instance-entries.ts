// An instance of a declared class that `fromPlain` is given, as the entries of an object.

import { ownProperties, ownValue } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, isRest } from '../../registry/fields/field-model.js';
import { namedKey } from '../../registry/fields/naming.js';
import { isInView, type View } from '../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { ClassNode, RecordNode, TypeNode } from '../../registry/types/type-node.js';
import { addEntries } from '../rules/entries.js';
import { keysOfModel, mayBeDataBeside } from '../rules/keys.js';
import { inlinedField, objectRule } from '../rules/object-rule.js';
import { shownValue } from '../rules/row-getters.js';
import { holderValue, keyOfField, notInlinable } from '../write/spread.js';

export interface SourceEntry {
  readonly key: string;
  /** The further keys of a path. */
  readonly innerKeys?: readonly string[];
  readonly type: TypeNode;
  /** A function, so that no getter runs for a key that nothing reads. */
  readonly value: () => unknown;
  /** Only a field may take it. In a record or in raw JSON it would be written again. */
  readonly isWriteOnly: boolean;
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

function restEntries(field: FieldModel, owner: object, model: ClassModel): SourceEntry[] {
  const keys = keysOfModel(model);
  return Object.entries(addEntries({}, holderValue(field, owner) ?? {})).flatMap(
    ([key, value]: [string, unknown]): SourceEntry[] => {
      const match = keys.find(key, false);
      if (match?.value && !mayBeDataBeside(match, match.value)) throw keyOfField(model, match);
      return [
        { key, type: (field.type as RecordNode).value, value: (): unknown => value, isWriteOnly: field.writeOnly },
      ];
    },
  );
}

/** With `fields: 'all'`: what an instance has gained since it was made. */
function extraEntries({ knownProperties, prototype, options }: ClassModel, instance: object): SourceEntry[] {
  if (knownProperties === undefined || !inherits(instance, prototype)) return [];
  return ownProperties(instance)
    .map((property: string): [string, unknown] => [property, ownValue(instance, property)])
    .filter(
      ([property, value]: [string, unknown]): boolean => !knownProperties.has(property) && typeof value !== 'function',
    )
    .map(
      ([property, value]: [string, unknown]): SourceEntry => ({
        key: namedKey(property, options.naming),
        type: ANY,
        value: (): unknown => value,
        isWriteOnly: false,
      }),
    );
}

/** The entries inside the outer object with this key. */
export function entriesUnder(entries: readonly SourceEntry[], outerKey: string): SourceEntry[] {
  return entries.flatMap((entry: SourceEntry): SourceEntry[] => {
    if (entry.innerKeys === undefined || entry.key !== outerKey) return [];
    const [key, ...further] = entry.innerKeys;
    return [{ ...entry, key, innerKeys: further.length === 0 ? undefined : further }];
  });
}

export function instanceEntries(type: ClassNode, instance: object, view: View): SourceEntry[] {
  const model = modelOf(type);
  const entries = model.fields.flatMap((declared: FieldModel): SourceEntry[] => {
    const [field, owner] = (isInView(declared, view) && locate(declared, instance)) || [];
    if (field === undefined || owner === undefined || !isInView(field, view)) return [];
    if (isRest(field)) return restEntries(field, owner, model);
    return [
      {
        key: field.key,
        innerKeys: field.innerKeys,
        type: field.type,
        value: (): unknown => shownValue(field, owner),
        isWriteOnly: field.writeOnly,
      },
    ];
  });
  return [...entries, ...extraEntries(model, instance)];
}
