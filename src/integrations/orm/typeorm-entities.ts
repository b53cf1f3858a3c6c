// The entities of TypeORM as targets of a merge. They are ordinary objects, and `save` finds their rows by their keys.

import { keyText, keyValues } from '../../codec/merge/identity.js';
import { isBareRecord } from '../../codec/rules/collections.js';
import { type Entity, type Reference, type Relation, simpleKey, withKey } from '../../registry/entities.js';
import { type Access, isOrExtends } from '../../registry/members.js';
import { declaredModelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { heldIn, RELATION_IS_KEY } from './recognize.js';
import { loadedValue } from './typeorm-lazy.js';
import { type Link, type Table, tableOf } from './typeorm-tables.js';

const REFERENCE = Symbol('reference');

/** A reference that a merge has made, for as long as it has nothing but its key. */
export function unloaded(instance: object): Reference | undefined {
  const reference = (instance as { [REFERENCE]?: Reference })[REFERENCE];
  return reference !== undefined && Object.keys(instance).length === reference.key.length ? reference : undefined;
}

/** No constructor runs, since a cascade would store its defaults over the columns of the row. */
function referenceTo(target: object, values: readonly unknown[], declared?: object): object {
  const key = simpleKey(tableOf(target)?.key ?? []);
  const holder = withKey(Object.create(declared && isOrExtends(declared, target) ? declared : target), key, values);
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

function relationOf(object: object, property: string, link: Link, ownKey: readonly string[]): Relation | undefined {
  const { isMany, target, foreignKey } = link;
  if (target === undefined) return undefined;
  const loaded = loadedValue(object, property);
  const held: unknown = loaded === undefined && foreignKey !== undefined ? Reflect.get(object, foreignKey) : loaded;
  return {
    isMany,
    key: simpleKey(tableOf(target)?.key ?? []),
    creates: target,
    unloaded: 'stored',
    refusal: foreignKey !== undefined && ownKey.includes(foreignKey) ? RELATION_IS_KEY : undefined,
    held: heldIn(held),
    reference: (values: readonly unknown[], declared: object | undefined): object =>
      referenceTo(target, values, declared),
  };
}

function keyOfRelated(related: unknown, { target }: Link): unknown {
  return related === null ? null : keyValues(related, simpleKey(tableOf(target)?.key ?? []))[0];
}

/** `save` ignores the column of a foreign key while its relation is loaded, so the two are kept in step. */
function keepInStep(object: object, changed: string, { links }: Table): void {
  for (const [property, link] of links) {
    const related = loadedValue(object, property);
    const { foreignKey, target } = link;
    if (foreignKey === undefined || target === undefined || related === undefined) continue;
    const [key, relatedKey] = [Reflect.get(object, foreignKey), keyOfRelated(related, link)];
    if (keyText([key]) === keyText([relatedKey])) continue;
    if (changed === property) Reflect.set(object, foreignKey, relatedKey);
    else if (changed === foreignKey) Reflect.set(object, property, key === null ? null : referenceTo(target, [key]));
  }
}

/** A plain object, such as one that `save` gave back, counts as an entity of the class that it stands for. */
export function entity(object: object, declared: object | undefined): Entity | undefined {
  const table = tableOf(prototypeOf(object)) ?? (isBareRecord(object) ? tableOf(declared) : undefined);
  if (table === undefined) return undefined;
  const key = isStored(object, table) ? table.key : [];
  return {
    key: simpleKey(key),
    relation(property: string): Relation | undefined {
      const link = table.links.get(property);
      return link && relationOf(object, property, link, key);
    },
    access(property: string, usual: Access): Access {
      const isLinked = ([name, { foreignKey }]: [string, Link]): boolean =>
        foreignKey !== undefined && (property === name || property === foreignKey);
      if (![...table.links].some(isLinked)) return usual;
      const set = (_: object, value: unknown): void => {
        usual.set(object, value);
        keepInStep(object, property, table);
      };
      return { get: usual.get, set };
    },
  };
}
