import { builtInTag } from '../../wire/text/platform.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';

function partsOf(object: object): ArrayLike<unknown> {
  if (builtInTag(object) === 'Date') return [(object as Date).getTime()];
  if (builtInTag(object) === 'URL') return [String(object)];
  return builtInItemsOf(object) ?? (actsAsMap(object) ? [...object] : Object.entries(object)).flat();
}

/** Whether two values show the same content. Functions, and `#private` state, show none. */
export function isAlike(a: unknown, b: unknown, visited: Set<object> = new Set()): boolean {
  if (Object.is(a, b) || (typeof a === 'function' && typeof b === 'function')) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (visited.has(a)) return true;
  visited.add(a);
  const [own, other] = [partsOf(a), partsOf(b)];
  for (let at = 0; at < own.length; at++) if (!isAlike(own[at], other[at], visited)) return false;
  return own.length === other.length;
}
