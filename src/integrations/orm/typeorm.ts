import { DefinitionError } from '../../errors/errors.js';
import type { Member } from '../../registry/declarations/members.js';
import { type Reference, simpleKey } from '../../registry/dispatch/entities.js';
import { addExtension, type Extension } from '../../registry/dispatch/extensions.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { invalidate } from '../../registry/support/revision.js';
import { containsType, type TypeNode } from '../../registry/types/type-node.js';
import { entity, unloaded } from './typeorm-entities.js';
import { isLazy, isLazyState, storeOf } from './typeorm-lazy.js';
import { type DataSource, dataSources, tableOf } from './typeorm-tables.js';

const MAY_BE_RELATION = new Set<TypeNode['kind']>(['class', 'any', 'untyped', 'codec']);

const TYPEORM: Extension = {
  writeRule(prototype: object): WriteRule | undefined {
    // TypeORM installs no `toJSON`. One that is there is the program's own rule, as class-transformer's decorators are.
    if (tableOf(prototype) === undefined || 'toJSON' in prototype) return undefined;
    return readRuleOf(prototype).kind === 'foreign' ? undefined : { kind: 'properties', isEntity: true };
  },
  // The getter of a lazy relation would run a query for a row.
  members: (members: readonly Member[], prototype: object): Member[] =>
    members.map(
      (member: Member): Member =>
        member.compute && isLazy(prototype, String(member.property)) ? { ...member, compute: undefined } : member,
    ),
  field(field: FieldModel): FieldModel {
    if (!containsType(field.type, ({ kind }: TypeNode): boolean => MAY_BE_RELATION.has(kind))) return field;
    const { access, property } = field;
    const store = storeOf(property);
    const get = (owner: object): unknown => (isLazy(owner, property) ? Reflect.get(owner, store) : access.get(owner));
    return { ...field, access: { get, set: access.set } };
  },
  properties(object: object): string[] | undefined {
    const own = Object.keys(object);
    const isKept = (property: string): boolean => !property.startsWith('__') || !isLazyState(object, property);
    return own.every(isKept) ? undefined : own.filter(isKept);
  },
  unloaded,
  // `loadRelationIds` puts a key in the place of an entity.
  bareKey(value: unknown, prototype: object): Reference | undefined {
    const key = typeof value === 'object' ? undefined : tableOf(prototype)?.key;
    return key?.length === 1 ? { key: simpleKey(key), holder: { [key[0]]: value } } : undefined;
  },
  entity,
};

/**
 * From now on, an entity of TypeORM shows only its declared columns and its loaded relations, and a merge keeps each
 * entity to its own row. Entities that an `EntitySchema` describes are only known from the data source that has them.
 */
export function useTypeOrm(dataSource?: DataSource): void {
  if (dataSource?.isInitialized === false)
    throw new DefinitionError('This data source does not know its entities yet. Await its initialize() first.');
  addExtension(TYPEORM);
  if (!dataSource?.isInitialized) return;
  dataSources.add(dataSource);
  invalidate();
}
