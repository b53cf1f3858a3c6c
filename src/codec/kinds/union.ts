import { describeValue } from '../../errors/describe.js';
import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { className } from '../../registry/declarations/instances.js';
import { prototypeOf, readRuleOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { DEFAULT_VIEW, type View } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { isTag } from '../../registry/model/tag-field.js';
import { noteTag } from '../../registry/model/tags-read.js';
import { once } from '../../registry/support/memo.js';
import {
  arrayNode,
  type ClassNode,
  type EnumValue,
  type UnionNode,
  type Variant,
} from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import { finished } from '../read/chain.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Finish, Run } from '../read/run.js';
import { TagRule, taggedDecoder } from '../read/tagged.js';
import { shapeOf } from '../rules/collections.js';
import { memberPicker, sharesItsClass } from '../rules/union-member.js';
import { passingOn } from '../settings/passing.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { keyEncoder } from '../write/reference.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';
import { oneOfText } from './enum.js';

function checkMembers(type: UnionNode): void {
  // Only the fallback's model shows whether it can hold the tag.
  if (type.fallback !== undefined) classesOf(type.fallback).forEach(modelOf);
  for (const { prototype } of classesOf(type)) {
    if (
      /^(fields|properties|toJSON)$/.test(writeRuleOf(prototype).kind) &&
      /^(fields|none)$/.test(readRuleOf(prototype).kind)
    )
      continue;
    throw new DefinitionError(
      `${className(prototype)} has a hook, an encoder or a codec, which leaves no place for the tag of a union. ` +
        'Move that to one of its fields.',
    );
  }
}

/** The tag of a member as it is on the wire. A union inside may have no class yet. */
function tagOf({ key }: UnionNode, [name, member]: [string, Variant]): EnumValue {
  const [first] = classesOf(member);
  return (
    (first && modelOf(first).fields.find((field: FieldModel): boolean => isTag(field) && field.key === key)?.tag) ??
    name
  );
}

function tagsOf(type: UnionNode): EnumValue[] {
  return [...type.members].map((entry: [string, Variant]): EnumValue => tagOf(type, entry));
}

function expectedTags(type: UnionNode): string {
  if (type.members.size > 0) return oneOfText(tagsOf(type));
  return `the tag of a subclass of ${className((type.base as ClassNode).prototype)}, of which none is loaded`;
}

function adviceOn(type: UnionNode): string {
  const { key, fallback, base } = type;
  if (fallback !== undefined) return `Its ${key} must be ${expectedTags(type)}, or for the fallback any other tag.`;
  return `Its ${key} must be ${expectedTags(type)}.${base === undefined ? '' : ' A subclass needs @JsonClass({ tag }).'}`;
}

export function unionEncoder(type: UnionNode, flags: number, plan: WritePlan): Encode {
  checkMembers(type);
  const encoderOf = memberPicker(type, (member: ClassNode): Encode => plan.encoder(member, flags));
  const orKey = (otherwise: Encode): Encode => keyEncoder(classesOf(type), flags, plan, otherwise);
  const stray = orKey(strayEncoder(type, flags, plan));
  const asList = once((): Encode => plan.encoder(arrayNode(type), flags));
  const refuse = orKey((_: WriteState, value: unknown): never => {
    const message = `Expected a member of the union, but got ${describeValue(value)}. ${adviceOn(type)}`;
    throw aboutValue(new UnsupportedValueError(message));
  });
  const choose = (value: object): Encode => {
    const encode = Array.isArray(value) ? asList() : encoderOf(value);
    if (encode !== undefined) return encode;
    if (shapeOf(value) === 'list') return asList();
    return writeRuleOf(prototypeOf(value)).kind === 'wrapper' ? stray : refuse;
  };
  return passingOn(
    (writer: WriteState, value: unknown): void =>
      (typeof value === 'object' && value !== null ? choose(value) : stray)(writer, value),
    choose,
  );
}

/** Notes the tag on an instance whose class does not tell it. */
function tagNoter([name, member]: [string, Variant], union: UnionNode): Finish | undefined {
  const isStored = (field: FieldModel): boolean => field.key === union.key && field.storesTag === true;
  const needsNote = (type: ClassNode): boolean => sharesItsClass(type, union) && !modelOf(type).fields.some(isStored);
  if (!classesOf(member).some(needsNote)) return undefined;
  const tag = { key: union.key, value: name };
  return (_: Run, instance: unknown): unknown => {
    if (instance !== undefined) noteTag(instance as object, tag);
    return instance;
  };
}

function tagPropertyOf(key: string, member: ClassNode): string {
  return (
    modelOf(member).fields.find((field: FieldModel): boolean => isTag(field) && field.key === key)?.property ?? key
  );
}

/** The rule that finds a member's index, and what `compile` makes of each member in that order. */
export function compileMembers<Compiled>(
  type: UnionNode,
  compile: (member: Variant, finish?: Finish) => Compiled,
  { keys }: View = DEFAULT_VIEW,
): [TagRule, Compiled[]] {
  checkMembers(type);
  const members = [...type.members].map(
    (entry: [string, Variant]): Compiled => compile(entry[1], tagNoter(entry, type)),
  );
  if (type.fallback !== undefined) members.push(compile(type.fallback));
  const names = keys === undefined ? [] : [...new Set(classesOf(type).map(tagPropertyOf.bind(undefined, type.key)))];
  return [new TagRule(type, tagsOf(type), expectedTags(type), names.length === 0 ? [type.key] : names), members];
}

export function unionDecoder(type: UnionNode, _: boolean, plan: ReadPlan): Decode {
  const compile = (member: Variant, finish?: Finish): Decode => finished(plan.decoder(member, false), finish);
  return taggedDecoder(type, ...compileMembers(type, compile));
}
