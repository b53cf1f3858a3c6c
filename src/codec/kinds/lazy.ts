import { once } from '../../registry/support/memo.js';
import { type LazyNode, withoutLazy } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { passingOn } from '../settings/passing.js';
import { watched } from '../write/by-rule.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';

// Both compile their type late, because it is the one that is being compiled.

export function lazyEncoder(type: LazyNode, flags: number, plan: WritePlan): Encode {
  const encoder = once((): Encode => plan.encoder(withoutLazy(type), flags));
  const encode = passingOn((writer: WriteState, value: unknown): void => encoder()(writer, value), encoder);
  const encodeObject = watched(encode, type);
  return passingOn(
    (writer: WriteState, value: unknown): void =>
      (typeof value === 'object' && value !== null ? encodeObject : encode)(writer, value),
    (): Encode => encodeObject,
  );
}

export function lazyDecoder(type: LazyNode, quoted: boolean, plan: ReadPlan): Decode {
  const decoder = once((): Decode => plan.decoder(withoutLazy(type), quoted));
  return passingOn((reader: Reader): unknown => decoder()(reader), decoder);
}
