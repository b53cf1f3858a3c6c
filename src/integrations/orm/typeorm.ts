import { descriptorOf } from '../../registry/declarations.js';
import { addExtension, type Extension } from '../../registry/extensions.js';
import type { FieldModel } from '../../registry/field-model.js';
import { containsType, type TypeNode } from '../../registry/type-node.js';

const MAY_BE_RELATION = new Set<TypeNode['kind']>(['class', 'any', 'untyped', 'codec']);

/**
 * TypeORM puts the getter of a lazy relation on a prototype or on an instance, once it has connected. The getter
 * is known by the flag that it asks for first, and a stand-in that has the flag set makes it run no query.
 */
function isLazyGetter(get: (() => unknown) | undefined, property: string): boolean {
  // One that is written in a class is named after its property, and is not called here.
  if (get?.name !== 'get') return false;
  let hasAsked = false;
  const standIn = Object.defineProperty({}, `__has_${property}__`, {
    get: (): boolean => {
      hasAsked = true;
      return true;
    },
  });
  try {
    get.call(standIn);
  } catch {
    // Some other library's getter.
  }
  return hasAsked;
}

function isLazy(entity: object, property: string): boolean {
  return isLazyGetter(descriptorOf(entity, property)?.get, property);
}

const TYPEORM: Extension = {
  field(field: FieldModel): FieldModel {
    if (!containsType(field.type, ({ kind }: TypeNode): boolean => MAY_BE_RELATION.has(kind))) return field;
    const { access, property } = field;
    const loaded = `__${property}__`;
    const get = (entity: object): unknown =>
      isLazy(entity, property) ? Reflect.get(entity, loaded) : access.get(entity);
    return { ...field, access: { get, set: access.set } };
  },
};

/** From now on, a lazy relation of a TypeORM entity is written if it is loaded, and is otherwise left out. */
export function useTypeOrm(): void {
  addExtension(TYPEORM);
}
