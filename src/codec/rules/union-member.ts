// Which member of a union writes an object.

import { classesOf } from '../../registry/compound.js';
import { prototypeChain } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { inherits } from '../../registry/members.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { prototypeOf, writeRuleOf } from '../../registry/rules.js';
import {
  type ClassNode,
  containsType,
  holdsNull,
  namesClass,
  type Tag,
  type TypeNode,
  type UnionNode,
} from '../../registry/type-node.js';
import { actsAsRecord, itemsOf } from './collections.js';
import { hasFieldOf } from './object-rule.js';

/** The tags that instances were read under, where their class has several in one union. */
const tagsRead = new WeakMap<object, readonly Tag[]>();

export function sharesItsClass(member: ClassNode, union: UnionNode): boolean {
  return classesOf(union).some((other: ClassNode): boolean => other !== member && other.prototype === member.prototype);
}

export function noteTag(instance: object, tag: Tag): void {
  tagsRead.set(instance, [tag, ...(tagsRead.get(instance) ?? [])]);
}

/** A row may hold a tag under the name of its property or under its key. */
function hasTag(object: object, { property, key, tag, storesTag }: FieldModel): boolean {
  const read = storesTag ? undefined : tagsRead.get(object)?.find((noted: Tag): boolean => noted.key === key);
  const value = read?.value ?? Reflect.get(object, property) ?? Reflect.get(object, key);
  return typeof value !== 'object' && String(value) === String(tag);
}

/** False where the value holds an instance or a row of another class than the type names. */
function mayFit(type: TypeNode, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === undefined || value === null || !namesClass(type);
  if (type.kind === 'nullable') return mayFit(type.inner, value);
  if (type.kind === 'list')
    return Array.from(itemsOf(value) ?? []).every((item: unknown): boolean => mayFit(type.item, item));
  if (type.kind === 'class' && actsAsRecord(value)) return Object.keys(value).length === 0 || hasFieldOf(value, type);
  if (writeRuleOf(prototypeOf(value)).kind !== 'fields') return true;
  return type.kind === 'class' ? inherits(value, type.prototype) : namesClass(type) || holdsNull(type);
}

/** Tells the members of one generic class apart, in an instance that was not read and has no tag. */
function contentFits(object: object, member: ClassNode): boolean {
  const isParameter = (type: TypeNode): boolean => member.args.includes(type);
  return modelOf(member).fields.every(
    ({ type, holders, access }: FieldModel): boolean =>
      holders.length > 0 || !containsType(type, isParameter) || mayFit(type, access.get(object)),
  );
}

interface Candidate<T> {
  readonly member: ClassNode;
  readonly tags: readonly FieldModel[];
  readonly result: T;
}

function pickAmong<T>(nearest: readonly Candidate<T>[], all: readonly Candidate<T>[], object: object): T | undefined {
  const isTagged = ({ tags }: Candidate<T>): boolean =>
    tags.every((field: FieldModel): boolean => hasTag(object, field));
  if (nearest.length === 0) return all.find(isTagged)?.result;
  const fits = ({ member }: Candidate<T>): boolean => contentFits(object, member);
  return (nearest.find(isTagged) ?? nearest.find(fits) ?? nearest[0]).result;
}

/** Gives the function that picks what `prepare` has made of a member: by the object's nearest class, else by its tags. */
export function memberPicker<T>(
  union: UnionNode,
  prepare: (member: ClassNode) => T,
): (object: object) => T | undefined {
  const isTag = ({ tag }: FieldModel): boolean => tag !== undefined;
  const all = classesOf(union).map(
    (member: ClassNode): Candidate<T> => ({
      member,
      tags: modelOf(member).fields.filter(isTag),
      result: prepare(member),
    }),
  );
  const ofClass = (link: object): Candidate<T>[] =>
    all.filter(({ member }: Candidate<T>): boolean => member.prototype === link);
  const nearestOf = (prototype: object): Candidate<T>[] =>
    prototypeChain(prototype)
      .map(ofClass)
      .find((found: Candidate<T>[]): boolean => found.length > 0) ?? [];
  const byPrototype = new WeakMap<object, Candidate<T>[]>();
  return (object: object): T | undefined => {
    const nearest = remember(byPrototype, prototypeOf(object), nearestOf);
    return nearest.length === 1 ? nearest[0].result : pickAmong(nearest, all, object);
  };
}
