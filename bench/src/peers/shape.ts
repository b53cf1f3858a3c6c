// One description of a workload's data, from which each peer makes its own schema.
import { jsonSchema } from 'classwire';
import { typeOf, type Workload } from '../workloads.js';

export type Shape =
  | { readonly kind: 'string' | 'number' | 'boolean' | 'date' }
  | { readonly kind: 'nullable' | 'array' | 'record'; readonly inner: Shape }
  | { readonly kind: 'object'; readonly fields: readonly Field[] };

export interface Field {
  readonly key: string;
  readonly shape: Shape;
  readonly isOptional: boolean;
}

interface Schema {
  readonly $ref?: string;
  readonly $defs?: Record<string, Schema>;
  readonly type?: string | string[];
  readonly format?: string;
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
  readonly additionalProperties?: Schema;
}

type Bag = Record<string, unknown>;

/** A field is optional only if one of the values lacks it, which gives the peers their fastest code. */
function shapeFrom(schema: Schema, values: readonly Bag[], root: Schema): Shape {
  const { $ref, type, format, items, properties, additionalProperties } = schema;
  if ($ref !== undefined) return shapeFrom(root.$defs?.[$ref.split('/')[2]] as Schema, values, root);
  if (Array.isArray(type)) return { kind: 'nullable', inner: shapeFrom({ ...schema, type: type[0] }, values, root) };
  const content = items ?? additionalProperties;
  if (content !== undefined)
    return { kind: items ? 'array' : 'record', inner: shapeFrom(content, values.flatMap(Object.values), root) };
  if (properties === undefined) return { kind: format === 'date-time' ? 'date' : (type as 'string') };
  const fields = Object.entries(properties).map(([key, inner]: [string, Schema]): Field => {
    const found = values.map((value: Bag): Bag => value[key] as Bag);
    return {
      key,
      shape: shapeFrom(inner, found.filter(Boolean), root),
      isOptional: found.includes(undefined as never),
    };
  });
  return { kind: 'object', fields };
}

export function shapeOf(workload: Workload): Shape {
  const schema: Schema = jsonSchema(typeOf(workload));
  return shapeFrom(schema, [workload.value as Bag], schema);
}
