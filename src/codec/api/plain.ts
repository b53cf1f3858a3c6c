// Between instances and parsed JSON values. `toPlain` gives what parsing the encoders' text would, and `to-plain`
// spares common values that text. `fromPlain` has a reader of its own, in `parsed`.

import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import { writeNull } from '../../wire/output/output.js';
import { isGenerating } from '../../wire/text/jit.js';
import { NO_OPTIONS } from '../calls/read-call.js';
import { callType } from '../calls/write-call.js';
import type { Writer } from '../calls/writer.js';
import { readValue, resultOf } from '../parsed/call.js';
import type { FromPlainOptions } from '../read/options.js';
import { Flags } from '../settings/flags.js';
import { copyOfType } from '../to-plain/copies.js';
import { Copying } from '../to-plain/copying.js';
import type { WritePlan } from '../write/contract.js';
import { copyOptions, type MarshalOptions } from '../write/options.js';
import type { WriteState } from '../write/state.js';
import { withDocument } from './marshal.js';
import { asChosenView } from './wire-form.js';

/** Raw JSON is checked. No flag that changes a string or the order of keys is set. */
const FOR_PARSING = Flags.CompactMarshaler;

export function toPlainByText(
  value: unknown,
  options: MarshalOptions,
  parse: (json: string) => unknown = JSON.parse,
): unknown {
  const flags = options.flags === undefined ? undefined : options.flags | Flags.CompactMarshaler;
  return withDocument(
    value,
    FOR_PARSING,
    undefined,
    { ...options, flags, isForPlain: true },
    (writer: Writer): unknown => parse(writer.toString()),
  );
}

/** Gives `undefined` where it leaves the value to the way of text. */
function copyToPlain(value: unknown, options: MarshalOptions): unknown {
  const { type, groups, version, context, cycles, nonFinite, maxDepth } = options;
  let copying: Copying | undefined;
  let plain: unknown;
  const encode = (writer: WriteState): void => {
    copying = new Copying(writer);
    plain = copyOfType(callType(options), writer.settings as WritePlan)(copying, value);
    // The call has its own rule for a value that writes nothing.
    if (plain !== undefined) writeNull(writer);
  };
  try {
    const call = { type, groups, version, context, cycles, nonFinite, maxDepth, isForPlain: true, encode };
    return withDocument(value, FOR_PARSING, undefined, call, (): unknown =>
      copying?.hasGivenUp ? undefined : (plain ?? null),
    );
  } catch (error) {
    if (copying?.hasGivenUp) return undefined;
    throw error;
  }
}

/** What `marshal` writes, as plain objects and arrays. Bigints become strings. */
export function toPlain(value: unknown, options?: MarshalOptions): unknown {
  const given = copyOptions(options);
  const isUsual = (given.flags ?? given.maxBytes ?? given.side) === undefined && given.cycles !== 'omit';
  const plain = isUsual && typeof value === 'object' && isGenerating() ? copyToPlain(value, given) : undefined;
  const result = plain === undefined ? toPlainByText(value, given) : plain;
  return (given.groups ?? given.version) === undefined ? result : asChosenView(result);
}

/**
 * Reads plain objects and arrays as a type, by the rules of `unmarshal`. A bigint may be given as a string. Under
 * `t.any`, a value that JSON has no form for is kept as it is.
 */
export function fromPlain<S extends TypeSpec>(plain: unknown, type: S, options?: FromPlainOptions): Infer<S> {
  return resultOf(readValue(plain, type, options ?? NO_OPTIONS)) as Infer<S>;
}
