// An instance that `construct` has built is never changed. A merge goes into its values, and builds another of those.

import { DefinitionError } from '../../errors/errors.js';
import { type Member, plainName, publicAccess } from '../../registry/declarations/members.js';
import { extendedMembers } from '../../registry/dispatch/extensions.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { type ClassModel, declaredMembersOf } from '../../registry/model/model.js';
import { copyTags } from '../../registry/model/tags-read.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import { build } from '../read/building.js';
import { isAlike } from './alike.js';
import type { Changes, Undo } from './changes.js';
import type { Property } from './properties.js';

/** A getter that input cannot feed is worked out anew. */
function isHeld({ readOnly, source, tag, storesTag }: FieldModel): boolean {
  return tag === undefined ? !readOnly || source?.canSet !== false : storesTag === true;
}

const membersByModel = new WeakMap<ClassModel, Member[]>();

/** Another library may hide a member, but its conversions have no place in a copy. */
function findMembers({ prototype }: ClassModel): Member[] {
  return extendedMembers([...declaredMembersOf(prototype)], prototype).map(
    (member: Member): Member => (member.privateAccess ? member : { ...member, access: publicAccess(member.property) }),
  );
}

function membersIn(model: ClassModel): Member[] {
  return remember(membersByModel, model, findMembers);
}

/** Also those that input may not set, and hidden ones, since the new instance would lose them. */
export function valuesOf(instance: object, model: ClassModel): object {
  const { fields } = model;
  const values = {};
  for (const member of membersIn(model).filter(({ hidden }: Member): boolean => hidden)) {
    const value = attempt((): unknown => member.access.get(instance));
    const key = member.privateAccess === undefined ? member.property : plainName(member);
    // A `construct` that assigns all of its values would fail on a getter.
    if (value !== undefined) Object.defineProperty(values, key, { value, enumerable: member.canSet, ...CHANGEABLE });
  }
  for (const { access } of new Set(fields.map(outermostField).filter(isHeld))) {
    const value = access.get(instance);
    if (value !== undefined) access.set(values, value);
  }
  copyTags(instance, values);
  return values;
}

const CHANGEABLE: PropertyDescriptor = { writable: true, configurable: true };

/**
 * Gives the new instance the hidden values that `construct` has not passed on, and any other that it has dropped. What it
 * derives is left to it, which shows in an instance that it builds from the old values.
 */
function carryOver(old: object, instance: object, model: ClassModel, before: object, values: object): void {
  const members = membersIn(model);
  const valueIn = ({ access }: Member, object: object | undefined): unknown =>
    object && attempt((): unknown => access.get(object));
  const isSent = (member: Member): boolean => !Object.is(valueIn(member, before), valueIn(member, values));
  // Such as a password, of which the instance keeps only a hash.
  const isConsumed = (member: Member): boolean =>
    isSent(member) && (member.options.writeOnly === true || valueIn(member, instance) === undefined);
  const unchanged = once((): object | undefined => attempt((): object => build(model, before, 0)));
  for (const member of members) {
    const [value, now] = [valueIn(member, old), valueIn(member, instance)];
    const isStored = member.canGet && member.canSet && value !== undefined && typeof value !== 'function';
    if (!isStored || Object.is(value, now) || isSent(member) || !(member.hidden || now === undefined)) continue;
    const fromOldValues = valueIn(member, unchanged());
    if (isAlike(value, fromOldValues) || (members.some(isConsumed) && !isAlike(now, fromOldValues))) continue;
    attempt((): void => member.access.set(instance, value));
    if (isAlike(value, valueIn(member, instance))) continue;
    throw new DefinitionError(
      `A merge builds ${model.name} anew, but its construct has dropped ${String(member.property)}, which cannot be set. ` +
        'Let construct take it from its values.',
    );
  }
}

/** Puts a value in its place. */
export interface Setter extends Pick<Property, 'set'> {
  readonly keyStart: number;
  /** Names the setting in an error. */
  readonly culprit: string;
}

/** Builds an instance after the changes so far, and puts it in its place. The result gives it from then on. */
export function addRebuild(
  changes: Changes,
  model: ClassModel,
  values: object,
  start: number,
  { keyStart, culprit, set }: Setter,
  replaced: object | undefined,
): () => object {
  const before = Object.defineProperties({}, Object.getOwnPropertyDescriptors(values));
  let instance: object;
  changes.add(start, undefined, (): void => {
    // A `construct` may change the values that it is given.
    const merged = Object.defineProperties({}, Object.getOwnPropertyDescriptors(values));
    instance = build(model, values, start);
    if (replaced !== undefined) carryOver(replaced, instance, model, before, merged);
  });
  changes.add(keyStart, culprit, (undoes: Undo[]): void => set(instance, undoes));
  return (): object => instance;
}
