// How a merge reads the values that it makes anew. Under `mergePatch`, RFC 7396 merges a new object into an empty one, so
// its `null` entries vanish too. An array is a value, and no patch.

import type { MapNode, TypeNode } from '../../registry/types/type-node.js';
import { takeNull } from '../../wire/input/structure.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { withoutPatch } from '../calls/read-plan.js';
import type { Decode, MergeSettings, ReadPlan } from '../read/contract.js';
import { atValues } from '../read/irregular.js';
import type { Reader } from '../read/reader.js';
import { addEntry } from '../rules/entries.js';
import { keyAt, NO_FIELDS, surveyObject } from '../rules/keys.js';
import { forTarget } from './made-by-users.js';
import { madeModelOf } from './made-model.js';
import { lastKeys } from './map-keys.js';

export const MERGE: MergeSettings = { modelOf: madeModelOf, forTarget };
export const MERGE_PATCH: MergeSettings = { ...MERGE, patchDecoder };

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

function patchDecoder(type: TypeNode, quoted: boolean, plan: ReadPlan): Decode | undefined {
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
