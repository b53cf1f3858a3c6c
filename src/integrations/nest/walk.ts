// Looks through a value that is about to be read or written.
import { isObject } from '../class-transformer/target.js';

export function contentOf(object: object): Iterable<unknown> {
  return object instanceof Map || object instanceof Set ? object.values() : Object.values(object);
}

/** Whether the value, or any object inside it, passes the test. */
export function someObject(
  value: unknown,
  test: (object: object) => boolean,
  inside: typeof contentOf = contentOf,
): boolean {
  // A Set visits what is added to it on the way, and each object once.
  const found = new Set<object>(isObject(value) ? [value] : []);
  for (const object of found) {
    if (ArrayBuffer.isView(object)) continue;
    if (test(object)) return true;
    for (const inner of inside(object)) {
      if (!isObject(inner)) continue;
      // The usual list of DTOs is known by its first item.
      if (found.size === 1 && !ArrayBuffer.isView(inner) && test(inner)) return true;
      found.add(inner);
    }
  }
  return false;
}
