import type { Member } from '../../registry/declarations/members.js';
import type { Reference } from '../../registry/dispatch/entities.js';
import { addExtension, type Extension } from '../../registry/dispatch/extensions.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { type Collection, entity, isCollection, isEntity, keyOf, type Managed } from './mikro-orm-entities.js';
import { hasMethods, UNDECLARED_ENTITY } from './recognize.js';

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

function unloaded(instance: object): Reference | undefined {
  const helper = (instance as Managed).__helper;
  return helper === undefined || helper.isInitialized() ? undefined : { key: keyOf(helper.__meta), holder: instance };
}

const MIKRO_ORM: Extension = {
  writeRule(prototype: object): WriteRule | undefined {
    if (isCollection(prototype)) return COLLECTION;
    if (hasMethods(prototype, 'isInitialized', 'unwrap')) return REFERENCE;
    return isEntity(prototype) ? UNDECLARED_ENTITY : undefined;
  },
  // A column is a setter on the prototype, which gives the instance a getter once it has a value.
  members: (members: readonly Member[], prototype: object): Member[] =>
    members.map((member: Member): Member => (isEntity(prototype) ? { ...member, canGet: true } : member)),
  unloaded,
  entity,
};

/**
 * From now on, an unloaded collection of MikroORM is left out, an unloaded entity is written as its key, and a merge
 * into an entity is saved or refused.
 */
export function useMikroOrm(): void {
  addExtension(MIKRO_ORM);
}
