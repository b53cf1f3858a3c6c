import type { TypeNode } from '../../registry/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import type { Shapes } from '../settings/shapes.js';
import type { Encode, WritePlan } from '../write/contract.js';
/** All that the codec knows of one kind of type. */
export interface Kind<Node extends TypeNode> {
  encoder(type: Node, flags: number, plan: WritePlan): Encode;
  decoder(type: Node, quoted: boolean, plan: ReadPlan): Decode;
  wireKinds(type: Node, shapes: Shapes): readonly JsonKind[];
}

export const EVERY_KIND: readonly JsonKind[] = ['string', 'number', 'boolean', 'null', 'array', 'object'];

/** The `wireKinds` of a kind whose types all look alike. */
export function only(...kinds: JsonKind[]): () => readonly JsonKind[] {
  return (): readonly JsonKind[] => kinds;
}
