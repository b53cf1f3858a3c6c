// Describes declared classes to @nestjs/swagger, when it asks.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { declaredPrototypes } from '../../../registry/declarations/store.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { byOuterKey, isOuter, type Outer } from '../../../registry/fields/paths.js';
import { modelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { once, remember } from '../../../registry/support/memo.js';
import { type Class, type ClassNode, classNode } from '../../../registry/types/type-node.js';
import { asName } from '../../../schema/builder.js';
import { freeName } from '../../../schema/definitions.js';
import { componentReference, type JsonSchema } from '../../../schema/dialect.js';
import * as swagger from '../../swagger/metadata.js';
import type { Handler, Parameter } from '../internals/handlers.js';
import { isDeclaredClass } from '../requests/classes.js';
import { type Component, componentName, componentOf, givenSchemaOf, listedFields, takenNames } from './components.js';
import type { Mode } from './modes.js';
import { asParameter, styleOf } from './parameters.js';
import { type Links, propertyMetadata, subclassesSchema } from './property.js';

/**
 * A class describes itself, unless the type gives it arguments or a tag, or it is read in another mode. Nor does one under
 * a name that Swagger does not expect, since Swagger would take it for a namesake that it has met.
 */
export function modelFor(component: Component): object {
  const { type, isOwn } = component;
  const own = type.prototype.constructor;
  documentIfDeclared(own);
  const [name, isItself] = [componentName(component), isOwn && type === classNode(type.prototype)];
  if (isItself && (!writesFields(type) || name === (givenSchemaOf(type).name ?? own.name))) return own;
  return remember(variants, component, (): object => {
    const Variant = namedClass(name);
    // The application's own references may rely on the whole class, and on its extra models.
    if (!isOwn || isItself)
      Reflect.defineMetadata(swagger.EXTRA_MODELS, [isItself ? own : modelFor(componentOf(type))], Variant);
    // For what `@ApiExtension` has recorded.
    if (isItself) Object.setPrototypeOf(Variant, own);
    document((): Component => component, Variant.prototype);
    Reflect.defineMetadata(swagger.SCHEMA, [{ name }], Variant);
    return Variant;
  });
}

/** Swagger 8 goes by the name of a class to tell whether it is describing that one already. */
function namedClass(name: string): Class {
  return Object.defineProperty(class {}, 'name', { value: name });
}

/** The classes whose fields are the parameters of some route. */
const queryClasses = new WeakSet<object>();
/** Those of them that stand for a path, where OpenAPI allows none of a query's styles. */
const pathClasses = new WeakSet<object>();
const variants = new WeakMap<Component, object>();

/** The keys that Swagger lists for a class: as the properties of a schema, and as the parameters of a query. */
interface Lists {
  readonly properties: string[];
  readonly parameters: string[];
}

/** The metadata of each key of one object, which Swagger knows by `name`. */
function keyMetadata(
  fields: readonly FieldModel[],
  name: string,
  ofField: (field: FieldModel) => swagger.Notes,
  taken: Set<string> = new Set(),
): swagger.Notes[] {
  return byOuterKey(fields).map((entry: FieldModel | Outer): swagger.Notes => {
    if (!isOuter(entry)) return ofField(entry);
    const innerName = freeName(`${name}.${asName([entry.key])}`, taken);
    taken.add(innerName);
    return outerMetadata(entry.key, innerName, keyMetadata(entry.fields, innerName, ofField, taken));
  });
}

/** The outer object of paths is a component of its own, so that Swagger treats its fields as it does all others. */
function outerMetadata(key: string, name: string, inner: readonly swagger.Notes[]): swagger.Notes {
  const Model = namedClass(name);
  const properties = inner.map((notes: swagger.Notes): string => swagger.recordProperty(Model.prototype, notes));
  Reflect.defineMetadata(swagger.PROPERTY_LIST, properties, Model.prototype);
  const type = swagger.lazyType((): object => Model);
  const isTrueOfAll = (flag: string): boolean => inner.every((notes: swagger.Notes): unknown => notes[flag]);
  return {
    name: key,
    type,
    required: inner.some(({ required, selfRequired }: swagger.Notes): boolean => (selfRequired ?? required) === true),
    ...(isTrueOfAll('readOnly') && { readOnly: true }),
    ...(isTrueOfAll('writeOnly') && { writeOnly: true }),
  };
}

function linksInto(referred: Set<Component>): Links {
  return {
    refer(type: ClassNode, mode: Mode): JsonSchema {
      const component = componentOf(type, mode);
      referred.add(component).add(componentOf(type));
      return componentReference(componentName(component));
    },
    modelFor: (type: ClassNode, mode: Mode): object => modelFor(componentOf(type, mode)),
    isOwn: (type: ClassNode, mode: Mode): boolean => componentOf(type, mode).isOwn,
  };
}

/** Puts the description of a component on `target`, and adds those that it refers to. */
function describe(component: Component, target: object, referred: Set<Component>): Lists {
  const { type, mode } = component;
  const { prototype } = type;
  const [name, links] = [componentName(component), linksInto(referred)];
  const lists: Lists = { properties: [], parameters: [] };
  const ofField = (field: FieldModel): swagger.Notes => propertyMetadata(field, type, mode, links);
  const fields = listedFields(type, mode);
  const entries = byOuterKey(fields);
  for (const [at, notes] of keyMetadata(fields, name, ofField).entries()) {
    const key = swagger.recordProperty(target, notes);
    lists.properties.push(key);
    if (notes.readOnly) continue;
    const parameter = asParameter(notes, pathClasses.has(prototype.constructor) ? undefined : styleOf(entries[at]));
    lists.parameters.push(parameter === notes ? key : swagger.recordProperty(target, parameter, 'parameter'));
  }
  swagger.givenLists.set(target, Reflect.getOwnMetadata(swagger.PROPERTY_LIST, target));
  Reflect.defineMetadata(swagger.PROPERTY_LIST, lists.properties, target);
  const { description } = modelOf(type);
  const schema = {
    ...(description && { description }),
    ...subclassesSchema(type, mode, links.refer),
    ...givenSchemaOf(type),
    name,
  };
  Reflect.defineMetadata(swagger.SCHEMA, [schema], target.constructor);
  return lists;
}

interface StandIn {
  readonly model: object;
  readonly referred: ReadonlySet<Component>;
}

const standIns = new WeakMap<Component, StandIn>();

/** A class with no extra models of its own, since Swagger would follow a cycle of those for ever. */
function standInFor(component: Component): StandIn {
  const { type } = component;
  const referred = new Set<Component>();
  if (!writesFields(type)) return { model: type.prototype.constructor, referred };
  class Model {}
  describe(component, Model.prototype, referred);
  return { model: Model, referred };
}

/** `component` is asked late, since a later application may still choose a class's own mode. */
function document(component: () => Component, prototype: object): void {
  const type = prototype.constructor;
  const extraModels: unknown[] = [...(Reflect.getOwnMetadata(swagger.EXTRA_MODELS, type) ?? [])];
  const prepare = once((): Lists => {
    const referred = new Set<Component>();
    const lists = describe(component(), prototype, referred);
    for (const other of referred) {
      const standIn = remember(standIns, other, standInFor);
      extraModels.push(standIn.model);
      for (const further of standIn.referred) referred.add(further);
    }
    return lists;
  });
  // For a schema, Swagger goes through the extra models just before it calls the factory. For a query it does not.
  let isForSchema = false;
  const forEach = (visit: (model: unknown) => void): void => {
    extraModels.forEach(visit);
    isForSchema = true;
  };
  const get = (target: unknown[], key: PropertyKey): unknown => {
    prepare();
    return key === 'forEach' ? forEach : Reflect.get(target, key);
  };
  Reflect.defineMetadata(swagger.EXTRA_MODELS, new Proxy(extraModels, { get }), type);

  const factory: swagger.Factory = (): Record<string, swagger.Notes> => {
    const { properties, parameters } = prepare();
    const isForQuery = !isForSchema && queryClasses.has(type);
    Reflect.defineMetadata(swagger.PROPERTY_LIST, isForQuery ? parameters : properties, prototype);
    isForSchema = false;
    return {};
  };
  swagger.pluginFactories.set(type, swagger.pluginFactoryOf(type));
  Object.defineProperty(type, swagger.FACTORY, {
    configurable: true,
    get: (): swagger.Factory => factory,
    // Under SWC, the plugin's metadata is loaded later.
    set(this: object, later: swagger.Factory): void {
      swagger.pluginFactories.set(this, later);
    },
  });
}

function documentClass(prototype: object): void {
  if (!swagger.pluginFactories.has(prototype.constructor))
    document((): Component => componentOf(classNode(prototype)), prototype);
}

/**
 * `declaredPrototypes` may lack a class with standard decorators. And an empty subclass would inherit the description of
 * its base, whose mode or use may be another.
 */
export function documentIfDeclared(type: unknown): void {
  if (isDeclaredClass(type)) documentClass(type.prototype);
}

/** The components that a route's query refers to. Before version 12, Swagger does not look for them. */
export function modelsOfQuery({ parameters }: Handler): object[] {
  return parameters.flatMap(({ type, data, metatype }: Parameter): object[] =>
    type === 'query' && !data && isDeclaredClass(metatype)
      ? [...(Reflect.getOwnMetadata(swagger.EXTRA_MODELS, metatype) ?? [])]
      : [],
  );
}

export function documentDeclaredClasses(handlers: readonly Handler[]): void {
  takenNames.clear();
  for (const { type, data, metatype } of handlers.flatMap(
    ({ parameters }: Handler): readonly Parameter[] => parameters,
  )) {
    if (typeof metatype !== 'function') continue;
    if ((type === 'query' || type === 'param') && !data) queryClasses.add(metatype);
    if (type === 'param' && !data) pathClasses.add(metatype);
    // A class that is declared wrongly is reported elsewhere.
    attempt((): void => documentIfDeclared(metatype));
  }
  declaredPrototypes().forEach(documentClass);
}
