// Runs one decorator's check on one value. Generated code calls the usual checks itself, and leaves the rest to this.
import type { Rule, Run } from './contract.js';
import { addContext, argumentsFor, hasFailed, keyOf, messageFor, type OpenError, openError } from './errors.js';
import type { Checker, Constraint } from './package.js';

/** What a check is applied to, and the error that its property has so far. */
export interface Subject {
  readonly run: Run;
  readonly object: object;
  readonly value: unknown;
  readonly error: OpenError | undefined;
}

export function isCollection(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

export function waitFor(run: Run, promise: PromiseLike<unknown>): void {
  run.pending ??= [];
  run.pending.push(promise);
}

function errorOf(
  { metadata, wrapper }: Rule,
  constraint: Constraint,
  { run, object, value, error: known }: Subject,
  later?: (settle: (isValid: unknown) => void) => PromiseLike<unknown>,
): OpenError {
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
export function afterAnswer(
  rule: Rule,
  constraint: Constraint,
  subject: Subject,
  answer: unknown,
): OpenError | undefined {
  if (!isThenable(answer)) return answer ? subject.error : errorOf(rule, constraint, subject);
  return errorOf(
    rule,
    constraint,
    subject,
    (settle: (isValid: unknown) => void): PromiseLike<unknown> => answer.then(settle),
  );
}

/** The same under `each`, with an answer for each item. */
export function afterAnswers(
  rule: Rule,
  constraint: Constraint,
  subject: Subject,
  answers: readonly unknown[],
): OpenError | undefined {
  if (!answers.some(isThenable)) return answers.every(Boolean) ? subject.error : errorOf(rule, constraint, subject);
  return errorOf(
    rule,
    constraint,
    subject,
    (settle: (isValid: unknown) => void): Promise<void> =>
      Promise.all(answers).then((settled: unknown[]): void => settle(settled.every(Boolean))),
  );
}

function applyConstraint(rule: Rule, constraint: Constraint, subject: Subject): OpenError | undefined {
  const { run, object, value, error } = subject;
  if ((constraint.async && run.isSync) || (run.stopsAtFirst && hasFailed(error))) return error;
  const args = argumentsFor(rule.metadata, object, value);
  const ask = (item: unknown): unknown => (rule.wrapper ?? constraint.instance).validate(item, args);
  if (!rule.metadata.each || !isCollection(value)) return afterAnswer(rule, constraint, subject, ask(value));
  const items = value instanceof Map ? [...value.values()] : Array.isArray(value) ? value : [...value];
  return afterAnswers(rule, constraint, subject, items.map(ask));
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
  if (wrapper !== undefined) return applyConstraint(rule, wrapper.constraint, { run, object, value, error: known });
  let error = known;
  for (const constraint of run.host.storage.getTargetValidatorConstraints(metadata.constraintCls))
    error = applyConstraint(rule, constraint, { run, object, value, error });
  return error;
}
