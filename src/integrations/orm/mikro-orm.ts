import { addExtension, type Extension } from '../../registry/extensions.js';
import type { Member } from '../../registry/members.js';
import type { WriteRule } from '../../registry/rules.js';
import { hasMethods, UNDECLARED_ENTITY } from './recognize.js';

interface Collection {
  isInitialized(): boolean;
  getItems(check: boolean): unknown[];
}

interface Entity {
  /** What MikroORM's `wrap(entity, true)` gives. */
  readonly __helper?: { isInitialized(): boolean; getPrimaryKey(): unknown };
}

const COLLECTION: WriteRule = {
  kind: 'wrapper',
  unwrap: (wrapper: object): unknown => {
    const collection = wrapper as Collection;
    return collection.isInitialized() ? collection.getItems(false) : undefined;
  },
};

/** A reference to a scalar that is not loaded unwraps to nothing. */
const REFERENCE: WriteRule = {
  kind: 'wrapper',
  unwrap: (wrapper: object): unknown => (wrapper as { unwrap(): unknown }).unwrap(),
};

function keyIfUnloaded(instance: object): unknown {
  const helper = (instance as Entity).__helper;
  return helper === undefined || helper.isInitialized() ? undefined : helper.getPrimaryKey();
}

function isEntity(prototype: object): boolean {
  return '__helper' in prototype && '__meta' in prototype;
}

const MIKRO_ORM: Extension = {
  writeRule(prototype: object): WriteRule | undefined {
    if (hasMethods(prototype, 'isInitialized', 'getItems')) return COLLECTION;
    if (hasMethods(prototype, 'isInitialized', 'unwrap')) return REFERENCE;
    return isEntity(prototype) ? UNDECLARED_ENTITY : undefined;
  },
  // A column is a setter on the prototype, which gives the instance a getter once it has a value.
  members: (members: readonly Member[], prototype: object): Member[] =>
    members.map((member: Member): Member => (isEntity(prototype) ? { ...member, canGet: true } : member)),
  standIn: keyIfUnloaded,
};

/** From now on, an unloaded collection of MikroORM is left out, and an unloaded entity is written as its key. */
export function useMikroOrm(): void {
  addExtension(MIKRO_ORM);
}
