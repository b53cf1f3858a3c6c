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
import { type Finish, finishedBy } from './chain.js';
import type { Decode, ReadPlan, ReadSettings } from './contract.js';
import type { Spot } from './foreign.js';
import { hasIncompleteItem } from './incomplete-items.js';
import { isSettable } from './instances.js';
import { isFull, MAX_ISSUES } from './problems.js';
import { quotingSecrets } from './quoted-secrets.js';
import type { Reader } from './reader.js';
import { Refusal, userCodeFailed } from './refusal.js';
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

function reportObjections(reader: Reader, objections: readonly Objection[], value: unknown, spot: Spot): void {
  const listed = objections.slice(0, MAX_ISSUES - reader.problems.length);
  // The messages, and then the names in the paths that may spell a secret.
  const texts = listed.map(({ message }: Objection): string => message);
  const withheld = new Map<boolean, ReadonlySet<number>>();
  const offset = spot.below.length === 0 ? spot.offset : undefined;
  const quotesSecret = (index: number, secrecy: Secrecy, atOffset: Finding): boolean => {
    // A value that cannot be looked through, such as one of a second copy, may hold any secret.
    const find = (isSecret: boolean): ReadonlySet<number> =>
      attempt((): ReadonlySet<number> => quotingSecrets(texts, reader, value, offset, atOffset, isSecret)) ??
      new Set(texts.keys());
    return remember(withheld, secrecy === 'secret' && offset === undefined, find).has(index);
  };
  for (const [index, { message, path }] of listed.entries()) {
    const strangers: string[] = [];
    const below = [...spot.below, ...wirePath(value, path, strangers)];
    const places = strangers.map((name: string): number => texts.push(name) - 1);
    const isPathSecret = (atOffset: Finding): boolean =>
      places.some((place: number): boolean => quotesSecret(place, atOffset.secrecy, atOffset));
    reader.problems.push({
      offset: spot.offset,
      below,
      shownBelow: (atOffset: Finding): readonly PathSegment[] => (isPathSecret(atOffset) ? spot.below : below),
      expected: 'a value that passes its check',
      received: path.length === 0 ? kindOfValue(value) : 'another value',
      broken: { rule: 'check' },
      describe: (secrecy: Secrecy, atOffset: Finding): string =>
        quotesSecret(index, secrecy, atOffset) ? WITHHELD : shortened(message, LONGEST_REASON) || REFUSED,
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

/** A check may count on whole items, so the sender who has left their fields out is at fault. */
function failsForItem({ options, dialect }: Reader, value: unknown, thrown: unknown, plan?: ReadPlan): boolean {
  const isAnswer = thrown instanceof DefinitionError || isStackOverflow(thrown) || dialect?.passesOn(thrown, true);
  // Under 'objects', an item lacks only optional fields, as it may in any call.
  const isSuspect = options?.partial === 'objects' ? thrown instanceof TypeError : Boolean(options?.partial);
  return isSuspect && !isAnswer && hasIncompleteItem(value, plan?.isInItem === true);
}

/** `plan` is that of the decoder that has made the value, if one has. */
function objectionsTo(
  reader: Reader,
  { check, lacks }: DeclaredCheck,
  value: unknown,
  offset: number,
  plan?: ReadPlan,
): readonly Objection[] {
  let hasReturned = false;
  let objections = NONE;
  const ask = (): void => {
    const verdict = callCheck(check, value, reader.context);
    hasReturned = true;
    objections = objectionsIn(verdict, check);
  };
  try {
    if (!looksAtAbsent(value, lacks, plan?.isPartial === true && !plan.isInItem, ask)) return objections;
    // A schema reads every key, but says which value it objects to.
    return isSchema(check) ? objections.filter(({ path }: Objection): boolean => leadsToSent(value, path)) : NONE;
  } catch (error) {
    if (hasReturned) throw error;
    if (failsForItem(reader, value, error, plan)) return [{ message: INCOMPLETE, path: [] }];
    throw checkFailed(reader, offset, error);
  }
}

export function runCheck(reader: Reader, check: Check, value: unknown, spot: Spot, plan?: ReadPlan): void {
  const objections = objectionsTo(reader, { check, lacks: NO_PROPERTIES }, value, spot.offset, plan);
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
  plan?: ReadPlan,
): void {
  let failedDepth = 0;
  for (const entry of checks) {
    const { through } = entry;
    const object = subjectOf(entry, instance);
    if (object === undefined || through.length < failedDepth) continue;
    const objections = objectionsTo(reader, entry, object, offset, plan);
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

/** Nothing for a class that has neither checks nor an `afterRead`. */
export function classFinish(model: ClassModel, plan: ReadPlan): Finish | undefined {
  const checks = checksFor(model, plan);
  const hooks = afterReadsFor(model, plan);
  if (checks.length + hooks.length === 0) return undefined;
  return (reader: Reader, instance: unknown, start: number, problemCount: number): unknown => {
    if (Object(instance) !== instance || !isSound(reader, problemCount)) return instance;
    runClassChecks(reader, checks, instance as object, start, plan);
    if (isSound(reader, problemCount)) runAfterReads(reader, hooks, instance as object, start);
    return instance;
  };
}

export function withClassChecks(model: ClassModel, plan: ReadPlan, read: Decode): Decode {
  const finish = classFinish(model, plan);
  return finish === undefined ? read : finishedBy((): Decode => read, finish);
}
