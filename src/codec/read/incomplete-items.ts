import { isPlain, prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue, isRest } from '../../registry/fields/field-model.js';
import { isRead, type ViewOptions } from '../../registry/fields/view.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';

function itemsIn(collection: object): unknown[] {
  if (ArrayBuffer.isView(collection)) return [];
  if (actsAsMap(collection)) return [...collection.keys(), ...collection.values()];
  return isPlain(collection) ? Object.values(collection) : Array.from(builtInItemsOf(collection) ?? []);
}

/** Whether an instance in a collection lacks a field that input may set. It is only asked once a check has thrown. */
export function hasIncompleteItem(value: unknown, isItem: boolean, options: ViewOptions = {}): boolean {
  // A Map visits what is added to it on the way, and each object once.
  const found = new Map<object, boolean>(Object(value) === value ? [[value as object, isItem]] : []);
  for (const [object, isInItem] of found) {
    const fields = declaredModelOf(prototypeOf(object))?.fields.filter((field: FieldModel): boolean =>
      isRead(field, options),
    );
    const values = fields?.map((field: FieldModel): unknown => attempt((): unknown => fieldValue(field, object)));
    const isAbsent = (field: FieldModel, at: number): boolean => values?.[at] === undefined && !isRest(field);
    if (isInItem && fields?.some(isAbsent)) return true;
    for (const inner of values ?? itemsIn(object))
      if (typeof inner === 'object' && inner !== null && !found.has(inner)) found.set(inner, isInItem || !fields);
  }
  return false;
}
