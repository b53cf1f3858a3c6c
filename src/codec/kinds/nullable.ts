import type { NullableNode } from '../../registry/type-node.js';
import { writeNull } from '../../wire/output.js';
import { type JsonKind, takeNull } from '../../wire/structure.js';
import type { Decode, Encode, Kind, ReadPlan, Shapes, WritePlan } from '../contracts.js';
import type { Reader } from '../read/reader.js';
import type { Writer } from '../write/writer.js';

export const nullableKind: Kind<NullableNode> = {
  wireKinds: ({ inner }: NullableNode, shapes: Shapes): JsonKind[] => [...shapes.wireKinds(inner), 'null'],

  encoder({ inner }: NullableNode, flags: number, plan: WritePlan): Encode {
    const encode = plan.encoder(inner, flags);
    return (writer: Writer, value: unknown): void => (value === null ? writeNull(writer) : encode(writer, value));
  },

  decoder({ inner }: NullableNode, quoted: boolean, plan: ReadPlan): Decode {
    const decode = plan.decoder(inner, quoted);
    return (reader: Reader): unknown => (takeNull(reader) ? null : decode(reader));
  },
};
