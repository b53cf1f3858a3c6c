// Fills an instance of a mapped type from instances of its sources.

import { coverAccessor, setUnlisted } from '../../codec/read/partial.js';
import { defineOwn } from '../../codec/rules/entries.js';
import type { Construct, Constructor } from '../../registry/declarations/instances.js';
import type { Member } from '../../registry/declarations/members.js';
import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { isPartial as isPartialType } from './partial-types.js';

/** One source of a mapped type. */
export interface Mapping {
  readonly from: object;
  readonly to: object;
  readonly keeps: (property: PropertyKey) => boolean;
  readonly isPartial: boolean;
  /** In a partial type, only a missing value is spared the rules. */
  readonly checksNull: boolean;
  /** The checks that name a field which is left out are meant to go. */
  readonly dropChecks: boolean;
  /** A new instance of the source, if one can be made. */
  readonly sample: () => object;
}

export interface Source extends Mapping {
  /** The fields that classwire knows. */
  readonly members: readonly Member[];
  /** The properties that classwire or another library knows. Those of class-transformer may come later. */
  readonly fields: Set<PropertyKey>;
  /** It has accessors, checks or an `afterRead`, which may need state that is no field. */
  readonly runsCode: boolean;
  readonly construct: Construct | undefined;
}

type Entry = readonly [property: string, value: unknown, isListed: boolean];

function entriesOf(object: object): Entry[] {
  return Object.getOwnPropertyNames(object).flatMap((property: string): Entry[] => {
    const isListed = Object.prototype.propertyIsEnumerable.call(object, property);
    // MobX covers an accessor of the class with an unlisted one of the instance.
    return isListed || !(property in Object.getPrototypeOf(object))
      ? [[property, Reflect.get(object, property), isListed]]
      : [];
  });
}

function isState({ fields, members }: Source, property: string): boolean {
  return (
    !fields.has(property) || members.some((member: Member): boolean => member.hidden && member.property === property)
  );
}

/** State that the source's code can use, but that is no part of what was sent. */
function addUnlisted(instance: object, property: string, value: unknown): void {
  if (!Object.prototype.propertyIsEnumerable.call(instance, property)) setUnlisted(instance, property, value);
}

/** Takes the properties off a source's instance and gives it another class. Only its `#private` members stay. */
function recast(sample: object, from: object, prototype: object): object | undefined {
  const keys = Reflect.ownKeys(sample);
  const isLoose = (key: PropertyKey): unknown => Object.getOwnPropertyDescriptor(sample, key)?.configurable;
  if (Object.getPrototypeOf(sample) !== from || !Object.isExtensible(sample) || !keys.every(isLoose)) return undefined;
  for (const key of keys.reverse()) if (typeof key === 'string') Reflect.deleteProperty(sample, key);
  return Object.setPrototypeOf(sample, prototype);
}

/**
 * Gives the function that a mapped type's constructor returns the result of. An object can only have the `#private`
 * members of one source, which is the `host`.
 */
export function initializer(sources: readonly Source[], host: Source | undefined): (blank: object) => object {
  const sampled = sources.filter(({ isPartial, runsCode }: Source): boolean => runsCode || !isPartial);
  // The state behind such an accessor has its default.
  const undefaulted = sampled.flatMap(({ isPartial, from, members, keeps }: Source): string[] =>
    isPartial || isPartialType(from)
      ? members.map(({ property }: Member): string => String(property)).filter(keeps)
      : [],
  );
  return (blank: object): object => {
    const samples = sampled.map(({ sample }: Source): object => sample());
    const states = samples.map(entriesOf);
    const instance = (host && recast(samples[sampled.indexOf(host)], host.from, Object.getPrototypeOf(blank))) ?? blank;
    for (const [at, source] of sampled.entries()) {
      const { isPartial, keeps, runsCode } = source;
      for (const [property, value, isListed] of states[at]) {
        if (value === undefined) continue;
        if (isListed && !isPartial && keeps(property)) Reflect.set(instance, property, value);
        else if (runsCode && isState(source, property)) addUnlisted(instance, property, value);
      }
    }
    for (const property of undefaulted)
      coverAccessor(instance, property, descriptorOf(Object.getPrototypeOf(blank), property) ?? {});
    return instance;
  };
}

function takeBuilt(instance: object, built: object, sent: object, source: Source): void {
  const { keeps, isPartial, members } = source;
  const isWanted = (property: string): boolean => keeps(property) && (!isPartial || property in sent);
  for (const [property, value, isListed] of entriesOf(built)) {
    if (value === undefined) continue;
    if (isListed && isWanted(property)) defineOwn(instance, property, value);
    else if (isState(source, property)) addUnlisted(instance, property, value);
  }
  // A getter may have its value from `#private` state, which stays behind.
  for (const { property, access, compute } of members) {
    if (compute === undefined || typeof property !== 'string' || !isWanted(property)) continue;
    const value = attempt((): unknown => access.get(built));
    if (property in sent) defineOwn(instance, property, value);
    else if (attempt((): unknown => access.get(instance)) === undefined) addUnlisted(instance, property, value);
  }
}

/** The `construct` of a mapped type: each source that has one builds its own instance, whose values are then taken. */
export function constructFor(sources: readonly Source[]): (values: object, type: Constructor) => object {
  const builders = sources.filter(({ construct }: Source): boolean => construct !== undefined);
  const isOf = ({ fields, keeps }: Source, property: PropertyKey): boolean => fields.has(property) && keeps(property);
  return (values: object, type: Constructor): object => {
    const instance = new type();
    for (const property of Reflect.ownKeys(values)) {
      if (!builders.some((source: Source): boolean => isOf(source, property)))
        Reflect.set(instance, property, Reflect.get(values, property));
    }
    for (const source of builders) {
      const isSent = ([property]: [string, unknown]): boolean => isOf(source, property);
      const sent = Object.fromEntries(Object.entries(values).filter(isSent));
      takeBuilt(instance, (source.construct as Construct)({ ...sent }), sent, source);
    }
    return instance;
  };
}
