// GraphQL and gRPC have schemas of their own. Their replies keep property names and live values, and only lose what
// the classes hide.
import { addEntry } from '../../../codec/rules/entries.js';
import { levelsOf } from '../../../registry/declarations.js';
import { type FieldModel, outermostField } from '../../../registry/field-model.js';
import { type Member, membersOf } from '../../../registry/members.js';
import { remember } from '../../../registry/memo.js';
import { type ClassModel, modelOf } from '../../../registry/model.js';
import { isPlain, prototypeOf, writeRuleOf } from '../../../registry/rules.js';
import { classNode } from '../../../registry/type-node.js';
import { isInView, type View } from '../../../registry/view.js';
import { isObject } from '../../class-transformer/target.js';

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

/** Puts what an instance shows into `result`. `inner` gives what stands there for the value of a property. */
export function addShown(
  result: object,
  object: object,
  model: ClassModel,
  view: View,
  inner: (value: unknown) => unknown,
): object {
  const properties = propertiesOf(model);
  for (const [property, fields] of properties) {
    if (showsAny(fields, view))
      addEntry(
        result as Record<string, unknown>,
        String(property),
        inner(outermostField(fields[0]).access.get(object)),
      );
  }
  for (const [property, value] of model.knownProperties ? Object.entries(object) : []) {
    if (!model.knownProperties?.has(property)) addEntry(result as Record<string, unknown>, property, inner(value));
  }
  return result;
}

/** A copy of a reply, in which each instance of a declared class has only what it shows. */
export function masked(reply: unknown, view: View): unknown {
  const copies = new Map<object, object>();
  const copy = (value: unknown): unknown => {
    const model = fieldsModelOf(value);
    if (model === undefined && !Array.isArray(value) && !isPlain(value)) return value;
    const object = value as object;
    if (copies.has(object)) return copies.get(object);
    const result = Array.isArray(object) ? [] : Object.create(model ? Object.prototype : prototypeOf(object));
    copies.set(object, result);
    if (model !== undefined) return addShown(result, object, model, view, copy);
    for (const [key, inner] of Object.entries(object)) addEntry(result, key, copy(inner));
    return result;
  };
  return copy(reply);
}
