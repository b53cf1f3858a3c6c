// Values that do not fit their type. Reading goes on past them, and one error lists them at the end.

import { describeValue } from '../../errors/describe.js';
import type { Secrecy } from '../../errors/disclosure.js';
import { issueAt, type UnmarshalIssue, UnmarshalTypeError } from '../../errors/errors.js';
import { atPath, formatPath } from '../../errors/path.js';
import { isExtendedBy } from '../../registry/dispatch/extensions.js';
import { segmentsAt } from '../../wire/input/locate.js';
import { type JsonKind, kindOfByte, skipValue } from '../../wire/input/structure.js';
import { timeOf } from '../../wire/output/write-date.js';
import { builtInTag } from '../../wire/text/platform.js';
import { opening, quote } from '../rules/secrecy.js';
import { positionsOf } from './problem-places.js';
import type { Problem, Reader } from './reader.js';
import { guessTypeAdvice } from './type-advice.js';

export const MAX_ISSUES = 100;

export function isFull(reader: Reader): boolean {
  return reader.problems.length >= MAX_ISSUES;
}

/** For a message that tells nothing of a value. */
export function report(reader: Reader, problem: Omit<Problem, 'describe'>, message: string): undefined {
  if (!isFull(reader)) reader.problems.push({ ...problem, describe: (): string => message });
  return undefined;
}

function describeLive(value: unknown): string {
  if (typeof value === 'number') return 'a number that is not finite';
  return builtInTag(value) === 'Date' && Number.isNaN(timeOf(value as Date)) ? 'an invalid Date' : describeValue(value);
}

/** Reports the value that was just consumed, and began at `start`. */
export function invalid(
  reader: Reader,
  start: number,
  expected: string,
  advice?: string,
  broken?: Problem['broken'],
): undefined {
  if (isFull(reader)) return undefined;
  const end = reader.pos;
  const kind = kindOfByte(reader.bytes[start]) as JsonKind;
  const live = reader.live?.has(start) ? describeLive(reader.live.get(start)) : undefined;
  const describe = (secrecy: Secrecy): string => {
    const isScalar = live === undefined && (kind === 'string' || kind === 'number' || kind === 'boolean');
    const shown = isScalar ? quote(reader, start, end, secrecy) : undefined;
    const guess =
      isScalar && secrecy !== 'secret' && broken === undefined
        ? guessTypeAdvice(expected, opening(reader, start, end))
        : undefined;
    const usual = kind === 'null' ? 'Send a value, or make the type nullable.' : 'Correct the value.';
    return `Expected ${expected}, but received ${shown === undefined ? (live ?? kind) : `${kind} ${shown}`}. ${guess ?? advice ?? usual}`;
  };
  reader.problems.push({ offset: start, expected, received: live ?? kind, broken, describe });
  return undefined;
}

/** Skips the next value, and reports it. */
export function mismatch(reader: Reader, expected: string, advice?: string): undefined {
  const start = reader.pos;
  skipValue(reader);
  return invalid(reader, start, expected, advice);
}

const KEY_ADVICE =
  'Send an object. A key is only read where unmarshalInto comes to a relation of an entity, ' +
  'or under a type such as t.oneOf(Number, Author).';

export function notAnObject(reader: Reader): undefined {
  const kind = kindOfByte(reader.bytes[reader.pos]);
  if (kind === 'array') return mismatch(reader, 'object', 'For a list, put the type in brackets, as in [User].');
  const mayBeKey = (kind === 'number' || kind === 'string') && reader.depth > 0 && isExtendedBy('entity');
  return mismatch(reader, 'object', mayBeKey ? KEY_ADVICE : undefined);
}

export function duplicateKey(reader: Reader, offset: number): undefined {
  const message = 'This key, or another name for it, came before. Send it once.';
  return report(reader, { offset, expected: 'each key once', received: 'duplicate key' }, message);
}

/** Skips the value of a key that spells this one in another letter case. */
export function otherCaseKey(reader: Reader, offset: number, key: string): undefined {
  skipValue(reader);
  const spelled = JSON.stringify(key);
  const message = `Keys are case-sensitive. Spell this one ${spelled}.`;
  return report(reader, { offset, expected: `the key ${spelled}`, received: 'another letter case' }, message);
}

/** The object's closing brace has just been consumed. */
export function missingKey(reader: Reader, key: string | string[], expected: string, message: string): undefined {
  return report(reader, { offset: reader.pos - 1, below: [key].flat(), expected, received: 'missing' }, message);
}

export function typeError(reader: Reader, partial: unknown): UnmarshalTypeError {
  const problems = reader.problems.sort((a: Problem, b: Problem): number => a.offset - b.offset).slice(0, MAX_ISSUES);
  const offsets = problems.map(({ offset }: Problem): number => offset);
  const places = segmentsAt(reader, offsets);
  const positions = positionsOf(reader, problems);
  const issues = problems.map(
    ({ below = [], shownBelow, expected, received, broken, describe }: Problem, index: number): UnmarshalIssue => {
      const atOffset = reader.disclose(places[index]);
      const shown = shownBelow?.(atOffset) ?? below;
      const atPlace = shown.length === 0 ? atOffset : reader.disclose([...places[index], ...shown]);
      const path = formatPath(atPlace.segments);
      const message = atPath(path, describe(atPlace.secrecy, atOffset));
      return issueAt({ path, expected, received, message, ...broken }, positions?.[index]);
    },
  );
  return new UnmarshalTypeError(issues, partial);
}
