import { prototypeChain } from '../../../registry/declarations.js';
import type { TypeNode } from '../../../registry/type-node.js';

/** The prototypes of the classes that `PartialType` has made, or that were picked from one. */
export const partialPrototypes = new WeakSet<object>();

export function isPartial(prototype: object): boolean {
  return prototypeChain(prototype).some((link: object): boolean => partialPrototypes.has(link));
}

export function isReadPartially(type: TypeNode): boolean {
  return type.kind === 'list' ? isReadPartially(type.item) : type.kind === 'class' && isPartial(type.prototype);
}
