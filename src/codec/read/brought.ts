// Code that only some programs read with. Whatever makes its use possible puts it here first, so a bundle has it only
// then. Assign to this object directly: a minifier can then drop the assignment from a bundle that reads nothing.

import type { FieldModel } from '../../registry/fields/field-model.js';
import type { NodeOf, TypeNode } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan, ReadTable } from './contract.js';
import type { Reader } from './reader.js';
import type { Run, Waiting } from './run.js';

export type Compile<Node> = (type: Node, quoted: boolean, plan: ReadPlan) => Decode;

interface Brought {
  union: Compile<NodeOf<'union'>>;
  tuple: Compile<NodeOf<'tuple'>>;
  lazy: Compile<NodeOf<'lazy'>>;
  byKeys: Compile<NodeOf<'oneOf'>>;
  /** Only `t.map` needs it: the keys of a bare Map are strings, unless a codec for String makes objects of them. */
  keyIdentity?: (type: TypeNode, key: object, context: unknown, plan: ReadPlan) => string | undefined;
  /** A dialect brings this, and class-transformer the rest. */
  decodeInDialect: (reader: Reader, field: FieldModel, plan: ReadPlan) => unknown;
  undeclaredDecoder?: (type: NodeOf<'class'>, usual: Decode, plan: ReadPlan) => Decode;
  intakeDecoder: (field: FieldModel, plan: ReadPlan) => Decode;
  withIntakes?: (table: ReadTable, read: Decode) => Decode;
  /** Whatever passes a call `defer` brings this. */
  waitingFor: (run: Run) => Waiting;
}

export const brought = {} as Brought;
