// class-transformer's decorators on a class that also has `@Json` fields.
import type { TransformMetadata, TypeMetadata } from 'class-transformer';
import { type Access, implicitMember, type Member } from '../../registry/members.js';
import type { FieldOptions } from '../../registry/options.js';
import { t } from '../../registry/t.js';
import type { TypeSpec } from '../../registry/type-spec.js';
import { type Direction, decoratedProperties, type Storage, TO_INSTANCE, TO_PLAIN } from './metadata.js';
import { hasDiscriminator } from './target.js';

type Subtype = { name: string; value: TypeSpec };

function typeSpec(metadata: TypeMetadata): TypeSpec {
  const { typeFunction, reflectedType, options, propertyName: property } = metadata;
  const { property: key, subTypes } = (options?.discriminator ?? {}) as { property: string; subTypes: Subtype[] };
  const item: TypeSpec = hasDiscriminator(metadata)
    ? t.union(key, Object.fromEntries(subTypes.map(({ name, value }: Subtype): [string, TypeSpec] => [name, value])))
    : (): TypeSpec => (typeFunction?.({ newObject: {}, object: {}, property }) ?? reflectedType) as TypeSpec;
  if (!typeFunction) return item;
  if (reflectedType === Array) return [item];
  return reflectedType === Set ? t.set(item) : reflectedType === Map ? t.map(String, item) : item;
}

function transforming(access: Access, key: string, find: (direction: Direction) => TransformMetadata[]): Access {
  const chain = (type: Direction): ((value: unknown, obj: object) => unknown) => {
    const entries = find(type);
    const apply =
      (obj: object) =>
      (value: unknown, { transformFn }: TransformMetadata): unknown =>
        transformFn({ value, key, obj, type: type as number, options: {} });
    return (value: unknown, obj: object): unknown => entries.reduce(apply(obj), value);
  };
  const [outgoing, incoming] = [chain(TO_PLAIN), chain(TO_INSTANCE)];
  return {
    get: (object: object): unknown => outgoing(access.get(object), object),
    set: (object: object, value: unknown): void => access.set(object, incoming(value, object)),
  };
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
function amended(storage: Storage, type: unknown, member: Member, hasJson: boolean): Member {
  const property = member.property as string;
  const goes = (direction: Direction): boolean =>
    !storage.getExcludedProperties(type, direction).includes(property) &&
    (hasJson || storage.getExposedProperties(type, direction).includes(property));
  const method: unknown = Object.getOwnPropertyDescriptor(member.declaredOn, property)?.value;
  const isWritten = goes(TO_PLAIN) && member.canGet && !member.options.writeOnly;
  const isRead = goes(TO_INSTANCE) && member.canSet && !member.options.readOnly && typeof method !== 'function';
  if (member.hidden || (!isWritten && !isRead)) return { ...member, hidden: true };

  const find = (direction: Direction): TransformMetadata[] => storage.findTransformMetadatas(type, property, direction);
  const transforms = [...find(TO_PLAIN), ...find(TO_INSTANCE)];
  const { name, groups, since, until } = storage.findExposeMetadata(type, property)?.options ?? {};
  const declaredType = storage.findTypeMetadata(type, property);
  const isOpaque = transforms.length > 0 || typeof method === 'function';
  const inherited = definedOnly({
    name,
    groups: groups?.length ? groups : undefined,
    since,
    until,
    type: declaredType === undefined ? (isOpaque ? t.any : undefined) : typeSpec(declaredType),
  });
  const call = (object: object): unknown => (member.access.get(object) as (() => unknown) | undefined)?.call?.(object);
  const access = typeof method === 'function' ? { ...member.access, name: undefined, get: call } : member.access;
  return {
    ...member,
    options: { ...inherited, ...member.options, readOnly: !isRead, writeOnly: !isWritten },
    access: transforms.length > 0 ? transforming(access, property, find) : access,
    isStored: member.isStored && !isOpaque,
    problem: member.problem ?? (transforms.some(isScoped) ? SCOPED_TRANSFORM : undefined),
  };
}

export function amendMembers(storage: Storage, members: readonly Member[], prototype: object): Member[] {
  const type = prototype.constructor;
  const decorated = decoratedProperties(storage, type);
  const result = members.map((member: Member): Member => {
    return decorated.delete(member.property as string) ? amended(storage, type, member, true) : member;
  });
  for (const property of decorated) {
    if (property !== undefined) result.push(amended(storage, type, implicitMember(property, prototype), false));
  }
  return result;
}
