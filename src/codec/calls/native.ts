// A document with no type is left to `JSON.parse`, which nothing beats at making plain objects.
import { MAX_NUMBER_LENGTH } from '../../errors/limits.js';
import { Brackets } from '../../wire/input/brackets.js';
import { mayHaveLongInteger } from '../../wire/input/long-integers.js';
import { isDigit } from '../../wire/text/ascii.js';
import { decodeUtf8 } from '../../wire/text/decode-utf8.js';
import { decodeAny } from '../kinds/any.js';
import type { Reader } from '../read/reader.js';

/** A number past the limit has a run of twice this many digits, among its whole digits, decimals and exponent. */
const LONG_RUN = MAX_NUMBER_LENGTH >> 3;

/** A larger document is not held a second time, as a string. */
const LARGEST = 32 * 1024 * 1024;

function mayHaveLongNumber({ bytes, pos, end }: Reader): boolean {
  for (let start = pos; start < end; start += LONG_RUN) {
    let at = start;
    while (at < start + LONG_RUN && isDigit(bytes[at])) at++;
    if (at === start + LONG_RUN) return true;
  }
  return false;
}

type Span = Pick<Reader, 'bytes' | 'view' | 'pos' | 'end' | 'maxDepth'>;

export function mayBeTooDeep({ bytes, view, pos, end, maxDepth }: Span): boolean {
  if (end - pos <= 2 * maxDepth) return false;
  const brackets = new Brackets();
  brackets.follow(bytes, view, pos, end);
  return brackets.deepest > maxDepth;
}

/** Equals `decodeAny` on a whole document, and leaves to that whatever may be an error or was not UTF-8. */
export function decodeDocument(reader: Reader): unknown {
  if (reader.useNumber || reader.end > LARGEST || mayHaveLongNumber(reader) || mayBeTooDeep(reader))
    return decodeAny(reader);
  if (reader.bigIntegers && mayHaveLongInteger(reader)) return decodeAny(reader);
  let value: unknown;
  try {
    const text = reader.source ?? decodeUtf8(reader.bytes, reader.text, reader.pos, reader.end);
    value = reader.source === undefined && text.includes('\ufffd') ? undefined : JSON.parse(text);
  } catch {
    // classwire's own parser words the error.
  }
  if (value === undefined) return decodeAny(reader);
  reader.pos = reader.end;
  return value;
}
