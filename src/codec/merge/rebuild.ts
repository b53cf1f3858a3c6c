// An instance that `construct` has built is never changed. A merge goes into its values, and builds another of those.

import { DefinitionError } from '../../errors/errors.js';
import { attempt } from '../../registry/attempt.js';
import { levelsOf } from '../../registry/declarations.js';
import { extendedMembers } from '../../registry/extensions.js';
import { type FieldModel, outermostField } from '../../registry/field-model.js';
import { implicitMember, type Member, membersOf, plainName } from '../../registry/members.js';
import { once, remember } from '../../registry/memo.js';
import type { ClassModel } from '../../registry/model.js';
import { copyTags } from '../../registry/tags-read.js';
import { build } from '../read/building.js';
import { isAlike } from './alike.js';
import type { Changes, Undo } from './changes.js';
import type { Property } from './properties.js';

/** A getter that input cannot feed is worked out anew. */
function isHeld({ readOnly, source, tag, storesTag }: FieldModel): boolean {
  return tag === undefined ? !readOnly || source?.canSet !== false : storesTag === true;
}

const membersByModel = new WeakMap<ClassModel, Member[]>();

function membersIn(model: ClassModel): Member[] {
  const { prototype } = model;
  return remember(membersByModel, model, (): Member[] =>
    extendedMembers(membersOf(prototype, levelsOf(prototype)), prototype),
  );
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
 * Gives the new instance what the old one holds and `construct` has not passed on. What that function derives is left to
 * it, which shows in an instance that it builds from the old values.
 */
function carryOver(old: object, instance: object, model: ClassModel, before: object, values: object): void {
  const members = membersIn(model);
  const isUndeclared = (name: string): boolean => !members.some(({ property }: Member): boolean => property === name);
  const others = Object.keys(old)
    .filter(isUndeclared)
    .map((name: string): Member => implicitMember(name, model.prototype));
  const unchanged = once((): object | undefined => attempt((): object => build(model, before, 0)));
  for (const member of [...members, ...others]) {
    const { access, canGet, canSet, property } = member;
    const valueIn = (object: object | undefined): unknown => object && attempt((): unknown => access.get(object));
    const value = valueIn(old);
    const isStored = canGet && canSet && value !== undefined && typeof value !== 'function';
    if (!isStored || !Object.is(valueIn(before), valueIn(values)) || isAlike(value, valueIn(instance))) continue;
    if (isAlike(value, valueIn(unchanged()))) continue;
    const isDeclared = !others.includes(member);
    // An undeclared property may be where a field keeps its value.
    if (!isDeclared && !isAlike(valueIn(instance), valueIn(unchanged()))) continue;
    attempt((): void => access.set(instance, value));
    if (!isDeclared || isAlike(value, valueIn(instance))) continue;
    throw new DefinitionError(
      `A merge builds ${model.name} anew, but its construct has dropped ${String(property)}, which cannot be set. ` +
        'Let construct take it from its values.',
    );
  }
}

interface Destination extends Pick<Property, 'set'> {
  readonly keyStart: number;
  readonly culprit: string;
}

/** Builds an instance after the changes so far, and puts it in its place. The result gives it from then on. */
export function addRebuild(
  changes: Changes,
  model: ClassModel,
  values: object,
  start: number,
  { keyStart, culprit, set }: Destination,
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
