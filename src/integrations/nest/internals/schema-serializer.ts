// Nest 12's StandardSchemaSerializerInterceptor, which older versions do not export.
import * as common from '@nestjs/common';
import type { Class } from '../../../registry/types/type-node.js';
import { lineageOfEnhancer } from './enhancers.js';
import type { Handler } from './handlers.js';
import { SERIALIZE_OPTIONS } from './metadata-keys.js';

interface SchemaSerializer {
  readonly defaultOptions?: { readonly schema?: unknown };
}

export function isSchemaSerializer(interceptor: unknown): boolean {
  return lineageOfEnhancer(interceptor).includes(Reflect.get(common, 'StandardSchemaSerializerInterceptor') as Class);
}

/** The schema that the interceptor applies to a handler's result. Unlike other options, a class's holds beside a method's. */
export function schemaUnder(interceptor: unknown, { method, owner }: Handler): unknown {
  const schemaOn = (target: object): unknown => Reflect.getMetadata(SERIALIZE_OPTIONS, target)?.schema;
  return schemaOn(method) ?? schemaOn(owner) ?? (interceptor as SchemaSerializer).defaultOptions?.schema;
}
