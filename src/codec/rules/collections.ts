// What acts as a list or a Map. A library's collection, such as MobX's, is known by its methods.

import { blame } from '../../errors/trail.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { builtInOf, isBuiltIn, isPlain, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';

type Methods = Partial<Record<'get' | 'has' | 'add' | 'push' | typeof Symbol.iterator, unknown>>;

export type Shape = 'list' | 'map';

function builtInShape(value: object, builtIn: object): Shape | undefined {
  if (builtIn === Map.prototype) return 'map';
  return builtIn === Set.prototype || Array.isArray(value) ? 'list' : undefined;
}

/** Whether nothing but its own properties or its `toJSON` would write an object. */
function isUndescribed({ kind }: WriteRule): boolean {
  return kind === 'properties' || kind === 'toJSON';
}

/** Nothing for an object that is no collection, or whose class has declared fields, an encoder or a hook. */
export function shapeOf(value: unknown): Shape | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const methods: Methods = value;
  if (typeof methods[Symbol.iterator] !== 'function') return undefined;
  const rule = writeRuleOf(prototypeOf(value));
  if (rule.kind === 'builtIn') return builtInShape(value, rule.builtIn);
  if (!isUndescribed(rule)) return undefined;
  const hasKeys = typeof methods.get === 'function' && typeof methods.has === 'function';
  return hasKeys && (methods.add ?? methods.push) === undefined ? 'map' : 'list';
}

/** The items of an array, a Set or a typed array. `declared` counts as built in even if it has an encoder. */
export function builtInItemsOf(value: unknown, declared?: object): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) && value.constructor === Array) return value;
  const builtIn = isBuiltIn(value, declared) ? declared : builtInOf(value);
  if (builtIn === undefined) return undefined;
  if (builtIn === Set.prototype) return [...(value as Set<unknown>)];
  return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>) : undefined;
}

/** A `toJSON` may mask the content, so its result is taken for the content. The declared type still writes that. */
function shownBy(value: unknown): unknown {
  const { toJSON } = Object(value) as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || !isUndescribed(writeRuleOf(prototypeOf(value)))) return value;
  try {
    return toJSON.call(value, '');
  } catch (error) {
    throw blame('toJSON', error);
  }
}

/** Any list may stand in for another, and its items keep the declared type. */
export function itemsOf(value: unknown, declared?: object): ArrayLike<unknown> | undefined {
  const builtIn = builtInItemsOf(value, declared);
  if (builtIn !== undefined || typeof value !== 'object' || shapeOf(value) === 'map') return builtIn;
  const shown = shownBy(value);
  return shapeOf(shown) === 'list' ? [...(shown as Iterable<unknown>)] : undefined;
}

/** The entries of what acts as a Map, as it shows them. Nothing if it shows something else. */
export function entriesOf(map: ReadonlyMap<unknown, unknown>): Iterable<[unknown, unknown]> | undefined {
  const shown = shownBy(map);
  if (shown === map || actsAsMap(shown)) return shown as Iterable<[unknown, unknown]>;
  if (Array.isArray(shown)) return shown.every(Array.isArray) ? (shown as [unknown, unknown][]) : undefined;
  // As the keys of an object, keys that are objects have lost their content.
  const keepsKeys = [...map].every(([key]: [unknown, unknown]): boolean => typeof key !== 'object');
  return keepsKeys && actsAsRecord(shown) ? Object.entries(shown) : undefined;
}

export function actsAsMap(value: unknown): value is Map<unknown, unknown> {
  return isBuiltIn(value, Map.prototype) || shapeOf(value) === 'map';
}

/** Whether the own properties of the value are its entries. */
export function actsAsRecord(value: unknown): value is Record<string, unknown> {
  return isPlain(value) && !(Symbol.iterator in value);
}

/** A record of no class, as `JSON.parse` makes them in any realm. */
export function isBareRecord(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Symbol.iterator in value) return false;
  const prototype = prototypeOf(value);
  return prototype === Object.prototype || (isPlain(value) && Object.getPrototypeOf(prototype) === null);
}

export function isEmptyCollection(value: object): boolean {
  return shapeOf(value) !== undefined && (value as Iterable<unknown>)[Symbol.iterator]().next().done === true;
}
