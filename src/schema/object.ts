import { type FieldModel, isDocumented, isRest, namesOf, topLevelKeys } from '../registry/fields/field-model.js';
import { byOuterKey, isOuter, type Outer } from '../registry/fields/paths.js';
import { isInView, isRead, isWritten } from '../registry/fields/view.js';
import type { ClassModel } from '../registry/model/model.js';
import { holdsNull, type RecordNode, type TypeNode } from '../registry/types/type-node.js';
import { annotated, anyOf, type Dialect, havingKeys, type JsonSchema, orNull } from './dialect.js';
import { type Form, isPartial, itemForm } from './form.js';
import { type Audience, defaultOf, exampleOf } from './shown-values.js';

/** What the schema of a class needs for the types of its fields. */
export interface Describer extends Audience {
  readonly isInput: boolean;
  /** Otherwise it is a test of values, which has all fields. */
  readonly isPublished: boolean;
  readonly showsDefaults: boolean;
  readonly target: Dialect;
  inForm(form: Form): Describer;
  describe(type: TypeNode, quoted: boolean): JsonSchema;
}

export function fieldSchema(field: FieldModel, model: ClassModel, builder: Describer): JsonSchema {
  const { target, isInput, isPublished } = builder;
  const { description, deprecated } = field.options;
  const example = isPublished ? exampleOf(field.options.example, field, builder) : undefined;
  const own = builder.describe(field.type, field.asString);
  const schema = field.knownTags === undefined ? own : { ...own, not: { enum: field.knownTags } };
  const addsNull = field.isNullable() && !holdsNull(field.type) && (isInput || !(field.omitNull || field.omitEmpty));
  const notes = {
    description,
    ...(target === 'openapi-3.0' ? { example } : { examples: example === undefined ? undefined : [example] }),
    default: builder.showsDefaults ? defaultOf(field, model, builder) : undefined,
    deprecated: deprecated || undefined,
    readOnly: field.readOnly || undefined,
    writeOnly: field.writeOnly || undefined,
  };
  return annotated(addsNull ? orNull(schema, target) : schema, notes, target);
}

/** A required field may still be left out of the output: by its own options, or with the object that holds it. */
function isAlwaysThere(field: FieldModel, form: Form): boolean {
  const { role } = form;
  if (field.tag !== undefined) return role !== 'input' || !field.isDefaultTag;
  if (
    !field.required ||
    (isPartial(form) && !field.staysRequired) ||
    (role === 'instance' && !isRead(field, form.view))
  )
    return false;
  return role === 'input' || !(field.omitEmpty || field.omitNull || field.holders.length > 0);
}

/** One schema for each two names of the field, which matches an object that has both. */
function repeatsOf(field: FieldModel): JsonSchema[] {
  return [...new Set(namesOf(field))].flatMap((name: string, index: number, names: string[]): JsonSchema[] =>
    names.slice(index + 1).map((later: string): JsonSchema => havingKeys([name, later])),
  );
}

/** The fields that the form has, an inlined record too. */
function fieldsIn({ fields }: ClassModel, { role, view }: Form): FieldModel[] {
  return fields.filter(
    (field: FieldModel): boolean => isInView(field, view) && (role === 'input' ? isRead : isWritten)(field, view),
  );
}

/** For the fields with keys in one object of the wire. */
function levelSchema(
  fields: readonly FieldModel[],
  model: ClassModel,
  isClosed: boolean,
  builder: Describer,
): JsonSchema {
  const { isInput, form } = builder;
  const properties = byOuterKey(fields).flatMap((entry: FieldModel | Outer): [string, JsonSchema][] => {
    if (isOuter(entry)) return [[entry.key, levelSchema(entry.fields, model, isClosed, builder)]];
    const names = isInput ? namesOf(entry) : [entry.key];
    return names.map((name: string): [string, JsonSchema] => [name, fieldSchema(entry, model, builder)]);
  });
  const required = topLevelKeys(fields.filter((field: FieldModel): boolean => isAlwaysThere(field, form)));
  const repeats = form.rejectsDuplicates ? fields.flatMap(repeatsOf) : [];
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(repeats.length > 0 && { not: anyOf(repeats) }),
    ...(isClosed && { additionalProperties: false }),
  };
}

export function objectSchema(model: ClassModel, builder: Describer): JsonSchema {
  const { isInput, form } = builder;
  const present = fieldsIn(model, form);
  const shown = builder.isPublished ? present.filter(isDocumented) : present;
  const fields = shown.filter((field: FieldModel): boolean => !isRest(field));
  // What is said of the other keys would also hold for one that is left out.
  const isComplete = shown.length === present.length;
  const rest = isComplete && present.find(isRest);
  const isClosed = isComplete && (form.isClosed || (isInput && model.options.disallowUnknownFields === true));
  return {
    ...annotated(levelSchema(fields, model, isClosed, builder), { description: model.description }, builder.target),
    ...(rest && {
      additionalProperties: builder.inForm(itemForm(form)).describe((rest.type as RecordNode).value, rest.asString),
    }),
  };
}

/** For the fields of an object that is inlined `depth` times. */
function rowLevelSchema(
  fields: readonly FieldModel[],
  model: ClassModel,
  depth: number,
  builder: Describer,
): JsonSchema {
  const propertyOf = (field: FieldModel): string => (field.holders[depth]?.field ?? field).property;
  const isOwn = (field: FieldModel): boolean => field.holders.length === depth;
  const entry = (property: string): [string, JsonSchema] => {
    const under = fields.filter((field: FieldModel): boolean => propertyOf(field) === property);
    const [first] = under;
    // `asString` and `readOnly` speak of the wire.
    const own = { ...first, asString: false, readOnly: false };
    return [
      property,
      isOwn(first) ? fieldSchema(own, model, builder) : rowLevelSchema(under, model, depth + 1, builder),
    ];
  };
  const required = fields
    .filter((field: FieldModel): boolean => isOwn(field) && !isRest(field))
    .filter((field: FieldModel): boolean => field.required || (field.tag !== undefined && !field.isDefaultTag))
    .map(propertyOf);
  return {
    type: 'object',
    properties: Object.fromEntries([...new Set(fields.map(propertyOf))].map(entry)),
    ...(required.length > 0 && { required }),
  };
}

/** A plain row that is to be written as a class: it has the names of the properties, and inlined objects of its own. */
export function rowSchema(model: ClassModel, builder: Describer): JsonSchema {
  return rowLevelSchema(fieldsIn(model, builder.form).filter(isDocumented), model, 0, builder);
}
