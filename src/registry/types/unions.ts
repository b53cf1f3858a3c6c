// Unions of classes that are told apart by a tag.
import { DefinitionError } from '../../errors/errors.js';
import {
  type ClassNode,
  classNode,
  intern,
  isEnveloped,
  type Tag,
  type TypeNode,
  type UnionNode,
  type Variant,
  variantsOf,
  withRules,
} from './type-node.js';

type Parts = Pick<UnionNode, 'key' | 'members' | 'fallback' | 'defaultName' | 'base'>;

export function unionOf({ key, members, fallback, defaultName, base }: Parts): UnionNode {
  const identity = [...members.values(), fallback, base, ...members.keys(), key, defaultName, 'union'];
  return intern(identity, { kind: 'union', key, members, fallback, defaultName, base });
}

/** The fallback has no name. */
export function withMembers(union: UnionNode, change: (member: Variant, name?: string) => Variant): UnionNode {
  const members = new Map<string, Variant>();
  for (const [name, member] of union.members) members.set(name, change(member, name));
  return withRules(unionOf({ ...union, members, fallback: union.fallback && change(union.fallback) }), union.rules);
}

export function labelOf({ value, literal, otherThan }: Tag): string {
  return otherThan === undefined ? `The member ${JSON.stringify(literal ?? value)}` : 'The fallback';
}

export function tagged(type: TypeNode, tag: Tag): Variant {
  if (type.kind === 'class')
    return withRules(classNode(type.prototype, type.args, [...type.tags, tag], type.limits), type.rules);
  if (type.kind === 'union' && type.key !== tag.key)
    return withMembers(type, (member: Variant): Variant => tagged(member, tag));
  if (type.kind === 'union' && type.base !== undefined) return tagged(withRules(type.base, type.rules), tag);
  const problem = isEnveloped(type)
    ? 'cannot be a t.keyed or have content'
    : 'must be a class, or a union with another key';
  throw new DefinitionError(`${labelOf(tag)} ${problem}.`);
}

/** `types` has one type for each tag, and then the fallback if there is one. */
export function unionNode(key: string, tags: readonly Tag[], types: readonly TypeNode[]): UnionNode {
  const members = new Map(tags.map((tag: Tag, at: number): [string, Variant] => [tag.value, tagged(types[at], tag)]));
  // A member brings the subclasses that have registered themselves under the same key.
  for (const type of types.slice(0, tags.length)) {
    if (type.kind !== 'union' || type.key !== key) continue;
    for (const [name, member] of type.members) {
      if (name !== type.defaultName && !members.has(name)) members.set(name, withRules(member, type.rules));
    }
  }
  const other = types.at(tags.length);
  const fallback = other && tagged(other, { key, value: 'other', otherThan: [...members.keys()] });
  return unionOf({ key, members, fallback, defaultName: tags.find(({ isDefault }: Tag): unknown => isDefault)?.value });
}

/** The classes of a union, through any unions inside it. */
export function classesOf(variant: Variant): ClassNode[] {
  return variant.kind === 'class' ? [variant] : variantsOf(variant).flatMap(classesOf);
}

/** The type that tells the class of a value, as against that of its wire form. */
export function withoutEnvelope(type: TypeNode): TypeNode {
  return isEnveloped(type) ? type.enveloped : type;
}

export function isVariant(type: TypeNode): type is Variant {
  return type.kind === 'class' || type.kind === 'union';
}
