// Tells the members of one generic class apart, by what an instance holds for the type arguments.

import { classesOf } from '../../registry/compound.js';
import { type FieldModel, fieldValue } from '../../registry/field-model.js';
import { inherits } from '../../registry/members.js';
import { remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { builtInOf, prototypeOf, writeRuleOf } from '../../registry/rules.js';
import { type ClassNode, containsType, innerTypes, type TypeNode } from '../../registry/type-node.js';
import { actsAsMap, actsAsRecord, itemsOf, shapeOf } from './collections.js';
import { hasFieldOf } from './object-rule.js';

/** The objects that have been looked into as each class, since a value may contain itself. */
type Visited = Map<ClassNode, Set<object>>;

const SCALARS = new Set<string>(['string', 'number', 'boolean', 'bigint']);

function fitsClass(type: ClassNode, value: object, visited: Visited): boolean {
  if (inherits(value, type.prototype)) return fieldsFit(value, type, visited);
  if (!actsAsRecord(value)) return writeRuleOf(prototypeOf(value)).kind !== 'fields' && !isBuiltInOrShaped(value);
  return (Object.keys(value).length === 0 || hasFieldOf(value, type)) && fieldsFit(value, type, visited);
}

function isBuiltInOrShaped(value: object): boolean {
  return builtInOf(value) !== undefined || shapeOf(value) !== undefined;
}

function fitsItems(type: TypeNode, value: object, visited: Visited): boolean {
  const items = itemsOf(value);
  const types = innerTypes(type);
  if (items === undefined || (type.kind === 'tuple' && items.length !== types.length)) return false;
  return Array.from(items).every((item: unknown, index: number): boolean =>
    mayFit(types[type.kind === 'tuple' ? index : 0], item, visited),
  );
}

function fitsEntries(type: TypeNode, value: object, visited: Visited): boolean {
  const values = actsAsMap(value) ? [...value.values()] : actsAsRecord(value) ? Object.values(value) : undefined;
  return values?.every((item: unknown): boolean => mayFit(type, item, visited)) ?? false;
}

/** False where the value is of another kind or class than the type names. */
function mayFit(type: TypeNode, value: unknown, visited: Visited): boolean {
  if (value === undefined || value === null) return true;
  if (type.kind === 'any' || type.kind === 'untyped' || type.kind === 'codec') return true;
  if (type.kind === 'nullable' || type.kind === 'oneOf') {
    return innerTypes(type).some((inner: TypeNode): boolean => mayFit(inner, value, visited));
  }
  if (type.kind === 'enum') return type.values.includes(value as string);
  if (typeof value !== 'object') return type.kind === typeof value;
  const rule = writeRuleOf(prototypeOf(value));
  if (rule.kind === 'wrapper') return true;
  if (type.kind === 'class') return fitsClass(type, value, visited);
  // A union looks at the content again when it is written, so only the class counts here.
  if (type.kind === 'union') {
    return (
      actsAsRecord(value) || classesOf(type).some(({ prototype }: ClassNode): boolean => inherits(value, prototype))
    );
  }
  if (type.kind === 'list' || type.kind === 'tuple') return fitsItems(type, value, visited);
  if (type.kind === 'record' || type.kind === 'map') return fitsEntries(type.value, value, visited);
  return !SCALARS.has(type.kind) && rule.kind !== 'fields' && !actsAsRecord(value) && shapeOf(value) === undefined;
}

function fieldsFit(object: object, type: ClassNode, visited: Visited): boolean {
  if (type.args.length === 0) return true;
  const objects = remember(visited, type, (): Set<object> => new Set());
  if (objects.size === objects.add(object).size) return true;
  const isArgument = (inner: TypeNode): boolean =>
    type.args.includes(inner) || (inner.kind === 'class' && inner.args.some(holdsArgument));
  const holdsArgument = (inner: TypeNode): boolean => containsType(inner, isArgument);
  return modelOf(type).fields.every(
    (field: FieldModel): boolean =>
      field.writeOnly || !holdsArgument(field.type) || mayFit(field.type, fieldValue(field, object), visited),
  );
}

export function contentFits(object: object, member: ClassNode): boolean {
  return member.args.length === 0 || fieldsFit(object, member, new Map());
}
