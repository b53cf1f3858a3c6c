import { ANY } from '../../registry/built-ins.js';
import { isPlain } from '../../registry/rules.js';
import { mapNode, type RecordNode } from '../../registry/type-node.js';
import { CLOSE_BRACE, OPEN_BRACE } from '../../wire/ascii.js';
import { enter, next, readKey } from '../../wire/structure.js';
import { type Decode, type Encode, type Kind, only, type ReadPlan, type WritePlan } from '../contracts.js';
import { entryFlags } from '../flags.js';
import { setOwn } from '../read/entries.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { writeProperties } from '../write/properties.js';
import type { Writer } from '../write/writer.js';

export function readProperties(reader: Reader, decode: Decode): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    const key = readKey(reader);
    const value = decode(reader);
    if (value !== undefined) setOwn(record, key, value);
  }
  return record;
}

export const recordKind: Kind<RecordNode> = {
  wireKinds: only('object'),

  encoder(type: RecordNode, flags: number, plan: WritePlan): Encode {
    const inner = entryFlags(flags);
    const encode = plan.encoder(type.value, inner);
    // A Map may stand in for a record, and its values keep the declared type.
    const otherwise = plan.builtInEncoder(mapNode(ANY, type.value), flags);
    return (writer: Writer, value: unknown): void => {
      if (isPlain(value)) writeProperties(writer, value, encode, inner);
      else otherwise(writer, value);
    };
  },

  decoder(type: RecordNode, quoted: boolean, plan: ReadPlan): Decode {
    const decode = plan.decoder(type.value, quoted);
    return (reader: Reader): unknown =>
      reader.bytes[reader.pos] === OPEN_BRACE ? readProperties(reader, decode) : mismatch(reader, 'object');
  },
};
