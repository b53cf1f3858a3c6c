import type { NumberNode, Range } from '../../registry/types/type-node.js';
import { readQuickNumber } from '../../wire/input/read-number.js';
import { isExactNumber, wholeValue } from '../../wire/numbers/number-literal.js';
import type { Decode } from '../read/contract.js';
import { exactDouble, readLiteral } from '../read/numbers.js';
import { invalid } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeNumber } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function rangeAdvice({ min, max }: Range<number | bigint>, isWhole: boolean): string {
  return `Send a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}.`;
}

function decodeAny(reader: Reader, quoted: boolean): number | undefined {
  const start = reader.pos;
  const short = readQuickNumber(reader, true);
  if (!Number.isNaN(short)) return short;
  const literal = readLiteral(reader, quoted, 'number');
  return literal === undefined ? undefined : exactDouble(reader, start, literal);
}

function decodeInRange(reader: Reader, quoted: boolean, range: Range<number>, isWhole: boolean): number | undefined {
  const start = reader.pos;
  let value = readQuickNumber(reader, !isWhole);
  if (Number.isNaN(value)) {
    const literal = readLiteral(reader, quoted, range.name);
    if (literal === undefined) return undefined;
    // The nearest double of 1.0000000000000000001 is whole, so the literal itself is asked.
    value = Number(isWhole ? wholeValue(literal) : literal);
  }
  const fits = value >= range.min && value <= range.max && (!isWhole || Number.isInteger(value));
  if (!fits) return invalid(reader, start, range.name, rangeAdvice(range, isWhole));
  // An integer has no negative zero.
  return isWhole ? value + 0 : value;
}

export function numberEncoder(type: NumberNode, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (typeof value === 'number') {
      writeNumber(writer, value, quoted);
    } else if (typeof value === 'string' && isExactNumber(value)) {
      writeNumber(writer, Number(value), quoted);
    } else {
      stray(writer, value);
    }
  };
}

export function numberDecoder({ range, isWhole }: NumberNode, quoted: boolean): Decode {
  if (range === undefined) return (reader: Reader): unknown => decodeAny(reader, quoted);
  return (reader: Reader): unknown => decodeInRange(reader, quoted, range, isWhole);
}
