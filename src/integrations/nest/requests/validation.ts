// Runs class-validator on what has been read, and keeps of its errors those that the sender can mend.

import { isBareRecord } from '../../../codec/rules/collections.js';
import { DefinitionError } from '../../../errors/errors.js';
import { prototypeOf, readsFields } from '../../../registry/dispatch/rules.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { isInView, type View } from '../../../registry/fields/view.js';
import { declaredModelOf } from '../../../registry/model/model.js';
import { descriptorOf } from '../../../registry/support/prototypes.js';
import { classNode, withoutNull } from '../../../registry/types/type-node.js';
import { type Form, formInside, isPartial, itemForm } from '../../../schema/form.js';
import { isObject } from '../../class-transformer/target.js';
import { WHITELIST } from '../../class-validator/package.js';
import { isPartial as isPartialType } from '../../mapped-types/partial-types.js';
import { withCompiledRules } from '../internals/compiled-rules.js';
import { type ValidationError, validator } from '../internals/optional-peers.js';
import { type Validating, type ValidatorOptions, validateBy } from '../internals/validation-pipe.js';
import { isDeclaredClass, readTypeOf, rulesOn } from './classes.js';
import { misfitOf, misfitProblem } from './misfits.js';

/** The fields that an error may speak of: those of a class, or of one that is inlined `depth` times. */
export interface Scope {
  readonly fields: readonly FieldModel[];
  readonly depth: number;
}

/** The fields behind an error's property. An inlined one has several, and `inner` is the scope of its children. */
export function fieldsBehind(
  { property, target }: ValidationError,
  inlined?: Scope,
): { named: FieldModel[]; inner?: Scope } {
  const { fields, depth } = inlined ?? {
    fields: (target && declaredModelOf(prototypeOf(target))?.fields) ?? [],
    depth: 0,
  };
  const named = fields.filter(
    (field: FieldModel): boolean => (field.holders[depth]?.field ?? field).property === property,
  );
  return { named, inner: named[0]?.holders[depth] === undefined ? undefined : { fields: named, depth: depth + 1 } };
}

export interface Check {
  readonly pipe: Validating | undefined;
  readonly options: ValidatorOptions;
  /** How the value was read. */
  readonly form: Form;
  /** Whether the error is about a value of the wrong type, which stands in the instance as it was sent. */
  readonly isUnread: (error: ValidationError) => boolean;
}

/** The fields of a declared class are its whitelist, but for those whose rules are all in other groups. */
function isOutsideWhitelist({ target = {}, property, value }: ValidationError, isInForeign: boolean): boolean {
  const prototype = prototypeOf(target);
  if (isDeclaredClass(prototype.constructor)) return value !== undefined && rulesOn(prototype, property).length > 0;
  return isInForeign || !isBareRecord(target);
}

function withoutMisfits(
  { constraints = {}, value }: ValidationError,
  field: FieldModel | undefined,
): [string, string][] {
  const isRead = field !== undefined && value !== undefined && value !== null;
  return Object.entries(constraints).filter(([rule]: [string, string]): boolean => {
    const misfit = isRead ? misfitOf(field, rule) : undefined;
    if (misfit === 'hopeless') throw new DefinitionError(misfitProblem(field as FieldModel, rule));
    return misfit === undefined;
  });
}

/** The sender has no way to set such a field. A getter is different: its rule is about the fields behind it. */
function isBeyondSender(field: FieldModel, target: object, view: View): boolean {
  const { get, set } = descriptorOf(target, field.property) ?? {};
  return (field.readOnly || !isInView(field, view)) && (get === undefined || set !== undefined);
}

/**
 * Whether class-validator's rules spare an absent field of this class, which is read in this form. A `PartialType` has
 * conditions of its own, and those of `partial: true` are Nest's.
 */
export function sparesAbsent(prototype: object, form: Form): boolean {
  return form.partial === 'objects' && isPartial(form) && !isPartialType(prototype);
}

/** An object that is not read by its fields is whole, as a collection is. */
function formOfTarget(target: object, form: Form): Form {
  if (form.partial !== 'objects') return form;
  const type = classNode(prototypeOf(target));
  return readsFields(type) ? formInside(type, form) : itemForm(form);
}

function pruned(
  errors: readonly ValidationError[],
  check: Check,
  isInForeign: boolean,
  inlined?: Scope,
): ValidationError[] {
  return errors.filter((error: ValidationError): boolean => {
    const { target = {}, property, children } = error;
    const { named, inner } = fieldsBehind(error, inlined);
    if (named.length > 0 && named.every((field: FieldModel): boolean => isBeyondSender(field, target, check.form.view)))
      return false;
    const form = formOfTarget(target, check.form);
    if (named.length > 0 && error.value === undefined && sparesAbsent(prototypeOf(target), form)) return false;
    if (named.some(({ writeOnly }: FieldModel): boolean => writeOnly)) secretErrors.add(error);
    if (error.constraints?.[WHITELIST] !== undefined) {
      if (!isOutsideWhitelist(error, isInForeign)) return false;
      if (!check.options.forbidNonWhitelisted) Reflect.deleteProperty(target, property);
      return Boolean(check.options.forbidNonWhitelisted);
    }
    const constraints = withoutMisfits(error, inner || check.isUnread(error) ? undefined : named[0]);
    if (constraints.length > 0) error.constraints = Object.fromEntries(constraints);
    else delete error.constraints;
    const isCollection = Array.isArray(target) || target instanceof Map || isBareRecord(target);
    const isForeign = isCollection ? isInForeign : !isDeclaredClass(target.constructor);
    const below = inner || named.length === 0 ? form : formInside(withoutNull(readTypeOf(named[0])), form);
    error.children = children && pruned(children, { ...check, form: below }, isForeign, inner);
    return constraints.length > 0 || Boolean(error.children?.length);
  });
}

/** The errors whose value no message may show. */
export const secretErrors = new WeakSet<ValidationError>();

/** Under `whitelist`, this also removes what a class with no `@Json` has no rule for. */
export async function brokenRules(value: unknown, check: Check): Promise<ValidationError[]> {
  const rules = validator();
  if (rules === undefined || !isObject(value)) return [];
  if (Array.isArray(value)) {
    const ofItems = { ...check, form: itemForm(check.form) };
    const each = async (item: unknown, index: number): Promise<ValidationError[]> => {
      const children = await brokenRules(item, ofItems);
      return children.length === 0 ? [] : [{ target: value, value: item, property: String(index), children }];
    };
    return (await Promise.all(value.map(each))).flat();
  }
  // class-validator is to list what is outside its whitelist. It would delete the fields that have no rule.
  const fixed = {
    forbidNonWhitelisted: true,
    forbidUnknownValues: false,
    validationError: { target: true, value: true },
  };
  const options = Object.assign({}, check.options, fixed);
  const byPackage = (): Promise<ValidationError[]> => rules.validate(value, options);
  const errors = await (check.pipe ? validateBy(check.pipe, value, options) : withCompiledRules(byPackage));
  return pruned(errors, check, false);
}
