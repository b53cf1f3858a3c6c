// A model as one call sees it: under the option `keys`, and for reading under `side`.

import { type FieldModel, isRest, placed, propertiesTo } from '../../registry/fields/field-model.js';
import { isRead, type View } from '../../registry/fields/view.js';
import type { ClassModel } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { unrefined } from '../../registry/types/type-node.js';
import { actsAsRecord } from './collections.js';
import { keysOfModel, spellsHidden } from './keys.js';

const propertyFields = new WeakMap<FieldModel, FieldModel>();

/** An inlined class is a nested object then, as the outer object of a path is. An inlined record is a field like any. */
export function byProperty(field: FieldModel): FieldModel {
  return remember(propertyFields, field, (): FieldModel => {
    const options = { ...field.options, aliases: undefined, inline: false };
    // The checks of an inlined record are among those of its class.
    const type = isRest(field) ? unrefined(field.type) : field.type;
    return { ...field, ...placed(propertiesTo(field), options), options, type };
  });
}

/** The record takes no key that it would not take on the wire. */
function restByProperty(field: FieldModel, model: ClassModel): FieldModel {
  const { get, set } = field.access;
  const isData = ([key]: [string, unknown]): boolean =>
    !spellsHidden(model, key) && !keysOfModel(model).find(key, false)?.isExact;
  const setData = (object: object, record: unknown): void =>
    set(object, actsAsRecord(record) ? Object.fromEntries(Object.entries(record).filter(isData)) : record);
  return { ...byProperty(field), required: false, access: { get, set: setData } };
}

const propertyModels = new WeakMap<ClassModel, ClassModel>();

/** With the keys that the view has. */
export function keyedModel(model: ClassModel, { keys }: Pick<View, 'keys'>): ClassModel {
  if (keys === undefined) return model;
  const keyed = (field: FieldModel): FieldModel => (isRest(field) ? restByProperty(field, model) : byProperty(field));
  return remember(propertyModels, model, (): ClassModel => {
    const options = { ...model.options, naming: undefined };
    return { ...model, options, fields: model.fields.map(keyed) };
  });
}

/** With `readOnly` on just the fields that the view does not read. `writeOnly` stays, since it marks a secret. */
export function readModel(model: ClassModel, view: View): ClassModel {
  const keyed = keyedModel(model, view);
  if (view.side === undefined) return keyed;
  const onClient = (field: FieldModel): FieldModel => {
    // The server leaves out such a key even if it is required.
    const mayBeLeftOut = field.readOnly && (field.omitEmpty || field.omitNull);
    return { ...field, ...field.onClient, readOnly: !isRead(field, view), required: field.required && !mayBeLeftOut };
  };
  return { ...keyed, fields: keyed.fields.map(onClient) };
}
