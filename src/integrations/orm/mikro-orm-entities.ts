// The entities of MikroORM as targets of a merge.

import type { Undo } from '../../codec/merge/changes.js';
import { isBareKey } from '../../codec/merge/identity.js';
import type { Advice } from '../../errors/issue.js';
import { type Entity, type Note, type PrimaryKey, type Relation, simpleKey } from '../../registry/dispatch/entities.js';
import { unwrapped } from '../../registry/dispatch/rules.js';
import type { Access } from '../../registry/fields/field-model.js';
import { isOrExtends, prototypeChain } from '../../registry/support/prototypes.js';
import { jsonColumn } from './json-column.js';
import { COMPUTED, hasMethods, heldIn, RELATION_IS_KEY, UNCHANGEABLE } from './recognize.js';

interface Property {
  readonly kind: string;
  readonly primary?: boolean;
  readonly autoincrement?: boolean;
  readonly ref?: boolean;
  readonly mapToPk?: boolean;
  readonly persist?: boolean;
  readonly formula?: unknown;
  readonly generated?: unknown;
  readonly mappedBy?: string;
  readonly inversedBy?: string;
  readonly targetMeta?: Meta;
  readonly customType?: object;
}

interface Meta {
  readonly prototype: object;
  readonly readonly?: boolean;
  readonly primaryKeys: readonly string[];
  readonly serializedPrimaryKey?: string;
  readonly properties: Readonly<Record<string, Property>>;
}

/** What MikroORM's `wrap(entity, true)` gives. */
interface Helper {
  readonly __meta: Meta;
  readonly __originalEntityData?: object;
  readonly __em?: {
    getReference(type: unknown, key: unknown): object;
    getUnitOfWork(): { getOrphanRemoveStack(): Set<unknown>; getPersistStack(): Set<unknown> };
  };
  isInitialized(): boolean;
  getPrimaryKey(): unknown;
  toReference(): object;
}

/** By the class that converts the value, since a subclass of `JsonType` or a minifier gives another name. */
function isJsonColumn({ customType }: Property): boolean {
  const converts = (link: object): boolean => Object.hasOwn(link, 'convertToDatabaseValue');
  const converter = prototypeChain(customType ?? null).find(converts) ?? {};
  return ['ensureComparable', 'convertToDatabaseValueSQL', 'runtimeType'].every((name: string): boolean =>
    Object.hasOwn(converter, name),
  );
}

export interface Managed {
  readonly __helper?: Helper;
}

export interface Collection {
  isInitialized(): boolean;
  isPartial?(): boolean;
  getItems(check: boolean): unknown[];
  set(items: unknown[]): unknown;
  add(items: unknown[]): unknown;
  remove(items: unknown[]): unknown;
}

export function isEntity(object: object): boolean {
  return '__helper' in object && '__meta' in object;
}

export function isCollection(value: unknown): value is Collection {
  return hasMethods(Object(value), 'isInitialized', 'getItems');
}

/** On MongoDB, a second property gives the text of the key. */
export function keyOf({ primaryKeys, serializedPrimaryKey }: Meta): PrimaryKey {
  const hasText = serializedPrimaryKey !== undefined && primaryKeys.length === 1;
  return hasText ? [[primaryKeys[0], serializedPrimaryKey]] : simpleKey(primaryKeys);
}

function isRelation({ kind }: Property): boolean {
  return kind.includes(':');
}

function isMany({ kind }: Property): boolean {
  return kind === '1:m' || kind === 'm:n';
}

/** An owner that no entity manager has yet gets its reference as from MikroORM's `rel`. */
function referenceTo(owner: Helper, { prototype }: Meta, values: readonly unknown[], declared?: object): object {
  const type = (declared && isEntity(declared) && isOrExtends(declared, prototype) ? declared : prototype).constructor;
  const key = values.length === 1 ? values[0] : values;
  if (owner.__em !== undefined) return owner.__em.getReference(type, key);
  const Reference = owner.toReference().constructor as unknown as { createNakedFromPK(...args: unknown[]): object };
  return Reference.createNakedFromPK(type, key);
}

function isStored(helper: Helper): boolean {
  return helper.__originalEntityData !== undefined || !helper.isInitialized();
}

/** A property that only has `persist: false` is left to the program's hooks and setters. */
function columnRefusal({ __meta }: Helper, { formula, generated, primary, persist }: Property): string | undefined {
  if (formula !== undefined || (generated && !primary)) return COMPUTED;
  return __meta.readonly && persist !== false ? UNCHANGEABLE : undefined;
}

function refusalOf(helper: Helper, property: Property, value: unknown): Advice | undefined {
  const { primary, persist } = property;
  if (isCollection(value) && (!value.isInitialized() || value.isPartial?.()))
    return ['This collection is not loaded whole, so it cannot be replaced.', 'The program has to populate it first.'];
  if (persist === false) return 'MikroORM does not store this relation. Leave it out.';
  return primary && isStored(helper) ? RELATION_IS_KEY : columnRefusal(helper, property);
}

function relationOf(helper: Helper, property: Property, value: unknown): Relation {
  const target = property.targetMeta as Meta;
  const held = heldIn(unwrapped(value));
  // A key that the program assigns may be that of a new entity, unless it takes the place of another.
  const isAssigned = target.properties[target.primaryKeys[0]].autoincrement !== true;
  const mayBeNew = isAssigned && !property.mapToPk && (isMany(property) || !held?.length);
  return {
    isMany: isMany(property),
    key: keyOf(target),
    creates: property.mapToPk ? undefined : target.prototype,
    cascades: !property.mapToPk,
    unloaded: mayBeNew ? 'new' : undefined,
    refusal: refusalOf(helper, property, value),
    held,
    reference: (values: readonly unknown[], declared: object | undefined): object =>
      referenceTo(helper, target, values, declared),
  };
}

function asEntity(helper: Helper, { targetMeta }: Property, value: unknown): object {
  if (isBareKey(value)) return referenceTo(helper, targetMeta as Meta, [value]);
  if (isEntity(value as object)) return value as object;
  throw new TypeError(
    'MikroORM only stores an entity or a key here. Give the field the class of the entity as its type',
  );
}

/** `set` removes every item first, which a one-to-many relation with a required owner refuses. */
function refill(collection: Collection, { kind }: Property, items: unknown[]): void {
  if (kind === 'm:n') {
    collection.set(items);
    return;
  }
  const kept = new Set(items);
  collection.remove(collection.getItems(false).filter((item: unknown): boolean => !kept.has(item)));
  collection.add(items);
}

function setRelation(owner: Managed, property: Property, usual: Access, value: unknown): void {
  const helper = owner.__helper as Helper;
  const present = usual.get(owner);
  if (isMany(property)) {
    const items = Array.from((value ?? []) as unknown[], (item: unknown): object => asEntity(helper, property, item));
    if (isCollection(present)) refill(present, property, items);
    else usual.set(owner, items);
  } else if (value === null || value === undefined || (property.mapToPk && isBareKey(value))) {
    usual.set(owner, value);
  } else {
    const related = asEntity(helper, property, value);
    const wrapped = (related as Managed).__helper as Helper;
    usual.set(owner, property.mapToPk ? wrapped.getPrimaryKey() : property.ref ? wrapped.toReference() : related);
  }
}

/** Setting a relation also changes its other side, and plans inserts and the removal of orphans. */
function keepRelation(helper: Helper, property: Property, value: unknown): Undo {
  const inverse = property.mappedBy ?? property.inversedBy ?? '';
  const related = inverse === '' ? [] : (heldIn(value) ?? []);
  const owners = related
    .map((item: unknown): object => asEntity(helper, property, item))
    .filter((item: object): boolean => !isCollection(Reflect.get(item, inverse)))
    .map((item: object): [object, unknown] => [item, Reflect.get(item, inverse)]);
  const work = helper.__em?.getUnitOfWork();
  const [removals, inserts] = [work?.getOrphanRemoveStack() ?? new Set(), work?.getPersistStack() ?? new Set()];
  const [planned, insertCount] = [[...removals], inserts.size];
  return (): void => {
    for (const [item, owner] of owners) if (Reflect.get(item, inverse) !== owner) Reflect.set(item, inverse, owner);
    for (const added of [...inserts].slice(insertCount)) inserts.delete(added);
    removals.clear();
    for (const orphan of planned) removals.add(orphan);
  };
}

function setScalar(owner: object, usual: Access, value: unknown): void {
  const present = usual.get(owner);
  if (hasMethods(Object(present), 'isInitialized', 'unwrap', 'set'))
    (present as { set(value: unknown): void }).set(value);
  else usual.set(owner, value);
}

export function entity(object: object): Entity | undefined {
  if (!isEntity(object)) return undefined;
  const helper = (object as Managed).__helper as Helper;
  const { properties } = helper.__meta;
  const propertyNamed = (name: string): Property | undefined =>
    Object.hasOwn(properties, name) ? properties[name] : undefined;
  return {
    key: isStored(helper) ? keyOf(helper.__meta) : [],
    relation(name: string): Relation | undefined {
      const property = propertyNamed(name);
      return property && isRelation(property) ? relationOf(helper, property, Reflect.get(object, name)) : undefined;
    },
    refusal(name: string): string | undefined {
      const property = propertyNamed(name);
      return property && columnRefusal(helper, property);
    },
    access(name: string, usual: Access): Access {
      const property = propertyNamed(name);
      if (property === undefined) return usual;
      const unwrapping: Access = {
        get: (): unknown => unwrapped(usual.get(object)),
        set: (_: object, value: unknown): void =>
          isRelation(property) ? setRelation(object, property, usual, value) : setScalar(object, usual, value),
      };
      const access = isRelation(property) || property.ref ? unwrapping : usual;
      return isJsonColumn(property) ? jsonColumn(access) : access;
    },
    keep(note: Note, name: string, value: unknown): void {
      const property = propertyNamed(name);
      if (property && isRelation(property)) note((): Undo => keepRelation(helper, property, value));
    },
    embedded: (prototype: object, make: () => object): object | undefined => (isEntity(prototype) ? make() : undefined),
  };
}
