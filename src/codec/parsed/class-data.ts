// Under `keys: 'properties'`, the input has what the properties hold. For a codec that is the decoded value.

import { attempt } from '../../registry/support/attempt.js';
import { isEnveloped, type TypeNode, withoutLazy, withoutNull } from '../../registry/types/type-node.js';
import type { Run } from '../read/run.js';
import { Held, Live } from './given.js';

/** Gives the wire form of a decoded value, and any other value as it is. An input element gives text for any type. */
export function onWire(value: unknown, declared: TypeNode, { context }: Run): unknown {
  const type = withoutNull(withoutLazy(declared));
  if (type.kind !== 'codec' || isEnveloped(type) || value === null || value instanceof Held || value instanceof Live)
    return value;
  const encoded = (): unknown => {
    const wire = type.encode(value, context);
    const isDecoded = wire !== undefined && (typeof value !== 'string' || type.decode(wire, context) === value);
    return isDecoded ? new Held(wire, type.wire) : undefined;
  };
  return attempt(encoded) ?? value;
}
