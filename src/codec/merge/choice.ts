// Which type the input chooses. A union or a `t.oneOf` is merged into only where that is the type of the old value.

import type { Rule } from '../../registry/constraints/rule.js';
import { prototypeOf, readsFields } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { modelOf } from '../../registry/model/model.js';
import { admitsTag, isTag } from '../../registry/model/tag-field.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import {
  type ClassNode,
  classNode,
  type EnvelopeNode,
  type TypeNode,
  type UnionNode,
  type Variant,
  variantsOf,
  withoutLazy,
  withoutNull,
  withRules,
} from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import type { KeyIndex } from '../../wire/input/key-index.js';
import { peekKind } from '../../wire/input/structure.js';
import { LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { optionsByKind } from '../kinds/one-of.js';
import { peekRival } from '../read/by-keys.js';
import type { ReadField, ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { peekTag } from '../read/tagged.js';
import { readAt } from '../read/values.js';
import { isBareRecord } from '../rules/collections.js';
import { type Entry, type FieldKeys, keyAt, NO_FIELDS, type Survey, soleKey, surveyObject } from '../rules/keys.js';
import { optionFor } from '../rules/object-rule.js';
import { isByKeys, type Rival, type Rivals, rivalsOf } from '../rules/rivals.js';
import { memberOf } from '../rules/union-member.js';
import { looking } from './changes.js';

const tagKeys = new WeakMap<FieldModel, KeyIndex<true>>();

/** The unions that hold the member, the innermost first. */
function unionsOnTheWay(variant: Variant, member: ClassNode): UnionNode[] {
  if (variant.kind === 'class') return [];
  const inner = variantsOf(variant).find((other: Variant): boolean => classesOf(other).includes(member));
  return [...(inner === undefined ? [] : unionsOnTheWay(inner, member)), variant];
}

function withRulesOnTheWay(union: UnionNode, member: ClassNode): ClassNode {
  return withRules(
    member,
    unionsOnTheWay(union, member).flatMap(({ rules = [] }: UnionNode): readonly Rule[] => rules),
  );
}

/**
 * Whether the next object names the member. Where it may have no tag, `existing` stays what it is, and does not become
 * the default. The fallback has many tags, and an object with another one than `existing` is another thing.
 */
function hasTagsOf(
  reader: Reader,
  union: UnionNode,
  member: ClassNode,
  existing?: object,
  isMergePatch?: boolean,
): boolean {
  const isNamed = (field: FieldModel): boolean => {
    const sent = peekTag(
      reader,
      remember(tagKeys, field, (): KeyIndex<true> => soleKey(field.key)),
    );
    if (sent === undefined) {
      const asking = unionsOnTheWay(union, member).find(({ key }: UnionNode): boolean => key === field.key);
      if (asking === undefined || isMergePatch || (existing && (asking.defaultName ?? asking.base) !== undefined))
        return true;
    }
    return admitsTag(field, sent) && (field.tag !== null || !existing || sent === String(field.access.get(existing)));
  };
  return modelOf(member).fields.filter(isTag).every(isNamed);
}

function peekEntries<Field>(reader: Reader, keys: FieldKeys<Field>, caseSensitive: boolean): readonly Entry<Field>[] {
  return readAt(reader, reader.pos, reader.depth, (): Survey<Field> => surveyObject(reader, keys, caseSensitive))
    .entries;
}

/** A merge need not send the required keys, so the class only changes for a key that the present one does not have. */
function keepsItsClass(reader: Reader, rivals: Rivals, option: TypeNode): boolean {
  const sent = peekRival(reader, rivals);
  const present = rivals.all.find((rival: Rival): boolean => rival.option === option);
  if (present === undefined || sent === undefined || sent === present) return present !== undefined;
  return !peekEntries(reader, NO_FIELDS, true).some(({ keyStart }: Entry<never>): boolean => {
    const name = keyAt(reader, keyStart).toLowerCase();
    return sent.names.has(name) && !present.names.has(name);
  });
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
  const type = withoutNull(withoutLazy(withoutNull(declared)));
  if (type.kind === 'oneOf') {
    const byKind = optionsByKind(type, plan);
    const option = optionFor(type, byKind, existing);
    const forObjects = byKind.get('object');
    const isKept =
      option && (isByKeys(forObjects) ? keepsItsClass(reader, rivalsOf(forObjects), option) : option === forObjects);
    return isKept ? chosenType(reader, withRules(option, type.rules), existing, plan, keyStart) : undefined;
  }
  if (type.kind !== 'union') return type;
  const member = looking(keyStart, (): ClassNode | undefined => memberOf(type, existing));
  return member && hasTagsOf(reader, type, member, existing, plan.isMergePatch)
    ? withRulesOnTheWay(type, member)
    : undefined;
}

/** The member that the next value names by its tags. */
export function sentMember(reader: Reader, union: UnionNode): ClassNode | undefined {
  if (reader.bytes[reader.pos] !== OPEN_BRACE) return undefined;
  const member = classesOf(union).find((type: ClassNode): boolean => hasTagsOf(reader, union, type));
  return member && withRulesOnTheWay(union, member);
}

/** The envelope of the old value, if the next object names the same member. */
export function sameEnvelope(
  reader: Reader,
  { wire, encode }: EnvelopeNode,
  existing: unknown,
  plan: ReadPlan,
  keyStart: number,
): object | undefined {
  const envelope = isBareRecord(existing) ? undefined : attempt((): unknown => encode(existing, reader.context));
  if (typeof envelope !== 'object' || envelope === null) return undefined;
  if (wire.kind !== 'class') return chosenType(reader, wire, envelope, plan, keyStart) && envelope;
  const entries = peekEntries(reader, plan.table(wire).keys, reader.caseSensitive);
  const sent = entries.flatMap(({ field, valueStart }: Entry<ReadField>): ReadField | [] =>
    plan.isMergePatch && reader.bytes[valueStart] === LOWER_N ? [] : (field ?? []),
  );
  return sent.length === 1 && sent[0].access.get(envelope) !== undefined ? envelope : undefined;
}

/**
 * The classes that read the next value as an entity, where a relation is declared. Nothing for `null`, or for a type
 * that takes the value as something else. Under `t.any`, `held` has the class.
 */
export function variantFor(reader: Reader, declared: TypeNode, held: unknown, plan: ReadPlan): Variant | undefined {
  const kind = peekKind(reader);
  const type = withoutNull(declared);
  if (kind !== 'object' && kind !== 'number' && kind !== 'string') return undefined;
  if (type.kind === 'oneOf') {
    const forKind = optionsByKind(type, plan).get(kind);
    const option = isByKeys(forKind) ? peekRival(reader, rivalsOf(forKind))?.option : forKind;
    return option && variantFor(reader, withRules(option, type.rules), held, plan);
  }
  if (type.kind === 'any' && kind === 'object' && typeof held === 'object' && held !== null)
    return variantFor(reader, withRules(classNode(prototypeOf(held)), type.rules), undefined, plan);
  if (type.kind !== 'class' && type.kind !== 'union') return undefined;
  const classes = classesOf(type);
  return classes.length > 0 && classes.every(readsFields) ? type : undefined;
}
