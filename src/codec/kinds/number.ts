import type { NumberNode, Range } from '../../registry/types/type-node.js';
import { readQuickNumber } from '../../wire/input/read-number.js';
import { fitsDouble, isExactNumber, wholeValue } from '../../wire/numbers/number-literal.js';
import type { Decode } from '../read/contract.js';
import { invalid } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Mark, Run } from '../read/run.js';
import { numberParserOf, type Parse, parseNext } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeNumber } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function rangeAdvice({ min, max }: Range<number | bigint>, isWhole: boolean): string {
  return `Send a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}.`;
}

function exactDouble(literal: string, run: Run, at: Mark): number | undefined {
  if (fitsDouble(literal)) return Number(literal);
  return invalid(run, at, 'number', ['A double cannot hold it.', 'Give the field the type BigInt or JsonNumber.']);
}

function inRange(value: number, range: Range<number>, isWhole: boolean, run: Run, at: Mark): number | undefined {
  const fits = value >= range.min && value <= range.max && (!isWhole || Number.isInteger(value));
  if (!fits) return invalid(run, at, range.name, rangeAdvice(range, isWhole));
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

export function numberParser({ range, isWhole }: NumberNode, quoted: boolean): Parse {
  if (range === undefined) return numberParserOf('number', quoted, exactDouble);
  // The nearest double of 1.0000000000000000001 is whole, so the literal itself is asked.
  return numberParserOf(range.name, quoted, (literal: string, run: Run, at: Mark): unknown =>
    inRange(Number(isWhole ? wholeValue(literal) : literal), range, isWhole, run, at),
  );
}

export function numberDecoder(type: NumberNode, quoted: boolean): Decode {
  const { range, isWhole } = type;
  const parse = numberParser(type, quoted);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const value = readQuickNumber(reader, !isWhole);
    if (Number.isNaN(value)) return parseNext(reader, parse);
    return range === undefined ? value : inRange(value, range, isWhole, reader, start);
  };
}
