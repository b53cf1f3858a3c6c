// Goes through an object, its properties and what is nested in them, in class-validator's order.
import { applyRule, type Collection, isCollection, waitFor } from './constraints.js';
import type { ClassPlan, Errors, PropertyRules, Run } from './contract.js';
import {
  addContexts,
  added,
  argumentsFor,
  hasFailed,
  messageFor,
  type OpenError,
  openError,
  parentError,
  unknownValueError,
} from './errors.js';
import { asUnlisted, NESTED, type ValidationError } from './package.js';

let epochs = 0;

export function nextEpoch(): number {
  return ++epochs;
}

function applyWhitelist(run: Run, { isListed }: ClassPlan, object: object, known: Errors): Errors {
  const keys = Object.keys(object);
  let errors = known;
  for (let place = 0; place < keys.length; place++) {
    const key = keys[place];
    if (isListed(key, place)) continue;
    if (run.forbidsUnlisted) {
      errors = added(errors, Object.assign(openError(run, object, Reflect.get(object, key), key), asUnlisted(key)));
    } else {
      delete (object as Record<string, unknown>)[key];
    }
  }
  return errors;
}

export function checkObject(run: Run, object: object, errors: Errors): Errors {
  const plan = run.plans.planOf(object.constructor, run);
  if (plan.isEmpty && run.forbidsUnknown && (run.hasOptions || run.host.forbidsUnknownByDefault()))
    return added(errors, unknownValueError(run, object));
  return plan.check(run, object, run.whitelists ? applyWhitelist(run, plan, object, errors) : errors);
}

function checkItems(run: Run, rules: PropertyRules, items: Collection, known: Errors): Errors {
  let errors = known;
  const keyed = (items instanceof Set ? [...items] : items) as Map<{ toString(): string }, unknown>;
  keyed.forEach((item: unknown, key: { toString(): string }): void => {
    errors = checkValue(run, rules, items, item, typeof key === 'number' ? key : key.toString(), errors);
  });
  return errors;
}

/** Gives the property's error. */
export function checkNested(
  run: Run,
  rules: PropertyRules,
  object: object,
  value: unknown,
  key: string | number,
  known: OpenError | undefined,
): OpenError | undefined {
  const { nested } = rules;
  let error = known;
  for (let index = 0; index < nested.length && value !== undefined; index++) {
    if (run.stopsAtFirst && hasFailed(error)) break;
    if (!(value instanceof Object) && !Array.isArray(value)) {
      const metadata = nested[index];
      error ??= openError(run, object, value, key);
      error.constraints[NESTED] = messageFor(run, metadata, argumentsFor(metadata, metadata.target as object, value));
      continue;
    }
    const children = isCollection(value)
      ? checkItems(run, rules.ofItems ?? rules, value, error?.children)
      : checkObject(run, value, error?.children);
    if (children !== undefined) error ??= parentError(run, object, value, key, children);
  }
  return error;
}

function checkValue(
  run: Run,
  rules: PropertyRules,
  object: object,
  value: unknown,
  key: string | number,
  errors: Errors,
): Errors {
  const { conditions, defined, custom } = rules;
  let isWanted = true;
  // Every condition runs, even after one has said no.
  for (let index = 0; index < conditions.length; index++) {
    if (!conditions[index].constraints[0](object, value)) isWanted = false;
  }
  if (!isWanted) return errors;
  let error: OpenError | undefined;
  for (let index = 0; index < defined.length; index++) error = applyRule(run, defined[index], object, value, error);
  if (error !== undefined) addContexts(run, error, rules.definedContexts);
  if (value === undefined ? !run.skipsUndefined : value !== null || !run.skipsNull) {
    for (let index = 0; index < custom.length; index++) error = applyRule(run, custom[index], object, value, error);
    error = checkNested(run, rules, object, value, key, error);
    if (error !== undefined) addContexts(run, error, rules.contexts);
  }
  return error === undefined ? errors : added(errors, error);
}

export function checkProperty(run: Run, rules: PropertyRules, object: object, errors: Errors): Errors {
  const { name } = rules;
  const value = (object as Record<string, unknown>)[name];
  if (!rules.awaitsValue || !(value instanceof Promise)) return checkValue(run, rules, object, value, name, errors);
  const list: ValidationError[] = errors ?? [];
  const checkResult = (result: unknown): void => {
    run.epoch = nextEpoch();
    checkValue(run, rules, object, result, name, list);
  };
  waitFor(run, value.then(checkResult));
  return list;
}
