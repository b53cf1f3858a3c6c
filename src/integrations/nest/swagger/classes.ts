// Describes declared classes to @nestjs/swagger, when it asks.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { declaredPrototypes } from '../../../registry/declarations.js';
import { type FieldModel, isRest, ownerOf } from '../../../registry/field-model.js';
import { once, remember } from '../../../registry/memo.js';
import { modelOf } from '../../../registry/model.js';
import { byOuterKey, isOuter, type Outer } from '../../../registry/paths.js';
import { type ClassNode, classNode } from '../../../registry/type-node.js';
import { asName } from '../../../schema/builder.js';
import type { Handler, Parameter } from '../internals/handlers.js';
import * as swagger from '../internals/swagger-metadata.js';
import { propertyMetadata, schemaName, subclassesSchema } from './property.js';

/** A class describes itself, unless the type gives it arguments or a tag. */
function modelFor(type: ClassNode): object {
  if (type === classNode(type.prototype)) return type.prototype.constructor;
  return remember(variants, type, (): object => {
    class Variant {}
    document(type, Variant.prototype);
    Reflect.defineMetadata(swagger.SCHEMA, [{ name: schemaName(type) }], Variant);
    return Variant;
  });
}

/** The classes whose fields are the parameters of some route. */
const queryClasses = new WeakSet<object>();
/** By prototype: the options of `@ApiSchema`, before classwire's took their place. */
const givenSchemas = new WeakMap<object, object>();
const variants = new WeakMap<ClassNode, object>();

/** The keys that Swagger lists for a class: as the properties of a schema, and as the parameters of a query. */
interface Lists {
  readonly properties: string[];
  readonly parameters: string[];
}

/** The metadata of each key of one object, which Swagger knows by `name`. */
function keyMetadata(
  fields: readonly FieldModel[],
  name: string,
  prototype: object,
  referred: Set<ClassNode>,
): swagger.Notes[] {
  return byOuterKey(fields).map((entry: FieldModel | Outer): swagger.Notes => {
    if (!isOuter(entry)) return propertyMetadata(entry, prototype, referred, modelFor);
    const innerName = `${name}.${asName([entry.key])}`;
    return outerMetadata(entry.key, innerName, keyMetadata(entry.fields, innerName, prototype, referred));
  });
}

/** The outer object of paths is a component of its own, so that Swagger treats its fields as it does all others. */
function outerMetadata(key: string, name: string, inner: readonly swagger.Notes[]): swagger.Notes {
  class Model {}
  const properties = inner.map((notes: swagger.Notes): string => swagger.recordProperty(Model.prototype, notes));
  Reflect.defineMetadata(swagger.PROPERTY_LIST, properties, Model.prototype);
  // Swagger 8 goes by the name of the class to tell whether it is describing that one already.
  Object.defineProperty(Model, 'name', { value: name });
  // Swagger calls a function of this name, which a minifier would change.
  const type = Object.defineProperty((): object => Model, 'name', { value: 'type' });
  const isTrueOfAll = (flag: string): boolean => inner.every((notes: swagger.Notes): unknown => notes[flag]);
  return {
    name: key,
    type,
    required: inner.some(({ required, selfRequired }: swagger.Notes): boolean => (selfRequired ?? required) === true),
    ...(isTrueOfAll('readOnly') && { readOnly: true }),
    ...(isTrueOfAll('writeOnly') && { writeOnly: true }),
  };
}

/** Puts the description of `type` on `target`, and adds the classes that it refers to. */
function describe(type: ClassNode, target: object, referred: Set<ClassNode>): Lists {
  const { prototype } = type;
  const lists: Lists = { properties: [], parameters: [] };
  const isListed = (field: FieldModel): boolean =>
    !isRest(field) &&
    (field.tag !== undefined || !swagger.isHidden(ownerOf(field, prototype), field.declaredOn, field.property));
  for (const notes of keyMetadata(modelOf(type).fields.filter(isListed), schemaName(type), prototype, referred)) {
    const key = swagger.recordProperty(target, notes);
    lists.properties.push(key);
    // A parameter is input, and OpenAPI has no such flags for it.
    const { readOnly, writeOnly, ...asParameter } = notes;
    if (!readOnly) lists.parameters.push(writeOnly ? swagger.recordProperty(target, asParameter, 'parameter') : key);
  }
  swagger.givenLists.set(target, Reflect.getOwnMetadata(swagger.PROPERTY_LIST, target));
  Reflect.defineMetadata(swagger.PROPERTY_LIST, lists.properties, target);
  const given = remember(givenSchemas, prototype, (): object => {
    return Reflect.getOwnMetadata(swagger.SCHEMA, prototype.constructor)?.at(-1) ?? {};
  });
  const schema = { ...given, ...subclassesSchema(type, referred), name: schemaName(type) };
  Reflect.defineMetadata(swagger.SCHEMA, [schema], target.constructor);
  return lists;
}

interface StandIn {
  readonly model: object;
  readonly referred: ReadonlySet<ClassNode>;
}

const standIns = new WeakMap<ClassNode, StandIn>();

/** A class with no extra models of its own, since Swagger would follow a cycle of those for ever. */
function standInFor(type: ClassNode): StandIn {
  const referred = new Set<ClassNode>();
  if (!writesFields(type)) return { model: type.prototype.constructor, referred };
  class Model {}
  describe(type, Model.prototype, referred);
  return { model: Model, referred };
}

function document(node: ClassNode, prototype: object): void {
  const type = prototype.constructor;
  const extraModels: unknown[] = [...(Reflect.getOwnMetadata(swagger.EXTRA_MODELS, type) ?? [])];
  const prepare = once((): Lists => {
    const referred = new Set<ClassNode>();
    const lists = describe(node, prototype, referred);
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
    Reflect.defineMetadata(
      swagger.PROPERTY_LIST,
      isForSchema || !queryClasses.has(type) ? properties : parameters,
      prototype,
    );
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

export function documentDeclaredClasses(handlers: readonly Handler[]): void {
  for (const { type, data, metatype } of handlers.flatMap(
    ({ parameters }: Handler): readonly Parameter[] => parameters,
  )) {
    if ((type === 'query' || type === 'param') && !data && typeof metatype === 'function') queryClasses.add(metatype);
  }
  for (const prototype of declaredPrototypes()) {
    if (!swagger.pluginFactories.has(prototype.constructor)) document(classNode(prototype), prototype);
  }
}
