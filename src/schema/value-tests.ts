// Holds one written value to the spelling that its schema publishes, and then to reading itself.

import { oneOfText } from '../codec/kinds/enum.js';
import { UnmarshalTypeError } from '../errors/errors.js';
import { isInputFault } from '../errors/input-fault.js';
import type { UnmarshalIssue } from '../errors/issue.js';
import { remember } from '../registry/support/memo.js';
import type { EnumValue } from '../registry/types/type-node.js';
import { BASE64 } from './scalars.js';
import type { Read } from './tested-schema.js';

export type Fault = Pick<UnmarshalIssue, 'expected' | 'rule' | 'limit'> & { readonly code?: string };
export type Tested = { format?: string; pattern?: string; enum?: EnumValue[]; not?: Tested; reads?: Read[] };

const MISFIT = 'a value of its type, within its range';
const SPELLINGS = new Map<string, [RegExp, expected: string]>([
  ['date', [/^\d{4}-\d\d-\d\d$/, 'a date such as 2026-01-02']],
  ['date-time', [/^\d{4}-\d\d-\d\dT\d\d:\d\d:[\d.]+(Z|[+-]\d\d:\d\d)$/i, 'a date such as 2026-01-02T03:04:05Z']],
  // The groups of that pattern would exhaust the stack on some megabytes.
  [BASE64, [/^[A-Za-z0-9+/]*={0,2}$/, 'base64']],
]);

function faultOf(schema: Tested, value: unknown, context: unknown): Fault | undefined {
  if (schema.not && !schema.not.enum) return { code: 'tag', expected: 'a member of the union' };
  for (const form of [schema.format, schema.pattern]) {
    if (form === undefined || typeof value !== 'string') continue;
    const [matcher, expected] = remember(SPELLINGS, form, (): [RegExp, string] => [new RegExp(form, 'u'), MISFIT]);
    if (!matcher.test(value) || (form === BASE64 && value.length % 4 !== 0)) return { expected };
  }
  try {
    if (value !== null) for (const read of schema.reads ?? []) read(value, context);
  } catch (error) {
    if (!isInputFault(error)) throw error;
    return error instanceof UnmarshalTypeError ? error.issues[0] : { expected: MISFIT };
  }
  if (schema.enum?.includes(value as EnumValue) !== false) return undefined;
  return { code: 'enum', expected: oneOfText(schema.enum) };
}

/** Nothing if one of the choices takes the value. A broken rule shows which of them was meant. */
export function faultUnder(choices: readonly Tested[], value: unknown, context: unknown): Fault | undefined {
  const faults = choices.map((choice: Tested): Fault | undefined => faultOf(choice, value, context));
  return faults.includes(undefined) ? undefined : (faults.find((fault?: Fault): unknown => fault?.rule) ?? faults[0]);
}
