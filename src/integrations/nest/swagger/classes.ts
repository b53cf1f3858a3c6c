// Describes declared classes to @nestjs/swagger, when it asks.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { declaredPrototypes } from '../../../registry/declarations.js';
import { isRest, ownerOf } from '../../../registry/field-model.js';
import { once, remember } from '../../../registry/memo.js';
import { modelOf } from '../../../registry/model.js';
import { type ClassNode, classNode } from '../../../registry/type-node.js';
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

/** Puts the description of `type` on `target`, and adds the classes that it refers to. */
function describe(type: ClassNode, target: object, referred: Set<ClassNode>): Lists {
  const { prototype } = type;
  const lists: Lists = { properties: [], parameters: [] };
  for (const field of modelOf(type).fields) {
    const owner = ownerOf(field, prototype);
    if (isRest(field) || (field.tag === undefined && swagger.isHidden(owner, field.declaredOn, field.property)))
      continue;
    const notes = propertyMetadata(field, prototype, referred, modelFor);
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
