// A field that two sources of an `IntersectionType` declare. What either protects or demands holds.

import { DefinitionError } from '../../errors/errors.js';
import type { Member } from '../../registry/declarations/members.js';
import { type FieldDeclaration, type FieldLimit, isDeclared } from '../../registry/declarations/store.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { FieldOptions } from '../../registry/fields/options.js';
import { fieldType } from '../../registry/model/field-type.js';
import { narrowedContainer, withRulesOfBoth } from '../../registry/model/narrowing.js';
import { isOrExtends } from '../../registry/support/prototypes.js';
import { ANY } from '../../registry/types/built-ins.js';
import { refined } from '../../registry/types/refine.js';
import {
  type ClassNode,
  type EnumValue,
  holdsNull,
  innerTypes,
  isByValue,
  nullableNode,
  type TypeNode,
  unrefined,
  withoutNull,
} from '../../registry/types/type-node.js';
import type { Scope } from '../../registry/types/type-spec.js';
import { classesOf, isVariant, withoutEnvelope } from '../../registry/types/unions.js';

/** Whether nothing is lost by the second type in place of the first. */
function givesWayTo(wide: TypeNode, narrow: TypeNode): boolean {
  if (isByValue(wide)) return true;
  if (narrow.kind === 'enum') {
    const takes = (value: EnumValue): boolean =>
      wide.kind === 'enum' ? wide.values.includes(value) : value === null || typeof value === wide.kind;
    if (narrow.values.every(takes) && !('range' in wide)) return true;
  }
  if (wide.kind === 'class' && isDeclared(wide.prototype)) {
    const inner = withoutEnvelope(narrow);
    const isSubclass = ({ prototype }: ClassNode): boolean => isOrExtends(prototype, wide.prototype);
    return wide.args.length === 0 && isVariant(inner) && classesOf(inner).every(isSubclass);
  }
  if (wide.kind === 'oneOf')
    return wide.options.some((option: TypeNode): boolean => option === unrefined(option) && givesWayTo(option, narrow));
  if (wide.kind === 'enum' || wide.kind === 'lazy' || innerTypes(wide).length > 0) return wide === narrow;
  if ('range' in wide && wide.range !== undefined) {
    const { min, max } = wide.range;
    const isInside = (value: unknown): boolean => (value as number) >= min && (value as number) <= max;
    if (narrow.kind === 'enum') return narrow.values.every(Number.isInteger) && narrow.values.every(isInside);
    const range = narrow.kind === wide.kind ? narrow.range : undefined;
    return range !== undefined && isInside(range.min) && isInside(range.max);
  }
  return narrow.kind === 'codec' || (narrow.kind === wide.kind && wide.kind !== 'class');
}

function commonForm(later: TypeNode, earlier: TypeNode): TypeNode {
  if (later === earlier || isByValue(earlier)) return later;
  if (isByValue(later)) return earlier;
  if (later.kind === 'nullable' || earlier.kind === 'nullable') {
    const inner = typeOfBoth(withoutNull(later), withoutNull(earlier));
    return later.kind === earlier.kind ? nullableNode(inner) : inner;
  }
  if (givesWayTo(earlier, later)) return later;
  if (givesWayTo(later, earlier)) return earlier;
  const container = narrowedContainer(later, earlier, typeOfBoth);
  if (container !== undefined) return container;
  throw new DefinitionError(
    'Two sources of the IntersectionType give it types that cannot both hold. Leave one out with OmitType, or declare it again.',
  );
}

function typeOfBoth(later: TypeNode, earlier: TypeNode): TypeNode {
  return withRulesOfBoth(commonForm, later, earlier);
}

/** Holds a field to the type, the rules and the views of a source's member. */
export function limitBy(member: Member, initialValue: () => unknown): FieldLimit {
  const { options } = member;
  return (field: FieldModel, scope: Scope): FieldModel => {
    // Where a conversion stands between the property and the wire, the property's own type says nothing of the wire.
    const isConverted = field.intake !== undefined || field.access.name === undefined;
    const given = refined(isConverted && !('type' in options) ? ANY : fieldType(member, scope, initialValue), options);
    const own = options.nullable === true || initialValue() === null ? nullableNode(given) : given;
    return {
      ...field,
      type: typeOfBoth(field.type, own),
      intake: field.intake && { ...field.intake, type: typeOfBoth(field.intake.type, own) },
      guards: [...field.guards, options],
      isNullable: (): boolean => holdsNull(own) && field.isNullable(),
      isDeclaredNullable: (): boolean => holdsNull(own) && field.isDeclaredNullable(),
    };
  };
}

/** The later field gives the key and the form. `limit` is that of the earlier one's member. */
export function fieldOfBoth(earlier: FieldDeclaration, limit: FieldLimit, later: FieldDeclaration): FieldDeclaration {
  const [first, second] = [earlier.options, later.options];
  const options: FieldOptions = { ...second };
  for (const name of ['readOnly', 'writeOnly', 'required'] as const) if (first[name]) options[name] = true;
  for (const name of ['groups', 'since', 'until'] as const)
    if (first[name] !== undefined) Object.assign(options, { [name]: second[name] ?? first[name] });
  return {
    ...later,
    options,
    hidden: earlier.hidden || later.hidden || (options.readOnly === true && options.writeOnly === true),
    problem: earlier.problem ?? later.problem,
    limits: [...(earlier.limits ?? []), limit, ...(later.limits ?? [])],
  };
}
