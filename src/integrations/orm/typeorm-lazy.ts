import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf } from '../../registry/support/prototypes.js';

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
  // Some other library's getter may throw.
  attempt((): unknown => get.call(standIn));
  return hasAsked;
}

export function isLazy(entity: object, property: string): boolean {
  return isLazyGetter(descriptorOf(entity, property)?.get, property);
}

/** The property in which a lazy relation keeps what it has loaded. */
export function storeOf(property: string): string {
  return `__${property}__`;
}

/** The value of a property, with no query. A lazy relation gives nothing until it is loaded. */
export function loadedValue(entity: object, property: string): unknown {
  return Reflect.get(entity, isLazy(entity, property) ? storeOf(property) : property);
}

/** Whether it is one of the properties in which a lazy relation keeps its state. */
export function isLazyState(entity: object, property: string): boolean {
  const names = [/^__(.+)__$/, /^__(?:has|promise)_(.+)__$/].map(
    (form: RegExp): string => form.exec(property)?.[1] ?? '',
  );
  return names.some((name: string): boolean => name !== '' && isLazy(entity, name));
}
