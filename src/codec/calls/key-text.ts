import { JsonError } from '../../errors/errors.js';
import type { View } from '../../registry/fields/view.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { isWrittenWhole } from '../kinds/key-identity.js';
import { Flags } from '../settings/flags.js';
import { Spare } from '../settings/pool.js';
import type { WritePlan } from '../write/contract.js';
import { keyTextOf } from '../write/map-key.js';
import type { WriteState } from '../write/state.js';
import { writeDocument } from './write-call.js';
import { Writer } from './writer.js';

const writers = new Spare((): Writer => new Writer());

/** The text that a key of a Map is written as. Nothing where it cannot be written, or only in part. */
export function writtenKeyText(
  type: TypeNode,
  key: unknown,
  context: unknown,
  { groups, version }: View,
): string | undefined {
  if (!isWrittenWhole(type)) return undefined;
  const flags = Flags.SortMapKeys | Flags.CompactMarshaler;
  const encode = (state: WriteState): void => (state.settings as WritePlan).encoder(type, flags)(state, key);
  const writer = writers.take();
  try {
    writeDocument(writer, key, flags, undefined, { groups, version, context, encode });
    return keyTextOf(writer.toString());
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  } finally {
    writer.reset();
    writers.give(writer);
  }
}
