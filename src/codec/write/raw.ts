// JSON text that classwire did not write itself: from hooks, value encoders and RawMessage.

import { JsonSyntaxError, LimitError, MarshalerError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { copyText, reformatValue } from '../../wire/convert/reformat.js';
import { Input } from '../../wire/input/input.js';
import { closeDocument, openDocument } from '../../wire/input/structure.js';
import { fitsDouble } from '../../wire/numbers/number-literal.js';
import { type Output, writeBytes } from '../../wire/output/output.js';
import { utf8Room } from '../../wire/text/platform.js';
import { hasLoneSurrogate } from '../../wire/text/utf8.js';
import { Flags, hasFlag, isPretty } from '../settings/flags.js';
import { Spare } from '../settings/pool.js';
import type { WriteState } from './state.js';

const inputs = new Spare((): Input => new Input());

/** Copies text as UTF-8. A lone surrogate, which UTF-8 cannot hold, becomes an escape. */
export function writeText(out: Output, text: string, flags: number): void {
  if (hasLoneSurrogate(text)) {
    rewrite(out, text, flags & Flags.ValidateString);
    return;
  }
  out.checkSize(out.length + text.length);
  out.reserve(utf8Room(text));
  out.length = out.text.write(text, out.length);
}

function rewrite(out: Output, json: string | Uint8Array, flags: number): void {
  const input = inputs.take();
  input.load(json, Infinity);
  input.maxDepth = Infinity;
  if (hasFlag(flags, Flags.CompactMarshaler)) {
    openDocument(input);
    reformatValue(input, out, flags, isPretty(flags));
    closeDocument(input);
  } else {
    copyText(input, 0, input.end, out, flags);
  }
  inputs.give(input);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

/** Parsing would round such a number, or make it infinite. */
function quoteLargeNumbers(out: Output, start: number): void {
  const json = out.text.utf8(start, out.length);
  if (!/[\d.]{16}|\de\+?\d{3}/i.test(json)) return;
  const exact = (token: string): string => (token.startsWith('"') || fitsDouble(token) ? token : `"${token}"`);
  out.length = start;
  writeText(out, json.replace(STRING_OR_NUMBER, exact), 0);
}

export function isRawTrusted(flags: number): boolean {
  return (flags & (Flags.CompactMarshaler | Flags.EscapeHTML)) === 0;
}

/** `json` may be a view of the output beyond its `length`. `source` names where it came from. */
export function writeRawJson(out: WriteState, json: string | Uint8Array, flags: number, source: string): void {
  if (isRawTrusted(flags)) {
    if (typeof json === 'string') writeText(out, json, flags);
    else writeBytes(out, json);
    return;
  }
  try {
    const start = out.length;
    rewrite(out, json, flags);
    if (out.settings?.isForPlain) quoteLargeNumbers(out, start);
  } catch (cause) {
    const isAboutText = cause instanceof JsonSyntaxError || (cause instanceof LimitError && cause.path !== undefined);
    if (!isAboutText) throw cause;
    throw aboutValue(new MarshalerError(`${source} gave broken JSON. ${cause.message}`, cause));
  }
}
