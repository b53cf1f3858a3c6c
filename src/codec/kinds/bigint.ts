import type { BigIntNode } from '../../registry/types/type-node.js';
import { isIntegerLiteral, wholeValue } from '../../wire/numbers/number-literal.js';
import { QUOTE } from '../../wire/text/ascii.js';
import type { Decode } from '../read/contract.js';
import { readLiteral } from '../read/numbers.js';
import { invalid } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeLiteral } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';
import { rangeAdvice } from './number.js';

export function bigintEncoder(type: BigIntNode, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags) || plan.isForPlain;
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const isInteger =
      typeof value === 'bigint' ||
      Number.isSafeInteger(value) ||
      (typeof value === 'string' && isIntegerLiteral(value));
    if (isInteger) writeLiteral(writer, String(value), quoted);
    else stray(writer, value);
  };
}

export function bigintDecoder({ range }: BigIntNode, quoted: boolean): Decode {
  const expected = range?.name ?? 'integer';
  const advice = range === undefined ? 'Send a whole number.' : rangeAdvice(range, true);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const literal = readLiteral(reader, quoted || reader.isFromPlain, expected);
    if (literal === undefined) return undefined;
    const wasDouble = reader.isFromPlain && reader.bytes[start] !== QUOTE && !reader.live?.has(start);
    if (wasDouble && Math.abs(Number(literal)) > Number.MAX_SAFE_INTEGER) {
      return invalid(reader, start, expected, 'A number this large may have been rounded. Give it as a string.');
    }
    const value = wholeValue(literal);
    const fits = value !== undefined && (range === undefined || (value >= range.min && value <= range.max));
    return fits ? value : invalid(reader, start, expected, advice);
  };
}
