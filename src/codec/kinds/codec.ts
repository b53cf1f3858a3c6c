import type { CodecNode } from '../../registry/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { convertingDecoder } from '../read/convert.js';
import type { Shapes } from '../settings/shapes.js';
import { convertingEncoder } from '../write/convert.js';
import type { Kind } from './kind.js';

export const codecKind: Kind<CodecNode> = {
  wireKinds: ({ wire }: CodecNode, shapes: Shapes): readonly JsonKind[] => shapes.wireKinds(wire),
  encoder: convertingEncoder,
  decoder: convertingDecoder,
};
