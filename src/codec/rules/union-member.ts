// Which member of a union writes an object.

import { classesOf } from '../../registry/compound.js';
import { prototypeChain } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { perRevision } from '../../registry/revision.js';
import { prototypeOf } from '../../registry/rules.js';
import type { ClassNode, Tag, UnionNode } from '../../registry/type-node.js';
import { contentFits } from './content-fit.js';

/** The tags that instances were read under, where their class has several in one union. */
const tagsRead = new WeakMap<object, readonly Tag[]>();

export function sharesItsClass(member: ClassNode, union: UnionNode): boolean {
  return classesOf(union).some((other: ClassNode): boolean => other !== member && other.prototype === member.prototype);
}

export function noteTag(instance: object, tag: Tag): void {
  tagsRead.set(instance, [tag, ...(tagsRead.get(instance) ?? [])]);
}

export function copyTags(instance: object, copy: object): void {
  const tags = tagsRead.get(instance);
  if (tags !== undefined) tagsRead.set(copy, tags);
}

/** A row may hold a tag under the name of its property or under its key. */
function hasTag(object: object, { property, key, tag, storesTag }: FieldModel): boolean {
  const read = storesTag ? undefined : tagsRead.get(object)?.find((noted: Tag): boolean => noted.key === key);
  const value = read?.value ?? Reflect.get(object, property) ?? Reflect.get(object, key);
  return typeof value !== 'object' && String(value) === String(tag);
}

function isStored({ storesTag }: FieldModel): boolean {
  return storesTag === true;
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
  const fits = ({ member }: Candidate<T>): boolean => contentFits(object, member, false);
  const fitsExactly = ({ member }: Candidate<T>): boolean => contentFits(object, member, true);
  const tagged = nearest.find(isTagged);
  // The content may have changed since the tag was read. A tag that a field holds is the program's own choice.
  const stands = tagged !== undefined && (tagged.tags.every(isStored) || fits(tagged));
  return (stands ? tagged : (nearest.find(fitsExactly) ?? nearest.find(fits) ?? tagged ?? nearest[0])).result;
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

type Picker = (object: object) => ClassNode | undefined;

const pickers = perRevision((): WeakMap<UnionNode, Picker> => new WeakMap());

export function memberOf(union: UnionNode, object: object): ClassNode | undefined {
  return remember(
    pickers(),
    union,
    (): Picker => memberPicker(union, (member: ClassNode): ClassNode => member),
  )(object);
}
