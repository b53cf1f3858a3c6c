// The functions that write. Each is `writeDocument` with its own flags, layout and destination.

import { describeValue } from '../../errors/describe.js';
import { invalidArgument } from '../../errors/errors.js';
import { type Layout, layoutOf } from '../../wire/output/layout.js';
import type { OwnedBytes } from '../../wire/text/platform.js';
import { writeDocument } from '../calls/write-call.js';
import { ownWriter, type Writer } from '../calls/writer.js';
import { checkFlags, Flags } from '../settings/flags.js';
import { Spare } from '../settings/pool.js';
import type { MarshalOptions } from '../write/options.js';
import { WriteState } from '../write/state.js';

const { EncodeStandard: STANDARD, EncodeFastest: FASTEST, PrettySpaces: PRETTY } = Flags;

type Options = MarshalOptions | undefined;

const writers = new Spare((): Writer => ownWriter(8192));

function appendDocument(
  dst: Writer,
  value: unknown,
  own: number,
  layout: Layout | undefined,
  options: Options,
): Writer {
  if (!(dst instanceof WriteState))
    throw invalidArgument(`Expected a Writer to append to, but got ${describeValue(dst)}.`);
  const flags = options?.flags === undefined ? own : checkFlags(options.flags) | (own & PRETTY);
  writeDocument(dst, value, flags, layout, options);
  return dst;
}

/** Writes into a pooled buffer, and gives what `take` makes of it. */
export function withDocument<T>(
  value: unknown,
  flags: number,
  layout: Layout | undefined,
  options: Options,
  take: (writer: Writer) => T,
): T {
  const writer = writers.take();
  try {
    return take(appendDocument(writer, value, flags, layout, options));
  } finally {
    writer.reset();
    writers.give(writer);
  }
}

export function asBytes(writer: Writer): OwnedBytes {
  return writer.bytes();
}

export function asText(writer: Writer): string {
  return writer.toString();
}

/** Writes a value as UTF-8 JSON, with sorted Map keys and HTML escaped: `Flags.EncodeStandard`. */
export function marshal(value: unknown, options?: MarshalOptions): OwnedBytes {
  return withDocument(value, STANDARD, undefined, options, asBytes);
}

/** As `marshal`, with no flags. On plain JSON data it writes exactly what `JSON.stringify` does. */
export function marshalFast(value: unknown, options?: MarshalOptions): OwnedBytes {
  return withDocument(value, FASTEST, undefined, options, asBytes);
}

/** As `marshal`, with these flags. */
export function marshalFlags(value: unknown, flags: number, options?: MarshalOptions): OwnedBytes {
  return withDocument(value, flags, undefined, options, asBytes);
}

/** As `marshal`, indented with tabs. */
export function marshalPretty(value: unknown, options?: MarshalOptions): OwnedBytes {
  return withDocument(value, STANDARD | PRETTY, undefined, options, asBytes);
}

/** As `marshalFast`, indented with tabs. */
export function marshalPrettyFast(value: unknown, options?: MarshalOptions): OwnedBytes {
  return withDocument(value, FASTEST | PRETTY, undefined, options, asBytes);
}

/** As `marshal`, with each line but the first starting with `prefix`, and `indent` once for each level. */
export function marshalIndent(value: unknown, prefix: string, indent: string, options?: MarshalOptions): OwnedBytes {
  return marshalIndentFlags(value, STANDARD, prefix, indent, options);
}

/** As `marshalIndent`, with no flags. */
export function marshalIndentFast(
  value: unknown,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): OwnedBytes {
  return marshalIndentFlags(value, FASTEST, prefix, indent, options);
}

/** As `marshalIndent`, with these flags. */
export function marshalIndentFlags(
  value: unknown,
  flags: number,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): OwnedBytes {
  return withDocument(value, checkFlags(flags) | PRETTY, layoutOf(prefix, indent), options, asBytes);
}

/** As `marshal`, but gives a string. */
export function marshalToString(value: unknown, options?: MarshalOptions): string {
  return withDocument(value, STANDARD, undefined, options, asText);
}

/** As `marshalIndent`, but gives a string. */
export function marshalIndentToString(
  value: unknown,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): string {
  return withDocument(value, STANDARD | PRETTY, layoutOf(prefix, indent), options, asText);
}

/** Adds what `marshal` writes to `dst`, and returns `dst`. On an error, `dst` is as it was. */
export function append(dst: Writer, value: unknown, options?: MarshalOptions): Writer {
  return appendDocument(dst, value, STANDARD, undefined, options);
}

/** Adds what `marshalFast` writes to `dst`. */
export function appendFast(dst: Writer, value: unknown, options?: MarshalOptions): Writer {
  return appendDocument(dst, value, FASTEST, undefined, options);
}

/** Adds what `marshalFlags` writes to `dst`. */
export function appendFlags(dst: Writer, value: unknown, flags: number, options?: MarshalOptions): Writer {
  return appendDocument(dst, value, flags, undefined, options);
}

/** Adds what `marshalPretty` writes to `dst`. */
export function appendPretty(dst: Writer, value: unknown, options?: MarshalOptions): Writer {
  return appendDocument(dst, value, STANDARD | PRETTY, undefined, options);
}

/** Adds what `marshalPrettyFast` writes to `dst`. */
export function appendPrettyFast(dst: Writer, value: unknown, options?: MarshalOptions): Writer {
  return appendDocument(dst, value, FASTEST | PRETTY, undefined, options);
}

/** Adds what `marshalIndent` writes to `dst`. */
export function appendIndent(
  dst: Writer,
  value: unknown,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): Writer {
  return appendIndentFlags(dst, value, STANDARD, prefix, indent, options);
}

/** Adds what `marshalIndentFast` writes to `dst`. */
export function appendIndentFast(
  dst: Writer,
  value: unknown,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): Writer {
  return appendIndentFlags(dst, value, FASTEST, prefix, indent, options);
}

/** Adds what `marshalIndentFlags` writes to `dst`. */
export function appendIndentFlags(
  dst: Writer,
  value: unknown,
  flags: number,
  prefix: string,
  indent: string,
  options?: MarshalOptions,
): Writer {
  return appendDocument(dst, value, checkFlags(flags) | PRETTY, layoutOf(prefix, indent), options);
}
