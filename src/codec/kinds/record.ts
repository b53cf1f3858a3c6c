import { mapNode, type RecordNode } from '../../registry/types/type-node.js';
import { readKey } from '../../wire/input/structure.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { forNext } from '../read/chain.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { readDataEntries } from '../read/irregular.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { actsAsRecord } from '../rules/collections.js';
import { addEntry } from '../rules/entries.js';
import { entryFlags } from '../settings/flags.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { recordKeyType } from '../write/map-key.js';
import { writeProperties } from '../write/properties.js';
import type { WriteState } from '../write/state.js';

export function recordReader(decode: Decode): Decode {
  const readEntry = (reader: Reader, record: Record<string, unknown>): void => {
    const key = readKey(reader);
    const value = forNext(decode, reader)(reader);
    if (value !== undefined) addEntry(record, key, value);
  };
  return (reader: Reader): unknown =>
    reader.bytes[reader.pos] === OPEN_BRACE ? readDataEntries(reader, {}, readEntry) : mismatch(reader, 'object');
}

export function recordEncoder(type: RecordNode, flags: number, plan: WritePlan): Encode {
  const inner = entryFlags(flags);
  const encode = plan.encoder(type.value, inner);
  // A Map may stand in for a record, and its values keep the declared type.
  const otherwise = plan.builtInEncoder(mapNode(recordKeyType(plan), type.value), flags);
  return (writer: WriteState, value: unknown): void => {
    if (actsAsRecord(value)) writeProperties(writer, value, encode, inner);
    else otherwise(writer, value);
  };
}

export function recordDecoder(type: RecordNode, quoted: boolean, plan: ReadPlan): Decode {
  return recordReader(plan.forItems.decoder(type.value, quoted));
}
