// Runs the checks of a type or of a class, and `afterRead`.

import type { Secrecy } from '../../errors/disclosure.js';
import { DefinitionError, JsonError } from '../../errors/errors.js';
import { isStackOverflow } from '../../errors/limits.js';
import { type CheckRule, isSchema } from '../../registry/constraints/rule.js';
import { className } from '../../registry/declarations/instances.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, propertiesTo } from '../../registry/fields/field-model.js';
import type { AfterRead, ClassCheck } from '../../registry/model/class-checks.js';
import type { ClassModel } from '../../registry/model/model.js';
import { isPromise } from '../../wire/text/platform.js';
import { isDefault } from '../rules/defaults.js';
import { placeOf } from '../rules/place.js';
import type { ReadPlan, ReadSettings } from './contract.js';
import { hasIncompleteItem } from './incomplete-items.js';
import { isSettable } from './instances.js';
import { reportObjections } from './objections.js';
import { isSound } from './problems.js';
import { CannotWait, Refusal, userCodeFailed } from './refusal.js';
import type { Mark, Run, Spot, Waiting } from './run.js';
import { callCheck, NONE, type Objection, objectionsIn, under } from './verdicts.js';
import { leadsToSent, looksAtAbsent } from './watch.js';

const INCOMPLETE = 'The value cannot be checked, because an item lacks a field. Send each item whole.';
const NO_PROPERTIES: readonly string[] = [];

/** A framework may want what the code of a rule has thrown for its own handlers. */
export function codeFailed({ dialect }: Run, at: Mark, culprit: string, thrown: unknown): unknown {
  const failure = userCodeFailed(at, culprit, thrown);
  if (dialect === undefined || !(failure instanceof Refusal) || thrown instanceof JsonError) return failure;
  return new Refusal(at, (secrecy: Secrecy): JsonError => {
    if (dialect.passesOn(thrown, secrecy === 'secret')) throw thrown;
    return failure.explain(secrecy);
  });
}

/** A check may count on whole items, so the sender who has left their fields out is at fault. */
function failsForItem({ options, dialect }: Run, value: unknown, thrown: unknown, plan?: ReadPlan): boolean {
  const isAnswer = thrown instanceof DefinitionError || isStackOverflow(thrown) || dialect?.passesOn(thrown, true);
  // Under 'objects', an item lacks only optional fields, as it may in any call.
  const isSuspect = options?.partial === 'objects' ? thrown instanceof TypeError : Boolean(options?.partial);
  return isSuspect && !isAnswer && hasIncompleteItem(value, plan?.isInItem === true, options);
}

/** `plan` is that of the decoder that has made the value, if one has. */
function objectionsTo(
  run: Run,
  { check, lacks, fields }: Omit<ClassCheck, 'name' | 'through'>,
  value: unknown,
  at: Mark,
  plan?: ReadPlan,
): readonly Objection[] {
  let hasReturned = false;
  let objections = NONE;
  const ask = (): void => {
    const verdict = callCheck(check, value, run.context);
    hasReturned = true;
    objections = objectionsIn(verdict, check);
  };
  try {
    // One that names its fields is only run where those were sent.
    const isExcusable = plan?.isPartial === true && !plan.isInItem && fields === undefined;
    if (!looksAtAbsent(value, lacks, isExcusable, ask)) return objections;
    // A schema reads every key, but says which value it objects to.
    return isSchema(check) ? objections.filter(({ path }: Objection): boolean => leadsToSent(value, path)) : NONE;
  } catch (error) {
    if (hasReturned) throw error;
    if (failsForItem(run, value, error, plan)) return [{ message: INCOMPLETE, path: [] }];
    throw codeFailed(run, at, 'A check', error);
  }
}

/** Gives nothing where the call skips async checks. */
function waitingOf({ waiting, options }: Run): Waiting | undefined {
  if (waiting === undefined && options?.asyncChecks !== 'skip') throw new CannotWait();
  return waiting;
}

export function runCheck(run: Run, { name, check }: CheckRule, value: unknown, spot: Spot, plan?: ReadPlan): void {
  if (name === 'asyncCheck') {
    waitingOf(run)?.addCheck(check, value, spot);
    return;
  }
  const objections = objectionsTo(run, { check, lacks: NO_PROPERTIES }, value, spot.at, plan);
  if (objections.length > 0) reportObjections(run, objections, name, value, spot);
}

function isReached({ through }: ClassCheck | AfterRead, settings: ReadSettings): boolean {
  return through.every((field: FieldModel): boolean => isSettable(field, settings));
}

/** Whether a `writeOnly` value lies where the check may look. A client is never sent one. */
function mayNeedSecret({ through, fields: names }: ClassCheck, fields: readonly FieldModel[]): boolean {
  return fields.some((field: FieldModel): boolean => {
    const properties = propertiesTo(field);
    const isInside = through.every(({ property }: FieldModel, at: number): boolean => property === properties[at]);
    const isInReach = isInside && (names?.includes(properties[through.length]) ?? true);
    return isInReach && (field.writeOnly || placeOf([field.type]).holdsSecret());
  });
}

export function checksFor({ checks, fields }: ClassModel, settings: ReadSettings): ClassCheck[] {
  const isForServer = (check: ClassCheck): boolean => settings.view.side !== undefined && mayNeedSecret(check, fields);
  return checks.filter((check: ClassCheck): boolean => isReached(check, settings) && !isForServer(check));
}

export function afterReadsFor({ afterReads }: ClassModel, settings: ReadSettings): AfterRead[] {
  return afterReads.filter((hook: AfterRead): boolean => isReached(hook, settings));
}

function subjectOf({ through }: ClassCheck | AfterRead, instance: object): object | undefined {
  let object: object | undefined = instance;
  for (const { access } of through) object = object && ((access.get(object) as object | null) ?? undefined);
  return object;
}

function stepsOf({ through }: ClassCheck): string[] {
  return through.map(({ property }: FieldModel): string => property);
}

function passes(run: Run, entry: ClassCheck, instance: object, at: Mark, plan?: ReadPlan): boolean {
  const object = subjectOf(entry, instance);
  const objections = object === undefined ? NONE : objectionsTo(run, entry, object, at, plan);
  if (objections.length === 0) return true;
  const fromRoot = objections.map((objection: Objection): Objection => under(stepsOf(entry), objection));
  const problemCount = run.problems.length;
  reportObjections(run, fromRoot, entry.name, instance, { at, below: [] });
  if (entry.fields !== undefined) for (const problem of run.problems.slice(problemCount)) problem.followsField = true;
  return false;
}

/**
 * The checks that name their fields run in any case. The others need an instance that is sound, and an inlined object
 * that fails is not sound for those further out.
 */
export function runClassChecks(
  run: Run,
  checks: readonly ClassCheck[],
  instance: object,
  at: Mark,
  problemCount: number,
  plan?: ReadPlan,
): void {
  for (const entry of checks)
    if (entry.name === 'check' && entry.fields !== undefined) passes(run, entry, instance, at, plan);
  if (!isSound(run, problemCount)) return;
  let failedDepth = 0;
  for (const entry of checks) {
    const { name, fields, through } = entry;
    if (
      name === 'check' &&
      fields === undefined &&
      through.length >= failedDepth &&
      !passes(run, entry, instance, at, plan)
    )
      failedDepth = through.length;
  }
  for (const entry of checks) {
    const object = entry.name === 'asyncCheck' && isSound(run, problemCount) ? subjectOf(entry, instance) : undefined;
    if (object !== undefined) waitingOf(run)?.addClassCheck(entry.check, instance, at, object, stepsOf(entry));
  }
}

export function runAfterRead({ context }: Run, hook: AfterRead, instance: object, at: Mark): void {
  let result: unknown;
  try {
    result = hook.run(instance, context);
  } catch (error) {
    throw userCodeFailed(at, `The afterRead of ${className(prototypeOf(instance))}`, error);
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
