// The places of a target that a merge may change: its fields, and the entries of its records and Maps.

import { publicAccess } from '../../registry/declarations/members.js';
import type { Entity, Relation } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { HeldBy } from '../rules/defaults.js';
import { looking } from './changes.js';
import type { Slot } from './holders.js';
import { isKeyOf, sameKeyDecoder, storableDecoder } from './identity.js';
import { entryIn, type Property, propertyIn } from './properties.js';

/** What stands at one key of the target. */
export interface Position extends Property {
  readonly keyStart: number;
  readonly type: TypeNode;
  readonly quoted: boolean;
  /** Reads a value that replaces the one that is there. */
  readonly decode: Decode;
  /** Only `decode` makes the value, as where it runs an intake, so nothing is merged into it. */
  readonly isConverted?: boolean;
  /** The owner, if an ORM stores it, and what the ORM says of this property. */
  readonly entity?: Entity;
  readonly relation?: Relation;
  /** Names the setting in an error. */
  readonly culprit: string;
  readonly heldBy?: HeldBy;
}

function relationAt(keyStart: number, entity: Entity | undefined, property: string): Relation | undefined {
  return entity && looking(keyStart, (): Relation | undefined => entity.relation(property));
}

/** Refuses what a `save` would not store. `outer` is the refusal of an inlined field that leads here. */
function storable(position: Position, entity: Entity | undefined, property: string, outer?: string): Position {
  if ((entity ?? outer) === undefined || position.relation !== undefined) return position;
  const { keyStart, type, decode, get, isConverted } = position;
  const refusal = outer ?? looking(keyStart, (): string | undefined => entity?.refusal?.(property));
  const refusalOf = (value: unknown): string | undefined =>
    refusal ?? looking(keyStart, (): string | undefined => entity?.replacementRefusal?.(property, value));
  return {
    ...position,
    decode: storableDecoder(decode, type, (): unknown => looking(keyStart, get), refusalOf),
    isConverted: isConverted || refusal !== undefined,
  };
}

export function fieldPosition(slot: Slot, decode: Decode, keyStart: number): Position {
  const { field, owner } = slot;
  const { type, asString, access, label, property } = field;
  const entity = field.writeOnly && slot.entity?.lacks?.(property) ? undefined : slot.entity;
  const { get, set } = propertyIn(owner, field, entity);
  const relation = relationAt(keyStart, entity, property);
  const isKey = entity !== undefined && relation === undefined && isKeyOf(entity, property);
  const position = {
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
  return storable(position, entity, property, slot.refusal);
}

/** Gives the position of each key of a record or a Map. */
export function entryPositions(
  container: object,
  type: TypeNode,
  quoted: boolean,
  plan: ReadPlan,
  refusal?: string,
): (key: unknown, keyStart: number) => Position {
  const decode = plan.decoder(type, quoted);
  const found = entityOf(container);
  const entity = found?.hasEntries ? found : undefined;
  return (key: unknown, keyStart: number): Position => {
    const property = key as string;
    const { get, set } =
      entity === undefined
        ? entryIn(container, key)
        : propertyIn(container, { property, access: publicAccess(property) }, entity);
    const relation = relationAt(keyStart, entity, property);
    const position = { keyStart, type, quoted, decode, relation, get, set, culprit: 'Setting an entry' };
    return storable(position, found, property, refusal);
  };
}
