import { describeValue } from '../../errors/describe.js';
import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { classesOf } from '../../registry/compound.js';
import { className } from '../../registry/instances.js';
import { once } from '../../registry/memo.js';
import { prototypeOf, readRuleOf, writeRuleOf } from '../../registry/rules.js';
import { arrayNode, type ClassNode, type Tag, type UnionNode, type Variant } from '../../registry/type-node.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Reader } from '../read/reader.js';
import { taggedDecoder } from '../read/tagged.js';
import { shapeOf } from '../rules/collections.js';
import { memberPicker, noteTag, sharesItsClass } from '../rules/union-member.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { keyEncoder } from '../write/reference.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';
import { oneOfText } from './enum.js';

function checkMembers(type: UnionNode): void {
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

export function unionEncoder(type: UnionNode, flags: number, plan: WritePlan): Encode {
  checkMembers(type);
  const encoderOf = memberPicker(type, (member: ClassNode): Encode => plan.encoder(member, flags));
  const orKey = (otherwise: Encode): Encode => keyEncoder(classesOf(type), flags, plan, otherwise);
  const stray = orKey(strayEncoder(type, flags, plan));
  const asList = once((): Encode => plan.encoder(arrayNode(type), flags));
  const refuse = orKey((_: WriteState, value: unknown): never => {
    const tags = oneOfText([...type.members.keys()]);
    const message = `Expected a member of the union, but got ${describeValue(value)}. Its ${type.key} must be ${tags}.`;
    throw aboutValue(new UnsupportedValueError(message));
  });
  const choose = (value: object): Encode => {
    const encode = Array.isArray(value) ? asList() : encoderOf(value);
    if (encode !== undefined) return encode;
    if (shapeOf(value) === 'list') return asList();
    return writeRuleOf(prototypeOf(value)).kind === 'wrapper' ? stray : refuse;
  };
  return (writer: WriteState, value: unknown): void =>
    (typeof value === 'object' && value !== null ? choose(value) : stray)(writer, value);
}

function memberDecoder(member: Variant, union: UnionNode, plan: ReadPlan): Decode {
  const decode = plan.decoder(member, false);
  const shared = classesOf(member).filter((type: ClassNode): boolean => sharesItsClass(type, union));
  if (shared.length === 0) return decode;
  const tag = classesOf(member)[0].tags.find(({ key }: Tag): boolean => key === union.key) as Tag;
  return (reader: Reader): unknown => {
    const instance = decode(reader);
    if (instance !== undefined) noteTag(instance as object, tag);
    return instance;
  };
}

export function unionDecoder(type: UnionNode, _: boolean, plan: ReadPlan): Decode {
  checkMembers(type);
  const names = [...type.members.keys()];
  const decoders = [...type.members.values()].map((member: Variant): Decode => memberDecoder(member, type, plan));
  return taggedDecoder(type.key, names, decoders, oneOfText(names));
}
