import { isBuiltIn } from '../../registry/dispatch/rules.js';
import type { NodeOf } from '../../registry/types/type-node.js';
import type { RawMessage } from '../../values/raw-message.js';
import type { Decode } from '../read/contract.js';
import { readRaw } from '../read/values.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { writeRawJson } from '../write/raw.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function rawEncoder(type: NodeOf<'raw'>, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (isBuiltIn(value, type.builtIn)) writeRawJson(writer, (value as RawMessage).data, flags, 'A RawMessage');
    else stray(writer, value);
  };
}

export function rawDecoder(): Decode {
  return readRaw;
}
