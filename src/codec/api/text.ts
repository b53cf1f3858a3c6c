// Functions on JSON text. They decode nothing, so numbers, escapes and the order of keys keep their spelling.

import { JsonSyntaxError, LimitError } from '../../errors/errors.js';
import { ANY } from '../../registry/types/built-ins.js';
import { copyText, reformatValue } from '../../wire/convert/reformat.js';
import { skipValue } from '../../wire/input/structure.js';
import { type Layout, layoutOf, TABS } from '../../wire/output/layout.js';
import { Output } from '../../wire/output/output.js';
import { ESCAPE_HTML } from '../../wire/text/escapes.js';
import { copyBytes, type OwnedBytes } from '../../wire/text/platform.js';
import { byteOrderMarkLength } from '../../wire/text/utf8.js';
import { type JsonData, NO_OPTIONS, planFor, readData } from '../calls/read-call.js';
import type { UnmarshalOptions } from '../read/options.js';
import type { Reader } from '../read/reader.js';

/** Limits for the functions on JSON text. */
export type TextOptions = Pick<UnmarshalOptions, 'maxDepth' | 'maxBytes'>;

/** A string gives a string, and bytes give bytes. */
export type SameForm<Data> = Data extends ArrayBufferView | ArrayBuffer ? OwnedBytes : string;

function scan(data: JsonData, options: TextOptions | undefined, visit: (reader: Reader) => void): void {
  const limits = { maxDepth: options?.maxDepth, maxBytes: options?.maxBytes };
  readData(data, limits, { type: ANY, decode: visit, copiesBytes: true, plan: planFor(NO_OPTIONS, false) });
}

/** Gives what `print` makes of the data. The input is checked, so only the size of the output is still limited. */
export function reprint<Data extends JsonData>(
  open: typeof scan,
  data: Data,
  layout: Layout,
  options: TextOptions | undefined,
  print: (reader: Reader, out: Output) => void,
): SameForm<Data> {
  const out = new Output(256);
  out.layout = layout;
  out.maxDepth = Infinity;
  out.maxBytes = Math.max(out.maxBytes, options?.maxBytes ?? 0);
  open(data, options, (reader: Reader): void => print(reader, out));
  const isBytes = ArrayBuffer.isView(data) || 'byteLength' in Object(data);
  return (isBytes ? copyBytes(out.buffer, 0, out.length) : out.text.utf8(0, out.length)) as SameForm<Data>;
}

/** Whether a check of syntax and limits passes. */
export function passes(check: () => void): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof JsonSyntaxError || error instanceof LimitError) return false;
    throw error;
  }
}

/** Whether the data is one JSON value, within the limits. */
export function valid(data: JsonData, options?: TextOptions): boolean {
  return passes((): void => scan(data, options, skipValue));
}

/** Removes the white space between tokens. */
export function compact<Data extends JsonData>(src: Data, options?: TextOptions): SameForm<Data> {
  return reprint(scan, src, TABS, options, (reader: Reader, out: Output): void => reformatValue(reader, out, 0, false));
}

/** Lays the text out as `marshalIndent` does, and keeps the white space at its end. */
export function indent<Data extends JsonData>(
  src: Data,
  prefix: string,
  indent: string,
  options?: TextOptions,
): SameForm<Data> {
  return reprint(scan, src, layoutOf(prefix, indent), options, (reader: Reader, out: Output): void => {
    reformatValue(reader, out, 0, true);
    copyText(reader, reader.pos, reader.end, out, 0);
  });
}

/** Escapes `<`, `>`, `&`, U+2028 and U+2029, so that the text is safe inside a `<script>` element. */
export function htmlEscape<Data extends JsonData>(src: Data, options?: TextOptions): SameForm<Data> {
  return reprint(scan, src, TABS, options, (reader: Reader, out: Output): void => {
    skipValue(reader);
    copyText(reader, byteOrderMarkLength(reader.bytes), reader.end, out, ESCAPE_HTML);
  });
}
