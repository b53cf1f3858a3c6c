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
import { fieldsModelOf, propertiesOf, showsAny } from './by-property.js';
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

function guarded(resolve: Resolve, property: string, defaults: ViewOptions): Resolve {
  return (source: unknown, args: unknown, context: unknown, info: ResolveInfo): unknown => {
    const model = fieldsModelOf(source);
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
export function guardSchemas(modules: ModulesContainer, handlers: readonly Handler[], defaults: ViewOptions): void {
  const resolved = resolvedFields(handlers);
  const properties = new Map<string, string>();
  for (const { name: typeName, properties: own = [] } of objectTypes()) {
    for (const { name, schemaName } of own) properties.set(`${typeName}.${schemaName}`, name);
  }
  const guardedProperties = new Set(declaredPrototypes().flatMap(guardedPropertiesOf));
  for (const { typeName, name, config } of schemaFields(modules)) {
    const property = properties.get(`${typeName}.${name}`) ?? name;
    if (resolved.has(`${typeName}.${name}`) || !guardedProperties.has(property)) continue;
    config.resolve = guarded(config.resolve ?? resolveByName, property, defaults);
  }
}
