import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { className } from '../declarations/instances.js';
import { ownTagsOf } from '../declared-types/hierarchy.js';
import { isPlain, prototypeOf } from '../dispatch/rules.js';
import type { Access, FieldModel } from '../fields/field-model.js';
import { isUnguarded } from '../fields/view.js';
import { inherits } from '../support/prototypes.js';
import { BOOLEAN, NUMBER, STRING } from '../types/built-ins.js';
import { oneOfNode } from '../types/one-of.js';
import {
  type ClassNode,
  type EnumValue,
  type Tag,
  type TagValue,
  type TypeNode,
  withoutNull,
  withRules,
} from '../types/type-node.js';
import { noteTag, tagRead } from './tags-read.js';

/** The names of a union's members are strings. The field that holds the tag may say that it is something else. */
function tagValue(name: string, declared: FieldModel | undefined): EnumValue {
  const type = declared && withoutNull(declared.type);
  if (type?.kind === 'enum') return type.values.find((value: EnumValue): boolean => String(value) === name) ?? name;
  if (type?.kind === 'number' && String(Number(name)) === name) return Number(name);
  return type?.kind === 'boolean' && (name === 'true' || name === 'false') ? name === 'true' : name;
}

/** The scalars that have this text. */
function spellingsOf(name: string): TagValue[] {
  if (name === 'true' || name === 'false') return [name, name === 'true'];
  return Number.isFinite(Number(name)) && String(Number(name)) === name ? [name, Number(name)] : [name];
}

/** What sets one kind of tag apart from the others. */
type Particulars = Pick<FieldModel, 'type' | 'access' | 'tag' | 'knownTags' | 'fillTag' | 'storesTag'>;

/** The tag that an object of another class shows. A row may hold it under the name of its property or under its key. */
export function tagShownBy(object: object, key: string, property: string): unknown {
  const own = ownTagsOf(prototypeOf(object)).find((tag: Tag): boolean => tag.key === key);
  return own?.value ?? Reflect.get(object, property) ?? Reflect.get(object, key) ?? undefined;
}

/** A class that carries its tag takes no row or instance that has another. */
function ownTagGetter(prototype: object, { key, value: name }: Tag, property: string, value: EnumValue): Access['get'] {
  return (object: object): unknown => {
    if (inherits(object, prototype) || String(tagShownBy(object, key, property) ?? name) === name) return value;
    const problem = `The type here is ${className(prototype)}, but the value has another tag.`;
    throw aboutValue(new UnsupportedValueError(`${problem} Name their base class as the type.`));
  };
}

/** It is checked like a value of an enum with one member. `carrier` is the class that has declared it, if one has. */
function fixedTag(tag: Tag, declared?: FieldModel, store?: Access, carrier?: object): Particulars {
  const value = tag.literal ?? tagValue(tag.value, declared);
  const type: TypeNode = { kind: 'enum', values: [value], isTagName: tag.literal === undefined };
  const get = carrier ? ownTagGetter(carrier, tag, declared?.property ?? tag.key, value) : (): unknown => value;
  const fill = (object: object): unknown => store?.get(object) === value || store?.set(object, value);
  return {
    type: withRules(type, declared && withoutNull(declared.type).rules),
    access: { get, set: store?.set ?? ((): void => {}) },
    tag: value,
    fillTag: store && (tag.isDefault || carrier) ? fill : undefined,
  };
}

/** The tag of a fallback is whatever was sent. It refuses those of the members, as their tags refuse all others. */
function openTag({ key, otherThan = [] }: Tag, declared?: FieldModel, store?: Access): Particulars {
  if (declared !== undefined && !isUnguarded({ ...declared, readOnly: false })) {
    throw new DefinitionError(
      `${declared.label} holds the tag of a union's fallback, which is always written. Remove its guards.`,
    );
  }
  const knownTags = otherThan.flatMap(spellingsOf);
  const kinds = [STRING, NUMBER, BOOLEAN].filter(({ kind }: TypeNode): boolean =>
    knownTags.some((known: TagValue): boolean => typeof known === kind),
  );
  const type: TypeNode = {
    kind: 'codec',
    wire: declared === undefined ? (kinds.length > 1 ? oneOfNode(...kinds) : STRING) : withoutNull(declared.type),
    encode: (value: unknown): unknown => value,
    decode: (value: unknown): unknown => (otherThan.includes(String(value)) ? undefined : value),
    refusal: { expected: 'a tag that no member of the union has', advice: 'Send another tag.' },
  };
  const held = store === undefined && declared !== undefined && declared.holders.length === 0 ? declared.access : store;
  const get = (object: object): unknown =>
    (store === undefined ? tagRead(object, key)?.literal : undefined) ??
    held?.get(object) ??
    (isPlain(object) ? object[key] : undefined);
  const note = (object: object, value: unknown): void =>
    noteTag(object, { key, value: String(value), literal: value as TagValue });
  return { type, access: { get, set: store?.set ?? note }, tag: null, knownTags };
}

/** The tag is always written, in any view. */
function tagField(tag: Tag, declared: FieldModel | undefined, carrier: object | undefined): FieldModel {
  const { key } = tag;
  const store = declared?.holders.length === 0 && !declared.cannotSet ? declared.access : undefined;
  const particulars = (own: Access | undefined): Particulars => ({
    storesTag: own !== undefined,
    ...(tag.otherThan === undefined ? fixedTag(tag, declared, own, carrier) : openTag(tag, declared, own)),
  });
  const { description, example, deprecated } = declared?.options ?? {};
  return {
    key,
    aliases: [],
    property: declared?.property ?? key,
    identity: declared?.identity ?? key,
    label: declared?.label ?? key,
    holders: [],
    options: { description, example, deprecated },
    guards: [],
    omitEmpty: false,
    omitNull: false,
    asString: false,
    required: false,
    readOnly: false,
    writeOnly: false,
    isNullable: (): boolean => false,
    isDeclaredNullable: (): boolean => false,
    refusesNull: true,
    lacksMetadata: false,
    isDefaultTag: tag.isDefault,
    ...particulars(declared?.readOnly ? undefined : store),
    onClient: declared?.readOnly ? particulars(store) : undefined,
  };
}

/** A tag takes the place of the field with its key, or else comes first. */
function withTagField(fields: readonly FieldModel[], tag: Tag, carrier?: object): FieldModel[] {
  const declared = fields.find((field: FieldModel): boolean => field.key === tag.key && !field.options.inline);
  if (declared?.innerKeys !== undefined) {
    throw new DefinitionError(
      `${JSON.stringify(tag.key)} is the tag of a union, so the path of ${declared.label} cannot lead through it. Rename one.`,
    );
  }
  const field = tagField(tag, declared, carrier);
  return declared === undefined ? [field, ...fields] : fields.with(fields.indexOf(declared), field);
}

/** Adds the tags that the class carries, and those of the unions that it stands in, which overrule those. */
export function withTagFields(fields: FieldModel[], { prototype, tags }: ClassNode): FieldModel[] {
  let result = fields;
  for (const own of ownTagsOf(prototype)) {
    if (!tags.some(({ key }: Tag): boolean => key === own.key)) result = withTagField(result, own, prototype);
  }
  for (const tag of tags) if (!tag.isOutside) result = withTagField(result, tag);
  return result;
}

export function isTag({ tag }: FieldModel): boolean {
  return tag !== undefined;
}

/** Whether a value of the tag's key, or `undefined` for none, chooses the field's class. */
export function admitsTag({ tag, knownTags, isDefaultTag }: FieldModel, value: unknown): boolean {
  if (value === undefined || typeof value === 'object') return value === undefined && isDefaultTag === true;
  return knownTags === undefined ? String(value) === String(tag) : !knownTags.includes(String(value));
}
