// Values that do not fit their type. Reading goes on past them, and one error lists them at the end.
import { describeThrown } from '../../errors/describe.js';
import {
  MarshalerError,
  type TextPosition,
  type UnmarshalIssue,
  UnmarshalTypeError,
  withPath,
} from '../../errors/errors.js';
import { isStackOverflow } from '../../errors/limits.js';
import { atPath, formatSegment } from '../../errors/path.js';
import { pathAt, pathsAt } from '../../wire/locate.js';
import { type JsonKind, kindOfByte, skipValue } from '../../wire/structure.js';
import type { Problem, Reader } from './reader.js';
import { guessTypeAdvice } from './type-advice.js';

export const MAX_ISSUES = 100;
const LONGEST_PREVIEW = 40;

export function isFull(reader: Reader): boolean {
  return reader.problems.length >= MAX_ISSUES;
}

export function report(reader: Reader, problem: Problem): undefined {
  if (!isFull(reader)) reader.problems.push(problem);
  return undefined;
}

function preview(reader: Reader, start: number, kind: JsonKind): string {
  if (reader.isSecret || kind === 'object' || kind === 'array' || kind === 'null') return kind;
  const end = Math.min(reader.pos, start + LONGEST_PREVIEW);
  const text = reader.text.utf8(start, end);
  return `${kind} ${end < reader.pos ? `${text.replace(/\ufffd+$/, '')}…` : text}`;
}

/** Reports the value that was just consumed, and began at `start`. */
export function invalid(reader: Reader, start: number, expected: string, advice?: string): undefined {
  if (isFull(reader)) return undefined;
  const received = kindOfByte(reader.bytes[start]) as JsonKind;
  const sent =
    received === 'string' && !reader.isSecret
      ? reader.text.utf8(start, Math.min(reader.pos, start + LONGEST_PREVIEW))
      : '';
  const usual = received === 'null' ? 'Send a value, or make the type nullable.' : 'Correct the value.';
  const remedy = guessTypeAdvice(expected, sent) ?? advice ?? usual;
  const message = `Expected ${expected}, but received ${preview(reader, start, received)}. ${remedy}`;
  return report(reader, { offset: start, expected, received, message });
}

/** Skips the next value, and reports it. */
export function mismatch(reader: Reader, expected: string, advice?: string): undefined {
  const start = reader.pos;
  skipValue(reader);
  return invalid(reader, start, expected, advice);
}

export function duplicateKey(reader: Reader, offset: number): undefined {
  const message = 'This key, or another name for it, came before. Send it once.';
  return report(reader, { offset, expected: 'each key once', received: 'duplicate key', message });
}

function seeLine(position: TextPosition | undefined): string {
  return position === undefined ? '' : ` (line ${position.line}, column ${position.column})`;
}

export function typeError(reader: Reader, partial: unknown): UnmarshalTypeError {
  const problems = reader.problems.sort((a: Problem, b: Problem): number => a.offset - b.offset).slice(0, MAX_ISSUES);
  const offsets = problems.map(({ offset }: Problem): number => offset);
  const paths = pathsAt(reader, offsets);
  const positions = reader.origin?.originalPositions?.(offsets);
  const issues = problems.map(({ key, expected, received, message }: Problem, index: number): UnmarshalIssue => {
    const path = paths[index] + (key === undefined ? '' : formatSegment(key));
    if (positions === undefined) return { path, expected, received, message: atPath(path, message) };
    const { line, column } = positions[index];
    return { path, expected, received, message: atPath(path, message + seeLine(positions[index])), line, column };
  });
  return new UnmarshalTypeError(issues, partial);
}

/** The error for a hook, codec or setter that threw on the value at `start`. What it threw may quote the value. */
export function userCodeFailed(reader: Reader, start: number, culprit: string, thrown: unknown): unknown {
  if (isStackOverflow(thrown)) return thrown;
  const error = reader.isSecret
    ? new MarshalerError(`${culprit} failed. The reason is withheld, because the field is writeOnly.`, undefined)
    : new MarshalerError(`${culprit} failed: ${describeThrown(thrown)}`, thrown);
  error.message += seeLine(reader.origin?.originalPositions?.([start])[0]);
  return withPath(error, pathAt(reader, start));
}
