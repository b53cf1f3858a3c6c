// Which properties of an object are visible, for code that hands on live values in place of JSON.
// The answers come from `objectRule`, so a property is visible only where writing would show it.

import { type Member, membersOf } from '../../registry/declarations/members.js';
import { isDeclared, levelsOf } from '../../registry/declarations/store.js';
import { resolveCallType } from '../../registry/declared-types/resolve-type.js';
import { isCustom, isPlain, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { isInView, type View } from '../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import {
  arrayNode,
  type ClassNode,
  classNode,
  isEnveloped,
  type TypeNode,
  withoutLazy,
} from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { optionsByKind } from '../kinds/one-of.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { isBareRecord, shapeOf } from '../rules/collections.js';
import { inlinedField, mergedType, optionFor, strayRule, writesFields } from '../rules/object-rule.js';
import { isByKeys } from '../rules/rivals.js';
import { memberOf } from '../rules/union-member.js';
import { fitsAsContainer } from './held.js';

/** Where a value stands. */
export interface Standing {
  readonly type: TypeNode;
  /** The call names a type. */
  readonly isBound: boolean;
  /** For an inlined object: its fields as the outer class has them, and how many inlined fields lead to it. */
  readonly inlined?: { readonly fields: readonly FieldModel[]; readonly depth: number };
}

export interface FieldsStanding extends Standing {
  readonly type: ClassNode;
}

export const UNDECLARED: Standing = { type: ANY, isBound: false };

/** For a whole value, under the call's `type` if it has one. */
export function standingOf(type: TypeSpec | undefined): Standing {
  return type === undefined ? UNDECLARED : { type: resolveCallType(type), isBound: true };
}

/** For the value of a field that has this type. */
export function standingIn(type: TypeSpec): Standing {
  return { type: resolveCallType(type), isBound: false };
}

/** A class that has a hook or a codec still says what its fields hide. */
function hasFields(type: ClassNode): boolean {
  return writesFields(type) || (isCustom(writeRuleOf(type.prototype)) && isDeclared(type.prototype));
}

export function isByFields(standing: Standing): standing is FieldsStanding {
  return standing.type.kind === 'class' && hasFields(standing.type);
}

function byOwnClass(value: object, isBound: boolean): Standing {
  const prototype = prototypeOf(value);
  const own = prototype === Object.prototype ? undefined : classNode(prototype);
  return { type: own !== undefined && hasFields(own) ? own : ANY, isBound };
}

/** Whether the object's own class declares fields. */
export function hasOwnFields(object: object): boolean {
  return isByFields(byOwnClass(object, false));
}

/** An object with nothing in it to hide, such as a Date or the key of a row that is not loaded. */
function asScalar({ isBound }: Standing, value: object): Standing | undefined {
  const own = byOwnClass(value, isBound);
  return isByFields(own) || isPlain(value) || shapeOf(value) !== undefined ? undefined : own;
}

function asStray(standing: Standing, value: object): Standing | undefined {
  const { type, isBound } = standing;
  const [rule, own] = [strayRule(type, isBound), byOwnClass(value, isBound)];
  if (rule === 'own' || (isByFields(own) && (rule === 'guarded' || type.kind === 'untyped'))) return own;
  if (type.kind === 'untyped' && shapeOf(value) === 'list') return { type: arrayNode(type), isBound };
  return asScalar(standing, value);
}

function asClass(standing: Standing, declared: ClassNode, value: object): Standing | undefined {
  const { isBound, inlined } = standing;
  if (!hasFields(declared)) return isBareRecord(value) ? standing : byOwnClass(value, isBound);
  const type = mergedType(declared, value, isBound || inlined !== undefined);
  if (type === undefined) {
    const isList = inlined === undefined && shapeOf(value) === 'list';
    return isList ? { type: arrayNode(declared), isBound } : asStray(standing, value);
  }
  if (inlined === undefined || type === declared) return { type, isBound, inlined };
  const inRealClass = (field: FieldModel): FieldModel => inlinedField(field, inlined.depth - 1, prototypeOf(value));
  return { type, isBound, inlined: { ...inlined, fields: inlined.fields.map(inRealClass) } };
}

/**
 * Settles the type by the object: to a class, a container, or `t.any` for an object that goes by its own properties.
 * Gives nothing for an object of which nothing may be shown.
 */
export function settled(standing: Standing, value: object): Standing | undefined {
  const { type, isBound } = standing;
  const as = (chosen: TypeNode): Standing | undefined => settled({ ...standing, type: chosen }, value);
  switch (type.kind) {
    case 'class':
      return asClass(standing, type, value);
    case 'nullable':
      return as(type.inner);
    case 'lazy':
      return as(withoutLazy(type));
    case 'oneOf': {
      const byKind = optionsByKind(type, { wireKinds });
      const option = optionFor(type, byKind, value);
      if (option !== undefined) return as(option);
      return isByKeys(byKind.get('object')) ? asScalar(standing, value) : asStray(standing, value);
    }
    case 'union': {
      const member = shapeOf(value) === 'list' ? arrayNode(type) : (memberOf(type, value) ?? type.base);
      return member === undefined ? asScalar(standing, value) : as(member);
    }
    case 'codec':
      if (!isEnveloped(type)) return byOwnClass(value, isBound);
      if (shapeOf(value) === 'list') return as(arrayNode(type));
      return as(isBareRecord(value) ? type.wire : type.enveloped);
    case 'any':
      return byOwnClass(value, isBound);
    case 'list':
    case 'tuple':
    case 'record':
    case 'map':
      return fitsAsContainer(value, type) ? standing : asStray(standing, value);
    default:
      return asStray(standing, value);
  }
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

export function isShown(field: FieldModel, view: View): boolean {
  return !field.writeOnly && isInView(field, view);
}

export interface Visible extends Standing {
  /** Absent for a property that only `fields: 'all'` shows. */
  readonly field?: FieldModel;
}

/** Where the value of a property stands, if the property is visible. */
export function visibleProperty(
  { type, isBound, inlined }: FieldsStanding,
  object: object,
  property: PropertyKey,
  view: View,
): Visible | undefined {
  const model = modelOf(type);
  const depth = inlined?.depth ?? 0;
  const stepOf = (field: FieldModel): FieldModel => field.holders[depth]?.field ?? field;
  const all =
    inlined?.fields.filter((field: FieldModel): boolean => stepOf(field).property === property) ??
    propertiesOf(model).get(property);
  const fields = all?.filter((field: FieldModel): boolean => isShown(field, view)) ?? [];
  if (fields.length === 0) {
    const isExtra = model.knownProperties?.has(property) === false && inherits(object, type.prototype);
    return isExtra ? { type: ANY, isBound } : undefined;
  }
  const holder = fields[0].holders.at(depth);
  if (holder === undefined) return { field: fields[0], type: fields[0].type, isBound };
  return { field: holder.field, type: holder.type, isBound, inlined: { fields, depth: depth + 1 } };
}
