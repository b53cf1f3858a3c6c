import { readNumberLiteral, readQuickNumber } from '../../wire/input/read-number.js';
import { needsBigInt } from '../../wire/numbers/number-literal.js';
import type { Reader } from './reader.js';

/** For `bigIntegers`: reads a number as a bigint if a double would change it, and else leaves it to `otherwise`. */
export function readBigIntegerOr(reader: Reader, otherwise: (reader: Reader) => unknown): unknown {
  const start = reader.pos;
  const short = readQuickNumber(reader, true);
  if (!Number.isNaN(short)) return short;
  const literal = readNumberLiteral(reader);
  if (needsBigInt(literal)) return BigInt(literal);
  reader.pos = start;
  return otherwise(reader);
}
