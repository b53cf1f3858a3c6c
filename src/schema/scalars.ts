// Schemas of numbers and booleans, which `asString` gives a second form, and of Temporal's classes.

import { TEMPORAL_FORMS } from '../codec/kinds/temporal-forms.js';
import { isKeyword, LOWER_BOUND, type Rule } from '../registry/constraints/rule.js';
import type { BigIntNode, DateNode, NumberNode, Range, TemporalNode } from '../registry/types/type-node.js';
import { anyOf, type JsonSchema } from './dialect.js';
import type { Form } from './form.js';

export interface Forms {
  readonly bare: JsonSchema;
  readonly quoted: JsonSchema;
}

export const BASE64 = '^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$';

const ANY_NUMBER = '-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?';
/** Those that a double certainly holds, without overflow or a rounded integer. */
const SAFE_NUMBER = '-?((0|[1-9][0-9]{0,14})(\\.[0-9]+)?([eE][+-]?[0-9]{1,2})?)';

function matching(pattern: string): JsonSchema {
  return { type: 'string', pattern: `^(${pattern})$` };
}

/** A pattern for the whole numbers from 1 to a limit. */
function upTo(limit: bigint): string {
  const digits = String(limit);
  const sameLength = [...digits].flatMap((digit: string, place: number): string[] => {
    const [lowest, highest] = [place === 0 ? 1 : 0, Number(digit) - 1];
    return highest < lowest
      ? []
      : [`${digits.slice(0, place)}[${lowest}-${highest}][0-9]{${digits.length - place - 1}}`];
  });
  const shorter = digits.length === 1 ? [] : [`[1-9][0-9]{0,${digits.length - 2}}`];
  return [...shorter, ...sameLength, digits].join('|');
}

/** The lowest and the highest whole number. A side without a bound has none. */
type Span = [min: bigint | undefined, max: bigint | undefined];

function mirrored([min, max]: Span): Span {
  return [max === undefined ? max : -max, min === undefined ? min : -min];
}

function above([min, max]: Span, limit: number | bigint, isOpen: boolean): Span {
  const floor = BigInt(typeof limit === 'number' ? Math.floor(limit) : limit);
  const lowest = isOpen || floor < limit ? floor + 1n : floor;
  return [min === undefined || lowest > min ? lowest : min, max];
}

function narrowed(span: Span, rule: Rule): Span {
  if (!isKeyword(rule) || rule.family !== 'numbers' || rule.name === 'multipleOf') return span;
  const [limit, isOpen] = [rule.limit as number | bigint, rule.name.startsWith('exclusive')];
  return LOWER_BOUND.test(rule.name) ? above(span, limit, isOpen) : mirrored(above(mirrored(span), -limit, isOpen));
}

/** A pattern for the positive numbers of a span, if it has any. */
function positives([min = 0n, max]: Span): string[] {
  if (max !== undefined && max < 1n) return [];
  const all = max === undefined ? '[1-9][0-9]*' : upTo(max);
  return [min > 1n ? `(?!(${upTo(min - 1n)})$)(${all})` : all];
}

function integersIn(
  range: Range<number | bigint> | undefined,
  rules: readonly Rule[] = [],
  zeros: string = '0',
): JsonSchema {
  const span = rules.reduce(narrowed, [range && BigInt(range.min), range && BigInt(range.max)]);
  if (span[0] === undefined && span[1] === undefined) return matching(`${zeros}|-?[1-9][0-9]*`);
  const zero = (span[0] ?? 0n) <= 0n && (span[1] ?? 0n) >= 0n ? [zeros] : [];
  const negatives = positives(mirrored(span)).map((digits: string): string => `-(${digits})`);
  return matching([...zero, ...positives(span), ...negatives].join('|') || '(?!)');
}

export const BOOLEAN_FORMS: Forms = { bare: { type: 'boolean' }, quoted: { type: 'string', enum: ['true', 'false'] } };
export const LITERAL_FORMS: Forms = { bare: { type: 'number' }, quoted: matching(ANY_NUMBER) };

/** `toPlain` keeps the sign of a zero, in quotes too. */
export function numberForms(
  { range, isWhole, rules }: Omit<NumberNode, 'kind'>,
  isInput: boolean,
  isParsed: boolean = false,
): Forms {
  const bounds = range && { minimum: range.min, maximum: range.max };
  if (isWhole)
    return {
      bare: { type: 'integer', ...bounds },
      quoted: integersIn(range, rules, isParsed && !isInput ? '-?0' : '0'),
    };
  return { bare: { type: 'number', ...bounds }, quoted: matching(isInput ? SAFE_NUMBER : ANY_NUMBER) };
}

const LATEST_MILLIS = 8.64e15;

/** Seconds have the milliseconds as their fraction. */
export function unixForms({ form }: DateNode, isInput: boolean): Forms {
  const isWhole = form === 'unixMillis';
  const max = isWhole ? LATEST_MILLIS : LATEST_MILLIS / 1000;
  const forms = numberForms({ isWhole, range: { name: form, min: -max, max } }, isInput);
  return isWhole ? forms : { ...forms, quoted: matching(`-?(0|${upTo(BigInt(max) - 1n)})(\\.[0-9]+)?|-?${max}`) };
}

/**
 * Validators compare doubles, and the limits of 64 bits are none. For input, the nearest inside them stands in. A parsed
 * number beyond the safe integers may have been rounded, and is refused.
 */
export function bigintForms({ range, rules }: BigIntNode, { role, isParsed }: Form): Forms {
  const bound = (limit: bigint): number => Number(limit) * (role === 'input' ? 1 - Number.EPSILON : 1);
  const safe = { minimum: range?.min === 0n ? 0 : Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };
  const bounds = isParsed ? safe : range && { minimum: bound(range.min), maximum: bound(range.max) };
  return {
    bare: { type: 'integer', ...(range?.name === 'int64' && { format: 'int64' }), ...bounds },
    quoted: integersIn(range, rules),
  };
}

/** `time` and `duration` do not serve: the first needs an offset, and the second has no sign and no fraction. */
const TEMPORAL_FORMATS: Partial<Record<TemporalNode['name'], string>> = { Instant: 'date-time', PlainDate: 'date' };

/** RFC 3339 has neither a year with a sign nor a calendar. */
const BEYOND_FORMAT = '(?=[+-]|.*\\[)';

export function temporalSchema({ name }: TemporalNode): JsonSchema {
  const [{ pattern }, format] = [TEMPORAL_FORMS[name], TEMPORAL_FORMATS[name]];
  const usual: JsonSchema = { type: 'string', ...(format && { format }), pattern: `^${pattern}$` };
  return format === undefined ? usual : anyOf([usual, { type: 'string', pattern: `^${BEYOND_FORMAT}${pattern}$` }]);
}
