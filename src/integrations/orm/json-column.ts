import type { Access } from '../../registry/fields/field-model.js';

function holds(value: unknown, types: readonly (MapConstructor | SetConstructor)[]): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || 'toJSON' in value) return false;
  if (types.some((type: MapConstructor | SetConstructor): boolean => value instanceof type)) return true;
  const content: unknown[] = value instanceof Map ? [...value.values()] : Object.values(value);
  return content.some((item: unknown): boolean => holds(item, types));
}

/** For a column that is stored as `JSON.stringify` writes it. That empties the collections in `emptied`. */
export function jsonColumn(usual: Access, emptied: readonly (MapConstructor | SetConstructor)[] = [Map, Set]): Access {
  const set = (owner: object, value: unknown): void => {
    if (holds(value, emptied))
      throw new TypeError('this column would store a Set or a Map as {}. Declare an array or a t.record in its place');
    usual.set(owner, value);
  };
  return { get: usual.get, set };
}
