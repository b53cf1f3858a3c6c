// What `@ApiProperty` and the compiler plugin say of a property, beside what classwire does.

import { isBareRecord } from '../../../codec/rules/collections.js';
import { type FieldModel, ownerOf } from '../../../registry/fields/field-model.js';
import type { ClassModel } from '../../../registry/model/model.js';
import { type TypeNode, withoutNull } from '../../../registry/types/type-node.js';
import { isConstant, trialsOf } from '../../../schema/constants.js';
import type { JsonSchema } from '../../../schema/dialect.js';
import type { Form } from '../../../schema/form.js';
import { type Audience, exampleOf, shownInitial } from '../../../schema/shown-values.js';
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

/** OpenAPI 3.0's flag for an exclusive bound belongs to that bound, and not to another that the notes put in its place. */
export function withoutStaleFlags(schema: JsonSchema, notes: swagger.Notes): JsonSchema {
  const flagOf = (bound: string, flag: string): string[] =>
    (notes[bound] ?? schema[bound]) === schema[bound] ? [] : [flag];
  return split(schema, [...flagOf('minimum', 'exclusiveMinimum'), ...flagOf('maximum', 'exclusiveMaximum')])[1];
}

/** classwire's schema, with the constraints and the words of the notes. */
export function withNotes(schema: JsonSchema, notes: swagger.Notes): swagger.Notes {
  const [, words] = split(notes, OF_TYPE);
  if (schema.type !== 'array')
    return {
      ...(swagger.innermostType(notes.type) === BigInt && { format: 'int64' }),
      ...withoutStaleFlags(schema, words),
      ...words,
    };
  // Swagger moves these to the items of an array.
  const [ofItems, others] = split(words, OF_ITEMS);
  const items = schema.items as JsonSchema;
  return {
    ...schema,
    ...others,
    items: '$ref' in items ? items : { ...withoutStaleFlags(items, ofItems), ...ofItems },
  };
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
    return items && { ...schema, items: { ...withoutStaleFlags(items, given), ...split(given, OF_TYPE)[1] } };
  }
  const type = KINDS.get(named) ?? named;
  const isNumeric = (kind: unknown): boolean => kind === 'number' || kind === 'integer';
  if (type === undefined) return notes.$ref === undefined ? schema : undefined;
  return type === schema.type || (isNumeric(type) && isNumeric(schema.type)) ? { ...schema, type } : undefined;
}

/** Whether `@ApiHideProperty` leaves the field out. */
export function isHiddenField(field: FieldModel, { prototype }: Pick<ClassModel, 'prototype'>): boolean {
  return swagger.isHidden(ownerOf(field, prototype), field.declaredOn, field.property);
}

/** The plugin takes any initial value for a default, and works it out anew each time that it is asked. */
function pluginDefault(field: FieldModel, owner: object, audience: Audience): unknown {
  const values = trialsOf((): unknown => swagger.notesOn(owner, field.property)?.default);
  return !isPartialType(owner) && isConstant(values) ? shownInitial(values[0], field, audience) : undefined;
}

/** Whether numbers are quoted under the type that the decorator states. It makes up that of an enum's items. */
function isQuotedBy(stated: swagger.Notes): boolean | undefined {
  const items = stated.items as swagger.Notes | undefined;
  const named = statesType(stated) && !items?.enum ? swagger.innermostType(items?.type ?? stated.type) : undefined;
  if (named === String || named === 'string') return true;
  return /^(number|integer|boolean)$/.test(String(KINDS.get(named) ?? named)) ? false : undefined;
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
  const audience = { form, hides: isHiddenField };
  const asString = isQuotedBy(stated) ?? field.asString;
  const convert = (value: unknown, type: TypeNode = field.type): unknown =>
    exampleOf(value, { type, asString }, audience);
  const outer = withoutNull(field.type);
  const member = (value: unknown): unknown => convert(value, outer.kind === 'list' ? outer.item : outer) ?? value;
  if (Array.isArray(notes.enum)) result.enum = notes.enum.map(member);
  const items = notes.items as swagger.Notes | undefined;
  if (Array.isArray(items?.enum))
    result.items = { ...items, enum: items.enum.map(member), ...(asString && { type: 'string' }) };
  if ('example' in notes) result.example = convert(notes.example);
  if ('default' in notes)
    result.default = 'default' in stated ? convert(notes.default) : pluginDefault(field, owner, audience);
  if (result.default === undefined && !('default' in stated)) delete result.default;
  const named = ([name, example]: [string, swagger.Notes]): unknown[] => [
    name,
    isBareRecord(example) && 'value' in example ? { ...example, value: convert(example.value) } : convert(example),
  ];
  const { examples } = notes;
  if (examples)
    result.examples = Array.isArray(examples)
      ? examples
          .map((example: unknown): unknown => convert(example))
          .filter((example: unknown): boolean => example !== undefined)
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
