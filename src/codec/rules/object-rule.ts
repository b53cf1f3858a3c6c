// Which rule writes an object, given its declared type, its real class and the call's `type`.
//
// A position is bound where the declared type has the last word: under a call's `type`, and in an inlined field. There
// an object shows only what both that type and its real class show. The guards of a class that is no subclass hold in
// every position. Merging sets fields by the same answers.

import { className } from '../../registry/declarations/instances.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { builtInOf, isBuiltIn, isCustom, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { fieldInRealClass, modelOf } from '../../registry/model/model.js';
import { inherits } from '../../registry/support/prototypes.js';
import { isSameTemporal } from '../../registry/types/temporal.js';
import {
  asOtherClass,
  type ClassNode,
  classNode,
  innerTypes,
  isEnveloped,
  limitedBy,
  namesClass,
  type OneOfNode,
  type TypeNode,
  withoutNull,
} from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { builtInTag } from '../../wire/text/platform.js';
import { shapeOf } from './collections.js';
import { isByKeys, rivalsOf } from './rivals.js';

type ObjectRule =
  /** By the fields, encoder, codec or hook of this class. */
  | { readonly kind: 'class'; readonly type: ClassNode }
  /** One of the two classes is written by users' code. Only what both of them write may leave. */
  | { readonly kind: 'shared'; readonly own: ClassNode }
  /** As a list of the declared type. */
  | { readonly kind: 'list' }
  /** As the value that it stands for. */
  | { readonly kind: 'wrapper' }
  | { readonly kind: 'refused'; readonly advice: string };

/** A member of a union has at least its tag to write. */
export function writesFields({ prototype, tags }: ClassNode): boolean {
  return tags.length > 0 || writeRuleOf(prototype).kind === 'fields';
}

/** The class whose fields an instance of a subclass has here. */
function subclassType(declared: ClassNode, prototype: object, isBound: boolean): ClassNode {
  const { args, tags, limits } = declared;
  return isBound ? limitedBy(declared, classNode(prototype, args)) : classNode(prototype, args, tags, limits);
}

/** The class whose fields a row has here, or an instance of a class that is no subclass. */
function otherClassType(declared: ClassNode, prototype: object): ClassNode {
  return isDeclared(prototype) ? limitedBy(declared, asOtherClass(classNode(prototype, declared.args))) : declared;
}

/** Whether the object's own class has a say in the fields of the type. */
export function realClassHasSay(value: object, type: ClassNode): boolean {
  const prototype = prototypeOf(value);
  return prototype !== type.prototype && (inherits(value, type.prototype) || isDeclared(prototype));
}

function subclassRule(declared: ClassNode, prototype: object, isBound: boolean): ObjectRule {
  const [base, own] = [writeRuleOf(declared.prototype), writeRuleOf(prototype)];
  if (writesFields(declared) && !isCustom(own)) {
    return { kind: 'class', type: subclassType(declared, prototype, isBound) };
  }
  if (declared.tags.length > 0) {
    return { kind: 'refused', advice: "Its hook, encoder or codec leaves no place for the union's tag." };
  }
  // The type names a hook, and the instance says which method that is.
  const isSame = base === own || (base.kind === 'hook' && own.kind === 'hook' && base.name === own.name);
  if (isSame && isBound) return { kind: 'class', type: declared };
  const type = classNode(prototype, declared.args);
  return isBound ? { kind: 'shared', own: type } : { kind: 'class', type };
}

/** Whether the object may be a row of the class. Nothing shows that for a class that is not written by fields. */
export function hasFieldOf(object: object, type: ClassNode): boolean {
  const isThere = (field: FieldModel): boolean => outermostField(field).property in object;
  return !writesFields(type) || modelOf(type).fields.some(isThere);
}

/** For a declared class that has a rule. */
export function objectRule(declared: ClassNode, value: object, isBound: boolean): ObjectRule {
  const prototype = prototypeOf(value);
  if (prototype === declared.prototype) return { kind: 'class', type: declared };
  if (inherits(value, declared.prototype)) return subclassRule(declared, prototype, isBound);
  const rule = writeRuleOf(prototype);
  if (rule.kind === 'wrapper') return { kind: 'wrapper' };
  if (rule.kind === 'unsupported') return { kind: 'refused', advice: rule.advice };
  const shape = shapeOf(value);
  if (rule.kind !== 'builtIn' && (shape === undefined || hasFieldOf(value, declared))) {
    return { kind: 'class', type: otherClassType(declared, prototype) };
  }
  // The others have none of the class's fields, and would come out as {}.
  return shape === 'list'
    ? { kind: 'list' }
    : { kind: 'refused', advice: `The type here is ${className(declared.prototype)}.` };
}

/** The class whose fields a merge sets in an object. Nothing for one that cannot stand for the declared class. */
export function mergedType(declared: ClassNode, target: object, isBound: boolean): ClassNode | undefined {
  const prototype = prototypeOf(target);
  if (prototype === declared.prototype) return declared;
  if (inherits(target, declared.prototype)) return subclassType(declared, prototype, isBound);
  const rule = objectRule(declared, target, true);
  return rule.kind === 'class' ? rule.type : undefined;
}

/** Remembers what follows from `objectRule`. Unless a value is an iterable of another library, its class decides that. */
export function byClass<T>(compile: (value: object) => T): (value: object) => T {
  const byPrototype = new WeakMap<object, T>();
  return (value: object): T => {
    const prototype = prototypeOf(value);
    const known = byPrototype.get(prototype);
    if (known !== undefined) return known;
    const compiled = compile(value);
    if (shapeOf(value) === undefined || builtInOf(value) !== undefined) byPrototype.set(prototype, compiled);
    return compiled;
  };
}

/** A field as it is where the class that is inlined `depth` times is really this one. */
export function inlinedField(field: FieldModel, depth: number, prototype: object): FieldModel {
  return fieldInRealClass(field, depth + 1, classNode(prototype, field.holders[depth].type.args));
}

/**
 * How an object is written that does not have the shape of its type:
 * - `own`: by its own rules.
 * - `guarded`: likewise, but a plain object is refused, since it would show what the type's classes hide.
 * - `scalar`: by its own rules if they give a scalar, as those of a Date or a Decimal do.
 * - `refused`: not at all.
 */
export type StrayRule = 'own' | 'guarded' | 'scalar' | 'refused';

const CONTAINERS = new Set<TypeNode['kind']>(['class', 'union', 'list', 'tuple', 'record', 'map']);

function takesScalars(type: TypeNode): boolean {
  if (type.kind === 'oneOf' || type.kind === 'nullable' || type.kind === 'lazy')
    return innerTypes(type).some(takesScalars);
  if (isEnveloped(type)) return false;
  return !CONTAINERS.has(type.kind);
}

export function strayRule(declared: TypeNode, isBound: boolean): StrayRule {
  if (isBound) return takesScalars(declared) ? 'scalar' : 'refused';
  return namesClass(declared) ? 'guarded' : 'own';
}

/** Whether the value is one of the type's own, by its class. */
export function isOfType(type: TypeNode, value: unknown): boolean {
  if (type.kind === 'class') return inherits(value as object, type.prototype);
  if (type.kind === 'date') return builtInTag(value) === 'Date';
  if (type.kind === 'temporal' && isSameTemporal(type, builtInOf(value))) return true;
  if (type.kind === 'enum') return type.values.includes(value as string);
  if (isEnveloped(type)) return isOfType(type.enveloped, value);
  if (type.kind === 'union' || type.kind === 'oneOf' || type.kind === 'nullable' || type.kind === 'lazy') {
    return innerTypes(type).some((inner: TypeNode): boolean => isOfType(inner, value));
  }
  return prototypeOf(value) === type.builtIn || isBuiltIn(value, type.builtIn);
}

/** The kind of JSON value that something would be if nothing described it. */
function naturalKind(value: unknown, takesLists: boolean): string | undefined {
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : typeof value;
  const shape = shapeOf(value);
  const isBuiltInValue = builtInOf(value) !== undefined;
  if (shape === 'list' && (takesLists || isBuiltInValue)) return 'array';
  return shape === 'map' || !isBuiltInValue ? 'object' : undefined;
}

/** The type of a `t.oneOf` that writes a value other than `null`. */
export function optionFor(
  { options }: OneOfNode,
  byKind: ReadonlyMap<JsonKind, TypeNode>,
  value: unknown,
): TypeNode | undefined {
  const forObjects = typeof value === 'object' ? byKind.get('object') : undefined;
  const rivals = isByKeys(forObjects) ? rivalsOf(forObjects) : undefined;
  const own =
    rivals?.ofInstance(value as object) ?? options.find((option: TypeNode): boolean => isOfType(option, value));
  if (own !== undefined || writeRuleOf(prototypeOf(value)).kind === 'wrapper') return own;
  const kind = naturalKind(value, byKind.has('array'));
  if (rivals !== undefined && kind === 'object') return rivals.ofRow(value as object);
  return (
    byKind.get(kind as JsonKind) ??
    // Nothing says what a codec's values look like, so it gets those that no other type takes.
    options.find((option: TypeNode): boolean => withoutNull(option).kind === 'codec')
  );
}
