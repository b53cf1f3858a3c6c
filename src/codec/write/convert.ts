import { blame } from '../../errors/trail.js';
import { once } from '../../registry/support/memo.js';
import { type CodecNode, takesNull } from '../../registry/types/type-node.js';
import { writeNull } from '../../wire/output/output.js';
import { forValue } from '../settings/passing.js';
import type { Encode, WritePlan } from './contract.js';
import { refuseCode } from './entries.js';
import type { WriteState } from './state.js';

export function wireValue(encode: CodecNode['encode'], value: unknown, context: unknown): unknown {
  try {
    return encode(value, context);
  } catch (error) {
    throw blame("A codec's encode", error);
  }
}

/** `owner` is the prototype that the codec is registered for. As its own wire type, that class is not converted again. */
export function convertingEncoder(codec: CodecNode, flags: number, plan: WritePlan, owner?: object): Encode {
  const { wire, encode } = codec;
  const isOwnWire = owner !== undefined && wire.builtIn === owner;
  // Compiled late, because the wire type may hold the class that is being compiled.
  const wireEncoder = once((): Encode => (isOwnWire ? plan.builtInEncoder(wire, flags) : plan.encoder(wire, flags)));
  const convertsNull = takesNull(codec);
  return (writer: WriteState, value: unknown): void => {
    if (value === null && !convertsNull) {
      writeNull(writer);
      return;
    }
    const converted = wireValue(encode, value, writer.context);
    refuseCode(converted);
    if (converted !== undefined) forValue(wireEncoder(), writer, converted)(writer, converted);
  };
}
