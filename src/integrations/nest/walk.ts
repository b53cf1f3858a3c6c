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
  if (!isObject(value) || ArrayBuffer.isView(value)) return false;
  if (test(value)) return true;
  // A Set visits what is added to it on the way, and each object once.
  const found = new Set<object>([value]);
  for (const object of found) {
    for (const inner of inside(object)) {
      if (!isObject(inner) || ArrayBuffer.isView(inner) || found.has(inner)) continue;
      if (test(inner)) return true;
      found.add(inner);
    }
  }
  return false;
}
