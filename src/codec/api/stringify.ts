import { describeValue } from '../../errors/describe.js';
import { invalidArgument } from '../../errors/errors.js';
import { layoutOf } from '../../wire/output/layout.js';
import { Flags } from '../settings/flags.js';
import type { MarshalOptions } from '../write/options.js';
import { asText, withDocument } from './marshal.js';

/** The options of `stringify`. */
export interface StringifyOptions extends MarshalOptions {
  /** One level of indentation, as `JSON.stringify` takes it: a text, or a number of spaces. At most ten count. */
  indent?: string | number | undefined;
}

const LONGEST_INDENT = 10;
const NO_REPLACER =
  'stringify takes one object of options, and no replacer. Choose the fields with { type }, and indent with { indent: 2 }.';

function indentText(indent: unknown): string {
  if (indent === undefined) return '';
  if (typeof indent === 'string') return indent.slice(0, LONGEST_INDENT);
  if (typeof indent === 'number') return ' '.repeat(Math.max(0, Math.min(indent, LONGEST_INDENT)));
  throw invalidArgument(`The option indent is a string or a number of spaces, but is ${describeValue(indent)}.`);
}

/** Writes a value as JSON text, with keys in their order and no HTML escaped. On plain data it equals `JSON.stringify`. */
export function stringify(value: unknown, options?: StringifyOptions): string;
export function stringify(value: unknown, options?: StringifyOptions, space?: unknown): string {
  // A replacer that was ignored could leak what it hides. As a callback of `map`, this is given an index and an array.
  if (typeof options === 'function' || Array.isArray(options) || (space !== undefined && typeof space !== 'object')) {
    throw invalidArgument(NO_REPLACER);
  }
  const indent = indentText(options?.indent);
  // Raw JSON from hooks is checked, so that the text is always JSON, in one layout.
  if (indent === '') return withDocument(value, Flags.CompactMarshaler, undefined, options, asText);
  return withDocument(value, Flags.CompactMarshaler | Flags.PrettySpaces, layoutOf('', indent), options, asText);
}
