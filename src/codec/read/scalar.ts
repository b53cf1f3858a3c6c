import type { Input } from '../../wire/input.js';
import { readNumber } from '../../wire/read-number.js';
import { readString } from '../../wire/read-string.js';
import { type JsonKind, readBoolean, readNull } from '../../wire/structure.js';

/** Reads a value that is no container, as `JSON.parse` does. */
export function readScalar(input: Input, kind: JsonKind): string | number | boolean | null {
  if (kind === 'string') return readString(input);
  if (kind === 'number') return readNumber(input);
  return kind === 'boolean' ? readBoolean(input) : readNull(input);
}
