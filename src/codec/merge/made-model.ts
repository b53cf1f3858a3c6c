// What a merge makes where its type names one class and its target declares another: an instance of the target's class,
// with the fields that the type names and the rules of both.

import { DefinitionError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { ownTagsOf } from '../../registry/declared-types/hierarchy.js';
import { type Extension, firstAnswer } from '../../registry/dispatch/extensions.js';
import { type FieldModel, type Holder, isRest, outermostField } from '../../registry/fields/field-model.js';
import { isUnguarded } from '../../registry/fields/view.js';
import {
  type AfterRead,
  afterReadsOf,
  type ClassCheck,
  classChecks,
  useOf,
} from '../../registry/model/class-checks.js';
import { accessAside, type ClassModel, instantiate, modelOf, propertiesOf } from '../../registry/model/model.js';
import { narrowedContainer, withRulesOfBoth } from '../../registry/model/narrowing.js';
import { admitsTag, isTag } from '../../registry/model/tag-field.js';
import { noteTag } from '../../registry/model/tags-read.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import { inherits, isOrExtends } from '../../registry/support/prototypes.js';
import {
  type ClassNode,
  classNode,
  type EnumValue,
  namesClass,
  nullableNode,
  type Tag,
  type TypeNode,
  withoutNull,
} from '../../registry/types/type-node.js';
import { isVariant, withoutEnvelope } from '../../registry/types/unions.js';
import { classFinish } from '../read/class-finish.js';
import type { ReadPlan } from '../read/contract.js';
import type { Finish, Mark, Run } from '../read/run.js';
import { isEmptyCollection } from '../rules/collections.js';
import { lenderOf } from './lending.js';

function tagsOf(type: ClassNode): Tag[] {
  return [...type.tags, ...ownTagsOf(type.prototype)];
}

/** Whether an object with the tags of the type may be of the target's class. */
function mayHaveTagsOf(type: ClassNode, limit: ClassNode): boolean {
  const admits = ({ value, otherThan }: Tag, sent: Tag): boolean =>
    sent.otherThan === undefined ? (otherThan?.includes(sent.value) ?? value !== sent.value) === false : !!otherThan;
  return tagsOf(type).every((sent: Tag): boolean => {
    const own = tagsOf(limit).find(({ key }: Tag): boolean => key === sent.key);
    return own === undefined || admits(own, sent);
  });
}

function mostDerived(classes: readonly ClassNode[]): ClassNode | undefined {
  return classes.findLast(({ prototype }: ClassNode): boolean =>
    classes.every((other: ClassNode): boolean => isOrExtends(prototype, other.prototype)),
  );
}

/** The target may declare several classes, as in a `t.oneOf`. Nothing unless one of them is plainly meant. */
function classToMake(type: ClassNode): ClassNode | undefined {
  const limits = type.limits.filter((limit: ClassNode): boolean => mayHaveTagsOf(type, limit));
  const isKin = ({ prototype }: ClassNode): boolean =>
    isOrExtends(prototype, type.prototype) || isOrExtends(type.prototype, prototype);
  const hasEachField = (limit: ClassNode): boolean =>
    tagsOf(limit).length === 0 &&
    propertiesOf(modelOf(classNode(type.prototype, type.args))).every((name: string): boolean =>
      propertiesOf(modelOf(limit)).includes(name),
    );
  const isDefault = (limit: ClassNode): boolean => limit.tags.some((tag: Tag): unknown => tag.isDefault);
  const found = [(): boolean => true, isKin, hasEachField, isDefault]
    .map((test: (limit: ClassNode) => boolean): ClassNode | undefined => mostDerived(limits.filter(test)))
    .find(Boolean);
  return found && isOrExtends(type.prototype, found.prototype) ? type : found;
}

/** For a type whose class differs from those that the target declares. */
function otherClassError({ prototype, limits }: ClassNode, why: string): DefinitionError {
  const names = [...new Set(limits.map((limit: ClassNode): string => className(limit.prototype)))].join(' or ');
  return new DefinitionError(`The type has ${className(prototype)} where the target declares ${names}, and ${why}`);
}

function refusing(model: ClassModel, type: ClassNode): ClassModel {
  const construct = (): never => {
    throw otherClassError(
      type,
      'nothing tells which class to make. Give the type the same tags as the target has there.',
    );
  };
  return { ...model, construct };
}

/** The fields, with each inlined class replaced by the one that the target's class declares for that property. */
function inRealHolders(fields: readonly FieldModel[], real: ClassModel): FieldModel[] {
  const replacements = new Map<Holder, Holder>();
  const replaced = (holder: Holder, owner: ClassModel): Holder => {
    const own = owner.fields
      .map(outermostField)
      .find(({ identity }: FieldModel): boolean => identity === holder.field.identity);
    const type = own && withoutNull(own.type);
    if (type?.kind !== 'class' || !isDeclared(type.prototype) || isOrExtends(holder.type.prototype, type.prototype))
      return holder;
    return { field: { ...holder.field, type }, type, waiting: modelOf(type).construct && accessAside() };
  };
  return fields.map((field: FieldModel): FieldModel => {
    const holders: Holder[] = [];
    for (const holder of field.holders) {
      const owner = holders.length === 0 ? real : modelOf(holders[holders.length - 1].type);
      holders.push(remember(replacements, holder, (): Holder => replaced(holder, owner)));
    }
    return holders.length === 0 ? field : { ...field, holders };
  });
}

/** Whether the second type takes only some of the values that the first takes, in the same form. */
function isStricter(declared: TypeNode, own: TypeNode): boolean {
  if (declared.kind === 'record' || declared.kind === 'map') return isVariant(withoutEnvelope(own));
  if (own.kind === 'enum') return own.values.some((value: EnumValue): boolean => typeof value === declared.kind);
  return own.kind === declared.kind && 'range' in own && !('range' in declared);
}

function stricterForm(declared: TypeNode, given: TypeNode): TypeNode {
  const own = withoutNull(given);
  if (declared.kind === 'nullable') return nullableNode(stricterType(declared.inner, own));
  return isStricter(declared, own) ? own : (narrowedContainer(declared, own, stricterType) ?? declared);
}

function stricterType(declared: TypeNode, given: TypeNode): TypeNode {
  return withRulesOfBoth(stricterForm, declared, given);
}

/** A value has to be one that the target's class would take, and a secret one must not be shown by that class. */
function fittedTo(real: ClassModel, field: FieldModel): FieldModel {
  if (field.holders.length > 0 || field.tag !== undefined || isRest(field)) return field;
  const own = real.fields.map(outermostField).find(({ identity }: FieldModel): boolean => identity === field.identity);
  if (own !== undefined) return { ...field, type: stricterType(field.type, own.type) };
  const { name, get } = field.access;
  if (!field.writeOnly || name === undefined || real.knownProperties?.has(name) !== false || name in real.prototype)
    return field;
  const set = (object: object, value: unknown): unknown =>
    Object.defineProperty(object, name, { value, writable: true, configurable: true, enumerable: false });
  return { ...field, access: { get, set } };
}

/** Gives the function that fills in the type's defaults where the target's class has none, and input could set them. */
function defaultsGiver(dto: ClassModel, fields: readonly FieldModel[]): (instance: object) => object {
  const hasDefault = (field: FieldModel): boolean => {
    if (field.holders.length > 0 || field.tag !== undefined || !isUnguarded({ ...field, writeOnly: false }))
      return false;
    const value = attempt((): unknown => field.access.get(dto.sample() ?? {}));
    // An instance in it would have the type's class.
    return value !== undefined && (!namesClass(field.type) || isEmptyCollection(Object(value)));
  };
  const defaulted = once((): FieldModel[] => fields.filter(hasDefault));
  return (instance: object): object => {
    const initial = once((): object => instantiate(dto));
    for (const { access } of defaulted())
      if (access.get(instance) === undefined) access.set(instance, access.get(initial()));
    return instance;
  };
}

/** Each function once, the last time that it is named, and inlined objects first. */
function eachOnce<Rule extends ClassCheck | AfterRead>(rules: readonly Rule[]): Rule[] {
  const functionOf = (rule: Rule): unknown => ('check' in rule ? rule.check : rule.given);
  const pathOf = (rule: Rule): string =>
    JSON.stringify([rule.through.map(({ property }: FieldModel): string => property), 'check' in rule && useOf(rule)]);
  const isLast = (rule: Rule, at: number): boolean =>
    !rules
      .slice(at + 1)
      .some((later: Rule): boolean => functionOf(later) === functionOf(rule) && pathOf(later) === pathOf(rule));
  return rules.filter(isLast).sort((a: Rule, b: Rule): number => b.through.length - a.through.length);
}

/** The type's own fields for the tags need not be those in which the target's class keeps them. */
function tagKeeper(fields: readonly FieldModel[], real: ClassNode): ClassModel['finish'] {
  const tags = modelOf(real).fields.filter(isTag);
  if (tags.length === 0) return undefined;
  return (draft: object): void => {
    for (const field of tags) {
      const { key, access, storesTag, tag } = field;
      const value =
        tag ?? fields.find((sent: FieldModel): boolean => isTag(sent) && sent.key === key)?.access.get(draft);
      if (!admitsTag(field, value)) throw new TypeError('the target has another class for this tag');
      access.set(draft, value);
      if (tag !== null && !storesTag && real.tags.length > 0) noteTag(draft, { key, value: String(value) });
    }
  };
}

export function madeModelOf(type: ClassNode): ClassModel {
  const model = modelOf(type);
  const made = type.limits.length === 0 ? type : classToMake(type);
  if (made === undefined) return refusing(model, type);
  if (made === type) return model;
  const real = modelOf(made);
  const fields = inRealHolders(model.fields, real).map((field: FieldModel): FieldModel => fittedTo(real, field));
  const lend = lenderOf(model, real);
  const withDefaults = defaultsGiver(model, fields);
  const { construct } = real;
  return {
    ...model,
    fields,
    create: (): object => lend(withDefaults(instantiate(real))),
    construct: construct && ((values: object): object => lend(construct(values))),
    finish: tagKeeper(fields, made),
    checks: eachOnce([...model.checks, ...classChecks(type.prototype, fields), ...real.checks]),
    afterReads: eachOnce([...model.afterReads, ...afterReadsOf(type.prototype, fields), ...real.afterReads]),
  };
}

const NOT_MADE =
  "the code that reads it makes another class. Name the target's class in the type, or let a codec make that class.";

/** An ORM's key, such as an ObjectId, stands for an entity that has passed its rules before. */
function isKeyOf(value: unknown, { prototype }: ClassNode): boolean {
  return firstAnswer((extension: Extension): unknown => extension.bareKey?.(value, prototype)) !== undefined;
}

/** A hook, a codec or another library makes its own object, which must have a class that the target declares. */
export function forTarget(type: ClassNode, plan: ReadPlan): Finish | undefined {
  const { limits } = type;
  if (limits.length === 0 || limits.some(({ prototype }: ClassNode): boolean => isOrExtends(type.prototype, prototype)))
    return undefined;
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown => {
    if (value === undefined || value === null) return value;
    const made = mostDerived(limits.filter(({ prototype }: ClassNode): boolean => inherits(value, prototype)));
    if (made !== undefined) return classFinish(modelOf(made), plan)?.(run, value, at, problemCount) ?? value;
    if (limits.some((limit: ClassNode): boolean => isKeyOf(value, limit))) return value;
    throw otherClassError(type, NOT_MADE);
  };
}
