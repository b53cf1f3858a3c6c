// Runs one decorator's check on one value. Generated code calls the usual checks itself, and leaves the rest to this.
import type { Rule, Run } from './contract.js';
import { addContext, argumentsFor, hasFailed, keyOf, messageFor, type OpenError, openError } from './errors.js';
import type { Checker, Constraint } from './package.js';

/** A check, what it is applied to, and the error that the property has so far. */
interface Subject {
  readonly rule: Rule;
  readonly constraint: Constraint;
  readonly run: Run;
  readonly object: object;
  readonly value: unknown;
  readonly error: OpenError | undefined;
}

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

export function waitFor(run: Run, promise: PromiseLike<unknown>): void {
  run.pending ??= [];
  run.pending.push(promise);
}

type Settle = (isValid: unknown) => void;

function errorOf(subject: Subject, later?: (settle: Settle) => PromiseLike<unknown>): OpenError {
  const { rule, constraint, run, object, value, error: known } = subject;
  const { metadata, wrapper } = rule;
  const error = known ?? openError(run, object, value, metadata.propertyName);
  const key = keyOf(metadata, constraint);
  const checker = (): Checker => wrapper?.checker ?? constraint.instance;
  const settle = (isValid: unknown): void => {
    if (isValid) return;
    error.constraints[key] = messageFor(run, metadata, argumentsFor(metadata, object, value), checker);
    if (later !== undefined && metadata.context) addContext(error, key, metadata);
  };
  if (later === undefined) settle(false);
  else waitFor(run, later(settle));
  return error;
}

/** Gives the property's error, once a check has answered. */
export function afterAnswer(subject: Subject, answer: unknown): OpenError | undefined {
  if (!isThenable(answer)) return answer ? subject.error : errorOf(subject);
  return errorOf(subject, (settle: Settle): PromiseLike<unknown> => answer.then(settle));
}

/** The same under `each`, with an answer for each item. */
export function afterAnswers(subject: Subject, answers: readonly unknown[]): OpenError | undefined {
  if (!answers.some(isThenable)) return answers.every(Boolean) ? subject.error : errorOf(subject);
  const later = (settle: Settle): Promise<void> =>
    Promise.all(answers).then((settled: unknown[]): void => settle(settled.every(Boolean)));
  return errorOf(subject, later);
}

function applyConstraint(subject: Subject): OpenError | undefined {
  const { rule, constraint, run, object, value, error } = subject;
  if ((constraint.async && run.isSync) || (run.stopsAtFirst && hasFailed(error))) return error;
  const args = argumentsFor(rule.metadata, object, value);
  const ask = (item: unknown): unknown => (rule.wrapper ?? constraint.instance).validate(item, args);
  if (!rule.metadata.each || !isCollection(value)) return afterAnswer(subject, ask(value));
  const items = value instanceof Map ? [...value.values()] : Array.isArray(value) ? value : [...value];
  return afterAnswers(subject, items.map(ask));
}

export function applyRule(
  run: Run,
  rule: Rule,
  object: object,
  value: unknown,
  known: OpenError | undefined,
): OpenError | undefined {
  const { metadata, wrapper } = rule;
  if (metadata.validateIf && !metadata.validateIf(object, value)) return known;
  if (wrapper !== undefined)
    return applyConstraint({ rule, constraint: wrapper.constraint, run, object, value, error: known });
  let error = known;
  for (const constraint of run.host.storage.getTargetValidatorConstraints(metadata.constraintCls))
    error = applyConstraint({ rule, constraint, run, object, value, error });
  return error;
}
