// What the parts of the codec know of each other.

import type { ClassNode, TypeNode } from '../registry/type-node.js';
import type { View } from '../registry/view.js';
import type { JsonKind } from '../wire/structure.js';
import type { Reader } from './read/reader.js';
import type { ReadTable } from './read/table.js';
import type { WriteTable } from './write/table.js';
import type { Writer } from './write/writer.js';

/** Writes any value but `undefined`. Writing nothing leaves the field out. */
export type Encode = (writer: Writer, value: unknown) => void;

/** Consumes one value. It gives `undefined` for one that does not fit, once it has reported that. */
export type Decode = (reader: Reader) => unknown;

/** The options of a call that are settled at compile time. */
export interface WriteSettings {
  readonly flags: number;
  /** The call names a type, so nothing may leave that the type does not name. */
  readonly isTyped: boolean;
  readonly omitsCycles: boolean;
  /** The output is for `JSON.parse`, so what a double cannot hold goes in quotes. */
  readonly isForPlain: boolean;
  readonly view: View;
}

export interface Shapes {
  /** The kinds of JSON value that the type is read from, quotes aside. */
  wireKinds(type: TypeNode): readonly JsonKind[];
}

/** Compiles types under one set of settings, and keeps the results. */
export interface WritePlan extends WriteSettings, Shapes {
  /** `flags` are the plan's, with `OmitEmpty` and `NeedQuotes` as they stand at the position. */
  encoder(type: TypeNode, flags: number): Encode;
  /** As `encoder`, but passes over what users registered for a built-in class. */
  builtInEncoder(type: TypeNode, flags: number): Encode;
  table(type: ClassNode): WriteTable;
  withFlags(flags: number): WritePlan;
}

export interface ReadSettings {
  readonly rejectsDuplicates: boolean;
  readonly isTrusted: boolean;
  readonly isPartial: boolean;
  /** The input was rjson, so `unmarshalRJSON` hooks apply. */
  readonly isRelaxed: boolean;
  readonly view: View;
}

export interface ReadPlan extends ReadSettings, Shapes {
  /** With `quoted`, numbers and booleans may stand in quotes. */
  decoder(type: TypeNode, quoted: boolean): Decode;
  builtInDecoder(type: TypeNode, quoted: boolean): Decode;
  table(type: ClassNode): ReadTable;
}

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
