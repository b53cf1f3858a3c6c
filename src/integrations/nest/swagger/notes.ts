// What `@ApiProperty` and the compiler plugin say of a property, beside what classwire does.

import { isBareRecord } from '../../../codec/rules/collections.js';
import { likenessTo } from '../../../codec/rules/likeness.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { isInView } from '../../../registry/fields/view.js';
import type { JsonSchema } from '../../../schema/dialect.js';
import { type Form, isPartial } from '../../../schema/form.js';
import { exampleOf } from '../../../schema/shown-values.js';
import { isPartial as isPartialType } from '../../mapped-types/partial-types.js';
import * as swagger from '../../swagger/metadata.js';

const COMBINATORS = ['oneOf', 'anyOf', 'allOf'];

/** The compiler's `Array` and `Object` say less than any type of classwire's. */
export function namesType(notes: swagger.Notes): boolean {
  const type = swagger.innermostType(notes.type);
  const shapes = [...COMBINATORS, 'enum', 'items', 'properties', 'additionalProperties'];
  return (
    (type !== undefined && type !== Array && type !== Object) || shapes.some((key: string): boolean => key in notes)
  );
}

const OF_ITEMS = ['format', 'maximum', 'maxLength', 'minimum', 'minLength', 'pattern', 'enum'];
export const OF_TYPE = ['type', 'isArray', 'items', 'enumName', 'enumSchema', ...COMBINATORS];

export function split(notes: swagger.Notes, keys: readonly string[]): [picked: swagger.Notes, others: swagger.Notes] {
  const having = (isPicked: boolean): swagger.Notes =>
    Object.fromEntries(
      Object.entries(notes).filter(([key]: [string, unknown]): boolean => keys.includes(key) === isPicked),
    );
  return [having(true), having(false)];
}

/** classwire's schema, with the constraints and the words of the notes. */
export function withNotes(schema: JsonSchema, notes: swagger.Notes): swagger.Notes {
  const [, words] = split(notes, OF_TYPE);
  if (schema.type !== 'array')
    return { ...(swagger.innermostType(notes.type) === BigInt && { format: 'int64' }), ...schema, ...words };
  // Swagger moves these to the items of an array.
  const [ofItems, others] = split(words, OF_ITEMS);
  const items = schema.items as JsonSchema;
  return { ...schema, ...others, items: '$ref' in items ? items : { ...items, ...ofItems } };
}

/** Swagger wants a type. It drops an empty one from a parameter, and any that stands beside a combinator from a property. */
export function withoutType(schema: swagger.Notes): swagger.Notes {
  const { $ref, ...others } = schema;
  const combined = $ref === undefined ? others : { ...others, allOf: [{ $ref }] };
  return {
    ...(isCombined(combined) ? {} : { anyOf: undefined }),
    ...combined,
    type: '',
  };
}

/** The decorator records `isArray` just where it is given a type. Otherwise it takes that of the compiler. */
export function statesType(stated: swagger.Notes): boolean {
  return (stated.isArray !== undefined && namesType(stated)) || isCombined(stated);
}

export function isCombined(notes: swagger.Notes): boolean {
  return COMBINATORS.some((key: string): boolean => key in notes);
}

const KINDS = new Map<unknown, string>([
  [String, 'string'],
  [Date, 'string'],
  [Number, 'number'],
  [BigInt, 'integer'],
  [Boolean, 'boolean'],
]);

/** classwire's schema under the stated type, if that is a scalar or a list of them, and the schema only says more. */
export function retyped(schema: JsonSchema, notes: swagger.Notes): JsonSchema | undefined {
  if (isCombined(notes) || swagger.isNestedArray(notes.type)) return undefined;
  const named = swagger.innermostType(notes.type);
  if (named === 'array' || swagger.isList(notes)) {
    const given = (notes.items ?? { type: named === 'array' ? undefined : named }) as swagger.Notes;
    if (schema.type !== 'array') return undefined;
    const items = retyped(schema.items as JsonSchema, given);
    return items && { ...schema, items: { ...items, ...split(given, OF_TYPE)[1] } };
  }
  const type = KINDS.get(named) ?? named;
  const isNumeric = (kind: unknown): boolean => kind === 'number' || kind === 'integer';
  if (type === undefined) return notes.$ref === undefined ? schema : undefined;
  return type === schema.type || (isNumeric(type) && isNumeric(schema.type)) ? { ...schema, type } : undefined;
}

/** The plugin takes any initial value for a default, and works it out anew each time that it is asked. */
function keepsPluginDefault(field: FieldModel, owner: object, form: Form): boolean {
  if (field.writeOnly || !isInView(field, form.view) || isPartial(form) || isPartialType(owner)) return false;
  const initial = (): unknown => swagger.notesOn(owner, field.property)?.default;
  return likenessTo(initial())(initial(), form.view);
}

/** With their values in wire form. `stated` is what the decorator alone says. */
export function onWire(
  notes: swagger.Notes,
  stated: swagger.Notes,
  field: FieldModel,
  owner: object,
  form: Form,
): swagger.Notes {
  const result = { ...notes };
  if ('default' in notes && !('default' in stated) && !keepsPluginDefault(field, owner, form)) delete result.default;
  const convert = (value: unknown): unknown => exampleOf(value, field, form);
  for (const key of ['example', 'default']) if (key in result) result[key] = convert(result[key]);
  const named = ([name, example]: [string, swagger.Notes]): unknown[] => [
    name,
    isBareRecord(example) && 'value' in example ? { ...example, value: convert(example.value) } : convert(example),
  ];
  const { examples } = notes;
  if (examples)
    result.examples = Array.isArray(examples)
      ? examples.map(convert)
      : Object.fromEntries(Object.entries(examples).map(named));
  return result;
}

/** Swagger 12 would keep only the keys of a default that are properties of the class, unless it has no prototype. */
export function withWholeDefault(notes: swagger.Notes): swagger.Notes {
  const bare = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(bare);
    return isBareRecord(value) ? Object.assign(Object.create(null), value) : value;
  };
  return notes.default === undefined ? notes : { ...notes, default: bare(notes.default) };
}
