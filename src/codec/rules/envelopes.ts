// Unions whose tag stands in an object around the member: `{"kind":"a","data":{…}}` and `{"a":{…}}`.
//
// That object is an instance of a class made here, and a codec puts the member in and takes it out. So keys, errors,
// secrets and both engines treat it like any other class.

import { describeValue } from '../../errors/describe.js';
import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { declarationOf, type FieldDeclaration } from '../../registry/declarations/store.js';
import { readRuleOf, unwrapped, writeRuleOf } from '../../registry/dispatch/rules.js';
import { allTagsRead, noteTag, tagRead } from '../../registry/model/tags-read.js';
import { Trie } from '../../registry/support/memo.js';
import {
  type ClassNode,
  classNode,
  type EnvelopeNode,
  intern,
  isEnveloped,
  type Tag,
  type TypeNode,
  type UnionNode,
  type Variant,
  withRules,
} from '../../registry/types/type-node.js';
import { JsonType, type Scope } from '../../registry/types/type-spec.js';
import {
  classesOf,
  isVariant,
  labelOf,
  tagged,
  unionNode,
  unionOf,
  withoutEnvelope,
} from '../../registry/types/unions.js';
import { actsAsRecord } from './collections.js';
import { contentFits } from './content-fit.js';
import { byNearestClass } from './nearest-class.js';
import { memberOf, standsInFor } from './union-member.js';

type Envelope = Record<string, unknown>;
type EnvelopeClass = new () => Envelope;

const classes = new Trie<EnvelopeClass>();
const prototypes = new WeakSet<object>();

export function isEnvelope({ prototype }: Pick<ClassNode, 'prototype'>): boolean {
  return prototypes.has(prototype);
}

/** The property is named as the key, so that a row in the form of the wire is an envelope too. */
function propertyFor(key: string): string {
  return key in Object.prototype ? `${key} member` : key;
}

/** A class with a field for each key, whose types are its type arguments. `tag` gives each member a class of its own. */
function envelopeClass(keys: readonly string[], tag?: string): EnvelopeClass {
  const entry = [tag, ...keys].reduce(
    (trie: Trie<EnvelopeClass>, key: unknown): Trie<EnvelopeClass> => trie.child(key),
    classes,
  );
  if (entry.value !== undefined) return entry.value;
  entry.value = class {} as EnvelopeClass;
  Object.defineProperty(entry.value, 'name', { value: 'The union' });
  const fieldFor = (name: string, order: number): FieldDeclaration => ({
    property: propertyFor(name),
    options: {
      name,
      type: new JsonType(({ args, unknown }: Scope): TypeNode => args[order] ?? unknown),
      required: tag !== undefined,
    },
    hidden: false,
    origin: 'defineClass',
    isStored: true,
    order,
  });
  declarationOf(entry.value.prototype).fields.push(...keys.map(fieldFor));
  prototypes.add(entry.value.prototype);
  return entry.value;
}

interface Member {
  /** As it is noted on an instance. Its key is none that a tag inside the member can have by accident. */
  readonly tag: Tag;
  readonly type: TypeNode;
  /** The classes that its values have. */
  readonly variant: Variant;
  readonly Envelope: EnvelopeClass;
  readonly property: string;
}

function isOfEnvelope({ key }: Tag): boolean {
  return key.includes('\n');
}

/** As in any union, a class that declares nothing is an empty object. */
function checked(given: TypeNode, tag: Tag): Pick<Member, 'type' | 'variant'> {
  const isEmpty =
    given.kind === 'class' &&
    given.tags.length === 0 &&
    readRuleOf(given.prototype).kind === 'none' &&
    writeRuleOf(given.prototype).kind === 'properties';
  const type = isEmpty ? tagged(given, { key: '\n', value: 'empty', isOutside: true }) : given;
  const variant = withoutEnvelope(type);
  if (isVariant(variant)) return { type, variant };
  throw new DefinitionError(`${labelOf(tag)} must be a class, or a union of classes.`);
}

function classesInside(members: readonly Member[], fallback?: Variant): UnionNode {
  const entries = members.map(({ tag, variant }: Member): [string, Variant] => [tag.value, variant]);
  return unionOf({ key: members[0].tag.key, members: new Map(entries), fallback });
}

/** The types of the members, with the classes of another union in their places. */
function typesAround(members: readonly Member[], other: UnionNode): TypeNode[] {
  return members.map(({ tag, type }: Member): TypeNode => {
    const variant = other.members.get(tag.value) as Variant;
    return isEnveloped(type) ? withRules(type.around(variant as UnionNode), type.rules) : variant;
  });
}

function isOf({ variant }: Pick<Member, 'variant'>, prototype: object): boolean {
  return classesOf(variant).some((inner: ClassNode): boolean => inner.prototype === prototype);
}

/** Gives the function that takes the member out, and notes its tag where its class does not tell. */
function opener(member: Member, all: readonly Pick<Member, 'variant'>[]): (envelope: Envelope) => unknown {
  const { property, tag } = member;
  const isShared = classesOf(member.variant).some(({ prototype }: ClassNode): boolean =>
    all.some((other: Pick<Member, 'variant'>): boolean => other !== member && isOf(other, prototype)),
  );
  return (envelope: Envelope): unknown => {
    const value = envelope[property];
    if (isShared && Object(value) === value) noteTag(value as object, tag);
    return value;
  };
}

function pickAmong(members: readonly Member[], object: object): Member {
  const fitting = (isExact: boolean): Member[] =>
    members.filter(({ type }: Member): boolean => type.kind !== 'class' || contentFits(object, type, isExact));
  const read = tagRead(object, members[0].tag.key)?.value;
  const fit = fitting(false);
  return fit.find(({ tag }: Member): boolean => tag.value === read) ?? fitting(true)[0] ?? fit[0] ?? members[0];
}

/** Gives the function that puts an instance into its envelope. Any other value is left to `otherwise`. */
function sealer(all: readonly Member[], otherwise: (value: unknown) => unknown): (value: unknown) => unknown {
  const nearest = byNearestClass(all, isOf);
  const standInsOf = byNearestClass(all, ({ variant }: Member, link: object): boolean =>
    classesOf(variant).some((inner: ClassNode): boolean => standsInFor(inner, link)),
  );
  const membersOf = (object: object): readonly Member[] => {
    const own = nearest(object);
    if (own.length > 0) return own;
    const others = standInsOf(object);
    const read = allTagsRead(object).filter(isOfEnvelope);
    if (read.length === 0) return others.length === 1 ? others : [];
    return others.filter(({ tag }: Member): boolean => read.some(({ value }: Tag): boolean => value === tag.value));
  };
  return (given: unknown): unknown => {
    const value = typeof given === 'object' && nearest(given as object).length > 0 ? given : unwrapped(given);
    const members = typeof value === 'object' && value !== null ? membersOf(value) : [];
    if (members.length === 0) return value === undefined || value === null ? value : otherwise(value);
    const { Envelope, property } = members.length === 1 ? members[0] : pickAmong(members, value as object);
    const envelope = new Envelope();
    envelope[property] = value;
    return envelope;
  };
}

function notAMember(value: unknown, row: string): Error {
  const problem = `Expected a member of the union, but got ${describeValue(value)}.`;
  return aboutValue(new UnsupportedValueError(`${problem} Give an instance of one, or a row such as ${row}.`));
}

/** `types` has one type for each tag, and then the fallback if there is one. That reads the whole object. */
export function contentNode(
  key: string,
  content: string,
  tags: readonly Tag[],
  types: readonly TypeNode[],
): EnvelopeNode {
  const property = propertyFor(content);
  const members = tags.map(
    (tag: Tag, at: number): Member => ({
      tag: { key: `${key}\n${content}`, value: tag.value },
      ...checked(types[at], tag),
      Envelope: envelopeClass([content], tag.value),
      property,
    }),
  );
  const envelopes = members.map(({ Envelope, type }: Member): TypeNode => classNode(Envelope.prototype, [type]));
  const wire = unionNode(key, tags, [...envelopes, ...types.slice(tags.length)]);
  const isOther = (value: unknown): boolean => {
    const member = wire.fallback && typeof value === 'object' ? memberOf(wire, value as object) : undefined;
    return member !== undefined && !isEnvelope(member);
  };
  const seal = sealer(members, (value: unknown): unknown => {
    if (isOther(value) || (actsAsRecord(value) && value[property] !== undefined)) return value;
    throw notAMember(value, `{ ${key}, ${content} }`);
  });
  const other = types.at(tags.length);
  const fallback =
    other && isVariant(other) ? (other.kind === 'union' && other.key === key && other.base) || other : undefined;
  const asOther = fallback && { variant: fallback };
  const all = asOther ? [...members, asOther] : members;
  const nearest = byNearestClass<Pick<Member, 'variant'>>(all, isOf);
  // The class of the fallback may be that of a member too. An instance of it then has a tag that no member has, and
  // was not read as a member.
  const isForFallback = (value: unknown): boolean => {
    const found = asOther && typeof value === 'object' ? nearest(value as object) : [];
    if (asOther === undefined || !found.includes(asOther)) return false;
    return found.length === 1 || (tagRead(value as object, members[0].tag.key) === undefined && isOther(value));
  };
  const openers = new Map<unknown, (envelope: Envelope) => unknown>();
  for (const member of members) openers.set(member.Envelope, opener(member, all));
  return intern<EnvelopeNode>([wire, 'enveloped'], {
    kind: 'codec',
    wire,
    enveloped: classesInside(members, fallback),
    around: (inside: UnionNode): EnvelopeNode =>
      contentNode(key, content, tags, [...typesAround(members, inside), ...(inside.fallback ? [inside.fallback] : [])]),
    encode: (value: unknown): unknown => (isForFallback(value) ? value : seal(value)),
    decode: (envelope: unknown): unknown => {
      const open = openers.get((envelope as object).constructor);
      return open === undefined ? envelope : open(envelope as Envelope);
    },
    refusal: { expected: `an object with the key ${JSON.stringify(content)}`, advice: 'Send the content too.' },
  });
}

export function keyedNode(names: readonly string[], types: readonly TypeNode[]): EnvelopeNode {
  const Envelope = envelopeClass(names);
  const members = names.map((value: string, at: number): Member => {
    const tag = { key: `\n${names.join('\n')}`, value };
    return { tag, ...checked(types[at], tag), Envelope, property: propertyFor(value) };
  });
  const openers = new Map<string, (envelope: Envelope) => unknown>();
  for (const member of members) openers.set(member.property, opener(member, members));
  const open = (envelope: Envelope): unknown => {
    const keys = Object.keys(envelope);
    return keys.length === 1 ? openers.get(keys[0])?.(envelope) : undefined;
  };
  const wire = classNode(
    Envelope.prototype,
    members.map(({ type }: Member): TypeNode => type),
  );
  const listed = names.map((name: string): string => JSON.stringify(name)).join(', ');
  return intern<EnvelopeNode>([wire, 'enveloped'], {
    kind: 'codec',
    wire,
    enveloped: classesInside(members),
    around: (inside: UnionNode): EnvelopeNode => keyedNode(names, typesAround(members, inside)),
    encode: sealer(members, (value: unknown): unknown => {
      const isSent = ({ property }: Member): boolean => (Object(value)[property] ?? undefined) !== undefined;
      const sent = actsAsRecord(value) ? members.filter(isSent) : [];
      if (sent.length === 1) return { [sent[0].property]: (value as Envelope)[sent[0].property] };
      throw notAMember(value, `{ ${names[0]} }`);
    }),
    decode: open as EnvelopeNode['decode'],
    refusal: {
      expected: `an object with one of the keys ${listed}`,
      advice: 'Send exactly one of them, with an object as its value.',
    },
  });
}
