// GraphQL takes each field from its object by itself, also from what a field resolver or a subscription gives, where
// no interceptor runs. So each field of the schema asks whether its property is visible.
import { innerType } from '../../../codec/plain/held.js';
import {
  isByFields,
  propertiesOf,
  type Standing,
  settled,
  standingIn,
  standingOf,
  UNDECLARED,
  visibleProperty,
} from '../../../codec/plain/visible.js';
import { type View, type ViewOptions, viewOf } from '../../../registry/fields/view.js';
import { modelOf } from '../../../registry/model/model.js';
import { remember } from '../../../registry/support/memo.js';
import { inherits, isOrExtends } from '../../../registry/support/prototypes.js';
import { type Class, namesClass, withoutLazy, withoutNull } from '../../../registry/types/type-node.js';
import { isObject } from '../../class-transformer/target.js';
import {
  objectTypes,
  type Path,
  type Resolve,
  type ResolveInfo,
  resolvedFields,
  type Schema,
  schemaFields,
} from '../internals/graphql.js';
import type { Handler } from '../internals/handlers.js';
import { isDeclaredClass } from '../requests/classes.js';
import type { Exchange } from './exchange.js';
import { isForResolvers, isMaskedCopy } from './graphql-extras.js';

interface Operation {
  /** By the key of each field at the root. */
  readonly roots: Map<string | number, Exchange>;
  /** By the path of a field: the types that classwire's declarations give its value. */
  readonly declared: Map<string, readonly Standing[]>;
}

/** By their contexts. */
const operations = new WeakMap<object, Operation>();

function operationOf(context: unknown): Operation {
  const make = (): Operation => ({ roots: new Map(), declared: new Map() });
  return isObject(context) ? remember(operations, context, make) : make();
}

/** By its text, since an executor need not keep the objects of a path. */
function textOf(path: Path | undefined): string {
  return path === undefined ? '' : `${textOf(path.prev)}.${path.key}`;
}

export function noteResolver([, , context, info]: readonly unknown[], exchange: Exchange): void {
  const { path, schema } = Object(info) as Partial<ResolveInfo>;
  if (path === undefined) return;
  if (schema !== undefined) exchange.origin.guardSchema?.(schema);
  const { roots, declared } = operationOf(context);
  const { type } = exchange.options;
  if (path.prev === undefined) roots.set(path.key, exchange);
  if (type !== undefined) declared.set(textOf(path), [standingOf(type)]);
}

function viewAt({ roots }: Operation, path: Path, defaults: ViewOptions): View {
  let root = path;
  while (root.prev !== undefined) root = root.prev;
  return viewOf(roots.get(root.key)?.options ?? defaults);
}

/** The types that are declared for the object at a path. An index leads from a list's type to that of its items. */
function declaredAt(operation: Operation, path: Path | undefined): readonly Standing[] {
  if (path === undefined || operation.declared.size === 0) return [];
  const { key, prev } = path;
  if (typeof key === 'string') return operation.declared.get(textOf(path)) ?? [];
  return declaredAt(operation, prev).map((standing: Standing): Standing => {
    const list = settled(standing, []);
    return list === undefined ? standing : { ...list, type: innerType(withoutLazy(withoutNull(list.type)), key) };
  });
}

/** As GraphQL's default resolver. */
const resolveByName: Resolve = (...[source, args, context, info]: Parameters<Resolve>): unknown => {
  const value = isObject(source) ? source[info.fieldName] : undefined;
  return typeof value === 'function' ? value.call(source, args, context, info) : value;
};

interface Guard {
  readonly property: string;
  /** The class of the field's type in the schema. */
  readonly owner: Class | undefined;
  readonly defaults: ViewOptions;
}

/** Where the property's value stands, or nothing if the property is hidden. */
function inside(declared: Standing, source: object, { property, owner }: Guard, view: View): Standing | undefined {
  const at = settled(declared, source);
  if (at === undefined) return undefined;
  if (!isByFields(at)) return at.type.kind === 'class' ? UNDECLARED : { ...at, type: innerType(at.type, 0) };
  const visible = visibleProperty(at, source, property, view);
  if (visible !== undefined || propertiesOf(modelOf(at.type)).has(property)) return visible;
  // A `@Field` declares a property of its own class.
  const { prototype } = at.type;
  const isOwn = (owner !== undefined && isOrExtends(owner.prototype, prototype)) || inherits(source, prototype);
  return isOwn && (!at.isBound || owner?.prototype === prototype) ? UNDECLARED : undefined;
}

/** The object's class, the schema's class and the declared types each have a say. */
function guarded(resolve: Resolve, guard: Guard): Resolve {
  const { property, owner, defaults } = guard;
  return (source: unknown, args: unknown, context: unknown, info: ResolveInfo): unknown => {
    if (!isObject(source)) return resolve(source, args, context, info);
    if (isForResolvers(source, property)) return null;
    const operation = operationOf(context);
    const view = viewAt(operation, info.path, defaults);
    const standings = [
      UNDECLARED,
      ...(isDeclaredClass(owner) ? [standingIn(owner)] : []),
      // A masked copy has had the type of its field applied, and has lost the class that may have widened that.
      ...declaredAt(operation, info.path.prev).filter(
        ({ isBound }: Standing): boolean => isBound || !isMaskedCopy(source),
      ),
    ];
    const inner: Standing[] = [];
    for (const standing of standings) {
      const found = inside(standing, source, guard, view);
      if (found === undefined) return null;
      const isNew = !inner.some(({ type }: Standing): boolean => type === found.type);
      if (namesClass(found.type) && (isNew || found.isBound || found.inlined)) inner.push(found);
    }
    if (inner.length > 0) operation.declared.set(textOf(info.path), inner);
    return resolve(source, args, context, info);
  };
}

const guardedSchemas = new WeakSet<Schema>();

/** A field with a resolver of its own makes its own value, and is left alone. */
export function guardSchema(schema: Schema, handlers: readonly Handler[], defaults: ViewOptions): void {
  if (guardedSchemas.has(schema)) return;
  const resolved = resolvedFields(handlers);
  const classes = new Map<string, Class>();
  const properties = new Map<string, string>();
  for (const { name: typeName, target, properties: own = [] } of objectTypes()) {
    classes.set(typeName, target);
    for (const { name, schemaName } of own) properties.set(`${typeName}.${schemaName}`, name);
  }
  for (const { typeName, name, config } of schemaFields(schema)) {
    if (resolved.has(`${typeName}.${name}`)) continue;
    const property = properties.get(`${typeName}.${name}`) ?? name;
    config.resolve = guarded(config.resolve ?? resolveByName, { property, owner: classes.get(typeName), defaults });
  }
  guardedSchemas.add(schema);
}
