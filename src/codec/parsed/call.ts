// The one core behind every function that reads parsed values. Only its callers make an error of the problems.

import { UnmarshalTypeError } from '../../errors/errors.js';
import { isStackOverflow, stackExhausted } from '../../errors/limits.js';
import { retrySamples } from '../../registry/declarations/samples.js';
import { borrow, giveBack, viewOf } from '../../registry/fields/view.js';
import { attempt } from '../../registry/support/attempt.js';
import { perRevision } from '../../registry/support/revision.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { refuseToWait } from '../calls/async-types.js';
import { MOST_REPEATS, NO_OPTIONS, planFor, readType } from '../calls/read-call.js';
import { inDocumentOrder } from '../read/document-order.js';
import type { ResultReading } from '../read/intake.js';
import { issueOf, worded } from '../read/issues.js';
import type { FromPlainOptions, UnmarshalOptions } from '../read/options.js';
import { MAX_ISSUES } from '../read/problems.js';
import { Recursion, Refusal } from '../read/refusal.js';
import type { Problem, Worded } from '../read/run.js';
import { disclose, type Subject } from '../rules/secrecy.js';
import { type Convert, type Converter, convertValue } from './converter.js';
import { converterOf } from './converters.js';
import { formOf, isJsonScalar } from './given.js';
import { fieldConverter } from './objects.js';
import { Cycle, ValueRun } from './value-run.js';

/** The `partial` is the value as far as it could be read. */
export type Outcome =
  | { readonly value: unknown; readonly problems?: undefined }
  | { readonly problems: Worded[]; readonly partial: unknown };

/** A run without options, between two calls. */
let spare: ValueRun | undefined;
/** How many calls are waiting for users' code, which is making this one. */
let nesting = 0;
/** The input of the innermost of those, and how often in a row it was the same. */
let enclosing = { text: '', repeats: 0 };

/** Each call holds a copy of its input, so the stack's own limit would come too late. */
function watchedRun(converter: Converter, value: unknown, run: ValueRun): unknown {
  const outer = enclosing;
  const text = attempt((): string => JSON.stringify(value)) ?? '';
  enclosing = { text, repeats: text !== '' && text === outer.text ? outer.repeats + 1 : 0 };
  try {
    if (enclosing.repeats > MOST_REPEATS) throw new Recursion();
    return convertValue(converter, value, run, 0);
  } finally {
    enclosing = outer;
  }
}

function failure(error: unknown, run: ValueRun, type: TypeNode, value: unknown): unknown {
  const thrown = run.thrownUnder(error, undefined, value);
  if (!(thrown instanceof Refusal)) return isStackOverflow(thrown) ? stackExhausted() : thrown;
  const path = thrown.trail.slice(thrown instanceof Cycle ? thrown.surplus : 0).reverse();
  const { segments, secrecy } = disclose(run.subject(type), path);
  // No type leads to the secrets of an instance further inside.
  const holdsSecret = secrecy === 'open' && run.hasMetSecret && !isJsonScalar(formOf(thrown.at ?? null));
  return thrown.toError({ segments, secrecy: holdsSecret ? 'holdsSecret' : secrecy });
}

function wordedProblems(run: ValueRun, subject: Subject): Worded[] {
  const all = run.problems.map(
    (problem: Problem): Worded =>
      problem.worded ?? worded(subject, problem, problem.trail?.reverse() ?? [], run.options),
  );
  return inDocumentOrder(run, all);
}

function handOver(run: ValueRun, type: TypeNode, result: unknown): void {
  const conclude = (): unknown => {
    run.problems.sort((a: Problem, b: Problem): number => (a.order as number) - (b.order as number)).splice(MAX_ISSUES);
    const problems = wordedProblems(run, run.subject(type));
    return problems.length === 0 ? result : resultOf({ problems, partial: result });
  };
  run.waiting?.handOver({ conclude, explain: (refusal: unknown): unknown => failure(refusal, run, type, run.input) });
}

function runConverter(converter: Converter, value: unknown, options: UnmarshalOptions): Outcome {
  const run = (options === NO_OPTIONS && spare) || new ValueRun(options, value);
  if (run === spare) spare = undefined;
  run.input = value;
  let result: unknown;
  try {
    if (++nesting > MOST_REPEATS) result = watchedRun(converter, value, run);
    else if (converter.shortcut === undefined || converter.finish) result = convertValue(converter, value, run, 0);
    else result = (converter.shortcut.convert as Convert)(value, run, 0);
  } catch (error) {
    throw failure(error, run, converter.type, value);
  } finally {
    nesting--;
  }
  if (run.problems.length > 0) run.leave(0);
  if (run.waiting !== undefined) handOver(run, converter.type, result);
  if (run.problems.length > 0) return { problems: wordedProblems(run, run.subject(converter.type)), partial: result };
  if (options === NO_OPTIONS && run.restart()) spare = run;
  return { value: result };
}

export function readValue(value: unknown, type: TypeSpec, options: FromPlainOptions): Outcome {
  const node = readType(type);
  refuseToWait(node, options);
  // As `withPlan`, whose closure would show in the time of a small value.
  const view = borrow(viewOf(options, options.keys));
  try {
    return runConverter(converterOf(node, false, planFor(options, false, view)), value, options);
  } finally {
    giveBack(view);
  }
}

/** For a type that is read again and again. Without options, nothing but the registry can change its converter. */
export function valueReader(type: TypeSpec, options: UnmarshalOptions): (value: unknown) => Outcome {
  if (options !== NO_OPTIONS) return (value: unknown): Outcome => readValue(value, type, options);
  const converter = perRevision((): Converter => converterOf(readType(type), false, planFor(options, false)));
  return (value: unknown): Outcome => {
    retrySamples();
    return runConverter(converter(), value, options);
  };
}

export function resultOf(outcome: Outcome): unknown {
  if (outcome.problems === undefined) return outcome.value;
  throw new UnmarshalTypeError(outcome.problems.map(issueOf), outcome.partial);
}

/** Reads what the intake of a field has given. */
export function convertResult(result: unknown, { field, plan }: ResultReading, options: UnmarshalOptions): unknown {
  return resultOf(runConverter(fieldConverter(field, plan, converterOf), result, options));
}
