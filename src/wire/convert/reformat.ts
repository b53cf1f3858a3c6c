// Copies JSON text without decoding it, so that numbers, escapes and the order of keys keep their spelling.

import type { Input } from '../input/input.js';
import { skipString } from '../input/read-string.js';
import { enter, expectKey, next, skipColon, skipValue } from '../input/structure.js';
import { closeContainer, closerOf, type Output, openContainer, startEntry, writeByte } from '../output/output.js';
import { COLON, OPEN_BRACE, OPEN_BRACKET, SPACE } from '../text/ascii.js';
import { ESCAPE_HTML, isHtmlSensitive, putUnicodeEscape, REPLACE_SURROGATES } from '../text/escapes.js';
import { codePointAt, isSurrogate, sequenceLength } from '../text/utf8.js';

const CHUNK = 1024;

/** The code point at `at` if `mode` has it escaped, else -1. A lone surrogate always is: UTF-8 cannot hold it. */
function escapedAt({ bytes, fromString }: Input, at: number, mode: number): number {
  const byte = bytes[at];
  const isCandidate = (byte === 0xe2 || byte === 0xed) && sequenceLength(bytes, at, fromString) === 3;
  const codePoint = isCandidate ? codePointAt(bytes, at, 3) : byte;
  if (isSurrogate(codePoint)) return (mode & REPLACE_SURROGATES) === 0 ? codePoint : 0xfffd;
  return (mode & ESCAPE_HTML) !== 0 && isHtmlSensitive(codePoint) ? codePoint : -1;
}

/** Copies bytes unchecked, escaping what `mode` asks for. In JSON those characters stand only inside strings. */
export function copyText(input: Input, start: number, end: number, out: Output, mode: number): void {
  const source = input.bytes;
  for (let from = start; from < end; ) {
    const stop = Math.min(end, from + CHUNK);
    out.reserve((stop - from) * 6);
    const target = out.buffer;
    let at = out.length;
    while (from < stop) {
      const escaped = escapedAt(input, from, mode);
      if (escaped < 0) {
        target[at++] = source[from++];
      } else {
        at = putUnicodeEscape(target, at, escaped);
        from += escaped < 0x80 ? 1 : 3;
      }
    }
    out.length = at;
  }
}

/** Checks the value at `input.pos` and copies it, compact or in the output's layout. */
export function reformatValue(input: Input, out: Output, mode: number, pretty: boolean): void {
  const start = input.pos;
  const opener = input.bytes[start];
  if (opener !== OPEN_BRACE && opener !== OPEN_BRACKET) {
    skipValue(input);
    copyText(input, start, input.pos, out, mode);
    return;
  }
  const closer = closerOf(opener);
  let more = enter(input, closer);
  openContainer(out);
  for (; more; more = next(input, closer)) {
    startEntry(out, pretty);
    if (opener === OPEN_BRACE) copyKey(input, out, mode, pretty);
    reformatValue(input, out, mode, pretty);
  }
  closeContainer(out, opener, pretty);
}

function copyKey(input: Input, out: Output, mode: number, pretty: boolean): void {
  const start = input.pos;
  expectKey(input);
  skipString(input);
  copyText(input, start, input.pos, out, mode);
  skipColon(input);
  writeByte(out, COLON);
  if (pretty) writeByte(out, SPACE);
}
