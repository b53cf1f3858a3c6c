// A result of `schemaOf` that writes goes by property names. So it must get the handler's result before anything has
// turned that into its wire form.
import { DefinitionError } from '../../../errors/errors.js';
import { wireSideOf } from '../../../schema/standard-schema.js';
import { isCache, isSchemaSerializer, isSerializer, schemaUnder } from '../internals/enhancers.js';
import type { Handler } from '../internals/handlers.js';

export interface OutputSchema {
  /** A ClassSerializerInterceptor gets the result first. */
  readonly followsSerializer: boolean;
}

/** Gives nothing where Nest applies no such schema. `interceptors` has the outermost first. */
export function outputSchemaOf(
  handler: Handler,
  interceptors: readonly unknown[],
  hasType: boolean,
): OutputSchema | undefined {
  const place = interceptors.findLastIndex(
    (interceptor: unknown): boolean =>
      isSchemaSerializer(interceptor) && wireSideOf(schemaUnder(interceptor, handler))?.form.role === 'output',
  );
  if (place < 0) return undefined;
  if (hasType) {
    throw new DefinitionError(
      `${handler.label} has both an output schema and a response type, and only one of them can write its result. ` +
        'Remove the schema, or give the route @JsonResponse({ type: undefined }).',
    );
  }
  const inner = interceptors.slice(place + 1);
  if (inner.some(isCache)) {
    throw new DefinitionError(
      `${handler.label} has a cache between its handler and its output schema, which would store hidden fields. ` +
        'Put the cache before StandardSchemaSerializerInterceptor, or use @JsonResponse({ type }) in place of the schema.',
    );
  }
  return { followsSerializer: inner.some(isSerializer) };
}
