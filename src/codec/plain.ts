// Between instances and parsed JSON values. Both directions go through JSON text, and so through the very
// encoders and decoders that `marshal` and `unmarshal` use.

import { DEFAULT_MAX_DEPTH } from '../errors/limits.js';
import { within } from '../errors/trail.js';
import { isPlain } from '../registry/rules.js';
import type { Infer, TypeSpec } from '../registry/type-spec.js';
import { OPEN_BRACKET } from '../wire/ascii.js';
import { closeContainer, openContainer } from '../wire/output.js';
import { writeString } from '../wire/write-string.js';
import { Flags } from './flags.js';
import { withDocument } from './marshal.js';
import { planFor, readData, readType } from './read/call.js';
import type { UnmarshalOptions } from './read/options.js';
import { writeItem } from './write/entries.js';
import type { MarshalOptions } from './write/options.js';
import { writeProperties } from './write/properties.js';
import { writeBoolean, writeLiteral, writeNumber } from './write/scalars.js';
import { enterObject, leaveObject } from './write/state.js';
import type { Writer } from './write/writer.js';

/** Escaping and the order of keys make no difference to a parsed value. */
const FOR_PARSING = Flags.EncodeStandard & ~(Flags.EscapeHTML | Flags.SortMapKeys);

function parse(writer: Writer): unknown {
  return JSON.parse(writer.toString());
}

/** What `marshal` writes, as plain objects and arrays. Bigints become strings. */
export function toPlain(value: unknown, options?: MarshalOptions): unknown {
  const flags = options?.flags === undefined ? undefined : options.flags | Flags.CompactMarshaler;
  return withDocument(value, FOR_PARSING, undefined, { ...options, flags, isForPlain: true }, parse);
}

function writeArray(writer: Writer, items: readonly unknown[]): void {
  const start = openContainer(writer);
  let index = 0;
  try {
    for (; index < items.length; index++) writeItem(writer, writeParsed, items[index], false);
  } catch (error) {
    throw within(error, index);
  }
  closeContainer(writer, start, OPEN_BRACKET, false);
}

/** Parsed values are on the wire already, so no encoder that was registered for their classes applies. */
function writeParsed(writer: Writer, value: unknown): void {
  if (typeof value === 'string') writeString(writer, value, 0);
  else if (Object.is(value, -0)) writeLiteral(writer, '-0', false);
  else if (typeof value === 'number') writeNumber(writer, value, false);
  else if (typeof value === 'boolean') writeBoolean(writer, value, false);
  else if (Array.isArray(value) || isPlain(value)) writeContainer(writer, value);
  else writer.writeValue(value);
}

function writeContainer(writer: Writer, container: object): void {
  enterObject(writer, container, writeContainer);
  if (Array.isArray(container)) writeArray(writer, container);
  else writeProperties(writer, container, writeParsed, 0);
  leaveObject(writer);
}

/** Reads plain objects and arrays as a type, by the rules of `unmarshal`. A bigint may be given as a string. */
export function fromPlain<S extends TypeSpec>(plain: unknown, type: S, options: UnmarshalOptions = {}): Infer<S> {
  const plan = planFor(options, false);
  const decode = plan.decoder(readType(type), false);
  const limits = { maxDepth: options.maxDepth ?? DEFAULT_MAX_DEPTH, maxBytes: options.maxBytes };
  const read = ({ buffer, length }: Writer): unknown =>
    readData(buffer.subarray(0, length), { ...options, isFromPlain: true }, decode, plan);
  return withDocument(plain, 0, undefined, { ...limits, isForPlain: true, encode: writeParsed }, read) as Infer<S>;
}
