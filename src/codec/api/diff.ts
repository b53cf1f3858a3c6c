import { UnsupportedValueError } from '../../errors/errors.js';
import { prototypeOf, readRuleOf } from '../../registry/dispatch/rules.js';
import { attempt } from '../../registry/support/attempt.js';
import { ANY } from '../../registry/types/built-ins.js';
import { mapNode, type TypeNode } from '../../registry/types/type-node.js';
import { JsonType } from '../../registry/types/type-spec.js';
import { writeNull } from '../../wire/output/output.js';
import { callType } from '../calls/write-call.js';
import { Outliner } from '../diff/outliner.js';
import { Patcher } from '../diff/patcher.js';
import { Flags } from '../settings/flags.js';
import type { WritePlan } from '../write/contract.js';
import { withFiles } from '../write/files.js';
import type { MarshalOptions } from '../write/options.js';
import type { WriteState } from '../write/state.js';
import { withDocument } from './marshal.js';
import { stringify } from './stringify.js';
import { unmarshal } from './unmarshal.js';
import { asChosenView } from './wire-form.js';

/** Options of `diff`. The other options of writing would change or drop values. */
export type DiffOptions = Pick<
  MarshalOptions,
  'type' | 'groups' | 'version' | 'side' | 'context' | 'maxDepth' | 'maxBytes'
>;

/** Whether a Map reads the text as a key that it would write so. Another spelling could name one of its entries. */
function isKeyOf(key: TypeNode, text: string): boolean {
  const [type, json] = [new JsonType((): TypeNode => mapNode(key, ANY)), stringify({ [text]: 0 })];
  return attempt((): string => stringify(unmarshal(json, type, { asyncChecks: 'skip' }), { type })) === json;
}

/**
 * The JSON Merge Patch (RFC 7396) between the wire forms of two values. `unmarshalInto` with `mergePatch` turns
 * `before` into `after` with it, in each field that is written and that input may set. It throws an
 * `UnsupportedValueError` where no patch does that.
 */
export function diff(before: unknown, after: unknown, options?: DiffOptions): unknown {
  const { type, groups, version, side, context, maxDepth, maxBytes } = options ?? {};
  let patch: unknown;
  // Inside a document, the call has its view, and an error gets its path.
  const encode = (files: ReadonlyMap<unknown, unknown>, writer: WriteState): void => {
    const declared = callType({ type });
    const outliner = new Outliner(writer, files);
    const [old, next] = [outliner.write(declared, before, {}), outliner.write(declared, after, {})];
    const target = declared.kind === 'class' ? declared.prototype : prototypeOf(Object(before));
    const isForHook = readRuleOf(target).kind === 'unmarshalJSON';
    patch = isForHook
      ? (next.wire ?? null)
      : new Patcher((writer.settings as WritePlan).view, isKeyOf).whole(old, next);
    writer.maxBytes = Infinity;
    writeNull(writer);
  };
  withFiles((files: ReadonlyMap<unknown, unknown>): void => {
    const call = { type, groups, version, side, context, maxDepth, maxBytes, encode: encode.bind(undefined, files) };
    withDocument(null, Flags.CompactMarshaler, undefined, call, (): void => {});
    // A key of a Map, or what a hook has written, has no outline that would be refused.
    const json = files.size === 0 ? '' : stringify(patch);
    if ([...files.keys()].some((token: unknown): boolean => json.includes(token as string)))
      throw new UnsupportedValueError('No merge patch can hold a file. Send it with toForm.');
  });
  return (groups ?? version) === undefined ? patch : asChosenView(patch);
}
