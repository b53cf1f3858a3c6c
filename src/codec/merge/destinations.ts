// Where the values of a merge go: the fields of its target, and the entries of its records and Maps.

import { publicAccess } from '../../registry/declarations/members.js';
import type { Entity, Relation } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { HeldBy } from '../rules/defaults.js';
import { looking } from './changes.js';
import type { OwnedField } from './holders.js';
import { isKeyOf, sameKeyDecoder, storableDecoder } from './identity.js';
import { entryIn, type Property, propertyIn } from './properties.js';
import type { Setter } from './rebuild.js';

/** What stands at one key of the target. */
export interface Destination extends Property, Setter {
  readonly type: TypeNode;
  readonly quoted: boolean;
  /** Reads a value that replaces the one that is there. */
  readonly decode: Decode;
  /** Only `decode` makes the value, as where it runs an intake, so nothing is merged into it. */
  readonly isConverted?: boolean;
  /** The owner, if an ORM stores it, and what the ORM says of this property. */
  readonly entity?: Entity;
  readonly relation?: Relation;
  readonly heldBy?: HeldBy;
}

function relationAt(keyStart: number, entity: Entity | undefined, property: string): Relation | undefined {
  return entity && looking(keyStart, (): Relation | undefined => entity.relation(property));
}

/** Refuses what a `save` would not store. `outer` is the refusal of an inlined field that leads here. */
function storable(destination: Destination, entity: Entity | undefined, property: string, outer?: string): Destination {
  if ((entity ?? outer) === undefined || destination.relation !== undefined) return destination;
  const { keyStart, type, decode, get, isConverted } = destination;
  const refusal = outer ?? looking(keyStart, (): string | undefined => entity?.refusal?.(property));
  const refusalOf = (value: unknown): string | undefined =>
    refusal ?? looking(keyStart, (): string | undefined => entity?.replacementRefusal?.(property, value));
  return {
    ...destination,
    decode: storableDecoder(decode, type, (): unknown => looking(keyStart, get), refusalOf),
    isConverted: isConverted || refusal !== undefined,
  };
}

export function fieldDestination(owned: OwnedField, decode: Decode, keyStart: number): Destination {
  const { field, owner } = owned;
  const { type, asString, access, label, property } = field;
  const entity = field.writeOnly && owned.entity?.lacks?.(property) ? undefined : owned.entity;
  const { get, set } = propertyIn(owner, field, entity);
  const relation = relationAt(keyStart, entity, property);
  const isKey = entity !== undefined && relation === undefined && isKeyOf(entity, property);
  const destination = {
    keyStart,
    type,
    quoted: asString,
    decode: isKey ? sameKeyDecoder(decode, (): unknown => looking(keyStart, get)) : decode,
    isConverted: isKey || field.intake !== undefined,
    entity,
    relation,
    get,
    set,
    culprit: `Setting ${label}`,
    heldBy: { owner, access },
  };
  return storable(destination, entity, property, owned.refusal);
}

/** Gives the destination of each key of a record or a Map. */
export function entryDestinations(
  container: object,
  type: TypeNode,
  quoted: boolean,
  plan: ReadPlan,
  refusal?: string,
): (key: unknown, keyStart: number) => Destination {
  const decode = plan.decoder(type, quoted);
  const found = entityOf(container);
  const entity = found?.hasEntries ? found : undefined;
  return (key: unknown, keyStart: number): Destination => {
    const property = key as string;
    const { get, set } =
      entity === undefined
        ? entryIn(container, key)
        : propertyIn(container, { property, access: publicAccess(property) }, entity);
    const relation = relationAt(keyStart, entity, property);
    const destination = { keyStart, type, quoted, decode, relation, get, set, culprit: 'Setting an entry' };
    return storable(destination, found, property, refusal);
  };
}
