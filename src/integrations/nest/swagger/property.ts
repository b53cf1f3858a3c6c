// One field, as the metadata that @nestjs/swagger makes a property or a parameter of.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { nodeOfClass } from '../../../registry/declared-types/hierarchy.js';
import { registeredWriter } from '../../../registry/dispatch/custom.js';
import { isCustom, writeRuleOf } from '../../../registry/dispatch/rules.js';
import { type FieldModel, ownerOf } from '../../../registry/fields/field-model.js';
import { isInView } from '../../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../../registry/model/model.js';
import { isFile } from '../../../registry/support/files.js';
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
import { type Defined, DiscriminatingBuilder, type SchemaBuilder } from '../../../schema/builder.js';
import type { JsonSchema } from '../../../schema/dialect.js';
import { type Form, isPartial } from '../../../schema/form.js';
import { isRuleKeyword } from '../../../schema/keywords.js';
import { fieldSchema } from '../../../schema/object.js';
import { bridgedRules } from '../../class-transformer/encoder.js';
import { isCondition, WHITELIST } from '../../class-validator/package.js';
import * as swagger from '../../swagger/metadata.js';
import { isNesting, type ValidationRule } from '../internals/optional-peers.js';
import { rulesOn } from '../requests/classes.js';
import { sparesAbsent } from '../requests/validation.js';
import { formIn, isView, type Mode, modeOf } from './modes.js';
import {
  isCombined,
  isHiddenField,
  namesType,
  OF_TYPE,
  onWire,
  retyped,
  split,
  statesType,
  withNotes,
  withoutStaleFlags,
  withoutType,
  withWholeDefault,
} from './notes.js';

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
  if (type.kind !== 'class' || writesFields(type) || isFile(type.prototype)) return false;
  const rule = writeRuleOf(type.prototype);
  const isDocumented =
    swagger.documentedProperties(type.prototype).length > 0 || swagger.FACTORY in type.prototype.constructor;
  return rule.kind === 'properties' || bridgedRules.has(rule) || (isDocumented && !isCustom(rule));
}

class ComponentBuilder extends DiscriminatingBuilder {
  override hides(field: FieldModel, model: ClassModel): boolean {
    return isHiddenField(field, model);
  }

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
  if (type.kind === 'class')
    return !writesFields(type) && !isFile(type.prototype) && writeRuleOf(type.prototype).kind !== 'codec';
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

/** In a query, Swagger follows a class only as a `type`. */
function classMetadata(field: FieldModel, modelFor: (type: ClassNode) => object): swagger.Notes | undefined {
  const outer = withoutNull(field.type);
  const inner = outer.kind === 'list' ? outer.item : outer;
  if (inner.kind !== 'class' || !(writesFields(inner) || isLeftToSwagger(inner))) return undefined;
  if (writesFields(inner) && isCustom(writeRuleOf(inner.prototype))) return undefined;
  const model = (): object => modelFor(unrefined(inner));
  // For a parameter, Swagger ignores an `isArray` beside a function.
  return { type: swagger.lazyType((): object => (outer.kind === 'list' ? [model()] : model())) };
}

const ANNOTATIONS = ['description', 'example', 'default', 'deprecated', 'readOnly', 'writeOnly', 'nullable'];

/** Whether class-validator refuses a partial object without the field. */
function isDemanded(field: FieldModel, owner: object, mode: Mode): boolean {
  if (mode === 'partial' || sparesAbsent(owner, formIn(mode))) return false;
  const rules = rulesOn(owner, field.property);
  const isTest = (rule: ValidationRule): boolean => !isNesting(rule) && rule.type !== WHITELIST;
  return rules.some(isTest) && !rules.some(isCondition);
}

function isNeededBy({ required, selfRequired }: swagger.Notes): boolean | undefined {
  return (selfRequired ?? (Array.isArray(required) ? undefined : required)) as boolean | undefined;
}

export function isRequiredIn(field: FieldModel, prototype: object, mode: Mode): boolean {
  const [owner, form] = [ownerOf(field, prototype), formIn(mode)];
  const isShown = isInView(field, form.view);
  if ((field.tag !== undefined && !field.isDefaultTag) || field.staysRequired) return isShown;
  if (isPartial(form) && !isDemanded(field, owner, mode)) return false;
  const stated = isNeededBy(swagger.givenNotes(owner, field.property) ?? {});
  if (stated !== undefined || !isShown) return stated === true;
  const given = swagger.notesOn(owner, field.property);
  const isNeeded = given !== undefined && (isNeededBy(given) ?? !Array.isArray(given.required));
  // Any other component also describes requests.
  if ((isView(mode) || field.readOnly) && (field.omitEmpty || field.omitNull)) return false;
  return field.required || (isNeeded && !field.omitDefault);
}

/** A transform hides the type from writing. What it gives on reading is the best guess. */
function typedField(field: FieldModel): FieldModel {
  return field.type.kind === 'any' && field.intake
    ? { ...field, type: field.intake.type, isNullable: (): boolean => field.options.nullable === true }
    : field;
}

function formOfField({ readOnly, writeOnly }: FieldModel, mode: Mode): Form {
  return formIn(readOnly && !isView(mode) ? 'whole' : mode, writeOnly);
}

/** What classwire alone says of a field. */
export function ownSchema(field: FieldModel, type: ClassNode, mode: Mode, refer: Refer): JsonSchema {
  const isValidated =
    mode === 'partial_validated' && rulesOn(ownerOf(field, type.prototype), field.property).some(isNesting);
  return fieldSchema(typedField(field), modelOf(type), builderFor(formOfField(field, mode), isValidated, refer));
}

/** Whether the notes name the class that the field holds, or the base of its union. classwire knows which component. */
function namesOwnClass(field: FieldModel, notes: swagger.Notes): boolean {
  const outer = withoutNull(field.type);
  const isNested = swagger.isNestedArray(notes.type);
  if (isCombined(notes) || (outer.kind === 'list') !== (swagger.isList(notes) || isNested)) return false;
  let inner = outer.kind === 'list' ? withoutNull(outer.item) : outer;
  while (isNested && inner.kind === 'list') inner = withoutNull(inner.item);
  const held = inner.kind === 'union' ? inner.base : inner;
  return held?.kind === 'class' && held.prototype.constructor === swagger.innermostType(notes.type);
}

function keywordsOf(field: FieldModel, type: ClassNode, mode: Mode, links: Links): swagger.Notes {
  const [owner, typed] = [ownerOf(field, type.prototype), typedField(field)];
  const [given, stated = {}] = [swagger.notesOn(owner, field.property), swagger.givenNotes(owner, field.property)];
  const { required, selfRequired: _, ...words } = given ?? {};
  const notes = onWire(words, stated, typed, owner, formOfField(field, mode));
  const isRequired = isRequiredIn(field, type.prototype, mode);
  const place = Array.isArray(required)
    ? { name: field.key, required, selfRequired: isRequired }
    : { name: field.key, required: isRequired };

  const reached: [ClassNode, Mode][] = [];
  const refer = (...other: [ClassNode, Mode]): JsonSchema => ({ $ref: reached.push(other) });
  const own = ownSchema(field, type, mode, refer);
  // Notes can name only a class's own component.
  const suitsNotes = reached.every((other: [ClassNode, Mode]): boolean => links.isOwn(...other));
  const isStated = statesType(stated) && !namesOwnClass(typed, notes);
  const isOverruled = isStated && retyped(own, notes) === undefined && (suitsNotes || !isCombined(notes));
  const rules = hasRules(withoutNull(typed.type)) ? Object.keys(own).filter(isRuleKeyword) : [];
  // The rules and values of one type do not describe another.
  const known = isOverruled && !isVague(field.type) ? split(own, ['example', 'default', ...rules])[1] : own;
  const [derived] = split(known, [...ANNOTATIONS, ...rules]);
  if (field.isNullable() && !isVague(field.type) && !field.omitNull && !field.omitEmpty) derived.nullable = true;
  const [, annotations] = split(withoutStaleFlags(derived, stated), Object.keys(stated));
  if (isOverruled || (given !== undefined && suitsNotes && prefersNotes(field, notes))) {
    // Swagger would copy `required` into the items of a nested array, where it is invalid.
    return {
      type: Object,
      ...notes,
      ...annotations,
      ...(swagger.isNestedArray(notes.type) ? { name: field.key } : place),
    };
  }
  const asClass = classMetadata(typed, (inner: ClassNode): object => links.modelFor(inner, reached[0]?.[1] ?? 'whole'));
  if (asClass !== undefined) return { ...split(notes, OF_TYPE)[1], ...annotations, ...asClass, ...place };
  const linked = ownSchema(field, type, mode, links.refer);
  const schema = {
    ...withNotes((isStated && retyped(linked, notes)) || linked, notes),
    ...split(annotations, ['nullable'])[1],
  };
  return { ...('type' in schema ? schema : withoutType(schema)), ...place };
}

export function propertyMetadata(field: FieldModel, type: ClassNode, mode: Mode, links: Links): swagger.Notes {
  return withWholeDefault(keywordsOf(field, type, mode, links));
}

export function typeSchema(type: TypeNode, mode: Mode, refer: Refer): JsonSchema {
  return builderFor(formIn(mode), mode === 'partial_validated', refer).describe(type, false);
}

/** For a class that stands for its subclasses: what makes its component their union. */
export function subclassesSchema(type: ClassNode, mode: Mode, refer: Refer): JsonSchema | undefined {
  const union = type === classNode(type.prototype) ? nodeOfClass(type.prototype) : type;
  if (union.kind !== 'union' || union.members.size === 0) return undefined;
  return typeSchema(union, mode, refer);
}
