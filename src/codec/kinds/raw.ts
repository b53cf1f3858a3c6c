import { isBuiltIn } from '../../registry/rules.js';
import type { NodeOf } from '../../registry/type-node.js';
import { RawMessage } from '../../values/raw-message.js';
import { exactText } from '../../wire/read-string.js';
import { skipValue } from '../../wire/structure.js';
import { type Decode, type Encode, EVERY_KIND, type Kind, only, type WritePlan } from '../contracts.js';
import type { Reader } from '../read/reader.js';
import { writeRawJson } from '../write/raw.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

export function readRaw(reader: Reader): RawMessage {
  const start = reader.pos;
  skipValue(reader);
  return new RawMessage(exactText(reader, start, reader.pos));
}

export const rawKind: Kind<NodeOf<'raw'>> = {
  wireKinds: only(...EVERY_KIND),

  encoder(type: NodeOf<'raw'>, flags: number, plan: WritePlan): Encode {
    const stray = strayEncoder(type, flags, plan);
    return (writer: Writer, value: unknown): void => {
      if (isBuiltIn(value, type.builtIn)) writeRawJson(writer, (value as RawMessage).data, flags, 'A RawMessage');
      else stray(writer, value);
    };
  },

  decoder: (): Decode => readRaw,
};
