import { DefinitionError } from '../../errors/errors.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { resolveCallType } from '../../registry/declared-types/resolve-type.js';
import { keysTo } from '../../registry/fields/field-model.js';
import { hasPath, wholeField } from '../../registry/fields/paths.js';
import { remember } from '../../registry/support/memo.js';
import type { Class } from '../../registry/types/type-node.js';
import type { ClosedClass } from '../../registry/types/type-spec.js';
import { encodeUtf8 } from '../../wire/text/platform.js';
import { compileAll } from '../calls/compile-all.js';
import { planFor } from '../calls/write-call.js';
import type { Writer } from '../calls/writer.js';
import { Flags } from '../settings/flags.js';
import type { WriteField, WriteTable } from '../write/contract.js';
import { keyedFields } from '../write/table.js';

/** One entry of a class's field table. */
export interface StructField {
  /** The key on the wire. For a field with a path, it is the first key. */
  readonly key: string;
  /** All the keys of a field that lies under several. */
  readonly path?: readonly string[];
  /** The length of the key, in UTF-8 bytes. */
  readonly keyLen: number;
  readonly property: string;
  /** Writes a value of this field, without its key. */
  readonly encoder: (dst: Writer, value: unknown) => void;
}

const publicTables = new WeakMap<WriteTable, readonly StructField[]>();

function describeField({ model: seen, encode }: WriteField): StructField {
  const model = wholeField(seen);
  return Object.freeze({
    key: model.key,
    ...(hasPath(model) && { path: Object.freeze(keysTo(model)) }),
    keyLen: encodeUtf8(model.key).length,
    property: model.property,
    encoder: encode,
  });
}

/** The cached table of the fields that a class writes, in their order. */
export function fieldTable(type: Class | ClosedClass, flags: number = Flags.EncodeStandard): readonly StructField[] {
  const resolved = resolveCallType(type);
  const node = resolved.kind === 'union' ? resolved.base : resolved;
  if (node?.kind !== 'class' || !isDeclared(node.prototype)) {
    throw new DefinitionError('Only a declared class has a field table. Give its fields @Json, or call defineClass.');
  }
  const plan = planFor(flags, {});
  return remember(publicTables, plan.table(node), (table: WriteTable): readonly StructField[] => {
    compileAll(node, plan);
    return Object.freeze(keyedFields(table).map(describeField));
  });
}
