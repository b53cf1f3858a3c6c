import { within } from '../../errors/trail.js';
import { isBuiltIn, isPlain } from '../../registry/rules.js';
import type { MapNode } from '../../registry/type-node.js';
import { CLOSE_BRACE, OPEN_BRACE } from '../../wire/ascii.js';
import { closeContainer, openContainer } from '../../wire/output.js';
import { enter, next } from '../../wire/structure.js';
import { type Decode, type Encode, type Kind, only, type ReadPlan, type WritePlan } from '../contracts.js';
import { entryFlags, Flags, hasFlag, isPretty } from '../flags.js';
import { mapKeyDecoder } from '../read/map-key.js';
import { duplicateKey, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { writeEntry } from '../write/entries.js';
import { mapKeyTexts } from '../write/map-key.js';
import { writeProperties } from '../write/properties.js';
import { sortKeys } from '../write/sort-keys.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

const SHALLOW = 32;

function writeMap(writer: Writer, map: ReadonlyMap<string, unknown>, encode: Encode, flags: number): void {
  const start = openContainer(writer);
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
  closeContainer(writer, start, OPEN_BRACE, isPretty(flags));
}

export const mapKind: Kind<MapNode> = {
  wireKinds: only('object'),

  encoder(type: MapNode, flags: number, plan: WritePlan): Encode {
    const inner = entryFlags(flags);
    const encode = plan.encoder(type.value, inner);
    const withTextKeys = mapKeyTexts(type.key, plan);
    const stray = strayEncoder(type, flags, plan);
    return (writer: Writer, value: unknown): void => {
      if (isBuiltIn(value, Map.prototype)) {
        writeMap(writer, withTextKeys(writer, value as Map<unknown, unknown>), encode, inner);
      } else if (isPlain(value)) {
        writeProperties(writer, value, encode, inner);
      } else {
        stray(writer, value);
      }
    };
  },

  decoder(type: MapNode, quoted: boolean, plan: ReadPlan): Decode {
    const decodeKey = mapKeyDecoder(type.key, plan);
    const decodeValue = plan.decoder(type.value, quoted);
    return (reader: Reader): unknown => {
      if (reader.bytes[reader.pos] !== OPEN_BRACE) return mismatch(reader, 'object');
      const map = new Map<unknown, unknown>();
      for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
        const keyStart = reader.pos;
        const key = decodeKey(reader);
        if (plan.rejectsDuplicates && map.has(key)) duplicateKey(reader, keyStart);
        const value = decodeValue(reader);
        if (key !== undefined && value !== undefined) map.set(key, value);
      }
      return map;
    };
  },
};
