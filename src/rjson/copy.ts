import { copyText } from '../wire/convert/reformat.js';
import type { Input } from '../wire/input/input.js';
import { type Output, writeByte } from '../wire/output/output.js';
import { BACKSLASH, QUOTE } from '../wire/text/ascii.js';
import { APOSTROPHE, isQuote } from './tokens.js';

/** Equals `copyText` with no mode, which only changes a lone surrogate. */
export function copyToken(input: Input, start: number, end: number, out: Output): void {
  out.reserve(end - start);
  const source = input.bytes;
  const target = out.buffer;
  let at = out.length;
  let from = start;
  for (; from < end && source[from] !== 0xed; from++) target[at++] = source[from];
  out.length = at;
  if (from < end) copyText(input, from, end, out, 0);
}

/** Writes a string or a bare key in double quotes, and keeps the spelling of all that JSON allows. */
export function copyAsJsonString(input: Input, start: number, end: number, out: Output): void {
  const { bytes } = input;
  const margin = isQuote(bytes[start]) ? 1 : 0;
  let from = start + margin;
  writeByte(out, QUOTE);
  for (let at = from; at < end - margin; at++) {
    if (bytes[at] === QUOTE) {
      copyToken(input, from, at, out);
      writeByte(out, BACKSLASH);
      from = at;
    } else if (bytes[at] === BACKSLASH && bytes[++at] === APOSTROPHE) {
      copyToken(input, from, at - 1, out);
      from = at;
    }
  }
  copyToken(input, from, end - margin, out);
  writeByte(out, QUOTE);
}
