// GraphQL takes each field from its object by itself, also from what a field resolver or a subscription gives, where
// no interceptor runs. So the fields of the schema ask the object's class.
import type { ModulesContainer } from '@nestjs/core';
import { attempt } from '../../../registry/attempt.js';
import { declaredPrototypes } from '../../../registry/declarations.js';
import type { FieldModel } from '../../../registry/field-model.js';
import { remember } from '../../../registry/memo.js';
import { type ClassModel, declaredModelOf } from '../../../registry/model.js';
import { isUnguarded, type View, type ViewOptions, viewOf } from '../../../registry/view.js';
import { isObject } from '../../class-transformer/target.js';
import { objectTypes, type Resolve, type ResolveInfo, resolvedFields, schemaFields } from '../internals/graphql.js';
import type { Handler } from '../internals/handlers.js';
import { modelUnder, propertiesOf, showsAny } from './by-property.js';
import type { Exchange } from './exchange.js';

/** By the context of an operation, and then by the key of each field at its root. */
const roots = new WeakMap<object, Map<string | number, Exchange>>();

export function noteRoot([, , context, info]: readonly unknown[], exchange: Exchange): void {
  const { path } = Object(info) as Partial<ResolveInfo>;
  if (!isObject(context) || path === undefined || path.prev !== undefined) return;
  remember(roots, context, (): Map<string | number, Exchange> => new Map()).set(path.key, exchange);
}

function viewAt(context: unknown, { path }: ResolveInfo, defaults: ViewOptions): View {
  let root = path;
  while (root.prev !== undefined) root = root.prev;
  return viewOf(roots.get(context as object)?.get(root.key)?.options ?? defaults);
}

/** As GraphQL's default resolver. */
const resolveByName: Resolve = (...[source, args, context, info]: Parameters<Resolve>): unknown => {
  const value = isObject(source) ? source[info.fieldName] : undefined;
  return typeof value === 'function' ? value.call(source, args, context, info) : value;
};

let guardsEveryField = false;
/** Flattened instances, whose properties that are not enumerable are for field resolvers alone. */
const withExtras = new WeakSet<object>();

/** A `@ResolveField` may need a property of its parent that is never sent, such as a foreign key. */
export function keepForResolvers(copy: object, instance: object, model: ClassModel): void {
  if (!guardsEveryField) return;
  withExtras.add(copy);
  for (const [property, value] of Object.entries(instance)) {
    if (!propertiesOf(model).has(property) && !(property in copy))
      Object.defineProperty(copy, property, { value, writable: true });
  }
}

interface Guard {
  readonly property: string;
  /** The class of the field's type in the schema, whose rules a plain row has there. */
  readonly type: unknown;
  /** Whether any class guards a property of this name. */
  readonly isGuarded: boolean;
  readonly defaults: ViewOptions;
}

function guarded(resolve: Resolve, { property, type, isGuarded, defaults }: Guard): Resolve {
  return (source: unknown, args: unknown, context: unknown, info: ResolveInfo): unknown => {
    if (withExtras.has(source as object) && Object.getOwnPropertyDescriptor(source, property)?.enumerable === false)
      return null;
    const model = isGuarded ? modelUnder(source, type) : undefined;
    const fields = model && propertiesOf(model).get(property);
    const isHidden = fields !== undefined && !showsAny(fields, viewAt(context, info, defaults));
    return isHidden ? null : resolve(source, args, context, info);
  };
}

/** The properties of a class that some call does not show. */
function guardedPropertiesOf(prototype: object): PropertyKey[] {
  const model = attempt((): ClassModel | undefined => declaredModelOf(prototype));
  const isGuarded = ([, fields]: [PropertyKey, readonly FieldModel[]]): boolean => !fields.some(isUnguarded);
  return [...(model ? propertiesOf(model) : [])]
    .filter(isGuarded)
    .map(([property]: [PropertyKey, unknown]): PropertyKey => property);
}

/** A field with a resolver of its own makes its own value, and is left alone. */
export function guardSchemas(
  modules: ModulesContainer,
  handlers: readonly Handler[],
  defaults: ViewOptions,
  hasSerializer: boolean,
): void {
  const resolved = resolvedFields(handlers);
  const classes = new Map<string, unknown>();
  const properties = new Map<string, string>();
  for (const { name: typeName, target, properties: own = [] } of objectTypes()) {
    classes.set(typeName, target);
    for (const { name, schemaName } of own) properties.set(`${typeName}.${schemaName}`, name);
  }
  const guardedProperties = new Set(declaredPrototypes().flatMap(guardedPropertiesOf));
  const fields = schemaFields(modules);
  for (const { typeName, name, config } of fields) {
    const property = properties.get(`${typeName}.${name}`) ?? name;
    const isGuarded = guardedProperties.has(property);
    if (resolved.has(`${typeName}.${name}`) || !(isGuarded || hasSerializer)) continue;
    config.resolve = guarded(config.resolve ?? resolveByName, {
      property,
      type: classes.get(typeName),
      isGuarded,
      defaults,
    });
  }
  guardsEveryField = hasSerializer && fields.length > 0;
}
