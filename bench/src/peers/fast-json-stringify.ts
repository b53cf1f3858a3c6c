import build from 'fast-json-stringify';
import { toBytes } from '../bytes.js';
import type { Workload } from '../workloads.js';
import type { Contender } from './peer.js';
import { type Field, type Shape, shapeOf } from './shape.js';

function schemaFor(shape: Shape): object {
  switch (shape.kind) {
    case 'date':
      return { type: 'string', format: 'date-time' };
    case 'nullable':
      return { ...schemaFor(shape.inner), nullable: true };
    case 'array':
      return { type: 'array', items: schemaFor(shape.inner) };
    case 'record':
      return { type: 'object', additionalProperties: schemaFor(shape.inner) };
    case 'object':
      return {
        type: 'object',
        properties: Object.fromEntries(
          shape.fields.map((field: Field): [string, object] => [field.key, schemaFor(field.shape)]),
        ),
      };
    default:
      return { type: shape.kind };
  }
}

export function fastJsonStringify(workload: Workload): Contender {
  const stringify = build(schemaFor(shapeOf(workload)) as never);
  return { write: (value: unknown): Uint8Array => toBytes(stringify(value as never) as string) };
}
