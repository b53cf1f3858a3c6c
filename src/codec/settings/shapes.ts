import type { TypeNode } from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
export interface Shapes {
  /** The kinds of JSON value that the type is read from, quotes aside. */
  wireKinds(type: TypeNode): readonly JsonKind[];
}
