// A plain row that is to be written as a class: it has the names of the properties, and inlined objects of its own.
import { type FieldModel, isRest } from '../registry/fields/field-model.js';
import type { ClassModel } from '../registry/model/model.js';
import type { JsonSchema } from './dialect.js';
import { type Describer, fieldSchema, fieldsIn } from './object.js';

/** For the fields of an object that is inlined `depth` times. */
function levelSchema(fields: readonly FieldModel[], depth: number, builder: Describer): JsonSchema {
  const propertyOf = (field: FieldModel): string => (field.holders[depth]?.field ?? field).property;
  const isOwn = (field: FieldModel): boolean => field.holders.length === depth;
  const entry = (property: string): [string, JsonSchema] => {
    const under = fields.filter((field: FieldModel): boolean => propertyOf(field) === property);
    const [first] = under;
    // `asString` and `readOnly` speak of the wire.
    const own = { ...first, asString: false, readOnly: false };
    return [property, isOwn(first) ? fieldSchema(own, builder) : levelSchema(under, depth + 1, builder)];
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

export function rowSchema(model: ClassModel, builder: Describer): JsonSchema {
  return levelSchema(fieldsIn(model, builder.form), 0, builder);
}
