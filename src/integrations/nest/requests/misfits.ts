// Fields that a request cannot get right, because of how the server has declared them.

import type { FieldModel } from '../../../registry/fields/field-model.js';
import { type TypeNode, type UntypedNode, withoutNull } from '../../../registry/types/type-node.js';
import { CUSTOM } from '../../class-validator/package.js';
import * as swagger from '../../swagger/metadata.js';
import { isNesting, type ValidationRule } from '../internals/optional-peers.js';
import { readTypeOf, rulesOn } from './classes.js';

/** The rules that say nothing of whether a value is an object, or that it is one. */
const NOT_FOR_SCALARS =
  /^(is(Defined|Optional|Empty|NotEmpty|Array|Object|NotEmptyObject|Instance|NotIn)$|array|notEquals)/;

/** Whether a rule or Swagger says that a field with no type holds scalars, which it can do without one. */
export function holdsScalars({ owner, property }: UntypedNode): boolean {
  if (owner === undefined || property === undefined) return false;
  const rules = rulesOn(owner, property);
  if (rules.some(isNesting)) return false;
  const isForScalars = ({ type, name }: ValidationRule): boolean =>
    type === CUSTOM && name !== undefined && !NOT_FOR_SCALARS.test(name);
  const notes = swagger.notesOn(owner, String(property));
  const documented = swagger.innermostType((notes?.items as swagger.Notes | undefined)?.type ?? notes?.type);
  const scalars: unknown[] = [String, Number, Boolean, 'string', 'number', 'integer', 'boolean'];
  return rules.some(isForScalars) || scalars.includes(documented);
}

const TEXT_RULES = ['matches', 'isLength', 'minLength', 'maxLength', 'contains', 'isDecimal', 'isUrl'];

/** By the kind of a field: the rules that only ask what reading has checked, and others that no such value passes. */
const MISFITS: Partial<Record<TypeNode['kind'], [implied: string[], hopeless: string[]]>> = {
  date: [['isDateString', 'isIso8601', 'isRFC3339', 'isString'], TEXT_RULES],
  number: [['isNumberString', 'isString'], TEXT_RULES],
  bigint: [
    ['isNumberString', 'isString', 'isInt', 'isNumber'],
    [...TEXT_RULES, 'min', 'max', 'isPositive', 'isNegative'],
  ],
  boolean: [['isBooleanString', 'isString'], TEXT_RULES],
  bytes: [['isBase64', 'isString'], TEXT_RULES],
  url: [['isString'], TEXT_RULES],
};

function scalarKindOf(given: TypeNode): TypeNode['kind'] {
  const type = withoutNull(given);
  return type.kind === 'list' ? scalarKindOf(type.item) : type.kind;
}

/** How a rule of class-validator fails to fit the value that the field is read as, if it does. */
export function misfitOf(field: FieldModel, rule: string | undefined): 'implied' | 'hopeless' | undefined {
  const [implied, hopeless] = MISFITS[scalarKindOf(readTypeOf(field))] ?? [];
  if (implied?.includes(rule as string)) return 'implied';
  return hopeless?.includes(rule as string) ? 'hopeless' : undefined;
}

export function misfitProblem(field: FieldModel, rule: string): string {
  const kind = scalarKindOf(readTypeOf(field));
  const effect = misfitOf(field, rule) === 'implied' ? 'The rule is skipped' : 'Every request that sends it fails';
  return (
    `${field.label} is read as a ${kind} value, which its rule ${rule} does not take. ${effect}. ` +
    'Remove the rule, or give the field the type that the rule is for.'
  );
}
