import { BOOLEAN, NUMBER, STRING } from '../../registry/built-ins.js';
import type { EnumNode, EnumValue } from '../../registry/type-node.js';
import { peekKind } from '../../wire/input/structure.js';
import type { Decode } from '../read/contract.js';
import { invalid, mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { readScalar } from '../read/values.js';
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

export function enumDecoder({ values }: EnumNode, quoted: boolean): Decode {
  const members = membersBySpelling(values, quoted);
  const coerced = membersBySpelling(values, true);
  const expected = oneOfText(values);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const kind = peekKind(reader);
    if (kind === 'array' || kind === 'object') return mismatch(reader, expected);
    const member = (reader.coerces ? coerced : members).get(readScalar(reader, kind));
    return member === undefined ? invalid(reader, start, expected) : member;
  };
}
