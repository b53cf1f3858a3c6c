import type { NullableNode } from '../../registry/types/type-node.js';
import { takeNull } from '../../wire/input/structure.js';
import { writeNull } from '../../wire/output/output.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { passingOn } from '../settings/passing.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';

export function nullableEncoder({ inner }: NullableNode, flags: number, plan: WritePlan): Encode {
  const encode = plan.encoder(inner, flags);
  return passingOn(
    (writer: WriteState, value: unknown): void => (value === null ? writeNull(writer) : encode(writer, value)),
    (): Encode => encode,
  );
}

export function nullableDecoder({ inner }: NullableNode, quoted: boolean, plan: ReadPlan): Decode {
  const decode = plan.decoder(inner, quoted);
  return passingOn(
    (reader: Reader): unknown => (takeNull(reader) ? null : decode(reader)),
    (): Decode => decode,
  );
}
