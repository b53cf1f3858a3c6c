// Values that do not fit their type. Reading goes on past them, and one error lists them at the end.

import type { Secrecy } from '../../errors/disclosure.js';
import type { Cause } from '../../errors/issue.js';
import { isExtendedBy } from '../../registry/dispatch/extensions.js';
import { type JsonKind, kindOfByte, skipValue } from '../../wire/input/structure.js';
import { mayQuote } from '../rules/secrecy.js';
import type { Reader } from './reader.js';
import type { Mark, Problem, Run } from './run.js';
import { guessTypeAdvice } from './type-advice.js';

export const MAX_ISSUES = 100;

export const WRONG_TYPE: Cause = { code: 'type' };
export const WRONG_TAG: Cause = { code: 'tag' };
export const MISSING: Cause = { code: 'required' };
export const UNKNOWN_KEY: Cause = { code: 'unknown_key' };
export const UNSAVABLE: Cause = { code: 'unsavable' };

export function isFull(run: Run): boolean {
  return run.problems.length >= MAX_ISSUES;
}

/** Whether a value has been read whole since there were this many problems. */
export function isSound(run: Run, problemCount: number): boolean {
  return run.problems.length === problemCount && !isFull(run);
}

/** For a message that tells nothing of a value. */
export function report(run: Run, problem: Omit<Problem, 'describe'>, message: string): undefined {
  const { cause, at, below, expected, received } = problem;
  if (!isFull(run)) run.problems.push({ cause, at, below, expected, received, describe: (): string => message });
  return undefined;
}

/** Reports the value that has just been read. */
export function invalid(run: Run, at: Mark, expected: string, advice?: string, cause: Cause = WRONG_TYPE): undefined {
  if (isFull(run)) return undefined;
  const { received, isNull, opening } = run.sight(at);
  const describe = (secrecy: Secrecy): string => {
    const sent = secrecy === 'secret' ? undefined : opening?.();
    const shown = sent !== undefined && mayQuote(sent, secrecy) ? `${received} ${sent}` : received;
    const guess = sent !== undefined && cause.rule === undefined ? guessTypeAdvice(expected, sent) : undefined;
    const usual = isNull ? 'Send a value, or make the type nullable.' : 'Correct the value.';
    return `Expected ${expected}, but received ${shown}. ${guess ?? advice ?? usual}`;
  };
  run.problems.push({ cause, at, below: undefined, expected, received, describe });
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

/** For another kind of value where a class stands. */
export function objectAdvice(run: Run, kind: JsonKind | undefined): string | undefined {
  if (kind === 'array') return 'For a list, put the type in brackets, as in [User].';
  return (kind === 'number' || kind === 'string') && run.depth > 0 && isExtendedBy('entity') ? KEY_ADVICE : undefined;
}

export function notAnObject(reader: Reader): undefined {
  return mismatch(reader, 'object', objectAdvice(reader, kindOfByte(reader.bytes[reader.pos])));
}

export function duplicateKey(run: Run, at: Mark): undefined {
  const problem = { cause: { code: 'duplicate_key' }, at, expected: 'each key once', received: 'duplicate key' };
  return report(run, problem, 'This key, or another name for it, came before. Send it once.');
}

/** For a key that spells this one in another letter case. */
export function otherCaseKey(run: Run, at: Mark, key: string): undefined {
  const spelled = JSON.stringify(key);
  const problem = { cause: UNKNOWN_KEY, at, expected: `the key ${spelled}`, received: 'another letter case' };
  return report(run, problem, `Keys are case-sensitive. Spell this one ${spelled}.`);
}

/** For the object that has just been read. */
export function missingKey(run: Run, below: string[], expected: string, message: string, cause: Cause): undefined {
  return report(run, { cause, at: run.closing, below, expected, received: 'missing' }, message);
}
