// An object that has none of the fields of its route's type, such as a page of rows, would be sent as {}.
import { shapeOf } from '../../../codec/rules/collections.js';
import { hasFieldOf } from '../../../codec/rules/object-rule.js';
import { UnsupportedValueError } from '../../../errors/errors.js';
import { className } from '../../../registry/declarations/instances.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { prototypeOf, unwrapped } from '../../../registry/dispatch/rules.js';
import { modelOf } from '../../../registry/model/model.js';
import { inherits } from '../../../registry/support/prototypes.js';
import { type ClassNode, type TypeNode, withoutNull } from '../../../registry/types/type-node.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { isObject } from '../../class-transformer/target.js';

const MOST_KEYS = 5;

function isMismatch(value: object, type: ClassNode): boolean {
  if (inherits(value, type.prototype) || shapeOf(value) !== undefined || hasFieldOf(value, type)) return false;
  return Object.keys(value).length > 0 && modelOf(type).fields.length > 0 && unwrapped(value) === value;
}

function check(value: unknown, given: TypeNode, label: string): void {
  const type = withoutNull(given);
  if (type.kind === 'class' && isObject(value) && isMismatch(value, type)) {
    const name = className(type.prototype);
    const what =
      prototypeOf(value) === Object.prototype ? 'an object' : `an instance of ${className(prototypeOf(value))}`;
    throw new UnsupportedValueError(
      `${label} has the response type ${name}, but gave ${what} with none of its fields. The keys begin with ` +
        `${Object.keys(value).slice(0, MOST_KEYS).join(', ')}. Name the type of all that is sent, such as a t.generic for a page.`,
    );
  }
}

export function refuseMismatch(value: unknown, type: TypeSpec, label: string): void {
  // The items of one list are alike.
  const node = withoutNull(resolveCallType(type));
  if (Array.isArray(value)) check(value[0], node.kind === 'list' ? node.item : node, label);
  else check(value, node, label);
}
