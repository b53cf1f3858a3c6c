import { within } from '../../errors/trail.js';
import type { MapNode } from '../../registry/types/type-node.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { forNext } from '../read/chain.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { readDataEntries } from '../read/irregular.js';
import { mapKeyReader } from '../read/map-key.js';
import { duplicateKey, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { collided } from '../read/refusal.js';
import { actsAsMap, actsAsRecord } from '../rules/collections.js';
import { MapBuilder } from '../rules/entries.js';
import { entryFlags, Flags, hasFlag, isPretty } from '../settings/flags.js';
import { SHALLOW } from '../settings/passing.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { writeEntry } from '../write/entries.js';
import { mapKeyTexts } from '../write/map-key.js';
import { writeProperties } from '../write/properties.js';
import { sortKeys } from '../write/sort-keys.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function writeMap(writer: WriteState, map: ReadonlyMap<string, unknown>, encode: Encode, flags: number): void {
  openContainer(writer);
  let current: string | undefined;
  try {
    const isSorted = hasFlag(flags, Flags.SortMapKeys);
    // `forEach` allocates nothing, but takes more of the stack than deep nesting can spare.
    if (isSorted || writer.depth > SHALLOW) {
      for (current of isSorted ? sortKeys([...map.keys()]) : map.keys())
        writeEntry(writer, current, encode, map.get(current), flags);
    } else {
      map.forEach((value: unknown, key: string): void => {
        current = key;
        writeEntry(writer, key, encode, value, flags);
      });
    }
  } catch (error) {
    throw within(error, current);
  }
  closeContainer(writer, OPEN_BRACE, isPretty(flags));
}

export function mapEncoder(type: MapNode, flags: number, plan: WritePlan): Encode {
  const inner = entryFlags(flags);
  const encode = plan.encoder(type.value, inner);
  const withTextKeys = mapKeyTexts(type.key, plan);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (actsAsMap(value)) {
      writeMap(writer, withTextKeys(writer, value), encode, inner);
    } else if (actsAsRecord(value)) {
      writeProperties(writer, value, encode, inner);
    } else {
      stray(writer, value);
    }
  };
}

export function mapDecoder(type: MapNode, quoted: boolean, plan: ReadPlan): Decode {
  const readMapKey = mapKeyReader(type.key, plan.forItems);
  const decodeValue = plan.forItems.decoder(type.value, quoted);
  const readEntry = (reader: Reader, builder: MapBuilder): void => {
    const keyStart = reader.pos;
    const key = readMapKey(reader, builder);
    if (plan.rejectsDuplicates && builder.map.has(key)) duplicateKey(reader, keyStart);
    const value = forNext(decodeValue, reader)(reader);
    if (key !== undefined && value !== undefined && !builder.set(key, value)) throw collided(keyStart);
  };
  return (reader: Reader): unknown =>
    reader.bytes[reader.pos] === OPEN_BRACE
      ? readDataEntries(reader, new MapBuilder(), readEntry).map
      : mismatch(reader, 'object');
}
