import { readString } from '../../wire/input/read-string.js';
import { QUOTE } from '../../wire/text/ascii.js';
import type { Decode } from '../read/contract.js';
import { invalid, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';

/** Reads a value that is a string on the wire. `parse` gives `undefined` for a text that it refuses. */
export function textFormDecoder(expected: string, advice: string, parse: (text: string) => unknown): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    if (reader.bytes[start] !== QUOTE) return mismatch(reader, expected, advice);
    return parse(readString(reader)) ?? invalid(reader, start, expected, advice);
  };
}
