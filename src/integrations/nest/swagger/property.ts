// One field, as the metadata that @nestjs/swagger makes a property or a parameter of.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { nodeOfClass } from '../../../registry/declared-types/hierarchy.js';
import { registeredWriter } from '../../../registry/dispatch/custom.js';
import { isCustom, writeRuleOf } from '../../../registry/dispatch/rules.js';
import { type FieldModel, ownerOf } from '../../../registry/fields/field-model.js';
import { DEFAULT_VIEW, isInView } from '../../../registry/fields/view.js';
import { DATE, NUMBER } from '../../../registry/types/built-ins.js';
import {
  type ClassNode,
  classNode,
  containsType,
  hasRules,
  isArrayType,
  isByValue,
  type TypeNode,
  unrefined,
  withoutNull,
} from '../../../registry/types/type-node.js';
import { type Defined, SchemaBuilder } from '../../../schema/builder.js';
import type { JsonSchema } from '../../../schema/dialect.js';
import { type Form, isPartial } from '../../../schema/form.js';
import { isRuleKeyword } from '../../../schema/keywords.js';
import { fieldSchema } from '../../../schema/object.js';
import { bridgedRules } from '../../class-transformer/encoder.js';
import { WHITELIST } from '../../class-validator/package.js';
import * as swagger from '../../swagger/metadata.js';
import { isCondition, isNesting, type ValidationRule } from '../internals/optional-peers.js';
import { rulesOn } from '../requests/classes.js';
import { sparesAbsent } from '../requests/validation.js';
import { formIn, type Mode, modeOf } from './modes.js';

/** Gives what stands for a class that is read in this mode. */
type Refer = (type: ClassNode, mode: Mode) => JsonSchema;

/** How the properties of one component reach those of other classes. */
export interface Links {
  /** Also sees to it that the document has the component. */
  readonly refer: Refer;
  /** Gives the class that Swagger is to describe. */
  readonly modelFor: (type: ClassNode, mode: Mode) => object;
  /** Whether that is the component with the class's own name. */
  readonly isOwn: (type: ClassNode, mode: Mode) => boolean;
}

/** A class with no `@Json`, which Swagger describes as it did. */
function isLeftToSwagger(type: TypeNode): type is ClassNode {
  if (type.kind !== 'class' || writesFields(type)) return false;
  const rule = writeRuleOf(type.prototype);
  const isDocumented =
    swagger.documentedProperties(type.prototype).length > 0 || swagger.FACTORY in type.prototype.constructor;
  return rule.kind === 'properties' || bridgedRules.has(rule) || (isDocumented && !isCustom(rule));
}

class ComponentBuilder extends SchemaBuilder {
  override describe(type: TypeNode, quoted: boolean): JsonSchema {
    if (type.kind === 'untyped') return {};
    return isLeftToSwagger(type) ? this.reference(unrefined(type)) : super.describe(type, quoted);
  }
}

/** Refers to classes as components. */
function builderFor(form: Form, isValidated: boolean, refer: Refer): SchemaBuilder {
  // Only a class can be a component.
  return new ComponentBuilder(
    form,
    'openapi-3.0',
    (type: Defined, inner: SchemaBuilder): JsonSchema =>
      type.kind === 'lazy' ? {} : refer(type, modeOf(inner.form, isValidated)),
  );
}

/** classwire cannot tell what the wire has there. */
function isVague(type: TypeNode): boolean {
  if (type.kind === 'class') return !writesFields(type) && writeRuleOf(type.prototype).kind !== 'codec';
  return isByValue(type) || type.kind === 'raw';
}

/** The wire has what `JSON.stringify` would write, so classwire knows nothing that Swagger's notes could not say. */
function isOrdinary(given: TypeNode): boolean {
  const type = withoutNull(given);
  if (registeredWriter(type.builtIn) !== undefined || hasRules(type)) return false;
  if (type.kind === 'list') return isArrayType(type) && isOrdinary(type.item);
  if (type.kind === 'class') return type === classNode(type.prototype) && writesFields(type);
  return type.kind === 'string' || type.kind === 'boolean' || type === NUMBER || type === DATE;
}

const COMBINATORS = ['oneOf', 'anyOf', 'allOf'];

/** The compiler's `Array` and `Object` say less than any type of classwire's. */
function namesType(notes: swagger.Notes): boolean {
  const type = swagger.innermostType(notes.type);
  const shapes = [...COMBINATORS, 'enum', 'items', 'properties', 'additionalProperties'];
  return (
    (type !== undefined && type !== Array && type !== Object) || shapes.some((key: string): boolean => key in notes)
  );
}

function prefersNotes({ type, asString }: FieldModel, notes: swagger.Notes): boolean {
  // A file of a multipart form.
  if (notes.format === 'binary') return true;
  if (
    containsType(type, isVague) &&
    (namesType(notes) || isVague(withoutNull(type)) || withoutNull(type).builtIn === Array.prototype)
  )
    return true;
  return !asString && namesType(notes) && (isOrdinary(type) || notes.enumName !== undefined);
}

const OF_ITEMS = ['format', 'maximum', 'maxLength', 'minimum', 'minLength', 'pattern', 'enum'];
const OF_TYPE = ['type', 'isArray', 'items', 'enumName', 'enumSchema', ...COMBINATORS];

function split(notes: swagger.Notes, keys: readonly string[]): [picked: swagger.Notes, others: swagger.Notes] {
  const having = (isPicked: boolean): swagger.Notes =>
    Object.fromEntries(
      Object.entries(notes).filter(([key]: [string, unknown]): boolean => keys.includes(key) === isPicked),
    );
  return [having(true), having(false)];
}

/** classwire's schema, with the constraints and the words of the notes. */
function withNotes(schema: JsonSchema, notes: swagger.Notes): swagger.Notes {
  const [, words] = split(notes, OF_TYPE);
  if (schema.type !== 'array')
    return { ...(swagger.innermostType(notes.type) === BigInt && { format: 'int64' }), ...schema, ...words };
  // Swagger moves these to the items of an array.
  const [ofItems, others] = split(words, OF_ITEMS);
  const items = schema.items as JsonSchema;
  return { ...schema, ...others, items: '$ref' in items ? items : { ...items, ...ofItems } };
}

/** In a query, Swagger follows a class only as a `type`. */
function classMetadata(field: FieldModel, modelFor: (type: ClassNode) => object): swagger.Notes | undefined {
  const outer = withoutNull(field.type);
  const inner = outer.kind === 'list' ? outer.item : outer;
  if (inner.kind !== 'class' || !(writesFields(inner) || isLeftToSwagger(inner))) return undefined;
  if (writesFields(inner) && isCustom(writeRuleOf(inner.prototype))) return undefined;
  const type = swagger.lazyType((): object => modelFor(unrefined(inner)));
  return outer.kind === 'list' ? { type, isArray: true } : { type };
}

/** Swagger wants a type. It drops an empty one from a parameter, and any that stands beside a combinator from a property. */
function withoutType(schema: swagger.Notes): swagger.Notes {
  const { $ref, ...others } = schema;
  const combined = $ref === undefined ? others : { ...others, allOf: [{ $ref }] };
  return {
    ...(COMBINATORS.some((key: string): boolean => key in combined) ? {} : { anyOf: undefined }),
    ...combined,
    type: '',
  };
}

const ANNOTATIONS = ['description', 'example', 'deprecated', 'readOnly', 'writeOnly', 'nullable'];

/** Whether class-validator refuses a partial object without the field. */
function isDemanded(field: FieldModel, owner: object, mode: Mode): boolean {
  if (mode === 'partial' || sparesAbsent(owner, formIn(mode))) return false;
  const rules = rulesOn(owner, field.property);
  const isTest = (rule: ValidationRule): boolean => !isNesting(rule) && rule.type !== WHITELIST;
  return rules.some(isTest) && !rules.some(isCondition);
}

export function isRequiredIn(field: FieldModel, prototype: object, mode: Mode): boolean {
  if (!isInView(field, DEFAULT_VIEW)) return false;
  if ((field.tag !== undefined && !field.isDefaultTag) || field.staysRequired) return true;
  const owner = ownerOf(field, prototype);
  if (isPartial(formIn(mode)) && !isDemanded(field, owner, mode)) return false;
  const given = swagger.notesOn(owner, field.property);
  const { required, selfRequired } = given ?? {};
  const isNeeded = Array.isArray(required) ? selfRequired === true : (selfRequired ?? required) !== false;
  return field.required || (given !== undefined && !field.omitDefault && isNeeded);
}

/** A transform hides the type from writing. What it gives on reading is the best guess. */
function typedField(field: FieldModel): FieldModel {
  return field.type.kind === 'any' && field.intake
    ? { ...field, type: field.intake.type, isNullable: (): boolean => field.options.nullable === true }
    : field;
}

/** What classwire alone says of a field. */
export function ownSchema(field: FieldModel, prototype: object, mode: Mode, refer: Refer): JsonSchema {
  const form = formIn(field.readOnly ? 'whole' : mode, field.writeOnly);
  const isValidated =
    mode === 'partial_validated' && rulesOn(ownerOf(field, prototype), field.property).some(isNesting);
  return fieldSchema(typedField(field), builderFor(form, isValidated, refer));
}

export function propertyMetadata(field: FieldModel, prototype: object, mode: Mode, links: Links): swagger.Notes {
  const given = swagger.notesOn(ownerOf(field, prototype), field.property);
  const { required, selfRequired: _, ...notes } = given ?? {};
  const isRequired = isRequiredIn(field, prototype, mode);
  const place = Array.isArray(required)
    ? { name: field.key, required, selfRequired: isRequired }
    : { name: field.key, required: isRequired };

  const typed = typedField(field);
  const reached: [ClassNode, Mode][] = [];
  const refer = (...other: [ClassNode, Mode]): JsonSchema => ({ $ref: reached.push(other) });
  const own = ownSchema(field, prototype, mode, refer);
  // Notes can name only a class's own component.
  const suitsNotes = reached.every((other: [ClassNode, Mode]): boolean => links.isOwn(...other));
  const rules = hasRules(withoutNull(typed.type)) ? Object.keys(own).filter(isRuleKeyword) : [];
  const [annotations] = split(own, [...ANNOTATIONS, ...rules]);
  if (field.isNullable() && !isVague(field.type) && !field.omitNull && !field.omitEmpty) annotations.nullable = true;
  if (given !== undefined && suitsNotes && prefersNotes(field, notes)) {
    // Swagger would copy `required` into the items of a nested array, where it is invalid.
    return {
      type: Object,
      ...notes,
      ...annotations,
      ...(swagger.isNestedArray(notes.type) ? { name: field.key } : place),
    };
  }
  const asClass = classMetadata(typed, (type: ClassNode): object => links.modelFor(type, reached[0]?.[1] ?? 'whole'));
  if (asClass !== undefined) return { ...split(notes, OF_TYPE)[1], ...annotations, ...asClass, ...place };
  const schema = {
    ...withNotes(ownSchema(field, prototype, mode, links.refer), notes),
    ...split(annotations, ['nullable'])[1],
  };
  return { ...('type' in schema ? schema : withoutType(schema)), ...place };
}

/** The metadata of a property that is a parameter of a query. It is the same object where nothing differs. */
export function asParameter(notes: swagger.Notes): swagger.Notes {
  // A parameter is input, and OpenAPI has no such flags for it.
  const input = notes.writeOnly ? split(notes, ['readOnly', 'writeOnly'])[1] : notes;
  if (input.multipleOf === undefined || typeof input.type !== 'string') return input;
  // The Swagger of Nest 10 would leave this keyword outside the schema.
  const [own, schema] = split(input, ['name', 'required', 'description', 'deprecated']);
  return { ...own, type: input.type, schema };
}

/** For a class that stands for its subclasses: what makes its component their union. */
export function subclassesSchema(type: ClassNode, mode: Mode, refer: Refer): JsonSchema | undefined {
  const union = type === classNode(type.prototype) ? nodeOfClass(type.prototype) : type;
  if (union.kind !== 'union' || union.members.size === 0) return undefined;
  return builderFor(formIn(mode), mode === 'partial_validated', refer).describe(union, false);
}
