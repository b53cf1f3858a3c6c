// The entities of TypeORM as targets of a merge. They are ordinary objects, and `save` finds their rows by their keys.

import { isBareKey, keyText, keyValues } from '../../codec/merge/identity.js';
import { isBareRecord } from '../../codec/rules/collections.js';
import {
  type Entity,
  type PrimaryKey,
  type Reference,
  type Relation,
  simpleKey,
  withKey,
} from '../../registry/dispatch/entities.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { Access } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { once } from '../../registry/support/memo.js';
import { Notes } from '../../registry/support/notes.js';
import { isOrExtends } from '../../registry/support/prototypes.js';
import { jsonColumn } from './json-column.js';
import { COMPUTED, heldIn, RELATION_IS_KEY, UNCHANGEABLE } from './recognize.js';
import { loadedValue } from './typeorm-lazy.js';
import type { Column, Link, Table } from './typeorm-mapping.js';
import { tableOf } from './typeorm-tables.js';

const REFERENCE = Symbol('reference');

/** A reference that a merge has made, for as long as it has nothing but its key. */
export function unloaded(instance: object): Reference | undefined {
  const reference = (instance as { [REFERENCE]?: Reference })[REFERENCE];
  return reference !== undefined && Object.keys(instance).length === reference.key.length ? reference : undefined;
}

/** Objects that were made without their constructor, since a cascade would store its defaults over a row's columns. */
const blanks = new Notes<true>();

function blank(prototype: object): object {
  const object = Object.create(prototype);
  blanks.set(object, true);
  return object;
}

function keyOf({ target, referenced }: Link): PrimaryKey {
  return simpleKey(referenced === undefined ? (tableOf(target)?.key ?? []) : [referenced]);
}

/** A cascade inserts a row unless the key is exactly what the driver gives, which is text for 64 bits. */
function asLoaded(value: unknown, column: Column | undefined): unknown {
  if (column === undefined || column.transformer !== undefined) return value;
  if (column.type === 'bigint' || column.type === 'int8') return String(value);
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function referenceTo(link: Link, values: readonly unknown[], declared?: object): object {
  const [key, target] = [keyOf(link), link.target as object];
  const loaded = key.map(([property]: readonly string[], index: number): unknown =>
    asLoaded(values[index], tableOf(target)?.columns.get(property)),
  );
  const holder = withKey(blank(declared && isOrExtends(declared, target) ? declared : target), key, loaded);
  return Object.defineProperty(holder, REFERENCE, { value: { key, holder } });
}

/** Nothing tells a new entity from a loaded one, so any key counts that is not the class's constant default. */
function isStored(object: object, { key }: Table): boolean {
  const sample = declaredModelOf(prototypeOf(object))?.sample() ?? {};
  return key.every((property: string): boolean => {
    const value: unknown = Reflect.get(object, property) ?? undefined;
    return value !== undefined && value !== Reflect.get(sample, property);
  });
}

/** Whether `save` will insert the row. One with a key that the program assigns may go either way. */
type Age = 'new' | 'stored' | 'keyed';

/** An embedded object that a merge has come to. It has no key to tell its age by, and perhaps no class. */
const parts = new WeakMap<object, { readonly table: Table; readonly age: Age }>();

function ageOf(object: object, table: Table): Age {
  if (table.key.length > 0) return !isStored(object, table) ? 'new' : table.countsKeys ? 'stored' : 'keyed';
  const sample = declaredModelOf(prototypeOf(object))?.sample() ?? {};
  const isFilled = (property: string): boolean => Reflect.get(object, property) !== Reflect.get(sample, property);
  return [...table.columns.keys()].some(isFilled) ? 'keyed' : 'new';
}

function columnRefusal({ columns }: Table, property: string, object: object, age: Age): string | undefined {
  const column = columns.get(property);
  if (column === undefined) return undefined;
  // Loading would have given the column a value, if only `null`.
  const isNew = age === 'new' || (age === 'keyed' && column.isSelect && Reflect.get(object, property) === undefined);
  if (column.asExpression !== undefined || (isNew && !column.isInsert)) return COMPUTED;
  return isNew || column.isUpdate ? undefined : UNCHANGEABLE;
}

/** For an embedded object that another value replaces: it may neither bring nor take away what `save` passes over. */
function partRefusal(table: Table, before: unknown, after: unknown, age: Age): string | undefined {
  const [old, given]: Record<string, unknown>[] = [Object(before), Object(after)];
  const isLost = (property: string): boolean =>
    (old[property] ?? given[property] ?? undefined) !== undefined &&
    columnRefusal(table, property, old, age) !== undefined;
  const isLostIn = ([property, inner]: [string, Table]): unknown =>
    partRefusal(inner, old[property], given[property], age);
  return [...table.columns.keys()].some(isLost) || [...table.parts].some(isLostIn)
    ? 'A save does not store all columns of this object, so it cannot be replaced. Send only the keys that may change.'
    : undefined;
}

function linkRefusal(
  { foreignKey, persists }: Link,
  refusalOf: (column: string) => string | undefined,
  key: readonly string[],
): string | undefined {
  if (foreignKey === undefined) return persists ? undefined : 'TypeORM does not store this relation. Leave it out.';
  return key.includes(foreignKey) ? RELATION_IS_KEY : refusalOf(foreignKey);
}

function relationOf(object: object, property: string, link: Link, refusal: string | undefined): Relation | undefined {
  const { isMany, cascades, target, foreignKey } = link;
  if (target === undefined) return undefined;
  const loaded = loadedValue(object, property);
  const held = heldIn(loaded === undefined && foreignKey !== undefined ? Reflect.get(object, foreignKey) : loaded);
  // A cascade would store values in a row that no check has seen. It only gets them where that row may be a new one.
  const mayBeNew = !tableOf(target)?.countsKeys && (isMany || !held?.length);
  return {
    isMany,
    key: keyOf(link),
    cascades,
    creates: target,
    unloaded: !cascades || mayBeNew ? 'reference' : undefined,
    refusal,
    held,
    reference: (values: readonly unknown[], declared: object | undefined): object =>
      referenceTo(link, values, declared),
  };
}

/** `save` ignores the column of a foreign key while its relation is loaded, so the two are kept in step. */
function keepInStep(object: object, changed: string, { links }: Table): void {
  for (const [property, link] of links) {
    const related = loadedValue(object, property);
    const { foreignKey, target } = link;
    if (foreignKey === undefined || target === undefined || related === undefined) continue;
    const [key, relatedKey] = [Reflect.get(object, foreignKey), keyValues(related, keyOf(link))[0]];
    if (keyText([key]) === keyText([relatedKey])) continue;
    if (changed === property) Reflect.set(object, foreignKey, relatedKey);
    else if (changed === foreignKey) Reflect.set(object, property, key === null ? null : referenceTo(link, [key]));
  }
}

/** `save` finds no row for a bare key in a list, and drops the link. */
function withReferences(link: Link, value: unknown): unknown {
  if (link.target === undefined || !Array.isArray(value)) return value;
  return value.map((item: unknown): unknown => (item !== null && isBareKey(item) ? referenceTo(link, [item]) : item));
}

function accessOf(table: Table, property: string, usual: Access): Access {
  const [column, link] = [table.columns.get(property), table.links.get(property)];
  if (column?.transformer === undefined && /json/.test(String(column?.type))) return jsonColumn(usual);
  const isForeignKey = ({ foreignKey }: Link): boolean => foreignKey === property;
  if (link === undefined && ![...table.links.values()].some(isForeignKey)) return usual;
  const set = (object: object, value: unknown): void => {
    usual.set(object, link === undefined ? value : withReferences(link, value));
    keepInStep(object, property, table);
  };
  return { get: usual.get, set };
}

/** A plain object, such as one that `save` gave back, counts as an entity of the class that it stands for. */
export function entity(object: object, declared: object | undefined): Entity | undefined {
  const part = parts.get(object);
  const table = tableOf(prototypeOf(object)) ?? (isBareRecord(object) ? tableOf(declared) : undefined) ?? part?.table;
  if (table === undefined) return undefined;
  const key = isStored(object, table) ? table.key : [];
  const age = once((): Age => part?.age ?? ageOf(object, table));
  const refusal = (property: string): string | undefined => columnRefusal(table, property, object, age());
  const asPart = <T>(value: T, inner: Table): T => {
    if (typeof value === 'object' && value !== null) parts.set(value, { table: inner, age: age() });
    return value;
  };
  return {
    key: simpleKey(key),
    refusal,
    replacementRefusal(property: string, value: unknown): string | undefined {
      const inner = table.parts.get(property);
      return inner && partRefusal(inner, Reflect.get(object, property), value, age());
    },
    relation(property: string): Relation | undefined {
      const link = table.links.get(property);
      return link && relationOf(object, property, link, linkRefusal(link, refusal, key));
    },
    access(property: string, usual: Access): Access {
      const inner = table.parts.get(property);
      if (inner === undefined) return accessOf(table, property, usual);
      return { ...usual, get: (owner: object): unknown => asPart(usual.get(owner), inner) };
    },
    embedded(prototype: object, make: () => object): object | undefined {
      const inner = tableOf(prototype);
      return inner && asPart(blanks.get(object) ? blank(prototype) : make(), inner);
    },
  };
}
