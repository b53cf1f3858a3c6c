import { type ZodType, z } from 'zod';
import { toText } from '../bytes.js';
import type { Workload } from '../workloads.js';
import type { Contender } from './peer.js';
import { type Field, type Shape, shapeOf } from './shape.js';

function schemaFor(shape: Shape): ZodType {
  switch (shape.kind) {
    case 'date':
      return z.coerce.date();
    case 'nullable':
      return schemaFor(shape.inner).nullable();
    case 'array':
      return z.array(schemaFor(shape.inner));
    case 'record':
      return z.record(z.string(), schemaFor(shape.inner));
    case 'object':
      return z.object(
        Object.fromEntries(
          shape.fields.map(({ key, shape: inner, isOptional }: Field): [string, ZodType] => [
            key,
            isOptional ? schemaFor(inner).optional() : schemaFor(inner),
          ]),
        ),
      );
    default:
      return z[shape.kind]();
  }
}

export function zodSchema(workload: Workload): ZodType {
  return schemaFor(shapeOf(workload));
}

/**
 * For sound values only: on a wrong one, the compiled parser gives up and the usual one starts again. Without `strict`,
 * a schema that does not compile would be measured as it is. `z.coerce.date()` stays uncompiled inside a compiled object.
 */
export function compiled(schema: ZodType): ZodType {
  return z.compile(schema, { strict: true });
}

export function zod(workload: Workload): Contender {
  const schema = compiled(zodSchema(workload));
  return { read: (body: Uint8Array): unknown => schema.parse(JSON.parse(toText(body))) };
}
