// Tells the members of one generic class apart, by what an instance holds for the type arguments.

import { builtInOf, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue } from '../../registry/fields/field-model.js';
import { modelOf } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { type ClassNode, containsType, innerTypes, isByValue, type TypeNode } from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import { actsAsMap, actsAsRecord, itemsOf, shapeOf } from './collections.js';
import { hasFieldOf } from './object-rule.js';

interface Look {
  /** An instance of a subclass does not fit. */
  readonly isExact: boolean;
  /** The objects that have been looked into as each type, since a value may contain itself. */
  readonly visited: Map<TypeNode, Set<object>>;
}

const SCALARS = new Set<string>(['string', 'number', 'boolean', 'bigint']);

function isFirstVisit(object: object, type: TypeNode, { visited }: Look): boolean {
  const objects = remember(visited, type, (): Set<object> => new Set());
  return objects.size < objects.add(object).size;
}

function fitsClass(type: ClassNode, value: object, look: Look): boolean {
  if (inherits(value, type.prototype)) {
    return (!look.isExact || prototypeOf(value) === type.prototype) && fieldsFit(value, type, look);
  }
  if (!actsAsRecord(value)) return writeRuleOf(prototypeOf(value)).kind !== 'fields' && !isBuiltInOrShaped(value);
  return (Object.keys(value).length === 0 || hasFieldOf(value, type)) && fieldsFit(value, type, look);
}

function isBuiltInOrShaped(value: object): boolean {
  return builtInOf(value) !== undefined || shapeOf(value) !== undefined;
}

function fitsItems(type: TypeNode, value: object, look: Look): boolean {
  const items = itemsOf(value);
  const types = innerTypes(type);
  if (items === undefined || (type.kind === 'tuple' && (items.length < type.least || items.length > types.length)))
    return false;
  return Array.from(items).every((item: unknown, index: number): boolean =>
    mayFit(types[type.kind === 'tuple' ? index : 0], item, look),
  );
}

function fitsEntries(type: TypeNode, value: object, look: Look): boolean {
  const values = actsAsMap(value) ? [...value.values()] : actsAsRecord(value) ? Object.values(value) : undefined;
  return values?.every((item: unknown): boolean => mayFit(type, item, look)) ?? false;
}

/** False where the value is of another kind or class than the type names. */
function mayFit(type: TypeNode, value: unknown, look: Look): boolean {
  if (value === undefined || value === null) return true;
  if (isByValue(type) || type.kind === 'codec') return true;
  if (type.kind === 'lazy' && typeof value === 'object' && !isFirstVisit(value, type, look)) return true;
  if (type.kind === 'nullable' || type.kind === 'oneOf' || type.kind === 'lazy') {
    return innerTypes(type).some((inner: TypeNode): boolean => mayFit(inner, value, look));
  }
  if (type.kind === 'enum') return type.values.includes(value as string);
  if (typeof value !== 'object') return type.kind === typeof value;
  const rule = writeRuleOf(prototypeOf(value));
  if (rule.kind === 'wrapper') return true;
  if (type.kind === 'class') return fitsClass(type, value, look);
  // A union looks at the content again when it is written, so only the class counts here.
  if (type.kind === 'union') {
    return (
      actsAsRecord(value) || classesOf(type).some(({ prototype }: ClassNode): boolean => inherits(value, prototype))
    );
  }
  if (type.kind === 'list' || type.kind === 'tuple') return fitsItems(type, value, look);
  if (type.kind === 'record' || type.kind === 'map') return fitsEntries(type.value, value, look);
  return !SCALARS.has(type.kind) && rule.kind !== 'fields' && !actsAsRecord(value) && shapeOf(value) === undefined;
}

function fieldsFit(object: object, type: ClassNode, look: Look): boolean {
  if (type.args.length === 0 || !isFirstVisit(object, type, look)) return true;
  const isArgument = (inner: TypeNode): boolean =>
    type.args.includes(inner) || (inner.kind === 'class' && inner.args.some(holdsArgument));
  const holdsArgument = (inner: TypeNode): boolean => containsType(inner, isArgument);
  return modelOf(type).fields.every(
    (field: FieldModel): boolean =>
      field.writeOnly || !holdsArgument(field.type) || mayFit(field.type, fieldValue(field, object), look),
  );
}

export function contentFits(object: object, member: ClassNode, isExact: boolean): boolean {
  return member.args.length === 0 || fieldsFit(object, member, { isExact, visited: new Map() });
}
