// A check is written for whole values. Where fields are absent by design, it has no verdict once it looks at one.
import { attempt } from '../../registry/attempt.js';
import { type FieldModel, outermostField } from '../../registry/field-model.js';
import { declaredModelOf } from '../../registry/model.js';
import { isPlain, prototypeOf } from '../../registry/rules.js';
import { actsAsMap, builtInItemsOf } from '../rules/collections.js';
import type { Objection } from './verdicts.js';

type Absence = readonly [object: object, property: string];

function valueAt([object, property]: Absence): unknown {
  return attempt((): unknown => Reflect.get(object, property));
}

export function absentAmong(object: object, properties: readonly string[]): Absence[] {
  return properties
    .map((property: string): Absence => [object, property])
    .filter((place: Absence): boolean => valueAt(place) === undefined);
}

function contentOf(object: object): unknown[] {
  if (actsAsMap(object)) return [...object.values()];
  return isPlain(object) ? Object.values(object) : Array.from(builtInItemsOf(object) ?? []);
}

/** The fields that have not been sent, in all the instances of a value that was read with `partial`. */
export function absentWithin(value: unknown): Absence[] {
  const absent: Absence[] = [];
  const found = new Set([value]);
  for (const item of found) {
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) continue;
    const fields = declaredModelOf(prototypeOf(item))?.fields;
    const properties = [...new Set(fields?.map((field: FieldModel): string => outermostField(field).property))];
    absent.push(...absentAmong(item, properties));
    const inside = fields ? properties.map((property: string): unknown => valueAt([item, property])) : contentOf(item);
    for (const inner of inside) found.add(inner);
  }
  return absent;
}

/** Gives no objections if the check looks at one of these properties, even if it then throws. */
export function objectionsWithout(absent: readonly Absence[], ask: () => readonly Objection[]): readonly Objection[] {
  if (absent.length === 0) return ask();
  let hasLooked = false;
  const get = (): undefined => {
    hasLooked = true;
  };
  const before = absent.map((place: Absence): PropertyDescriptor | undefined =>
    Reflect.getOwnPropertyDescriptor(...place),
  );
  for (const place of absent) Reflect.defineProperty(...place, { get, configurable: true });
  try {
    const objections = ask();
    return hasLooked ? [] : objections;
  } catch (error) {
    if (hasLooked) return [];
    throw error;
  } finally {
    for (const [index, place] of [...absent.entries()].reverse()) {
      const descriptor = before[index];
      if (descriptor === undefined) Reflect.deleteProperty(...place);
      else Reflect.defineProperty(...place, descriptor);
    }
  }
}
