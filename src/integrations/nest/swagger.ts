// Describes declared classes to @nestjs/swagger, when it asks.
import { declaredPrototypes, prototypeChain } from '../../registry/declarations.js';
import { type FieldModel, isRest } from '../../registry/field-model.js';
import { once, remember } from '../../registry/memo.js';
import { modelOf } from '../../registry/model.js';
import { type ClassNode, classNode } from '../../registry/type-node.js';
import { DEFAULT_VIEW, isInView } from '../../registry/view.js';
import { nameOf, SchemaBuilder } from '../../schema/builder.js';
import type { JsonSchema } from '../../schema/dialect.js';
import { fieldSchema } from '../../schema/object.js';
import * as swagger from './swagger-metadata.js';

function schemaName(type: ClassNode): string {
  const given: { name?: string }[] = Reflect.getOwnMetadata(swagger.SCHEMA, type.prototype.constructor) ?? [];
  return (type === classNode(type.prototype) && given.at(-1)?.name) || nameOf(type);
}

/** Refers to classes as components, and collects them. */
class ComponentBuilder extends SchemaBuilder {
  readonly #referred: Set<ClassNode>;

  constructor(isInput: boolean, referred: Set<ClassNode>) {
    super(isInput, 'openapi-3.0', DEFAULT_VIEW);
    this.#referred = referred;
  }

  protected override reference(type: ClassNode): JsonSchema {
    this.#referred.add(type);
    return { $ref: `#/components/schemas/${schemaName(type)}` };
  }
}

/** What `@ApiProperty` and the compiler plugin say of a property. */
function notesOn(prototype: object, property: string): swagger.Notes | undefined {
  const fromPlugin = prototypeChain(prototype.constructor).map(
    (link: object): unknown => swagger.pluginFactoryOf(link)?.()[property],
  );
  const notes = [...fromPlugin.reverse(), Reflect.getMetadata(swagger.PROPERTY, prototype, property)].filter(Boolean);
  return notes.length === 0 ? undefined : Object.assign({}, ...notes);
}

function propertyMetadata(field: FieldModel, prototype: object, referred: Set<ClassNode>): swagger.Notes {
  const schema = fieldSchema(field, new ComponentBuilder(field.writeOnly, referred));
  const given = notesOn(field.holders.at(-1)?.type.prototype ?? prototype, field.property);
  const {
    type: _type,
    isArray: _isArray,
    items: _items,
    enumName: _enumName,
    required: _required,
    ...notes
  } = given ?? {};
  const isRequired = field.tag !== undefined || field.required || (given !== undefined && given.required !== false);
  // Swagger takes a schema without a type only as a combinator under the type Array, which it then drops.
  const isCombinator = 'allOf' in schema || 'anyOf' in schema || 'oneOf' in schema;
  const typed = 'type' in schema ? schema : { ...(isCombinator ? schema : { allOf: [schema] }), type: Array };
  return { ...notes, ...typed, name: field.key, required: isRequired && isInView(field, DEFAULT_VIEW) };
}

/** Puts the description of `type` on `target`, and adds the classes that it refers to. */
function describe(type: ClassNode, target: object, referred: Set<ClassNode>): void {
  const { prototype } = type;
  const keys: string[] = [];
  for (const field of modelOf(type).fields) {
    if (isRest(field) || Reflect.getMetadata(swagger.HIDDEN, prototype, field.property)) continue;
    // No property has this name, so Swagger runs no getter, and what @ApiProperty recorded stays as it is.
    const key = `wire ${field.key}`;
    Reflect.defineMetadata(swagger.PROPERTY, propertyMetadata(field, prototype, referred), target, key);
    keys.push(`:${key}`);
  }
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
  class Model {}
  const referred = new Set<ClassNode>();
  describe(type, Model.prototype, referred);
  return { model: Model, referred };
}

function document(prototype: object): void {
  const type = prototype.constructor;
  const extraModels: unknown[] = [...(Reflect.getOwnMetadata(swagger.EXTRA_MODELS, type) ?? [])];
  const prepare = once((): void => {
    const referred = new Set<ClassNode>();
    describe(classNode(prototype), prototype, referred);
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
    if (!swagger.pluginFactories.has(prototype.constructor)) document(prototype);
  }
}
