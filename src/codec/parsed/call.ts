// The one core behind every function that reads parsed values. Only its callers make an error of the problems.

import { UnmarshalTypeError } from '../../errors/errors.js';
import { isStackOverflow, stackExhausted } from '../../errors/limits.js';
import { retrySamples } from '../../registry/declarations/samples.js';
import { borrow, giveBack, viewOf } from '../../registry/fields/view.js';
import { attempt } from '../../registry/support/attempt.js';
import { perRevision } from '../../registry/support/revision.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { MOST_REPEATS, NO_OPTIONS, planFor, readType } from '../calls/read-call.js';
import type { ResultReading } from '../read/intake.js';
import { issueOf, type Worded, worded } from '../read/issues.js';
import type { UnmarshalOptions } from '../read/options.js';
import { Recursion, Refusal } from '../read/refusal.js';
import type { Problem } from '../read/run.js';
import { type Convert, type Converter, convertValue } from './converter.js';
import { converterOf } from './converters.js';
import { fieldConverter } from './objects.js';
import { Cycle, thrownUnder, ValueRun } from './value-run.js';

/** How many calls are waiting for users' code, which is making this one. */
let nesting = 0;
let enclosingText: string | undefined;

/** Each call holds a copy of its input, so the stack's own limit would come too late. */
function watchForRecursion(value: unknown): void {
  const text = attempt((): string => JSON.stringify(value));
  if (text !== undefined && text === enclosingText) throw new Recursion();
  enclosingText = text;
}

export function runConverter(converter: Converter, value: unknown, options: UnmarshalOptions): ValueRun {
  const run = new ValueRun(converter.type, value, options);
  const outerText = enclosingText;
  try {
    if (++nesting > MOST_REPEATS) watchForRecursion(value);
    const { shortcut } = converter;
    run.result =
      shortcut === undefined ? convertValue(converter, value, run, 0) : (shortcut.convert as Convert)(value, run, 0);
    return run;
  } catch (error) {
    if (!(thrownUnder(error, undefined, value) instanceof Refusal))
      throw isStackOverflow(error) ? stackExhausted() : error;
    const { trail } = error as Refusal;
    throw (error as Refusal).toError(run.disclose(trail.slice(error instanceof Cycle ? error.surplus : 0).reverse()));
  } finally {
    nesting--;
    enclosingText = outerText;
  }
}

export function runAs(value: unknown, type: TypeSpec, options: UnmarshalOptions): ValueRun {
  const node = readType(type);
  // As `withPlan`, whose closure would show in the time of a small value.
  const view = borrow(viewOf(options));
  try {
    return runConverter(converterOf(node, false, planFor(options, false, view)), value, options);
  } finally {
    giveBack(view);
  }
}

/** For a type that is read again and again. Without options, nothing but the registry can change its converter. */
export function runnerOf(type: TypeSpec, options: UnmarshalOptions): (value: unknown) => ValueRun {
  if (options !== NO_OPTIONS) return (value: unknown): ValueRun => runAs(value, type, options);
  const converter = perRevision((): Converter => converterOf(readType(type), false, planFor(options, false)));
  return (value: unknown): ValueRun => {
    retrySamples();
    return runConverter(converter(), value, options);
  };
}

/** In the order of the input. */
export function wordedProblems(run: ValueRun): Worded[] {
  run.leave(0);
  return run.problems.map((problem: Problem): Worded => worded(run, problem, problem.trail?.reverse() ?? []));
}

export function resultOf(run: ValueRun): unknown {
  if (run.problems.length === 0) return run.result;
  throw new UnmarshalTypeError(wordedProblems(run).map(issueOf), run.result);
}

/** Reads what the intake of a field has given. */
export function convertResult(result: unknown, { field, plan }: ResultReading, options: UnmarshalOptions): unknown {
  return resultOf(runConverter(fieldConverter(field, plan, converterOf), result, options));
}
