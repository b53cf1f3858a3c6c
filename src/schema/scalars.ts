// Schemas of numbers and booleans, which `asString` gives a second form.
import type { BigIntNode, NumberNode, Range } from '../registry/type-node.js';
import type { JsonSchema } from './dialect.js';

export interface Forms {
  readonly bare: JsonSchema;
  readonly quoted: JsonSchema;
}

const ANY_NUMBER = '-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?';
/** Those that a double certainly holds, without overflow or a rounded integer. */
const SAFE_NUMBER = '-?((0|[1-9][0-9]{0,14})(\\.[0-9]+)?([eE][+-]?[0-9]{1,2})?)';

function matching(pattern: string): JsonSchema {
  return { type: 'string', pattern: `^(${pattern})$` };
}

/** A pattern for the whole numbers from 1 to a limit of at least two digits. */
function upTo(limit: number | bigint): string {
  const digits = String(limit);
  const sameLength = [...digits].flatMap((digit: string, place: number): string[] => {
    const [lowest, highest] = [place === 0 ? 1 : 0, Number(digit) - 1];
    return highest < lowest
      ? []
      : [`${digits.slice(0, place)}[${lowest}-${highest}][0-9]{${digits.length - place - 1}}`];
  });
  return [`[1-9][0-9]{0,${digits.length - 2}}`, ...sameLength, digits].join('|');
}

function integersIn(range: Range<number | bigint> | undefined): JsonSchema {
  if (range === undefined) return matching('0|-?[1-9][0-9]*');
  return matching(`0|${upTo(range.max)}${range.min < 0 ? `|-(${upTo(-range.min)})` : ''}`);
}

export const BOOLEAN_FORMS: Forms = { bare: { type: 'boolean' }, quoted: { type: 'string', enum: ['true', 'false'] } };
export const LITERAL_FORMS: Forms = { bare: { type: 'number' }, quoted: matching(ANY_NUMBER) };

export function numberForms({ range, isWhole }: Omit<NumberNode, 'kind'>, isInput: boolean): Forms {
  const bounds = range && { minimum: range.min, maximum: range.max };
  if (isWhole) return { bare: { type: 'integer', ...bounds }, quoted: integersIn(range) };
  return { bare: { type: 'number', ...bounds }, quoted: matching(isInput ? SAFE_NUMBER : ANY_NUMBER) };
}

/** Validators compare doubles, and the limits of 64 bits are none. For input, the nearest inside them stands in. */
export function bigintForms({ range }: BigIntNode, isInput: boolean): Forms {
  const bound = (limit: bigint): number => Number(limit) * (isInput ? 1 - Number.EPSILON : 1);
  const bounds = range && { minimum: bound(range.min), maximum: bound(range.max) };
  return {
    bare: { type: 'integer', ...(range?.name === 'int64' && { format: 'int64' }), ...bounds },
    quoted: integersIn(range),
  };
}
