// Classes that take the place of a built-in one: those of another realm, such as Jest's, and the Date of fake timers.
import { inherits, prototypeChain } from './prototypes.js';

/** A fake Date extends the real one, and may be in place while this file loads. */
export const DATE_PROTOTYPE = prototypeChain(Date.prototype).at(-2) as object;

/** A fake Date is the global one while it is in use, and prints itself as the real one even after that. */
function isFakeDate(prototype: object, type: object): boolean {
  if (!inherits(prototype, DATE_PROTOTYPE)) return false;
  return prototype === Date.prototype || (Object.hasOwn(type, 'toString') && String(type).includes('[native code]'));
}

/** The prototype of the built-in class that this one stands in for, or else itself. */
export function realPrototype(prototype: object): object {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  if (typeof type !== 'function') return prototype;
  if (isFakeDate(prototype, type)) return DATE_PROTOTYPE;
  if (!Function.prototype.toString.call(type).includes('[native code]')) return prototype;
  if (type.name === 'Date') return DATE_PROTOTYPE;
  return (globalThis as unknown as Record<string, { prototype?: object }>)[type.name]?.prototype ?? prototype;
}
