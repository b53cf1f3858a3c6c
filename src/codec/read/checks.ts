// Runs the `check` of a type or of a class, and reports what it objects to. An instance that passes gets `afterRead`.

import { LONGEST_REASON } from '../../errors/describe.js';
import type { Secrecy } from '../../errors/disclosure.js';
import { DefinitionError, JsonError } from '../../errors/errors.js';
import { isStackOverflow } from '../../errors/limits.js';
import type { PathSegment } from '../../errors/path.js';
import { shortened } from '../../errors/shorten.js';
import { type Check, isSchema } from '../../registry/constraints/rule.js';
import { className } from '../../registry/declarations/instances.js';
import type { DeclaredCheck } from '../../registry/declarations/store.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { AfterRead, ClassCheck } from '../../registry/model/class-checks.js';
import type { ClassModel } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { isPromise } from '../../wire/text/platform.js';
import { isDefault } from '../rules/defaults.js';
import type { Finding } from '../rules/secrecy.js';
import type { ReadPlan, ReadSettings } from './contract.js';
import { hasIncompleteItem } from './incomplete-items.js';
import { isSettable } from './instances.js';
import { isSound, MAX_ISSUES } from './problems.js';
import { quotingSecrets } from './quoted-secrets.js';
import { Refusal, userCodeFailed } from './refusal.js';
import type { Finish, Mark, Run, Spot } from './run.js';
import { callCheck, NONE, type Objection, objectionsIn, wirePath } from './verdicts.js';
import { leadsToSent, looksAtAbsent } from './watch.js';

const REFUSED = 'The value does not pass its check.';
const WITHHELD = `${REFUSED} The reason is withheld, because it quotes a writeOnly value.`;
const INCOMPLETE = 'The value cannot be checked, because an item lacks a field. Send each item whole.';
const NO_PROPERTIES: readonly string[] = [];

/** The JSON kind of a value that has been read, as near as it shows. */
export function kindOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'bigint') return 'number';
  return Array.isArray(value) || value instanceof Set ? 'array' : typeof value;
}

function reportObjections(run: Run, objections: readonly Objection[], value: unknown, spot: Spot): void {
  const listed = objections.slice(0, MAX_ISSUES - run.problems.length);
  // The messages, and then the names in the paths that may spell a secret.
  const texts = listed.map(({ message }: Objection): string => message);
  const withheld = new Map<boolean, ReadonlySet<number>>();
  const quotesSecret = (index: number, secrecy: Secrecy, atMark: Finding): boolean => {
    // A value that cannot be looked through, such as one of a second copy, may hold any secret.
    const find = (isSecret: boolean): ReadonlySet<number> =>
      attempt((): ReadonlySet<number> => quotingSecrets(texts, run, value, spot, atMark, isSecret)) ??
      new Set(texts.keys());
    return remember(withheld, secrecy === 'secret' && spot.below.length > 0, find).has(index);
  };
  for (const [index, { message, path }] of listed.entries()) {
    const strangers: string[] = [];
    const below = [...spot.below, ...wirePath(value, path, strangers)];
    const places = strangers.map((name: string): number => texts.push(name) - 1);
    const isPathSecret = (atMark: Finding): boolean =>
      places.some((place: number): boolean => quotesSecret(place, atMark.secrecy, atMark));
    run.problems.push({
      cause: { code: 'check', rule: 'check' },
      at: spot.at,
      below,
      shownBelow: (atMark: Finding): readonly PathSegment[] => (isPathSecret(atMark) ? spot.below : below),
      expected: 'a value that passes its check',
      received: path.length === 0 ? kindOfValue(value) : 'another value',
      describe: (secrecy: Secrecy, atMark: Finding): string =>
        quotesSecret(index, secrecy, atMark) ? WITHHELD : shortened(message, LONGEST_REASON) || REFUSED,
    });
  }
}

/** A framework may want what a check has thrown for its own handlers. */
function checkFailed({ dialect }: Run, at: Mark, thrown: unknown): unknown {
  const failure = userCodeFailed(at, 'A check', thrown);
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
  return isSuspect && !isAnswer && hasIncompleteItem(value, plan?.isInItem === true);
}

/** `plan` is that of the decoder that has made the value, if one has. */
function objectionsTo(
  run: Run,
  { check, lacks }: DeclaredCheck,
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
    if (!looksAtAbsent(value, lacks, plan?.isPartial === true && !plan.isInItem, ask)) return objections;
    // A schema reads every key, but says which value it objects to.
    return isSchema(check) ? objections.filter(({ path }: Objection): boolean => leadsToSent(value, path)) : NONE;
  } catch (error) {
    if (hasReturned) throw error;
    if (failsForItem(run, value, error, plan)) return [{ message: INCOMPLETE, path: [] }];
    throw checkFailed(run, at, error);
  }
}

export function runCheck(run: Run, check: Check, value: unknown, spot: Spot, plan?: ReadPlan): void {
  const objections = objectionsTo(run, { check, lacks: NO_PROPERTIES }, value, spot.at, plan);
  if (objections.length > 0) reportObjections(run, objections, value, spot);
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
  run: Run,
  checks: readonly ClassCheck[],
  instance: object,
  at: Mark,
  plan?: ReadPlan,
): void {
  let failedDepth = 0;
  for (const entry of checks) {
    const { through } = entry;
    const object = subjectOf(entry, instance);
    if (object === undefined || through.length < failedDepth) continue;
    const objections = objectionsTo(run, entry, object, at, plan);
    if (objections.length === 0) continue;
    failedDepth = through.length;
    const steps = through.map(({ property }: FieldModel): string => property);
    const fromRoot = ({ message, path }: Objection): Objection => ({ message, path: [...steps, ...path] });
    reportObjections(run, objections.map(fromRoot), instance, { at, below: [] });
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

function runAfterReads(run: Run, hooks: readonly AfterRead[], instance: object, at: Mark): void {
  for (const hook of hooks) {
    const object = subjectRead(hook, instance);
    if (object !== undefined) runAfterRead(run, hook, object, at);
  }
}

/** Nothing for a class that has neither checks nor an `afterRead`. */
export function classFinish(model: ClassModel, plan: ReadPlan): Finish | undefined {
  const checks = checksFor(model, plan);
  const hooks = afterReadsFor(model, plan);
  if (checks.length + hooks.length === 0) return undefined;
  return (run: Run, instance: unknown, at: Mark, problemCount: number): unknown => {
    if (Object(instance) !== instance || !isSound(run, problemCount)) return instance;
    runClassChecks(run, checks, instance as object, at, plan);
    if (isSound(run, problemCount)) runAfterReads(run, hooks, instance as object, at);
    return instance;
  };
}
