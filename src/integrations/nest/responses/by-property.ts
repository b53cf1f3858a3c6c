// GraphQL and gRPC have schemas of their own. Their replies keep property names and live values, and only lose what
// the classes hide.

import { optionsByKind } from '../../../codec/kinds/one-of.js';
import { wireKinds } from '../../../codec/kinds/wire-kinds.js';
import { innerType } from '../../../codec/plain/held.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { addEntry } from '../../../codec/rules/entries.js';
import { optionFor, writesFields } from '../../../codec/rules/object-rule.js';
import { shownValue } from '../../../codec/rules/row-getters.js';
import { memberOf } from '../../../codec/rules/union-member.js';
import { levelsOf } from '../../../registry/declarations.js';
import { ownProperties, ownValue } from '../../../registry/extensions.js';
import { type FieldModel, outermostField } from '../../../registry/field-model.js';
import { nodeOfClass } from '../../../registry/hierarchy.js';
import { type Member, membersOf } from '../../../registry/members.js';
import { remember, Trie } from '../../../registry/memo.js';
import { type ClassModel, modelOf } from '../../../registry/model.js';
import { isPlain, prototypeOf, writeRuleOf } from '../../../registry/rules.js';
import {
  type Class,
  classNode,
  isEnveloped,
  namesClass,
  type TypeNode,
  withoutLazy,
  withoutNull,
} from '../../../registry/type-node.js';
import { isInView, type View } from '../../../registry/view.js';
import { isObject } from '../../class-transformer/target.js';
import { isDeclaredClass } from '../requests/classes.js';

/** The model of an object that is written by its declared fields. */
export function fieldsModelOf(value: unknown): ClassModel | undefined {
  const prototype = isObject(value) ? prototypeOf(value) : undefined;
  return prototype && writeRuleOf(prototype).kind === 'fields' ? modelOf(classNode(prototype)) : undefined;
}

type Properties = ReadonlyMap<PropertyKey, readonly FieldModel[]>;
const known = new WeakMap<ClassModel, Properties>();

/** Each property that the class speaks of, with its fields. A hidden one has none, and an inlined one several. */
export function propertiesOf(model: ClassModel): Properties {
  return remember(known, model, ({ prototype, fields }: ClassModel): Properties => {
    const members = membersOf(prototype, levelsOf(prototype));
    const properties = new Map(members.map(({ property }: Member): [PropertyKey, FieldModel[]] => [property, []]));
    for (const field of fields)
      remember(properties, outermostField(field).property, (): FieldModel[] => []).push(field);
    return properties;
  });
}

export function showsAny(fields: readonly FieldModel[], view: View): boolean {
  return fields.some((field: FieldModel): boolean => !field.writeOnly && isInView(field, view));
}

/** The class of a field, or of its items. A plain row there shows only what that class shows. */
function classIn(given: TypeNode): Class | undefined {
  const type = withoutNull(given);
  if (type.kind === 'list') return classIn(type.item);
  const named = type.kind === 'union' ? type.base : type;
  return named?.kind === 'class' ? (named.prototype.constructor as Class) : undefined;
}

export interface Shown {
  readonly property: string;
  readonly value: unknown;
  readonly type?: Class;
}

/** The type that an array or a row is written as, where its own leaves a choice. */
function chosenFor(type: TypeNode, value: object): TypeNode | undefined {
  let inner: TypeNode | undefined = withoutLazy(withoutNull(type));
  if (type.kind === 'oneOf') inner = optionFor(type, optionsByKind(type, { wireKinds }), value);
  else if (type.kind === 'union') inner = memberOf(type, value);
  else if (isEnveloped(type)) inner = type.wire;
  return inner === type || inner === undefined ? inner : chosenFor(inner, value);
}

/** For a field whose type is no one class. Each row in the value gives way to what its class shows. */
function withRowsMasked(held: unknown, declared: TypeNode, view: View): unknown {
  if (!isObject(held) || !namesClass(declared)) return held;
  const copies = new Trie<object>();
  const copy = (value: unknown, given: TypeNode): unknown => {
    const type =
      (Array.isArray(value) || isBareRecord(value)) && namesClass(given)
        ? chosenFor(given, value as object)
        : undefined;
    if (type === undefined || (type.kind === 'class' && !writesFields(type))) return value;
    const [object, known] = [value as Record<string, unknown>, copies.child(value).child(type)];
    if (known.value !== undefined) return known.value;
    const result = Array.isArray(value) ? [] : {};
    known.value = result;
    if (type.kind !== 'class' || Array.isArray(value)) {
      for (const [key, item] of Object.entries(object)) addEntry(result, key, copy(item, innerType(type, Number(key))));
      return result;
    }
    // GraphQL chooses the member of a union by this.
    if ('__typename' in object) addEntry(result, '__typename', object.__typename);
    for (const [property, fields] of propertiesOf(modelOf(type))) {
      const field = showsAny(fields, view) ? outermostField(fields[0]) : undefined;
      const item = field && shownValue(field, object);
      if (field !== undefined && item !== undefined) addEntry(result, String(property), copy(item, field.type));
    }
    return result;
  };
  return copy(held, declared);
}

export function shownBy(object: object, model: ClassModel, view: View): Shown[] {
  const shown: Shown[] = [];
  for (const [property, fields] of propertiesOf(model)) {
    if (!showsAny(fields, view)) continue;
    const field = outermostField(fields[0]);
    const [value, type] = [shownValue(field, object), classIn(field.type)];
    shown.push({ property: String(property), value: type ? value : withRowsMasked(value, field.type, view), type });
  }
  for (const property of model.knownProperties ? ownProperties(object) : []) {
    if (!model.knownProperties?.has(property)) shown.push({ property, value: ownValue(object, property) });
  }
  return shown;
}

/** The model that an object is written by, where it stands for an instance of `type`. */
export function modelUnder(value: unknown, type: unknown): ClassModel | undefined {
  const isRow = isPlain(value) && isDeclaredClass(type);
  return fieldsModelOf(value) ?? (isRow ? modelOfRow(value, type) : undefined);
}

/** For a declared class. A row that has the tag of a subclass stands for that one. */
export function modelOfRow(row: object, { prototype }: Class): ClassModel {
  const type = nodeOfClass(prototype);
  const member = type.kind === 'union' ? memberOf(type, row) : undefined;
  return modelOf(classNode(member?.prototype ?? prototype));
}

/** A copy of a reply, in which each instance of a declared class has only what it shows. */
export function masked(reply: unknown, view: View): unknown {
  const copies = new Trie<object>();
  const copy = (value: unknown, type?: Class): unknown => {
    const model = modelUnder(value, type);
    if (model === undefined && !Array.isArray(value) && !isPlain(value)) return value;
    const object = value as object;
    const known = copies.child(object).child(type);
    if (known.value !== undefined) return known.value;
    const result = Array.isArray(object) ? [] : Object.create(model ? Object.prototype : prototypeOf(object));
    known.value = result;
    const ofItems = Array.isArray(object) ? type : undefined;
    const entries = model
      ? shownBy(object, model, view)
      : Object.entries(object).map(
          ([property, item]: [string, unknown]): Shown => ({ property, value: item, type: ofItems }),
        );
    for (const entry of entries) addEntry(result, entry.property, copy(entry.value, entry.type));
    return result;
  };
  return copy(reply);
}
