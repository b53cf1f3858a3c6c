// `{"a":1,"a":null}` is `{"a":null}`. Where that `null` counts as missing, the field gets its default back.

import type { Access, FieldModel, Holder } from '../../registry/fields/field-model.js';
import { modelOf } from '../../registry/model/model.js';
import { LOWER_N } from '../../wire/text/ascii.js';
import { type Entry, hasNullAsValue, type Survey } from '../rules/keys.js';
import type { ReadField, ReadTable } from './contract.js';
import { setterFailed } from './fields.js';
import { draftAccess, draftMaker } from './instances.js';
import type { Reader } from './reader.js';

function copyField(access: Access, from: object, to: object): void {
  const { name } = access;
  if (Object.is(access.get(from), access.get(to))) return;
  if (name !== undefined && !(name in from)) Reflect.deleteProperty(to, name);
  else access.set(to, access.get(from));
}

function restore(field: FieldModel, object: object, fresh: object, isUsed: (holder: Holder) => boolean): void {
  let [owner, twin] = [object, fresh];
  for (const holder of field.holders) {
    const access = draftAccess(holder);
    const initial = access.get(twin) ?? undefined;
    if (initial === undefined && !isUsed(holder)) {
      copyField(access, twin, owner);
      return;
    }
    const inner = access.get(owner) ?? undefined;
    if (inner === undefined) return;
    [owner, twin] = [inner, initial ?? draftMaker(modelOf(holder.type), false)()];
  }
  copyField(field.access, twin, owner);
}

export function restoreDefaults(
  table: ReadTable,
  reader: Reader,
  object: object,
  unset: readonly Entry<ReadField>[],
  { entries }: Survey<ReadField>,
): void {
  const fresh = table.create();
  const isUsed = (holder: Holder): boolean =>
    entries.some(
      ({ field, valueStart }: Entry<ReadField>): boolean =>
        field?.model.holders.includes(holder) === true &&
        !field.model.readOnly &&
        (reader.bytes[valueStart] !== LOWER_N || hasNullAsValue(field.model)),
    );
  for (const { field, keyStart } of unset) {
    try {
      restore((field as ReadField).model, object, fresh, isUsed);
    } catch (error) {
      throw setterFailed(field as ReadField, keyStart, error);
    }
  }
}
