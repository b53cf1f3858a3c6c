import { RawMessage } from '../../values/raw-message.js';
import type { Input } from '../../wire/input/input.js';
import { readNumber, readNumberLiteral } from '../../wire/input/read-number.js';
import { exactText, readString } from '../../wire/input/read-string.js';
import { type JsonKind, readBoolean, readNull, skipValue } from '../../wire/input/structure.js';
import { fitsDouble, wholeValue } from '../../wire/numbers/number-literal.js';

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

/** An integer that a double would change is a bigint. */
export function readRawNumber(input: Input): number | bigint {
  const literal = readNumberLiteral(input);
  return (fitsDouble(literal) ? undefined : wholeValue(literal)) ?? Number(literal);
}

/** Reads at another place of the input, and comes back. */
export function readAt<In extends Input, T>(input: In, offset: number, depthThere: number, read: (input: In) => T): T {
  const { pos, depth } = input;
  input.pos = offset;
  input.depth = depthThere;
  const result = read(input);
  input.pos = pos;
  input.depth = depth;
  return result;
}
