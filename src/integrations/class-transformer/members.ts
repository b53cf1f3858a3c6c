// class-transformer's decorators on a class that also has `@Json` fields.

import type { TransformMetadata, TypeMetadata } from 'class-transformer';
import { isBareRecord } from '../../codec/rules/collections.js';
import * as t from '../../decorators/t.js';
import { impliesType } from '../../registry/constraints/rules-in.js';
import { implicitMember, type Member } from '../../registry/declarations/members.js';
import { resolveType } from '../../registry/declared-types/resolve-type.js';
import type { Access, FieldModel } from '../../registry/fields/field-model.js';
import type { Intake } from '../../registry/fields/intake.js';
import type { FieldOptions } from '../../registry/fields/options.js';
import { remember } from '../../registry/support/memo.js';
import { namesClass } from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { converter } from './intake.js';
import { type Direction, decoratedProperties, type Storage, TO_INSTANCE, TO_PLAIN } from './metadata.js';
import { type Occasion, occasion, occasionOptions, type Replying } from './occasion.js';
import { choosesByObject, type Discriminator, hasDiscriminator, type Subtype } from './target.js';
import { Transformation } from './transformation.js';

function typeSpec(metadata: TypeMetadata): TypeSpec {
  const { typeFunction, reflectedType, options, propertyName: property } = metadata;
  const { property: key, subTypes } = (options?.discriminator ?? {}) as Discriminator;
  const item: TypeSpec = hasDiscriminator(metadata)
    ? t.union(key, Object.fromEntries(subTypes.map(({ name, value }: Subtype): [string, TypeSpec] => [name, value])))
    : (): TypeSpec => (typeFunction?.({ newObject: {}, object: {}, property }) ?? reflectedType) as TypeSpec;
  if (!typeFunction) return item;
  if (reflectedType === Array) return [item];
  return reflectedType === Set ? t.set(item) : reflectedType === Map ? t.map(String, item) : item;
}

function transforming(access: Access, owner: unknown, key: string, entries: readonly TransformMetadata[]): Access {
  const inReplies = new WeakMap<Replying, readonly TransformMetadata[]>();
  const findInReplies = (replying: Replying): TransformMetadata[] =>
    entries.filter((entry: TransformMetadata): boolean => replying.runs(entry, owner));
  const entriesOn = (given: Occasion): readonly TransformMetadata[] => {
    if (typeof given !== 'string') return remember(inReplies, given, findInReplies);
    return given === 'call' ? entries : [];
  };
  const get = (obj: object): unknown =>
    entriesOn(occasion()).reduce(
      (value: unknown, { transformFn }: TransformMetadata): unknown =>
        transformFn({ value, key, obj, type: TO_PLAIN, options: occasionOptions() }),
      access.get(obj),
    );
  return { get, set: access.set };
}

/** A plain row shows only what the class shows that `@Type` chooses for it. An instance has its own rules. */
function typingRows(access: Access, storage: Storage, owner: unknown, property: string): Access {
  const get = (object: object): unknown => {
    const value = access.get(object);
    if (occasion() === 'check' || ![value].flat().some(isBareRecord)) return value;
    return new Transformation(storage, TO_PLAIN, occasionOptions()).typed(value, owner, property, (): object => object);
  };
  return { get, set: access.set };
}

/** `@Type(() => Date)` and its like say what a transform is given, and nothing of its result. */
function resultTypeOf(metadata: TypeMetadata | undefined): TypeSpec | undefined {
  if (metadata === undefined) return undefined;
  const spec = typeSpec(metadata);
  return namesClass(resolveType(spec)) ? spec : undefined;
}

const SCOPED_TRANSFORM =
  'A @Transform with groups or versions cannot share a class with @Json. Use t.codec with context.';

function isScoped({ options }: TransformMetadata): boolean {
  return (options?.groups ?? options?.since ?? options?.until) !== undefined;
}

function definedOnly(options: FieldOptions): FieldOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]: [string, unknown]): boolean => value !== undefined),
  );
}

/** `@Json` has the last word on a name or a type. Whatever either of the two hides is hidden. */
function amended(storage: Storage, type: { readonly name: string }, member: Member, hasJson: boolean): Member {
  const property = member.property as string;
  const goes = (direction: Direction): boolean =>
    !storage.getExcludedProperties(type, direction).includes(property) &&
    (hasJson || storage.getExposedProperties(type, direction).includes(property));
  const method: unknown = Object.getOwnPropertyDescriptor(member.declaredOn, property)?.value;
  const isWritten = goes(TO_PLAIN) && member.canGet && !member.options.writeOnly;
  const isRead = goes(TO_INSTANCE) && member.canSet && !member.options.readOnly && typeof method !== 'function';
  if (member.hidden || (!isWritten && !isRead)) return { ...member, hidden: true };

  const find = (direction: Direction): TransformMetadata[] => storage.findTransformMetadatas(type, property, direction);
  const [outgoing, incoming] = [find(TO_PLAIN), find(TO_INSTANCE)];
  const transforms = [...outgoing, ...incoming];
  const { name, groups, since, until } = storage.findExposeMetadata(type, property)?.options ?? {};
  const givenType = storage.findTypeMetadata(type, property);
  const isChosen = givenType !== undefined && member.options.type === undefined && choosesByObject(givenType);
  const declaredType = isChosen ? undefined : givenType;
  const isOpaque = transforms.length > 0 || isChosen || typeof method === 'function';
  const view = definedOnly({ groups: groups?.length ? groups : undefined, since, until });
  const inView = (field: FieldModel): FieldModel => ({ ...field, guards: [...field.guards, view] });
  const inherited = definedOnly({
    name: member.options.path === undefined ? name : undefined,
    ...view,
    type: declaredType === undefined ? (isOpaque ? t.any : undefined) : typeSpec(declaredType),
  });
  const call = (object: object): unknown => (member.access.get(object) as (() => unknown) | undefined)?.call?.(object);
  const stored = typeof method === 'function' ? { ...member.access, name: undefined, get: call } : member.access;
  const access = isChosen ? typingRows(stored, storage, type, property) : stored;
  // Under the `t.any` that writing needs, a value of another kind would get past the keywords.
  const needsReadType = inherited.type === t.any && member.options.type === undefined && impliesType(member.options);
  const intake = (): Intake => ({
    runsWhenAbsent: storage.getExposedProperties(type, TO_INSTANCE).includes(property),
    resultType: member.options.type ?? (isChosen ? t.any : resultTypeOf(declaredType)),
    convert: converter(storage, type, property, incoming),
  });
  return {
    ...member,
    canSet: member.canSet && typeof method !== 'function',
    options: { ...inherited, ...member.options, readOnly: !isRead, writeOnly: !isWritten },
    limits: [...(member.limits ?? []), inView],
    access: outgoing.length > 0 ? transforming(access, type, property, outgoing) : access,
    intake: incoming.length > 0 || isChosen || needsReadType ? intake() : undefined,
    isStored: member.isStored && !isOpaque,
    problem: member.problem ?? (transforms.some(isScoped) ? SCOPED_TRANSFORM : undefined),
  };
}

export function amendMembers(storage: Storage, members: readonly Member[], prototype: object): Member[] {
  const type = prototype.constructor;
  const decorated = new Set(decoratedProperties(storage, type));
  const result = members.map((member: Member): Member => {
    return decorated.delete(member.property as string) ? amended(storage, type, member, true) : member;
  });
  for (const property of decorated) {
    result.push(amended(storage, type, { ...implicitMember(property, prototype), isBorrowed: true }, false));
  }
  return result;
}
