import { describeValue } from '../../errors/describe.js';
import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { classesOf } from '../../registry/compound.js';
import { prototypeChain } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { className } from '../../registry/instances.js';
import { once, remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { prototypeOf, readRuleOf, writeRuleOf } from '../../registry/rules.js';
import { arrayNode, type ClassNode, type UnionNode, type Variant } from '../../registry/type-node.js';
import { OPEN_BRACE } from '../../wire/ascii.js';
import { KeyIndex } from '../../wire/key-index.js';
import { encodeUtf8 } from '../../wire/platform.js';
import { peekKind, skipValue } from '../../wire/structure.js';
import { type Decode, type Encode, type Kind, only, type ReadPlan, type WritePlan } from '../contracts.js';
import { findTag } from '../read/find-tag.js';
import { invalid, report } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { readScalar } from '../read/scalar.js';
import { notAnObject } from '../read/table.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';
import { oneOfText } from './enum.js';

function checkedClasses(type: UnionNode): ClassNode[] {
  const classes = classesOf(type);
  for (const { prototype } of classes) {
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
  return classes;
}

interface Member {
  readonly prototype: object;
  readonly tags: readonly FieldModel[];
  readonly encode: Encode;
}

/** A row may hold a tag under the name of its property or under its key. */
function hasTags(object: Record<string, unknown>, { tags }: Member): boolean {
  return tags.every(({ property, key, tag }: FieldModel): boolean => {
    const value = object[property] ?? object[key];
    return typeof value !== 'object' && String(value) === String(tag);
  });
}

function unionEncoder(type: UnionNode, flags: number, plan: WritePlan): Encode {
  const members = checkedClasses(type).map(
    (node: ClassNode): Member => ({
      prototype: node.prototype,
      tags: modelOf(node).fields.filter(({ tag }: FieldModel): boolean => tag !== undefined),
      encode: plan.encoder(node, flags),
    }),
  );
  const nearestMembers = (prototype: object): Member[] => {
    const ofLink = (link: object): Member[] => members.filter((member: Member): boolean => member.prototype === link);
    return (
      prototypeChain(prototype)
        .map(ofLink)
        .find((found: Member[]): boolean => found.length > 0) ?? []
    );
  };
  const byPrototype = new WeakMap<object, Member[]>();
  const stray = strayEncoder(type, flags, plan);
  const asList = once((): Encode => plan.encoder(arrayNode(type), flags));
  const choose = (value: object): Encode => {
    if (Array.isArray(value)) return asList();
    const nearest = remember(byPrototype, prototypeOf(value), nearestMembers);
    if (nearest.length === 1) return nearest[0].encode;
    if (writeRuleOf(prototypeOf(value)).kind === 'wrapper') return stray;
    const isTagged = (member: Member): boolean => hasTags(value as Record<string, unknown>, member);
    const member = nearest.length > 0 ? (nearest.find(isTagged) ?? nearest[0]) : members.find(isTagged);
    if (member !== undefined) return member.encode;
    const tags = oneOfText([...type.members.keys()]);
    const message = `Expected a member of the union, but got ${describeValue(value)}. Its ${type.key} must be ${tags}.`;
    throw aboutValue(new UnsupportedValueError(message));
  };
  return (writer: Writer, value: unknown): void =>
    (typeof value === 'object' && value !== null ? choose(value) : stray)(writer, value);
}

function startsWith(bytes: Uint8Array, at: number, prefix: Uint8Array): boolean {
  // From the end, where the openings of two members differ.
  for (let i = prefix.length - 1; i >= 0; i--) if (bytes[at + i] !== prefix[i]) return false;
  return true;
}

function unionDecoder(type: UnionNode, _: boolean, plan: ReadPlan): Decode {
  checkedClasses(type);
  const names = [...type.members.keys()];
  const decoders = [...type.members.values()].map((member: Variant): Decode => plan.decoder(member, false));
  const openings = names.map(
    (name: string): Uint8Array => encodeUtf8(JSON.stringify({ [type.key]: name }).slice(0, -1)),
  );
  const key = new KeyIndex<true>([[type.key, true]]);
  const expected = oneOfText(names);

  const search = (reader: Reader): unknown => {
    const start = reader.pos;
    if (!findTag(reader, key)) {
      const message = `This key says which type the object has, but is missing. Send ${expected}.`;
      return report(reader, { offset: reader.pos - 1, key: type.key, expected, received: 'missing', message });
    }
    const tagStart = reader.pos;
    const kind = peekKind(reader);
    const index = kind === 'array' || kind === 'object' ? -1 : names.indexOf(String(readScalar(reader, kind)));
    if (index < 0) invalid(reader, tagStart, expected, 'Send one of those tags.');
    reader.pos = start;
    return (index < 0 ? skipValue : decoders[index])(reader);
  };

  return (reader: Reader): unknown => {
    const { bytes, pos } = reader;
    if (bytes[pos] !== OPEN_BRACE) return notAnObject(reader);
    // Equals `search` where the tag comes first, in compact JSON.
    for (let index = 0; index < openings.length; index++) {
      if (pos + openings[index].length <= reader.end && startsWith(bytes, pos, openings[index]))
        return decoders[index](reader);
    }
    return search(reader);
  };
}

export const unionKind: Kind<UnionNode> = { wireKinds: only('object'), encoder: unionEncoder, decoder: unionDecoder };
