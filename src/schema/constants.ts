// Which initial values a document may show: those that are the same in each instance, on each day and on each machine.
import { constantOf } from '../codec/rules/initial-values.js';
import { likenessTo } from '../codec/rules/likeness.js';
import { sampleOf } from '../registry/declarations/instances.js';
import type { FieldModel, Holder } from '../registry/fields/field-model.js';
import { DEFAULT_VIEW } from '../registry/fields/view.js';
import { type ClassModel, instantiate } from '../registry/model/model.js';
import { attempt } from '../registry/support/attempt.js';
import { remember } from '../registry/support/memo.js';
import { contentsOf } from './contents.js';

type Variables = Record<string, string | undefined>;

/** So many tosses of a coin all agree about once in eight million times. */
const TRIALS = 24;
/** A shorter variable may be a part of any text. */
const TELLING_LENGTH = 8;

function processOf(): { env?: Variables } {
  return Reflect.get(globalThis, 'process') ?? {};
}

/** Nothing if the job reads a variable, since any of its values may then stem from that. The job sees the real ones. */
function withoutEnvironment<T>(job: () => T): T | undefined {
  const host = processOf();
  const { env } = host;
  if (env === undefined) return job();
  let isRead = false;
  const get = (_: Variables, name: string): unknown => {
    isRead = true;
    return env[name];
  };
  const set = (_: Variables, name: string, value: unknown): boolean => Reflect.set(env, name, value);
  host.env = new Proxy(env, { get, set });
  try {
    const result = job();
    return isRead ? undefined : result;
  } finally {
    host.env = env;
  }
}

/** The results of running initializers many times. There are none if those fail or read the environment. */
export function trialsOf<T>(initialize: () => T): T[] {
  return (
    attempt((): T[] | undefined => withoutEnvironment((): T[] => Array.from({ length: TRIALS }, initialize))) ?? []
  );
}

/** For a text that was read before any instance was made, as into a module's constant. */
export function mayHoldVariable(value: unknown): boolean {
  const texts = contentsOf(value)
    .filter((part: unknown): boolean => typeof part === 'string' || part instanceof URL)
    .map(String);
  const isHeld = (variable: string = ''): boolean =>
    variable !== '' &&
    texts.some((text: string): boolean =>
      variable.length < TELLING_LENGTH ? text === variable : text.includes(variable),
    );
  return texts.length > 0 && Object.values(processOf().env ?? {}).some(isHeld);
}

/** Beyond what `likenessTo` takes for the clock: this year, and a distant time that has odd milliseconds. */
function mayBeToday(part: unknown): boolean {
  if (part instanceof Date) return part.getUTCMilliseconds() % 999 !== 0;
  const year = String(new Date().getFullYear());
  return /string|number/.test(typeof part) && String(part).split(/\D/).includes(year);
}

/** From the values that `trialsOf` has given for one field. */
export function isConstant(values: readonly unknown[]): boolean {
  const [first] = values;
  const judge = (): boolean => {
    const isLike = likenessTo(first);
    const agree = values.every((value: unknown): boolean => isLike(value, DEFAULT_VIEW));
    return agree && !contentsOf(first).some(mayBeToday) && !mayHoldVariable(first);
  };
  return values.length > 0 && attempt(judge) === true;
}

const instances = new WeakMap<ClassModel, (object | undefined)[]>();

export function constantInitialOf(field: FieldModel, model: ClassModel): unknown {
  const value = constantOf(field, model, DEFAULT_VIEW);
  if (value === undefined) return undefined;
  const make = (): object | undefined => sampleOf(model.prototype, (): object => instantiate(model));
  const valueIn = (instance: object | undefined): unknown =>
    [...field.holders.map((holder: Holder): FieldModel => holder.field), field].reduce(
      (owner: unknown, step: FieldModel): unknown => owner && step.access.get(owner as object),
      instance,
    );
  const others = remember(instances, model, (): (object | undefined)[] => trialsOf(make));
  return others.length > 0 && attempt((): boolean => isConstant([value, ...others.map(valueIn)])) ? value : undefined;
}
