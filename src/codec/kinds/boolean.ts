import type { NodeOf } from '../../registry/types/type-node.js';
import { readNumberLiteral } from '../../wire/input/read-number.js';
import { readString } from '../../wire/input/read-string.js';
import { readBoolean } from '../../wire/input/structure.js';
import { isDigit, LOWER_F, LOWER_T, QUOTE } from '../../wire/text/ascii.js';
import type { Decode } from '../read/contract.js';
import { QUOTES_ADVICE } from '../read/numbers.js';
import { invalid, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeBoolean } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

/** How databases without a boolean type spell one. */
const SPELLINGS = new Map<unknown, boolean>([
  ...[1, 1n, 'true'].map((spelling: unknown): [unknown, boolean] => [spelling, true]),
  ...[0, 0n, 'false'].map((spelling: unknown): [unknown, boolean] => [spelling, false]),
]);

export function booleanEncoder(type: NodeOf<'boolean'>, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const truth = typeof value === 'boolean' ? value : SPELLINGS.get(value);
    if (truth === undefined) stray(writer, value);
    else writeBoolean(writer, truth, quoted);
  };
}

export function booleanDecoder(_: NodeOf<'boolean'>, quoted: boolean): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const first = reader.bytes[start];
    if (first === LOWER_T || first === LOWER_F) return readBoolean(reader);
    if (first !== QUOTE && !(reader.coerces && isDigit(first))) return mismatch(reader, 'boolean');
    const text = first === QUOTE ? readString(reader) : readNumberLiteral(reader);
    const truth = SPELLINGS.get(reader.coerces && (text === '0' || text === '1') ? Number(text) : text);
    if (truth === undefined) return invalid(reader, start, 'boolean', 'Send true or false.');
    return quoted || reader.coerces ? truth : invalid(reader, start, 'boolean', QUOTES_ADVICE);
  };
}
