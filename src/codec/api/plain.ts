// Between instances and parsed JSON values. Both directions go through JSON text, and so through the very
// encoders and decoders that `marshal` and `unmarshal` use. What the text cannot hold is carried beside it.

import { DEFAULT_MAX_DEPTH } from '../../errors/limits.js';
import type { TypeNode } from '../../registry/type-node.js';
import type { Infer, TypeSpec } from '../../registry/type-spec.js';
import { planFor, readData, readType } from '../calls/read-call.js';
import type { Writer } from '../calls/writer.js';
import { PlainSource } from '../plain/source.js';
import type { Decode } from '../read/contract.js';
import type { UnmarshalOptions } from '../read/options.js';
import { Flags } from '../settings/flags.js';
import type { MarshalOptions } from '../write/options.js';
import type { WriteState } from '../write/state.js';
import { withDocument } from './marshal.js';

/** Raw JSON is checked. No flag that changes a string or the order of keys is set. */
const FOR_PARSING = Flags.CompactMarshaler;

function parse(writer: Writer): unknown {
  return JSON.parse(writer.toString());
}

/** What `marshal` writes, as plain objects and arrays. Bigints become strings. */
export function toPlain(value: unknown, options?: MarshalOptions): unknown {
  const flags = options?.flags === undefined ? undefined : options.flags | Flags.CompactMarshaler;
  return withDocument(value, FOR_PARSING, undefined, { ...options, flags, isForPlain: true }, parse);
}

/**
 * Reads plain objects and arrays as a type, by the rules of `unmarshal`. A bigint may be given as a string. Under
 * `t.any`, a value that JSON has no form for is kept as it is.
 */
export function fromPlain<S extends TypeSpec>(plain: unknown, type: S, options: UnmarshalOptions = {}): Infer<S> {
  const node = readType(type);
  return readPlain(plain, node, undefined, options) as Infer<S>;
}

/** As `fromPlain`, with a decoder of the caller's. */
export function readPlain(
  plain: unknown,
  node: TypeNode,
  given: Decode | undefined,
  options: UnmarshalOptions,
): unknown {
  const plan = planFor(options, false);
  const decode = given ?? plan.decoder(node, false);
  const { groups, version, context, maxDepth = DEFAULT_MAX_DEPTH, maxBytes } = options;
  const source = new PlainSource({ type: node, value: plain });
  const read = ({ buffer, length }: Writer): unknown =>
    readData(
      buffer.subarray(0, length),
      { ...options, isFromPlain: true },
      { type: node, value: plain, decode, plan, live: source.live },
    );
  const encode = (writer: WriteState): void => source.write(writer);
  // The value is the source's business, since even `undefined` may have to be kept.
  return withDocument(
    null,
    0,
    undefined,
    { groups, version, context, maxDepth, maxBytes, isForPlain: true, encode },
    read,
  );
}
