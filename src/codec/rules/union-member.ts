// Which member of a union writes an object.

import type { FieldModel } from '../../registry/fields/field-model.js';
import { modelOf } from '../../registry/model/model.js';
import { admitsTag, isTag, tagShownBy } from '../../registry/model/tag-field.js';
import { tagRead } from '../../registry/model/tags-read.js';
import { remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import type { ClassNode, UnionNode } from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import { contentFits } from './content-fit.js';
import { byNearestClass } from './nearest-class.js';

export function sharesItsClass(member: ClassNode, union: UnionNode): boolean {
  return classesOf(union).some((other: ClassNode): boolean => other !== member && other.prototype === member.prototype);
}

/** Whether a member of a DTO's union has the tag that the class has in the union of the object's own owner. */
export function standsInFor({ limits }: ClassNode, prototype: object): boolean {
  return limits.length > 0 && limits.every((limit: ClassNode): boolean => limit.prototype === prototype);
}

function tagOf(object: object, { property, key, storesTag }: FieldModel): unknown {
  const read = storesTag ? undefined : tagRead(object, key);
  return read?.value ?? tagShownBy(object, key, property);
}

function hasTag(object: object, field: FieldModel): boolean {
  return admitsTag(field, isOpen(field) ? field.access.get(object) : tagOf(object, field));
}

function isOpen({ knownTags }: FieldModel): boolean {
  return knownTags !== undefined;
}

function isStored({ storesTag }: FieldModel): boolean {
  return storesTag === true;
}

interface Candidate<T> {
  readonly member: ClassNode;
  readonly tags: readonly FieldModel[];
  /** It is a fallback, which cannot be written without a tag of the object's. */
  readonly needsTag: boolean;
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
  if (stands) return tagged.result;
  const fixed = nearest.filter(({ needsTag }: Candidate<T>): boolean => !needsTag);
  return (fixed.find(fitsExactly) ?? fixed.find(fits) ?? tagged ?? fixed.at(0))?.result;
}

/** Gives the function that picks what `prepare` has made of a member: by the object's nearest class, else by its tags. */
export function memberPicker<T>(
  union: UnionNode,
  prepare: (member: ClassNode) => T,
): (object: object) => T | undefined {
  const all = classesOf(union).map((member: ClassNode): Candidate<T> => {
    const tags = modelOf(member).fields.filter(isTag);
    return { member, tags, needsTag: tags.some(isOpen), result: prepare(member) };
  });
  const nearestOf = byNearestClass(all, ({ member }: Candidate<T>, link: object): boolean => member.prototype === link);
  const standInsOf = byNearestClass(all, ({ member }: Candidate<T>, link: object): boolean =>
    standsInFor(member, link),
  );
  const standIn = (object: object): T | undefined => {
    const found = standInsOf(object);
    if (found.length !== 1 || found[0].needsTag) return undefined;
    const isFree = (field: FieldModel): boolean =>
      (tagOf(object, field) ?? tagRead(object, field.key)) === undefined || hasTag(object, field);
    return found[0].tags.every(isFree) ? found[0].result : undefined;
  };
  return (object: object): T | undefined => {
    const nearest = nearestOf(object);
    if (nearest.length === 1 && !nearest[0].needsTag) return nearest[0].result;
    return pickAmong(nearest, all, object) ?? (nearest.length === 0 ? standIn(object) : undefined);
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
