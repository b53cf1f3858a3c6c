// The fields of a type, in an object of a class that need not extend it. A field that the class has inherited is
// narrowed. Any other keeps its key and its form, and only gains the guards and rules that the class has on that property.

import { identityOf, type Member, membersOf } from '../declarations/members.js';
import { isDeclared, levelsOf } from '../declarations/store.js';
import { type FieldModel, isRest, outermostField } from '../fields/field-model.js';
import { isOrExtends } from '../support/prototypes.js';
import {
  asOtherClass,
  type ClassNode,
  containsRules,
  isByValue,
  namesClass,
  nullableNode,
  type TypeNode,
  withoutNull,
} from '../types/type-node.js';
import { furtherFields, hidden, narrowedField, narrowedParts, withGuardsOf, withRulesOfBoth } from './narrowing.js';

type FieldsOf = (type: ClassNode) => readonly FieldModel[];

/** The limit that carries the guards of a class, if it declares anything. */
function guardsOf(type: ClassNode): ClassNode | undefined {
  return isDeclared(type.prototype) ? asOtherClass(type) : undefined;
}

/** The classes in the type keep the guards of those that the real class has in their places. */
function guardedForm(declared: TypeNode, given: TypeNode): TypeNode {
  const own = withoutNull(given);
  if (declared === given || declared === own) return declared;
  if (declared.kind === 'nullable') return nullableNode(guardedType(declared.inner, own));
  if (isByValue(declared)) return namesClass(own) || containsRules(own) ? given : declared;
  return narrowedParts(declared, own, guardedType, guardsOf);
}

function guardedType(declared: TypeNode, given: TypeNode): TypeNode {
  return withRulesOfBoth(guardedForm, declared, given);
}

/** The real class stands in for the one that is inlined `depth` times. */
export function guardedField(field: FieldModel, depth: number, real: ClassNode, fieldsOf: FieldsOf): FieldModel {
  const { prototype } = real;
  const { declaredOn, identity } = field.holders[depth]?.field ?? field;
  if (declaredOn === undefined) return field;
  if (isOrExtends(prototype, declaredOn)) return narrowedField(field, depth, fieldsOf(real));
  const member = membersOf(prototype, levelsOf(prototype)).find((own: Member): boolean => identityOf(own) === identity);
  // A type that redeclares a field of its base has lifted that base's guards on purpose.
  if (member === undefined || isOrExtends(declaredOn, member.declaredOn)) return field;
  if (member.hidden) return hidden(field);
  const own = fieldsOf(real)
    .map(outermostField)
    .find((candidate: FieldModel): boolean => candidate.identity === identity);
  if (own === undefined) return field;
  const guarded = withGuardsOf(field, own);
  if (field.holders.length === depth) return { ...guarded, type: guardedType(field.type, own.type) };
  const inner = withoutNull(own.type);
  return inner.kind === 'class' ? guardedField(guarded, depth + 1, inner, fieldsOf) : guarded;
}

export function guardedFields(fields: readonly FieldModel[], real: ClassNode, fieldsOf: FieldsOf): FieldModel[] {
  const guarded = fields.map((field: FieldModel): FieldModel => guardedField(field, 0, real, fieldsOf));
  const bothHaveRecords = fields.some(isRest) && fieldsOf(real).some(isRest);
  return bothHaveRecords ? [...guarded, ...furtherFields(fields, fieldsOf(real))] : guarded;
}
