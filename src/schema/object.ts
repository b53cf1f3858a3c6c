import { type FieldModel, isRest } from '../registry/field-model.js';
import type { ClassModel } from '../registry/model.js';
import { holdsNull, type RecordNode } from '../registry/type-node.js';
import { isInView } from '../registry/view.js';
import type { SchemaBuilder } from './builder.js';
import { annotated, type JsonSchema, orNull } from './dialect.js';

export function fieldSchema(field: FieldModel, builder: SchemaBuilder): JsonSchema {
  const { target, isInput } = builder;
  const { description, example, deprecated } = field.options;
  const schema = builder.describe(field.type, field.asString);
  const addsNull = field.isNullable() && !holdsNull(field.type) && (isInput || !(field.omitNull || field.omitEmpty));
  const notes = {
    description,
    ...(target === 'openapi-3.0' ? { example } : { examples: example === undefined ? undefined : [example] }),
    deprecated: deprecated || undefined,
    readOnly: field.readOnly || undefined,
    writeOnly: field.writeOnly || undefined,
  };
  return annotated(addsNull ? orNull(schema, target) : schema, notes, target);
}

/** A required field may still be left out of the output: by its own options, or with the object that holds it. */
function isAlwaysThere(field: FieldModel, isInput: boolean): boolean {
  if (field.tag !== undefined) return true;
  return field.required && (isInput || !(field.omitEmpty || field.omitNull || field.holders.length > 0));
}

export function objectSchema(model: ClassModel, builder: SchemaBuilder): JsonSchema {
  const { isInput, view } = builder;
  const present = model.fields.filter(
    (field: FieldModel): boolean => isInView(field, view) && !(isInput ? field.readOnly : field.writeOnly),
  );
  const fields = present.filter((field: FieldModel): boolean => !isRest(field));
  const properties = fields.flatMap((field: FieldModel): [string, JsonSchema][] =>
    [field.key, ...(isInput ? field.aliases : [])].map((name: string): [string, JsonSchema] => [
      name,
      fieldSchema(field, builder),
    ]),
  );
  const required = fields.flatMap((field: FieldModel): string[] => (isAlwaysThere(field, isInput) ? [field.key] : []));
  const rest = present.find(isRest);
  const isClosed = isInput && model.options.disallowUnknownFields;
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(isClosed && { additionalProperties: false }),
    ...(rest && { additionalProperties: builder.describe((rest.type as RecordNode).value, rest.asString) }),
  };
}
