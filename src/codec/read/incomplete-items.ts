import { attempt } from '../../registry/attempt.js';
import { declaredModelOf, propertiesOf } from '../../registry/model.js';
import { isPlain, prototypeOf } from '../../registry/rules.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';

function itemsIn(collection: object): unknown[] {
  if (ArrayBuffer.isView(collection)) return [];
  if (actsAsMap(collection)) return [...collection.keys(), ...collection.values()];
  return isPlain(collection) ? Object.values(collection) : Array.from(builtInItemsOf(collection) ?? []);
}

/** Whether an instance in a collection lacks a field. It is only asked once a check has thrown. */
export function hasIncompleteItem(value: unknown, isItem: boolean): boolean {
  // A Map visits what is added to it on the way, and each object once.
  const found = new Map<object, boolean>(Object(value) === value ? [[value as object, isItem]] : []);
  for (const [object, isInItem] of found) {
    const model = declaredModelOf(prototypeOf(object));
    const fields =
      model && propertiesOf(model).map((name: string): unknown => attempt((): unknown => Reflect.get(object, name)));
    if (isInItem && fields?.includes(undefined)) return true;
    for (const inner of fields ?? itemsIn(object))
      if (typeof inner === 'object' && inner !== null && !found.has(inner)) found.set(inner, isInItem || !fields);
  }
  return false;
}
