// Runs the `check` of a type or of a class, and reports what it objects to. An instance that passes gets `afterRead`.

import type { Secrecy } from '../../errors/disclosure.js';
import { DefinitionError, JsonError } from '../../errors/errors.js';
import { attempt } from '../../registry/attempt.js';
import type { AfterRead, ClassCheck } from '../../registry/constraints/class-checks.js';
import type { Check } from '../../registry/constraints/rule.js';
import { isDeclared } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { className } from '../../registry/instances.js';
import type { ClassModel } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { isPromise } from '../../wire/text/platform.js';
import { isDefault } from '../rules/defaults.js';
import { quotesAny, textsIn } from '../rules/quoting.js';
import { absentAmong, absentWithin, objectionsWithout } from './absent.js';
import { finishedBy } from './chain.js';
import type { Decode, ReadPlan, ReadSettings } from './contract.js';
import type { Spot } from './foreign.js';
import { isSettable } from './instances.js';
import { isFull, MAX_ISSUES } from './problems.js';
import { readAt, readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import { Refusal, userCodeFailed } from './refusal.js';
import { callCheck, type Objection, objectionsIn, wirePath } from './verdicts.js';

const REFUSED = 'The value does not pass its check.';
const WITHHELD = `${REFUSED} The reason is withheld, because it quotes a writeOnly value.`;

/** The JSON kind of a value that has been read, as near as it shows. */
export function kindOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'bigint') return 'number';
  return Array.isArray(value) || value instanceof Set ? 'array' : typeof value;
}

function sentAt(reader: Reader, offset: number): unknown {
  return readAt(reader, offset, 0, (): unknown => attempt((): unknown => readRawValue(reader)));
}

function reportObjections(reader: Reader, objections: readonly Objection[], value: unknown, spot: Spot): void {
  const texts = textsIn(value, spot.below.length === 0 ? sentAt(reader, spot.offset) : undefined);
  for (const { message, path } of objections.slice(0, MAX_ISSUES - reader.problems.length)) {
    const describe = (secrecy: Secrecy, atOffset: Secrecy): string => {
      // A codec may have made the value from a class with a secret.
      const isConverted =
        atOffset === 'holdsSecret' && texts.secret.length === 0 && !isDeclared(prototypeOf(Object(value)));
      const isSecret = atOffset === 'secret' || isConverted || (secrecy === 'secret' && spot.below.length > 0);
      return quotesAny(message, isSecret ? texts.all : texts.secret) ? WITHHELD : message || REFUSED;
    };
    reader.problems.push({
      offset: spot.offset,
      below: [...spot.below, ...wirePath(value, path)],
      expected: 'a value that passes its check',
      received: path.length === 0 ? kindOfValue(value) : 'another value',
      broken: { rule: 'check' },
      describe,
    });
  }
}

/** A framework may want what a check has thrown for its own handlers. */
function checkFailed({ dialect }: Reader, offset: number, thrown: unknown): unknown {
  const failure = userCodeFailed(offset, 'A check', thrown);
  if (dialect === undefined || !(failure instanceof Refusal) || thrown instanceof JsonError) return failure;
  return new Refusal(offset, (secrecy: Secrecy): JsonError => {
    if (dialect.passesOn(thrown, secrecy === 'secret')) throw thrown;
    return failure.explain(secrecy);
  });
}

function objectionsTo(reader: Reader, check: Check, value: unknown, offset: number): readonly Objection[] {
  let verdict: unknown;
  try {
    verdict = callCheck(check, value, reader.context);
  } catch (error) {
    throw checkFailed(reader, offset, error);
  }
  return objectionsIn(verdict, check);
}

export function runCheck(reader: Reader, check: Check, value: unknown, spot: Spot, isPartial: boolean = false): void {
  const ask = (): readonly Objection[] => objectionsTo(reader, check, value, spot.offset);
  const objections = isPartial ? objectionsWithout(absentWithin(value), ask) : ask();
  if (objections.length > 0) reportObjections(reader, objections, value, spot);
}

function isReached({ through }: ClassCheck | AfterRead, settings: ReadSettings): boolean {
  return through.every((field: FieldModel): boolean => isSettable(field, settings));
}

export function checksFor({ checks }: ClassModel, settings: ReadSettings): ClassCheck[] {
  return checks.filter((check: ClassCheck): boolean => isReached(check, settings));
}

export function afterReadsFor({ afterReads }: ClassModel, settings: ReadSettings): AfterRead[] {
  return afterReads.filter((hook: AfterRead): boolean => isReached(hook, settings));
}

function subjectOf({ through }: ClassCheck | AfterRead, instance: object): object | undefined {
  let object: object | undefined = instance;
  for (const { access } of through) object = object && ((access.get(object) as object | null) ?? undefined);
  return object;
}

/** For an instance whose fields are sound. An inlined object that fails is not sound for the checks further out. */
export function runClassChecks(
  reader: Reader,
  checks: readonly ClassCheck[],
  instance: object,
  offset: number,
  isPartial: boolean,
): void {
  let failedDepth = 0;
  for (const entry of checks) {
    const { check, through, lacks } = entry;
    const object = subjectOf(entry, instance);
    if (object === undefined || through.length < failedDepth) continue;
    const absent = [...absentAmong(object, lacks), ...(isPartial ? absentWithin(object) : [])];
    const ask = (): readonly Objection[] => objectionsTo(reader, check, object, offset);
    const objections = objectionsWithout(absent, ask);
    if (objections.length === 0) continue;
    failedDepth = through.length;
    const steps = through.map(({ property }: FieldModel): string => property);
    const fromRoot = ({ message, path }: Objection): Objection => ({ message, path: [...steps, ...path] });
    reportObjections(reader, objections.map(fromRoot), instance, { offset, below: [] });
  }
}

export function runAfterRead({ context }: Reader, { run }: AfterRead, instance: object, offset: number): void {
  let result: unknown;
  try {
    result = run(instance, context);
  } catch (error) {
    throw userCodeFailed(offset, `The afterRead of ${className(prototypeOf(instance))}`, error);
  }
  if (!isPromise(result)) return;
  // Nobody else will await it.
  result.catch((): void => {});
  const name = className(prototypeOf(instance));
  throw new DefinitionError(
    `The afterRead of ${name} returned a Promise, but reading cannot wait. Do that work after reading.`,
  );
}

/** The object that a hook is for. An inlined default that all instances share has not been read. */
export function subjectRead(hook: AfterRead, instance: object): object | undefined {
  const object = subjectOf(hook, instance);
  if (object === undefined || object === instance) return object;
  return isDefault(object, { owner: instance, access: hook.through[0].access }) ? undefined : object;
}

function runAfterReads(reader: Reader, hooks: readonly AfterRead[], instance: object, offset: number): void {
  for (const hook of hooks) {
    const object = subjectRead(hook, instance);
    if (object !== undefined) runAfterRead(reader, hook, object, offset);
  }
}

/** Whether a value has been read whole since there were this many problems. */
export function isSound(reader: Reader, problemCount: number): boolean {
  return reader.problems.length === problemCount && !isFull(reader);
}

export function withClassChecks(model: ClassModel, settings: ReadPlan, read: Decode): Decode {
  const checks = checksFor(model, settings);
  const hooks = afterReadsFor(model, settings);
  if (checks.length + hooks.length === 0) return read;
  const finish = (reader: Reader, instance: unknown, start: number, problemCount: number): unknown => {
    if (Object(instance) !== instance || !isSound(reader, problemCount)) return instance;
    runClassChecks(reader, checks, instance as object, start, settings.isPartial);
    if (isSound(reader, problemCount)) runAfterReads(reader, hooks, instance as object, start);
    return instance;
  };
  return finishedBy((): Decode => read, finish);
}
