// Generic classes and tagged unions.
import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import {
  type ClassNode,
  classNode,
  innerTypes,
  intern,
  type Tag,
  type TypeNode,
  type UnionNode,
  type Variant,
  withRules,
} from './type-node.js';

/** Only a class that holds itself with an ever larger argument gets this deep, and it would never end. */
const DEEPEST_ARGUMENT = 24;

function nestingOf(type: TypeNode): number {
  return 1 + Math.max(0, ...(type.kind === 'class' ? type.args : innerTypes(type)).map(nestingOf));
}

export function genericNode(generic: TypeNode, ...args: TypeNode[]): ClassNode {
  if (generic.kind !== 'class') throw new DefinitionError('t.generic takes a class, and then its type arguments.');
  const node = classNode(generic.prototype, args);
  if (nestingOf(node) <= DEEPEST_ARGUMENT) return withRules(node, generic.rules);
  throw new DefinitionError(
    'A generic class holds itself with an argument that grows at every level. Use t.any there.',
  );
}

export function checkUnion(key: unknown, members: unknown): void {
  if (typeof key !== 'string' || typeof members !== 'object' || Object.keys(members ?? {}).length === 0) {
    throw new DefinitionError(
      `t.union takes a key and { tag: Class }, but got ${describeValue(members)} as the latter.`,
    );
  }
}

function tagged(type: TypeNode, tag: Tag): Variant {
  if (type.kind === 'class') return withRules(classNode(type.prototype, type.args, [...type.tags, tag]), type.rules);
  if (type.kind !== 'union' || type.key === tag.key) {
    throw new DefinitionError(`The member ${JSON.stringify(tag.value)} must be a class, or a union with another key.`);
  }
  return withMembers(type, (member: Variant): Variant => tagged(member, tag));
}

export function withMembers(
  { key, members, rules }: UnionNode,
  change: (member: Variant, index: number) => Variant,
): UnionNode {
  return withRules(unionOf(key, [...members.keys()], [...members.values()].map(change)), rules);
}

function unionOf(key: string, names: readonly string[], members: readonly Variant[]): UnionNode {
  const entries = names.map((name: string, index: number): [string, Variant] => [name, members[index]]);
  return intern([...members, key, 'union'], { kind: 'union', key, members: new Map(entries) });
}

export function unionNode(key: string, names: readonly string[], types: readonly TypeNode[]): UnionNode {
  const members = types.map((type: TypeNode, index: number): Variant => tagged(type, { key, value: names[index] }));
  return unionOf(key, names, members);
}

/** The classes of a union, through any unions inside it. */
export function classesOf(variant: Variant): ClassNode[] {
  return variant.kind === 'class' ? [variant] : [...variant.members.values()].flatMap(classesOf);
}

export function oneOfNode(...members: TypeNode[]): TypeNode {
  if (members.length === 0) throw new DefinitionError('t.oneOf needs at least one type.');
  return intern([...members, 'oneOf'], { kind: 'oneOf', options: members });
}
