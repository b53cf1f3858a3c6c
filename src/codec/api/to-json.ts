// Gives declared classes a `toJSON` method, so that `JSON.stringify` writes their wire form.
import { declaredPrototypes, type Level, levelsOf, watchDeclarations } from '../../registry/declarations/store.js';
import { Flags } from '../settings/flags.js';
import { marshalToString } from './marshal.js';
import { parseExactly } from './wire-form.js';

/** Keys keep their order, as in `JSON.stringify`. */
const OPTIONS = { flags: Flags.CompactMarshaler };

let isDefault = false;
/** By prototype: whether it had a method of its own. */
const equipped = new WeakMap<object, boolean>();
/** The instances being written, whose hooks may call `JSON.stringify(this)`. */
const running = new Set<object>();

function isWanted(prototype: object, isInUse: boolean): boolean {
  const chosen = levelsOf(prototype, isInUse).findLast(({ options }: Level): boolean => options.toJSON !== undefined);
  return chosen?.options.toJSON ?? isDefault;
}

function equip(prototype: object): void {
  if (equipped.has(prototype) || !isWanted(prototype, false)) return;
  const own: unknown = Object.getOwnPropertyDescriptor(prototype, 'toJSON')?.value;
  equipped.set(prototype, own !== undefined);
  function toJSON(this: object, key: string): unknown {
    if (running.has(this) || !isWanted(Object.getPrototypeOf(this), true)) {
      const earlier = own ?? Object.getPrototypeOf(prototype)?.toJSON;
      return typeof earlier === 'function' ? earlier.call(this, key) : this;
    }
    running.add(this);
    try {
      return parseExactly(marshalToString(this, OPTIONS), OPTIONS, String);
    } finally {
      running.delete(this);
    }
  }
  Object.defineProperty(prototype, 'toJSON', { value: toJSON, writable: true, configurable: true });
}

/** For a class that has asked for the method. Its subclasses get their own, in case they have another. */
export function addToJSON(prototype: object): void {
  watchDeclarations(equip);
  equip(prototype);
}

export function setToJSONDefault(isOn: boolean): void {
  isDefault = isOn;
  if (!isOn) return;
  watchDeclarations(equip);
  for (const prototype of declaredPrototypes()) equip(prototype);
}

/** Whether the class has written a `toJSON` itself. */
export function hasOwnToJSON(prototype: object): boolean {
  return equipped.get(prototype) ?? Object.hasOwn(prototype, 'toJSON');
}
