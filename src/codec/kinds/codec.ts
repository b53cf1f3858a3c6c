import type { CodecNode } from '../../registry/type-node.js';
import type { JsonKind } from '../../wire/structure.js';
import type { Kind, Shapes } from '../contracts.js';
import { convertingDecoder } from '../read/convert.js';
import { convertingEncoder } from '../write/convert.js';

export const codecKind: Kind<CodecNode> = {
  wireKinds: ({ wire }: CodecNode, shapes: Shapes): readonly JsonKind[] => shapes.wireKinds(wire),
  encoder: convertingEncoder,
  decoder: convertingDecoder,
};
