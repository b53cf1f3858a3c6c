// What an ORM's integration tells about its objects. The codec acts on it, and knows no ORM itself.

import type { Access } from './members.js';

/** The parts of a primary key. Each is given by the properties that show it, the one that stores it first. */
export type PrimaryKey = readonly (readonly string[])[];

/** An entity of which nothing is loaded but its key. */
export interface Reference {
  readonly key: PrimaryKey;
  /** Has the key's values as properties. */
  readonly holder: object;
}

/** A property that holds other entities. */
export interface Relation {
  readonly isMany: boolean;
  /** Of the related entities. */
  readonly key: PrimaryKey;
  /** Of their class, if a `save` of the owner can store a new instance of it. */
  readonly creates?: object;
  /**
   * What an object stands for that has a key which is not loaded, and further values: a stored entity, whose reference
   * takes those values, or a new one. Absent if a `save` would drop them.
   */
  readonly unloaded?: 'stored' | 'new';
  /** Why the property cannot be given other entities, and what to do. */
  readonly refusal?: string;
  /** The entities or bare keys that it is known to hold. */
  readonly held: readonly unknown[] | undefined;
  /** What the property takes for the entity with these parts of a key. `prototype` is that of the declared class. */
  reference(values: readonly unknown[], prototype: object | undefined): object;
}

/** An object whose changes an ORM stores, as the target of a merge. */
export interface Entity {
  /** Empty unless the object stands for a stored row. */
  readonly key: PrimaryKey;
  /** A change is only noticed where a property is given a value that differs from its old one. */
  readonly comparesValues?: boolean;
  /** It stands for a record or a Map, and so its entries are reached as properties. */
  readonly hasEntries?: boolean;
  relation(property: string): Relation | undefined;
  /** Reaches a property, without the ORM's wrappers and so that the ORM notices. */
  access(property: string, usual: Access): Access;
  /** Before a property gets a value: notes what setting the old one again would not restore, and gives the restorer. */
  keep?(property: string, value: unknown): (() => void) | undefined;
}

export function simpleKey(properties: readonly string[]): PrimaryKey {
  return properties.map((property: string): string[] => [property]);
}

/** An object with the values of a key as its properties. */
export function withKey<T extends object>(object: T, key: PrimaryKey, values: readonly unknown[]): T {
  for (const [index, [property]] of key.entries()) Reflect.set(object, property, values[index]);
  return object;
}
