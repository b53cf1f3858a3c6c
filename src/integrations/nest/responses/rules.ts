// Whether classwire has a say in a reply. Without any rule in it, a reply is left to Nest, and comes out as before.
import { prototypeOf, writeRuleOf } from '../../../registry/dispatch/rules.js';
import { attempt } from '../../../registry/support/attempt.js';
import { JsonNumber } from '../../../values/json-number.js';
import { RawMessage } from '../../../values/raw-message.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { bridgedRules } from '../../class-transformer/encoder.js';
import type { Storage } from '../../class-transformer/metadata.js';
import { isLeftAlone, type Occasion } from '../../class-transformer/occasion.js';
import { contentOf, someObject } from '../walk.js';

const AS_NATIVE_JSON = new Set(['properties', 'toJSON', 'builtIn', 'unsupported']);

/** A rule that class-transformer knows nothing of. */
export function hasOwnRule(object: object): boolean {
  const rule = writeRuleOf(prototypeOf(object));
  if (AS_NATIVE_JSON.has(rule.kind)) return object instanceof RawMessage || object instanceof JsonNumber;
  return !bridgedRules.has(rule);
}

export function hasRule(object: object, occasion: Occasion): boolean {
  const prototype = prototypeOf(object);
  if (prototype === Object.prototype) return false;
  if (!bridgedRules.has(writeRuleOf(prototype))) return hasOwnRule(object);
  return !isLeftAlone(bridgedStorage() as Storage, prototype.constructor, occasion);
}

/** What `JSON.stringify` would go on to. A `toJSON` may show what is in no property, such as a private member. */
function writtenContentOf(object: object): Iterable<unknown> {
  const { toJSON } = object as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || object instanceof Date) return contentOf(object);
  const shown = attempt((): unknown => toJSON.call(object, ''));
  if (typeof shown !== 'object' || shown === null) return [];
  return 'toJSON' in shown && !hasOwnRule(shown) ? contentOf(shown) : [shown];
}

const MOST_CALLS = 100_000;

export function holdsRules(value: unknown, occasion: Occasion): boolean {
  let calls = 0;
  // A cycle through objects that `toJSON` makes anew has no end, and is the adapter's to report.
  const inside = (object: object): Iterable<unknown> =>
    'toJSON' in object && !(object instanceof Date) && ++calls > MOST_CALLS
      ? contentOf(object)
      : writtenContentOf(object);
  return someObject(value, (object: object): boolean => hasRule(object, occasion), inside);
}
