import type { BigIntNode } from '../../registry/types/type-node.js';
import { isIntegerLiteral, wholeValue } from '../../wire/numbers/number-literal.js';
import { invalid } from '../read/problems.js';
import type { Mark, Run } from '../read/run.js';
import { numberParserOf, type Parse } from '../read/scalars.js';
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

export function bigintParser({ range }: BigIntNode, quoted: boolean): Parse {
  const expected = range?.name ?? 'integer';
  const advice = range === undefined ? 'Send a whole number.' : rangeAdvice(range, true);
  return numberParserOf(expected, quoted || 'ifParsed', (literal: string, run: Run, at: Mark): unknown => {
    if (run.isParsed && Math.abs(Number(literal)) > Number.MAX_SAFE_INTEGER && run.sight(at).received === 'number')
      return invalid(run, at, expected, 'A number this large may have been rounded. Give it as a string.');
    const value = wholeValue(literal);
    const fits = value !== undefined && (range === undefined || (value >= range.min && value <= range.max));
    return fits ? value : invalid(run, at, expected, advice);
  });
}
