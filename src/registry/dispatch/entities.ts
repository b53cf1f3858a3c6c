// What an ORM's integration tells about its objects. The codec acts on it, and knows no ORM itself.

import type { Advice } from '../../errors/issue.js';
import type { Access, FieldModel } from '../fields/field-model.js';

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
  /** A `save` of the owner stores the values of the related entities, and not only their keys. */
  readonly cascades: boolean;
  /** Of their class, if a `save` of the owner can store a new instance of it. */
  readonly creates?: object;
  /**
   * What an object stands for that has a key which is not loaded, and further values: a reference that takes those
   * values, or a new entity. Absent where the values are refused.
   */
  readonly unloaded?: 'reference' | 'new';
  /** Why the property cannot be given other entities, and what to do. */
  readonly refusal?: Advice;
  /** The entities or bare keys that it is known to hold. */
  readonly held: readonly unknown[] | undefined;
  /** What the property takes for the entity with these parts of a key. `prototype` is that of the declared class. */
  reference(values: readonly unknown[], prototype: object | undefined): object;
}

/** `take` looks at some state, and gives the function that restores it. For one `subject`, it runs once in a merge. */
export type Note = (take: () => () => void, subject?: object) => void;

/** An object whose changes an ORM stores, as the target of a merge. */
export interface Entity {
  /** Empty unless the object stands for a stored row. */
  readonly key: PrimaryKey;
  /** A change is only noticed where a property is given a value that differs from its old one. */
  readonly comparesValues?: boolean;
  /** A `save` removes what is set to `undefined`. Other ORMs take that for no change. */
  readonly storesAbsence?: boolean;
  /** It stands for a record or a Map, and so its entries are reached as properties. */
  readonly hasEntries?: boolean;
  relation(property: string): Relation | undefined;
  /** Why a `save` would not store another value of this property, and what to do. Nothing if it would. */
  refusal?(property: string): string | undefined;
  /** The same, for a value that replaces the property's whole, where only some of its parts would not be stored. */
  replacementRefusal?(property: string, value: unknown): string | undefined;
  /** The ORM does not know the property. A `writeOnly` field still sets it, for a hook to find. */
  lacks?(property: string): boolean;
  /** Reaches a property, without the ORM's wrappers and so that the ORM notices. */
  access(property: string, usual: Access): Access;
  /** Before a property gets a value: notes what setting the old one again would not restore. */
  keep?(note: Note, property: string, value: unknown): void;
  /** An object to embed, if the ORM maps the class. `make` gives one with its defaults. */
  embedded?(prototype: object, make: () => object): object | undefined;
}

export function simpleKey(properties: readonly string[]): PrimaryKey {
  return properties.map((property: string): string[] => [property]);
}

/** The field for each part of the key, among those of a table. Nothing unless each part has one. */
export function keyFields<Field extends { readonly model: FieldModel }>(
  fields: readonly Field[],
  key: PrimaryKey,
): Field[] | undefined {
  const found = key.flatMap((properties: readonly string[]): Field | [] => {
    const isPart = ({ model }: Field): boolean => model.holders.length === 0 && properties.includes(model.property);
    return fields.find(isPart) ?? [];
  });
  return found.length === key.length && found.length > 0 ? found : undefined;
}

/** An object with the values of a key as its properties. */
export function withKey<T extends object>(object: T, key: PrimaryKey, values: readonly unknown[]): T {
  for (const [index, [property]] of key.entries()) Reflect.set(object, property, values[index]);
  return object;
}
