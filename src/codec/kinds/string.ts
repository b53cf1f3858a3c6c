import type { NodeOf } from '../../registry/type-node.js';
import { QUOTE } from '../../wire/ascii.js';
import { readString } from '../../wire/read-string.js';
import { writeString } from '../../wire/write-string.js';
import { type Decode, type Encode, type Kind, only, type WritePlan } from '../contracts.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

function hasExactText(value: unknown): boolean {
  return typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value);
}

function decodeString(reader: Reader): unknown {
  return reader.bytes[reader.pos] === QUOTE ? readString(reader) : mismatch(reader, 'string');
}

export const stringKind: Kind<NodeOf<'string'>> = {
  wireKinds: only('string'),

  encoder(type: NodeOf<'string'>, flags: number, plan: WritePlan): Encode {
    const stray = strayEncoder(type, flags, plan);
    return (writer: Writer, value: unknown): void => {
      if (typeof value === 'string') writeString(writer, value, flags);
      else if (hasExactText(value)) writeString(writer, String(value), flags);
      else stray(writer, value);
    };
  },

  decoder: (): Decode => decodeString,
};
