// Describes declared classes to @nestjs/swagger, when it asks.
import { declaredPrototypes } from '../../../registry/declarations.js';
import { isRest } from '../../../registry/field-model.js';
import { once, remember } from '../../../registry/memo.js';
import { modelOf } from '../../../registry/model.js';
import { type ClassNode, classNode } from '../../../registry/type-node.js';
import * as swagger from '../internals/swagger-metadata.js';
import { isDeclaredType, propertyMetadata, schemaName } from './property.js';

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

const variants = new WeakMap<ClassNode, object>();

/** Puts the description of `type` on `target`, and adds the classes that it refers to. */
function describe(type: ClassNode, target: object, referred: Set<ClassNode>): void {
  const { prototype } = type;
  const keys: string[] = [];
  for (const field of modelOf(type).fields) {
    if (isRest(field) || Reflect.getMetadata(swagger.HIDDEN, prototype, field.property)) continue;
    keys.push(`:${swagger.recordProperty(target, propertyMetadata(field, prototype, referred, modelFor))}`);
  }
  swagger.givenLists.set(target, Reflect.getOwnMetadata(swagger.PROPERTY_LIST, target));
  Reflect.defineMetadata(swagger.PROPERTY_LIST, keys, target);
  const given: object[] = Reflect.getOwnMetadata(swagger.SCHEMA, prototype.constructor) ?? [];
  Reflect.defineMetadata(swagger.SCHEMA, [{ ...given.at(-1), name: schemaName(type) }], target.constructor);
}

interface StandIn {
  readonly model: object;
  readonly referred: ReadonlySet<ClassNode>;
}

const standIns = new WeakMap<ClassNode, StandIn>();

/** A class with no extra models of its own, since Swagger would follow a cycle of those for ever. */
function standInFor(type: ClassNode): StandIn {
  const referred = new Set<ClassNode>();
  if (!isDeclaredType(type)) return { model: type.prototype.constructor, referred };
  class Model {}
  describe(type, Model.prototype, referred);
  return { model: Model, referred };
}

function document(node: ClassNode, prototype: object): void {
  const type = prototype.constructor;
  const extraModels: unknown[] = [...(Reflect.getOwnMetadata(swagger.EXTRA_MODELS, type) ?? [])];
  const prepare = once((): void => {
    const referred = new Set<ClassNode>();
    describe(node, prototype, referred);
    for (const other of referred) {
      const standIn = remember(standIns, other, standInFor);
      extraModels.push(standIn.model);
      for (const further of standIn.referred) referred.add(further);
    }
  });
  // Swagger reads the extra models before it calls the factory.
  const get = (target: unknown[], key: PropertyKey): unknown => {
    prepare();
    return Reflect.get(target, key);
  };
  Reflect.defineMetadata(swagger.EXTRA_MODELS, new Proxy(extraModels, { get }), type);

  const factory: swagger.Factory = (): Record<string, swagger.Notes> => {
    prepare();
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

export function documentDeclaredClasses(): void {
  for (const prototype of declaredPrototypes()) {
    if (!swagger.pluginFactories.has(prototype.constructor)) document(classNode(prototype), prototype);
  }
}
