import { tidied } from '../../registry/constraints/rule.js';
import { BOOLEAN, NUMBER, STRING } from '../../registry/types/built-ins.js';
import type { EnumNode, EnumValue } from '../../registry/types/type-node.js';
import { readQuickNumber } from '../../wire/input/read-number.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { fitsDouble, isNumberLiteral } from '../../wire/numbers/number-literal.js';
import type { Decode } from '../read/contract.js';
import { invalid, WRONG_TAG } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Mark, Run } from '../read/run.js';
import { decoderOf, type Parse, parseNext } from '../read/scalars.js';
import { CORRECT_IT } from '../read/type-advice.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

const MOST_LISTED = 20;

export function oneOfText(values: readonly EnumValue[]): string {
  const listed = values.slice(0, MOST_LISTED).map((value: EnumValue): string => JSON.stringify(value));
  return `one of ${listed.join(', ')}${values.length > MOST_LISTED ? ', …' : ''}`;
}

/** Each member by itself and, if asked, numbers and booleans also by their text. */
function membersBySpelling(values: readonly EnumValue[], alsoAsText: boolean): Map<unknown, EnumValue> {
  const members = new Map<unknown, EnumValue>();
  if (alsoAsText) for (const value of values) if (value !== null) members.set(String(value), value);
  for (const value of values) members.set(value, value);
  return members;
}

export function enumEncoder(type: EnumNode, flags: number, plan: WritePlan): Encode {
  const members = membersBySpelling(type.values, true);
  const strings = plan.builtInEncoder(STRING, flags);
  const numbers = plan.builtInEncoder(NUMBER, flags);
  const booleans = plan.builtInEncoder(BOOLEAN, flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const member = members.get(value);
    if (typeof member === 'string') strings(writer, member);
    else if (typeof member === 'number') numbers(writer, member);
    else if (typeof member === 'boolean') booleans(writer, member);
    else stray(writer, value);
  };
}

const PAIRS_ADVICE =
  "The keys of { tag: Class } are strings. For other tags, give the members as pairs, as in t.union('op', [[9, Hello]]).";

/** Whether a fallback stands for the scalar. One of a kind that no member has is still the wrong type. */
function isOfMembersKind(values: readonly EnumValue[], scalar: unknown, mayBeText: boolean): boolean {
  const isLike = (value: EnumValue): boolean =>
    typeof value === typeof scalar ||
    (mayBeText && typeof value === 'number' && typeof scalar === 'string' && isNumberLiteral(scalar));
  return scalar !== null && values.some(isLike);
}

function scalarOf(kind: JsonKind | undefined, text: string): EnumValue | undefined {
  if (kind === 'string') return text;
  if (kind === 'number') return Number(text);
  return kind === 'boolean' ? text === 'true' : kind === 'null' ? null : undefined;
}

export function enumParser({ values, fallback, isTagName, rules }: EnumNode, quoted: boolean): Parse {
  const members = membersBySpelling(values, quoted);
  const coerced = membersBySpelling(values, true);
  const expected = oneOfText(values);
  const cause = isTagName === undefined ? { code: 'enum' } : WRONG_TAG;
  return (run: Run, at: Mark, kind: JsonKind | undefined, text: string): unknown => {
    const scalar = scalarOf(kind, text);
    const spellings = run.coerces ? coerced : members;
    const member = spellings.get(kind === 'string' && !spellings.has(text) ? tidied(text, rules) : scalar);
    if (member !== undefined && (kind !== 'number' || Number.isSafeInteger(scalar) || fitsDouble(text))) return member;
    if (fallback !== undefined && isOfMembersKind(values, scalar, quoted || run.coerces)) return fallback;
    const needsPairs = isTagName && (scalar ?? undefined) !== undefined && String(scalar) === values[0];
    return invalid(run, at, expected, needsPairs ? [CORRECT_IT, PAIRS_ADVICE] : undefined, cause);
  };
}

export function enumDecoder(type: EnumNode, quoted: boolean): Decode {
  const parse = enumParser(type, quoted);
  const numbers = new Set(type.values.filter((value: EnumValue): boolean => typeof value === 'number'));
  if (numbers.size === 0) return decoderOf(parse);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const number = readQuickNumber(reader, false);
    // A zero has two signs.
    if (numbers.has(number) && number !== 0) return number;
    reader.pos = start;
    return parseNext(reader, parse);
  };
}
