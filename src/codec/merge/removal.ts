// What `null` does under `mergePatch`: it deletes an entry, or unsets a field.

import type { Advice } from '../../errors/issue.js';
import { publicAccess } from '../../registry/declarations/members.js';
import type { Entity } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { MapNode, TypeNode } from '../../registry/types/type-node.js';
import { takeNull } from '../../wire/input/structure.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { withoutPatch } from '../calls/read-plan.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { atValues } from '../read/irregular.js';
import type { Reader } from '../read/reader.js';
import { actsAsMap } from '../rules/collections.js';
import { addEntry } from '../rules/entries.js';
import { keyAt, NO_FIELDS, surveyObject } from '../rules/keys.js';
import { type Changes, looking } from './changes.js';
import type { OwnedField } from './holders.js';
import { isKeyOf, unsavable } from './identity.js';
import { lastKeys } from './map-keys.js';
import { noteIn, propertyIn } from './properties.js';
import { keepContent, type Undo } from './snapshots.js';

const NOT_STORED: Advice = ['A save would keep the old value. Send another value.', 'Make the field nullable.'];

function refusalOf(entity: Entity, property: string): Advice | undefined {
  if (isKeyOf(entity, property)) return 'This is the key of the entity, which cannot be unset. Leave it out.';
  const relation = entity.relation(property);
  const refusal = relation
    ? relation.refusal
    : (entity.refusal?.(property) ?? entity.replacementRefusal?.(property, undefined));
  return refusal ?? (entity.storesAbsence ? undefined : NOT_STORED);
}

function refuse(reader: Reader, offset: number, refusal: Advice): false {
  unsavable(reader, offset, 'a value that can be saved', 'null', refusal);
  return false;
}

/** Putting an entry back would move it to the end, so all of its container is noted, once. */
function remove(container: object, key: unknown, undoes: Undo[]): void {
  noteIn(undoes)((): Undo => keepContent(container), container);
  if (actsAsMap(container)) container.delete(key);
  else delete (container as Record<string, unknown>)[key as string];
}

interface Unset extends Pick<OwnedField, 'owner' | 'entity' | 'refusal'> {
  readonly field: Pick<FieldModel, 'property' | 'access' | 'label' | 'writeOnly'>;
}

/** Gives whether that makes a change. */
export function unsetField(changes: Changes, reader: Reader, owned: Unset, offset: number): boolean {
  const { field, owner, entity } = owned;
  const { get, set } = propertyIn(owner, field, entity);
  const value = looking(offset, get);
  // An empty column stays so. Whether a secret one is empty is not told.
  if (entity !== undefined && !entity.storesAbsence && value === null && !field.writeOnly) return false;
  const refusal =
    owned.refusal ?? (entity && looking(offset, (): Advice | undefined => refusalOf(entity, field.property)));
  if (refusal !== undefined) return refuse(reader, offset, refusal);
  const { name } = field.access;
  changes.add(offset, `Unsetting ${field.label}`, (undoes: Undo[]): void => {
    const own = entity === undefined && name !== undefined ? Object.getOwnPropertyDescriptor(owner, name) : undefined;
    if (own?.writable && own.configurable) remove(owner, name, undoes);
    // A setter may hold a value that no getter shows.
    else if (value !== undefined || name === undefined || name in owner) set(undefined, undoes);
  });
  return value !== undefined;
}

/** `refusal` says why a `save` would not store the container. */
export function removeEntry(
  changes: Changes,
  reader: Reader,
  container: object,
  key: unknown,
  offset: number,
  refusal: string | undefined,
): void {
  const entity = entityOf(container);
  const property = key as string;
  if (refusal !== undefined) {
    refuse(reader, offset, refusal);
  } else if (entity?.hasEntries) {
    const field = { property, access: publicAccess(property), label: 'an entry', writeOnly: false };
    unsetField(changes, reader, { field, owner: container, entity }, offset);
  } else {
    changes.add(offset, 'Deleting an entry', (undoes: Undo[]): void => remove(container, key, undoes));
  }
}

function readRecord(reader: Reader, decode: Decode): object {
  const record = {};
  for (const { keyStart } of atValues(reader, surveyObject(reader, NO_FIELDS, true).entries)) {
    const value = takeNull(reader) ? undefined : decode(reader);
    if (value !== undefined) addEntry(record, keyAt(reader, keyStart), value);
  }
  return record;
}

function readMap(reader: Reader, type: MapNode, decode: Decode, plan: ReadPlan): object {
  const map = new Map<unknown, unknown>();
  const { entries } = surveyObject(reader, NO_FIELDS, true);
  const keys = lastKeys(reader, entries, type.key, withoutPatch(plan));
  for (const { keyStart } of atValues(reader, entries)) {
    const value = takeNull(reader) ? undefined : decode(reader);
    if (value !== undefined && keys.has(keyStart)) map.set(keys.get(keyStart), value);
  }
  return map;
}

/**
 * For a value that is made anew. RFC 7396 merges a new object into an empty one, so its `null` entries vanish too. An
 * array is a value, and no patch.
 */
export function patchDecoder(type: TypeNode, quoted: boolean, plan: ReadPlan): Decode | undefined {
  const usual = (): Decode => withoutPatch(plan).builtInDecoder(type, quoted);
  if (type.kind === 'list' || type.kind === 'tuple') return usual();
  if (type.kind !== 'any' && type.kind !== 'record' && type.kind !== 'map') return undefined;
  const { forItems } = plan;
  const otherwise = usual();
  const inner = type.kind === 'any' ? undefined : forItems.decoder(type.value, quoted);
  const decode = (reader: Reader): unknown => {
    if (reader.bytes[reader.pos] !== OPEN_BRACE) return otherwise(reader);
    return type.kind === 'map' ? readMap(reader, type, inner as Decode, forItems) : readRecord(reader, inner ?? decode);
  };
  return decode;
}
