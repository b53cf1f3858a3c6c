import type { FieldModel } from '../fields/field-model.js';
import type { ClassNode, Tag, TypeNode, Variant } from '../types/type-node.js';
import type { withMembers } from '../types/unions.js';

interface Tagging {
  nodeOfClass: (prototype: object, args?: readonly TypeNode[]) => Variant;
  ownTagsOf: (prototype: object) => readonly Tag[];
  withMembers: typeof withMembers;
  withTagFields?: (fields: FieldModel[], node: ClassNode) => FieldModel[];
}

/** Empty until a class has a tag or a key for one, so that a bundle without unions leaves the code out. */
export const tagging = {} as Tagging;
