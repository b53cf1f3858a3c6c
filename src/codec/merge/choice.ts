// A union or a `t.oneOf` is merged into only where the input chooses the type that the old value has.

import { classesOf } from '../../registry/compound.js';
import type { Rule } from '../../registry/constraints/rule.js';
import { remember } from '../../registry/memo.js';
import {
  type ClassNode,
  type Tag,
  type TypeNode,
  type UnionNode,
  type Variant,
  withoutNull,
  withRules,
} from '../../registry/type-node.js';
import type { KeyIndex } from '../../wire/input/key-index.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { optionsByKind } from '../kinds/one-of.js';
import type { ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { peekTag } from '../read/tagged.js';
import { soleKey } from '../rules/keys.js';
import { optionFor } from '../rules/object-rule.js';
import { memberOf } from '../rules/union-member.js';
import { looking } from './changes.js';

const tagKeys = new WeakMap<Tag, KeyIndex<true>>();

/** The rules of the unions that hold the member, the innermost first. */
function rulesOnTheWay(variant: Variant, member: ClassNode): readonly Rule[] {
  if (variant.kind === 'class') return [];
  const inner = [...variant.members.values()].find((other: Variant): boolean => classesOf(other).includes(member));
  return [...(inner === undefined ? [] : rulesOnTheWay(inner, member)), ...(variant.rules ?? [])];
}

function hasTagsOf(reader: Reader, { tags }: ClassNode): boolean {
  const keyOf = (tag: Tag): KeyIndex<true> => remember(tagKeys, tag, (): KeyIndex<true> => soleKey(tag.key));
  return tags.every((tag: Tag): boolean => peekTag(reader, keyOf(tag)) === tag.value);
}

/** The type to merge the next object as. Nothing where it replaces the old value. */
export function chosenType(
  reader: Reader,
  declared: TypeNode,
  existing: unknown,
  plan: ReadPlan,
  keyStart: number,
): TypeNode | undefined {
  if (typeof existing !== 'object' || existing === null) return undefined;
  const type = withoutNull(declared);
  if (type.kind === 'oneOf') {
    const byKind = optionsByKind(type, plan);
    const option = optionFor(type, byKind, existing);
    return option && option === byKind.get('object')
      ? chosenType(reader, withRules(option, type.rules), existing, plan, keyStart)
      : undefined;
  }
  if (type.kind !== 'union') return type;
  const member = looking(keyStart, (): ClassNode | undefined => memberOf(type, existing));
  return member && hasTagsOf(reader, member) ? withRules(member, rulesOnTheWay(type, member)) : undefined;
}

/** The member that the next value names by its tags. */
export function sentMember(reader: Reader, union: UnionNode): ClassNode | undefined {
  if (reader.bytes[reader.pos] !== OPEN_BRACE) return undefined;
  const member = classesOf(union).find((type: ClassNode): boolean => hasTagsOf(reader, type));
  return member && withRules(member, rulesOnTheWay(union, member));
}
