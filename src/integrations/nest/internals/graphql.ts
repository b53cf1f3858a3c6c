// What @nestjs/graphql knows of an application's classes and schema.

import type { InstanceWrapper, Module, ModulesContainer } from '@nestjs/core';
import { attempt } from '../../../registry/support/attempt.js';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import { expectMethods } from './expect.js';
import type { Handler } from './handlers.js';
import { RESOLVER_NAME, RESOLVER_TYPE, RESOLVES_FIELD } from './metadata-keys.js';

export interface Path {
  readonly key: string | number;
  readonly prev?: Path;
}

export interface ResolveInfo {
  readonly fieldName: string;
  readonly path: Path;
  readonly schema: Schema;
}

export type Resolve = (source: unknown, args: unknown, context: unknown, info: ResolveInfo) => unknown;

interface FieldConfig {
  resolve?: Resolve;
}

export interface Schema {
  getTypeMap(): Record<string, { getFields?(): Record<string, FieldConfig> }>;
}

interface Property {
  readonly name: string;
  readonly schemaName: string;
}

interface ObjectType {
  readonly name: string;
  readonly target: Class;
  readonly properties?: readonly Property[];
}

/** Every copy of the package keeps its storage under this global name, also one in a bundle. */
const STORAGE = 'GqlTypeMetadataStorage';

/** The classes with `@ObjectType`, with their bases' fields. An application that is written schema first has none. */
export function objectTypes(): readonly ObjectType[] {
  type Storage = Record<'getObjectTypesMetadata' | 'getInterfacesMetadata', () => ObjectType[]>;
  const storage = Object(Reflect.get(globalThis, STORAGE)) as Storage;
  expectMethods("@nestjs/graphql's TypeMetadataStorage", storage, ['getObjectTypesMetadata', 'getInterfacesMetadata']);
  const types = storage.getObjectTypesMetadata();
  const byClass = new Map(
    [...storage.getInterfacesMetadata(), ...types].map((type: ObjectType): [object, ObjectType] => [type.target, type]),
  );
  const fieldsOf = (link: object): readonly Property[] => byClass.get(link)?.properties ?? [];
  return types.map(
    (type: ObjectType): ObjectType => ({
      ...type,
      properties: prototypeChain(type.target).reverse().flatMap(fieldsOf),
    }),
  );
}

/** The fields that have a `@ResolveField`, as `Type.field`. */
export function resolvedFields(handlers: readonly Handler[]): Set<string> {
  const nameOf = ({ owner, method, name }: Handler): string => {
    const type = Reflect.getMetadata(RESOLVER_TYPE, method) ?? Reflect.getMetadata(RESOLVER_TYPE, owner);
    return `${type}.${Reflect.getMetadata(RESOLVER_NAME, method) ?? name}`;
  };
  return new Set(
    handlers.filter(({ method }: Handler): boolean => Reflect.hasMetadata(RESOLVES_FIELD, method)).map(nameOf),
  );
}

/** From each `GraphQLSchemaHost`, which is known by its shape so that it is found in a bundled server too. */
export function schemasOf(modules: ModulesContainer): Schema[] {
  if (!(STORAGE in globalThis)) return [];
  const schemaIn = ({ metatype, instance }: InstanceWrapper): Schema[] => {
    const isHost = Object.getOwnPropertyDescriptor(Object((metatype as Class | undefined)?.prototype), 'schema')?.set;
    const schema = isHost && attempt((): Partial<Schema> => (instance as { schema: Schema }).schema);
    return typeof schema?.getTypeMap === 'function' ? [schema as Schema] : [];
  };
  return [...modules.values()].flatMap(({ providers }: Module): Schema[] => [...providers.values()].flatMap(schemaIn));
}

/** The fields of its object types. */
export function* schemaFields(schema: Schema): Generator<{ typeName: string; name: string; config: FieldConfig }> {
  for (const [typeName, type] of Object.entries(schema.getTypeMap())) {
    if (!('isTypeOf' in type) || typeName.startsWith('__')) continue;
    for (const [name, config] of Object.entries(type.getFields?.() ?? {})) yield { typeName, name, config };
  }
}
