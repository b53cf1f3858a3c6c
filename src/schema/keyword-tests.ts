// Holds one parsed value to the keywords of a schema that do not lead to other schemas.

import { isMisplacedLeapSecond } from '../codec/kinds/date.js';
import { oneOfText } from '../codec/kinds/enum.js';
import { kindOfValue } from '../codec/read/checks.js';
import { rulesIn } from '../registry/constraints/keywords.js';
import { isKeyword, type KeywordRule, type Rules } from '../registry/constraints/rule.js';
import { remember } from '../registry/support/memo.js';
import type { EnumValue } from '../registry/types/type-node.js';
import type { JsonSchema } from './dialect.js';
import { BASE64 } from './scalars.js';

type Test = Pick<KeywordRule, 'family' | 'holds' | 'expected'>;

/** The pattern of a range of integers is too long to help. */
const LONGEST_EXPECTED = 120;

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^T([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/i;

function isDate(text: string): boolean {
  return DATE.test(text) && new Date(text).getUTCDate() === Number(text.slice(8));
}

function isDateTime(text: string): boolean {
  return isDate(text.slice(0, 10)) && TIME.test(text.slice(10)) && !isMisplacedLeapSecond(text);
}

/** Equals the pattern `BASE64`, whose groups would exhaust the stack on some megabytes. */
function isBase64(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

/** By the format or the pattern that they stand for. */
const OWN_TESTS = new Map<unknown, Test>([
  ['date', { family: 'strings', holds: isDate, expected: 'a date such as 2026-01-02' }],
  ['date-time', { family: 'strings', holds: isDateTime, expected: 'a date such as 2026-01-02T03:04:05Z' }],
  [BASE64, { family: 'strings', holds: isBase64, expected: 'base64' }],
]);

function testsOf({ format, pattern, ...limits }: JsonSchema): Test[] {
  const own = OWN_TESTS.get(pattern === BASE64 ? pattern : format);
  const others = {
    format: OWN_TESTS.has(format) ? undefined : format,
    pattern: pattern === undefined || pattern === BASE64 ? undefined : new RegExp(pattern as string, 'u'),
  };
  return [...(own === undefined ? [] : [own]), ...rulesIn({ ...limits, ...others } as Rules).filter(isKeyword)];
}

const tests = new WeakMap<JsonSchema, Test[]>();

function isBroken({ family, holds }: Test, value: unknown): boolean {
  if (family === 'arrays') return Array.isArray(value) && !holds(value.length as never);
  return typeof value === (family === 'strings' ? 'string' : 'number') && !holds(value as never);
}

/** The names in the schema's `type`. It has none where any value will do. */
export function typesOf({ type }: JsonSchema): readonly string[] {
  return typeof type === 'string' ? [type] : ((type as string[] | undefined) ?? []);
}

export function hasType(schema: JsonSchema, value: unknown): boolean {
  const types = typesOf(schema);
  return (
    types.length === 0 || types.includes(kindOfValue(value)) || (Number.isInteger(value) && types.includes('integer'))
  );
}

/** What the schema expects in place of the value, which has its type, if the value breaks a keyword. */
export function unmetBy(schema: JsonSchema, value: unknown): string | undefined {
  const members = schema.enum as EnumValue[] | undefined;
  if (members !== undefined && !members.includes(value as EnumValue)) return oneOfText(members);
  const expected = remember(tests, schema, testsOf).find((test: Test): boolean => isBroken(test, value))?.expected;
  return expected !== undefined && expected.length > LONGEST_EXPECTED
    ? 'a value of its type, within its range'
    : expected;
}
