// A type that is a scalar on the wire has one parser, for bytes and for parsed values.

import type { Advice } from '../../errors/issue.js';
import { readString } from '../../wire/input/read-string.js';
import { type JsonKind, peekKind, skipValue } from '../../wire/input/structure.js';
import { isNumberLiteral } from '../../wire/numbers/number-literal.js';
import type { Decode } from './contract.js';
import { invalid, lookForCause } from './problems.js';
import type { Reader } from './reader.js';
import type { Mark, Run } from './run.js';

/**
 * Gives the value, or `undefined` once it has reported the problem. `text` is the content of a string, and else the
 * literal of a scalar. A value that JSON has no form for has no `kind`.
 */
export type Parse = (run: Run, at: Mark, kind: JsonKind | undefined, text: string) => unknown;

/** For a string. Where that is refused, it looks for a cause that the sender cannot see. */
export function parseText(parse: Parse, run: Run, at: Mark, text: string): unknown {
  const problemCount = run.problems.length;
  const value = parse(run, at, 'string', text);
  if (value !== undefined) return value;
  lookForCause(run, problemCount, text, (other: string): boolean => {
    const passes = parse(run, at, 'string', other) !== undefined;
    run.problems.length = problemCount + 1;
    return passes;
  });
  return undefined;
}

export function parseNext(reader: Reader, parse: Parse): unknown {
  const start = reader.pos;
  const kind = peekKind(reader);
  if (kind === 'string') return parseText(parse, reader, start, readString(reader));
  skipValue(reader);
  return parse(reader, start, kind, kind === 'array' || kind === 'object' ? '' : reader.cut(start, reader.pos));
}

export function decoderOf(parse: Parse): Decode {
  return (reader: Reader): unknown => parseNext(reader, parse);
}

/** For a value that is a string on the wire. `parse` gives `undefined` for a text that it refuses. */
export function textParser(
  expected: string,
  advice: string | undefined,
  parse: (text: string, run: Run) => unknown,
): Parse {
  return (run: Run, at: Mark, kind: JsonKind | undefined, text: string): unknown =>
    (kind === 'string' ? parse(text, run) : undefined) ?? invalid(run, at, expected, advice);
}

export const QUOTES_ADVICE: Advice = ['Send it without quotes.', 'To accept quotes, give the field asString.'];

/** A plus sign, and leading zeros or none before the point, as people type them into a form. */
export function asLiteral(typed: string): string {
  return typed.replace(/^(?:\+|(-))?0*(?=\d)/, '$1').replace(/^(?:\+|(?<sign>-))?\./, '$<sign>0.');
}

/** For a number, which may stand in quotes where `quoted` says so. `parse` gets its literal. */
export function numberParserOf(
  expected: string,
  quoted: boolean | 'ifParsed',
  parse: (literal: string, run: Run, at: Mark) => unknown,
): Parse {
  return (run: Run, at: Mark, kind: JsonKind | undefined, text: string): unknown => {
    if (kind === 'number') return parse(text, run, at);
    const literal = run.coerces ? asLiteral(text) : text;
    if (kind !== 'string' || !isNumberLiteral(literal)) return invalid(run, at, expected);
    const mayBeQuoted = run.coerces || (quoted === 'ifParsed' ? run.isParsed : quoted);
    return mayBeQuoted ? parse(literal, run, at) : invalid(run, at, expected, QUOTES_ADVICE);
  };
}
