// Looks through a value that is about to be read or written.
import { prototypeOf, writeRuleOf } from '../../registry/rules.js';
import { JsonNumber } from '../../values/json-number.js';
import { RawMessage } from '../../values/raw-message.js';
import { isObject } from '../class-transformer/target.js';

/** Whether the value, or any object inside it, passes the test. */
export function someObject(value: unknown, test: (object: object) => boolean): boolean {
  // A Set visits what is added to it on the way, and each object once.
  const found = new Set<object>(isObject(value) ? [value] : []);
  for (const object of found) {
    if (ArrayBuffer.isView(object)) continue;
    if (test(object)) return true;
    const content = object instanceof Map || object instanceof Set ? object.values() : Object.values(object);
    for (const inner of content) {
      if (!isObject(inner)) continue;
      // The usual list of DTOs is known by its first item.
      if (found.size === 1 && !ArrayBuffer.isView(inner) && test(inner)) return true;
      found.add(inner);
    }
  }
  return false;
}

const AS_NATIVE_JSON = new Set(['properties', 'toJSON', 'builtIn', 'unsupported']);

export function hasRule(object: object): boolean {
  const rule = writeRuleOf(prototypeOf(object));
  return !AS_NATIVE_JSON.has(rule.kind) || object instanceof RawMessage || object instanceof JsonNumber;
}

/** Without any rule in it, a body is left to the adapter, and so comes out as it did before. */
export function holdsRules(value: unknown): boolean {
  return someObject(value, hasRule);
}
