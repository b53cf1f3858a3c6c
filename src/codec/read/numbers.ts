import { readNumberLiteral, startsNumber } from '../../wire/input/read-number.js';
import { readString } from '../../wire/input/read-string.js';
import { fitsDouble, isNumberLiteral } from '../../wire/numbers/number-literal.js';
import { QUOTE } from '../../wire/text/ascii.js';
import { invalid, mismatch } from './problems.js';
import type { Reader } from './reader.js';

export const QUOTES_ADVICE = 'Send it without quotes, or give the field asString.';

/** A plus sign and leading zeros, as people type them into a form. */
const TYPED_PREFIX = /^(?:\+|(-))?0*(?=\d)/;

/** The literal of a number, which with `quoted` may stand in quotes. Anything else is reported. */
export function readLiteral(reader: Reader, quoted: boolean, expected: string): string | undefined {
  const start = reader.pos;
  if (startsNumber(reader.bytes[start])) return readNumberLiteral(reader);
  if (reader.bytes[start] !== QUOTE) return mismatch(reader, expected);
  const text = reader.coerces ? readString(reader).replace(TYPED_PREFIX, '$1') : readString(reader);
  if (!isNumberLiteral(text)) return invalid(reader, start, expected);
  return quoted || reader.coerces ? text : invalid(reader, start, expected, QUOTES_ADVICE);
}

/** The double of a literal that was just consumed, unless that would change an integer or overflow. */
export function exactDouble(reader: Reader, start: number, literal: string): number | undefined {
  if (fitsDouble(literal)) return Number(literal);
  return invalid(reader, start, 'number', 'A double cannot hold it. Give the field the type BigInt or JsonNumber.');
}
