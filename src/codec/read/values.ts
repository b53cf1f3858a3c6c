import { RawMessage } from '../../values/raw-message.js';
import type { Input } from '../../wire/input/input.js';
import { readNumber } from '../../wire/input/read-number.js';
import { exactText, readString } from '../../wire/input/read-string.js';
import { type JsonKind, readBoolean, readNull, skipValue } from '../../wire/input/structure.js';

/** Reads a value that is no container, as `JSON.parse` does. */
export function readScalar(input: Input, kind: JsonKind): string | number | boolean | null {
  if (kind === 'string') return readString(input);
  if (kind === 'number') return readNumber(input);
  return kind === 'boolean' ? readBoolean(input) : readNull(input);
}

export function readRaw(input: Input): RawMessage {
  const start = input.pos;
  skipValue(input);
  return new RawMessage(exactText(input, start, input.pos));
}
