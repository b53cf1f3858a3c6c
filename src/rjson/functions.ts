import { withDocument } from '../codec/api/marshal.js';
import { passes, reprint, type SameForm, type TextOptions } from '../codec/api/text.js';
import { refuseToWait } from '../codec/calls/async-types.js';
import { type JsonData, NO_OPTIONS, readingOf, readType, withPlan } from '../codec/calls/read-call.js';
import type { Writer } from '../codec/calls/writer.js';
import type { ReadPlan } from '../codec/read/contract.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import type { Reader } from '../codec/read/reader.js';
import { Flags } from '../codec/settings/flags.js';
import type { MarshalOptions } from '../codec/write/options.js';
import { DEFAULT_MAX_BYTES, limitOption, tooLarge } from '../errors/limits.js';
import type { Infer, TypeSpec } from '../registry/types/type-spec.js';
import { copyText } from '../wire/convert/reformat.js';
import type { Input } from '../wire/input/input.js';
import { layoutOf, TABS } from '../wire/output/layout.js';
import { type Output, writeByte } from '../wire/output/output.js';
import { COLON, isSpace } from '../wire/text/ascii.js';
import { ESCAPE_HTML } from '../wire/text/escapes.js';
import type { OwnedBytes } from '../wire/text/platform.js';
import { byteOrderMarkLength } from '../wire/text/utf8.js';
import { copyToken } from './copy.js';
import { JsonPrinter } from './json-printer.js';
import { NO_PRINTER, parse } from './parser.js';
import { readRelaxed, withSource } from './read.js';
import { RelaxedPrinter } from './relaxed-printer.js';

/** As the main entry's `unmarshal`, for rjson. Errors point into the text as it was given. */
export function unmarshal<S extends TypeSpec>(data: JsonData, type: S, options?: UnmarshalOptions): Infer<S>;
export function unmarshal(data: JsonData, type?: undefined, options?: UnmarshalOptions): unknown;
export function unmarshal(data: JsonData, type?: TypeSpec, options: UnmarshalOptions = NO_OPTIONS): unknown {
  return withPlan({ ...options, isRelaxed: true }, false, (plan: ReadPlan): unknown => {
    const reading = readingOf(readType(type), plan);
    refuseToWait(reading.type, options);
    return withSource(data, options, (source: Reader): unknown => readRelaxed(source, reading));
  });
}

function scan(data: JsonData, options: TextOptions | undefined, visit: (reader: Reader) => void): void {
  withSource(data, { maxDepth: options?.maxDepth, maxBytes: options?.maxBytes }, visit);
}

/** Whether the data is one rjson value, within the limits. */
export function valid(data: JsonData, options?: TextOptions): boolean {
  return passes((): void => scan(data, options, (input: Input): void => parse(input, NO_PRINTER)));
}

/** Turns rjson into compact JSON. Numbers and the order of keys keep their spelling. */
export function toJson<Data extends JsonData>(src: Data, options?: TextOptions): SameForm<Data> {
  return reprint(scan, src, TABS, options, (input: Input, out: Output): void =>
    parse(input, new JsonPrinter(input, out, false)),
  );
}

/** Puts rjson on one line, with commas and without comments. Keys and strings keep their quotes, or lack of them. */
export function compact<Data extends JsonData>(src: Data, options?: TextOptions): SameForm<Data> {
  return reprint(scan, src, TABS, options, (input: Input, out: Output): void => {
    const key = (start: number, end: number): void => {
      copyToken(input, start, end, out);
      writeByte(out, COLON);
    };
    parse(input, Object.assign(new RelaxedPrinter(input, out, false), { key, comment: NO_PRINTER.comment }));
  });
}

/**
 * Lays rjson out with one entry a line, no commas, and bare keys. It keeps comments, one blank line between sections,
 * and the white space at the end.
 */
export function indent<Data extends JsonData>(
  src: Data,
  prefix: string,
  indent: string,
  options?: TextOptions,
): SameForm<Data> {
  return reprint(scan, src, layoutOf(prefix, indent), options, (input: Input, out: Output): void => {
    parse(input, new RelaxedPrinter(input, out, true));
    let textEnd = input.end;
    while (isSpace(input.bytes[textEnd - 1])) textEnd--;
    // A last comment has brought along the spaces on its line.
    while (isSpace(out.buffer[out.length - 1])) out.length--;
    copyToken(input, textEnd, input.end, out);
  });
}

/** Escapes `<`, `>`, `&`, U+2028 and U+2029, so that the text is safe inside a `<script>` element. */
export function htmlEscape<Data extends JsonData>(src: Data, options?: TextOptions): SameForm<Data> {
  return reprint(scan, src, TABS, options, (input: Input, out: Output): void => {
    parse(input, NO_PRINTER);
    copyText(input, byteOrderMarkLength(input.bytes), input.end, out, ESCAPE_HTML);
  });
}

/** As the main entry's `marshalIndent`, but writes rjson. */
export function marshalIndent(
  value: unknown,
  prefix: string,
  indentation: string,
  options?: MarshalOptions,
): OwnedBytes {
  const limits = { maxDepth: Infinity, maxBytes: Infinity };
  const layOut = ({ buffer, length }: Writer): OwnedBytes =>
    indent(buffer.subarray(0, length), prefix, indentation, limits);
  const bytes = withDocument(value, Flags.EncodeStandard, undefined, options, layOut);
  const maxBytes = limitOption('maxBytes', options?.maxBytes, DEFAULT_MAX_BYTES);
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  return bytes;
}
