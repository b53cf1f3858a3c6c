// What decoders, tables and generated code know of each other and of the plan that compiles them.

import type { Access, FieldModel } from '../../registry/fields/field-model.js';
import type { View } from '../../registry/fields/view.js';
import type { ClassModel } from '../../registry/model/model.js';
import type { ClassNode, TypeNode } from '../../registry/types/type-node.js';
import type { FieldKeys } from '../rules/keys.js';
import type { Shapes } from '../settings/shapes.js';
import type { WarmUp } from '../settings/warm-up.js';
import type { Reader } from './reader.js';
import type { Finish } from './run.js';

/** Consumes one value. It gives `undefined` for one that does not fit, once it has reported that. */
export type Decode = (reader: Reader) => unknown;

/** What a merge compiles differently. It brings this along, so that a bundle without merges leaves it out. */
export interface MergeSettings {
  /** The model by which an object is made. */
  readonly modelOf: (type: ClassNode) => ClassModel;
  /** The say of the target's class in what users' code has made, if it has one. */
  readonly forTarget: (type: ClassNode, plan: ReadPlan) => Finish | undefined;
  /** Set under `mergePatch`. It gives the decoder of a type that is read differently there. */
  readonly patchDecoder?: (type: TypeNode, quoted: boolean, plan: ReadPlan) => Decode | undefined;
}

export interface ReadSettings {
  readonly rejectsDuplicates: boolean;
  readonly isTrusted: boolean;
  readonly partial: boolean | 'objects';
  /** The input was rjson, so `unmarshalRJSON` hooks apply. */
  readonly isRelaxed: boolean;
  /** Async checks are noted on the way, so no value may be read that a later key replaces. */
  readonly awaits: boolean;
  readonly view: View;
  readonly merging?: MergeSettings;
}

/** Compiles types under one set of settings, and keeps the results. */
export interface ReadPlan extends ReadSettings, Shapes {
  /** An instance gets no defaults, and nothing is required in it. */
  readonly isPartial: boolean;
  /** It reads what lies in a list, Set, Map or record under `partial`. No check is excused for what is absent there. */
  readonly isInItem: boolean;
  readonly isMergePatch: boolean;
  /** The plan for the items of a list, Set, Map or record. */
  readonly forItems: ReadPlan;
  /** With `quoted`, numbers and booleans may stand in quotes. */
  decoder(type: TypeNode, quoted: boolean): Decode;
  builtInDecoder(type: TypeNode, quoted: boolean): Decode;
  classReader(type: ClassNode): ClassReader;
  table(type: ClassNode): ReadTable;
}

/** Stands for a class in what a plan compiles. The class itself is compiled when a value first reaches it. */
export interface ClassReader {
  readonly table: () => ReadTable;
  /** Reads one value into a new instance. It changes as the class is compiled, so callers keep no copy of it. */
  read: Decode;
}

export interface OuterTable {
  readonly table: ReadTable;
  /** At any depth of it. */
  readonly required: readonly FieldModel[];
  /** All of its fields are `readOnly`. */
  readonly isIgnored: boolean;
}

export interface ReadField {
  readonly index: number;
  /** Its place among the fields that an object has had so far: which word of them, and which bit. */
  readonly word: number;
  readonly bit: number;
  readonly model: FieldModel;
  /** From the instance that is being read. */
  readonly access: Access;
  /** Gives `undefined` where there is nothing to store. */
  readonly decode: Decode;
  /** Set where it stands for an outer object. */
  readonly outer?: OuterTable;
  /** Set in the tables that paths add: the field that it stands for, in the class's own table. */
  readonly whole?: ReadField;
}

export interface ReadTable {
  readonly model: ClassModel;
  readonly plan: ReadPlan;
  readonly create: () => object;
  fields: readonly ReadField[];
  required: readonly ReadField[];
  /** The inlined record. Its `decode` reads one of its values. */
  rest: ReadField | undefined;
  keys: FieldKeys<ReadField>;
  /** Set where fields have paths: the table of the keys that the object itself has. */
  topLevel?: ReadTable;
  readonly warmUp: WarmUp;
  /** Reads the fields of one object. Generated code takes its place once that pays. */
  read: Decode;
}
