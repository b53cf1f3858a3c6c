// Values that do not fit their type. Reading goes on past them, and one error lists them at the end.

import type { Secrecy } from '../../errors/disclosure.js';
import type { Advice, Cause } from '../../errors/issue.js';
import type { Message } from '../../registry/constraints/rule.js';
import { isExtendedBy } from '../../registry/dispatch/extensions.js';
import { type JsonKind, kindOfByte, skipValue } from '../../wire/input/structure.js';
import { type Finding, mayQuote } from '../rules/secrecy.js';
import type { Reader } from './reader.js';
import type { Mark, Problem, Run, Words } from './run.js';
import { CORRECT_IT, guessTypeAdvice, hiddenCause, invisibleAdvice, JOINED_BY_COMMAS } from './type-advice.js';

export const MAX_ISSUES = 100;

export const WRONG_TYPE: Cause = { code: 'type' };
export const WRONG_TAG: Cause = { code: 'tag' };
export const MISSING: Cause = { code: 'required' };
const UNKNOWN_KEY: Cause = { code: 'unknown_key' };
export const UNSAVABLE: Cause = { code: 'unsavable' };

export function isFull(run: Run): boolean {
  return run.problems.length >= MAX_ISSUES;
}

/** Whether a value has been read whole since there were this many problems. */
export function isSound(run: Run, problemCount: number): boolean {
  return run.problems.length === problemCount && !isFull(run);
}

function wordsOf(start: string, advice: Advice): Words {
  return typeof advice === 'string' ? { text: start + advice } : { text: start + advice[0], hint: advice[1] };
}

/** For a message that tells nothing of a value. */
export function report(run: Run, problem: Omit<Problem, 'describe'>, advice: Advice): undefined {
  const { cause, at, below, expected, received, message } = problem;
  if (!isFull(run))
    run.problems.push({ cause, at, below, expected, received, message, describe: (): Words => wordsOf('', advice) });
  return undefined;
}

const NULL_ADVICE: Advice = ['Send a value.', 'To accept null, make the type nullable.'];

/** Reports the value that has just been read. */
export function invalid(run: Run, at: Mark, expected: string, advice?: Advice, cause: Cause = WRONG_TYPE): undefined {
  if (isFull(run)) return undefined;
  const { received, isNull, opening, advice: known } = run.sight(at);
  const guess = (sent: string, { place }: Finding): Advice | undefined => {
    const isJoined = received === 'string' && sent.includes(',') && place?.has('list') && !place.has('oneOf');
    if (isJoined && mayQuote(sent, 'open')) return JOINED_BY_COMMAS;
    return problem.hiddenCause ?? (cause.rule === undefined ? guessTypeAdvice(expected, sent) : undefined);
  };
  const describe = (secrecy: Secrecy, atMark: Finding): Words => {
    const sent = secrecy === 'secret' ? undefined : opening?.();
    const shown = sent !== undefined && mayQuote(sent, secrecy) ? `${received} ${sent}` : received;
    const likely = known ?? (sent === undefined ? undefined : guess(sent, atMark)) ?? advice;
    return wordsOf(`Expected ${expected}, but received ${shown}. `, likely ?? (isNull ? NULL_ADVICE : CORRECT_IT));
  };
  const problem: Problem = { cause, at, below: undefined, expected, received, describe };
  run.problems.push(problem);
  return undefined;
}

/** For a text that has just been refused, before which there were `problemCount` problems. */
export function lookForCause(run: Run, problemCount: number, text: string, passes: (text: string) => boolean): void {
  const cause = run.problems.length > problemCount ? hiddenCause(text, run.coerces, passes) : undefined;
  if (cause !== undefined) run.problems[problemCount].hiddenCause = cause;
}

/** Skips the next value, and reports it. */
export function mismatch(reader: Reader, expected: string, advice?: Advice): undefined {
  const start = reader.pos;
  skipValue(reader);
  return invalid(reader, start, expected, advice);
}

const KEY_ADVICE: Advice = [
  'Send an object.',
  'A key is only read where unmarshalInto comes to a relation of an entity, or under a type such as t.oneOf(Number, Author).',
];

/** For another kind of value where a class stands. */
export function objectAdvice(run: Run, kind: JsonKind | undefined): Advice | undefined {
  if (kind === 'array') return ['Send one object.', 'For a list, put the type in brackets, as in [User].'];
  return (kind === 'number' || kind === 'string') && run.depth > 0 && isExtendedBy('entity') ? KEY_ADVICE : undefined;
}

export function notAnObject(reader: Reader): undefined {
  return mismatch(reader, 'object', objectAdvice(reader, kindOfByte(reader.bytes[reader.pos])));
}

export function unknownKey(run: Run, at: Mark, className: string): void {
  const describe = (secrecy: Secrecy, { segments }: Finding): Words => {
    const advice = secrecy === 'secret' ? undefined : invisibleAdvice(String(segments.at(-1)));
    return { text: `${className} has no field with this key. ${advice ?? 'Remove it, or check its spelling.'}` };
  };
  if (!isFull(run))
    run.problems.push({ cause: UNKNOWN_KEY, at, expected: 'a known key', received: 'unknown key', describe });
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
export function missingKey(
  run: Run,
  below: string[],
  expected: string,
  advice: string,
  cause: Cause,
  message?: Message,
): undefined {
  return report(run, { cause, at: run.closing, below, expected, received: 'missing', message }, advice);
}
