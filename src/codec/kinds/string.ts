import type { NodeOf } from '../../registry/types/type-node.js';
import { readString } from '../../wire/input/read-string.js';
import { writeDeferred } from '../../wire/output/text-batch.js';
import { writeString } from '../../wire/output/write-string.js';
import { QUOTE } from '../../wire/text/ascii.js';
import type { Decode } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { type Parse, parseNext, textParser } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function hasExactText(value: unknown): boolean {
  return typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value);
}

export function stringEncoder(type: NodeOf<'string'>, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (typeof value === 'string') writeDeferred(writer, value, flags);
    else if (hasExactText(value)) writeString(writer, String(value), flags);
    else stray(writer, value);
  };
}

export function stringParser(): Parse {
  return textParser('string', undefined, String);
}

export function stringDecoder(): Decode {
  const parse = stringParser();
  return (reader: Reader): unknown =>
    reader.bytes[reader.pos] === QUOTE ? readString(reader) : parseNext(reader, parse);
}
