import { JsonError } from '../../errors/errors.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import { containsType, type TypeNode } from '../../registry/types/type-node.js';
import { writesFields } from '../rules/object-rule.js';
import { placeOf } from '../rules/place.js';
import { Flags } from '../settings/flags.js';
import { Spare } from '../settings/pool.js';
import type { WritePlan } from '../write/contract.js';
import { keyTextOf } from '../write/map-key.js';
import type { WriteState } from '../write/state.js';
import { writeDocument } from './write-call.js';
import { Writer } from './writer.js';

const writers = new Spare((): Writer => new Writer());

/** Whether all that tells two values of the type apart is written. */
const isWrittenWhole = perRevision((): WeakMap<TypeNode, boolean> => new WeakMap());

function checkWrittenWhole(type: TypeNode): boolean {
  const hasNoRule = (inner: TypeNode): boolean =>
    inner.kind === 'class' &&
    !writesFields(inner) &&
    /^(properties|unsupported)$/.test(writeRuleOf(inner.prototype).kind);
  return !containsType(type, hasNoRule) && !placeOf([type]).holdsSecret();
}

/** The text that a key of a Map is written as. Nothing where it cannot be written, or only in part. */
export function writtenKeyText(
  type: TypeNode,
  key: unknown,
  context: unknown,
  { groups, version }: View,
): string | undefined {
  if (!remember(isWrittenWhole(), type, checkWrittenWhole)) return undefined;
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
