// What encoders, tables and generated code know of each other and of the plan that compiles them.

import type { FieldModel, Holder } from '../../registry/fields/field-model.js';
import type { ClassModel } from '../../registry/model/model.js';
import type { ClassNode, TypeNode } from '../../registry/types/type-node.js';
import type { Shapes } from '../settings/shapes.js';
import type { WarmUp } from '../settings/warm-up.js';
import type { WriteSettings, WriteState } from './state.js';

/** Writes any value but `undefined`. Writing nothing leaves the field out. */
export type Encode = (writer: WriteState, value: unknown) => void;

/** Compiles types under one set of settings, and keeps the results. */
export interface WritePlan extends WriteSettings, Shapes {
  /** `flags` are the plan's, with `OmitEmpty` and `NeedQuotes` as they stand at the position. */
  encoder(type: TypeNode, flags: number): Encode;
  /** As `encoder`, but passes over what users registered for a built-in class. */
  builtInEncoder(type: TypeNode, flags: number): Encode;
  classWriter(type: ClassNode): ClassWriter;
  table(type: ClassNode): WriteTable;
  ownTest(prototype: object): OwnTest;
  withFlags(flags: number): WritePlan;
}

/** Stands for a class in what a plan compiles. The class itself is compiled when a value first reaches it. */
export interface ClassWriter {
  readonly table: () => WriteTable;
  /** Writes an object by the class's fields. It changes as the class is compiled, so callers keep no copy of it. */
  write: Encode;
}

export interface OwnTest {
  /** True only if the value has that very prototype, and nearly always if it has. */
  holds: (value: object) => boolean;
}

export interface WriteTable {
  readonly model: ClassModel;
  readonly plan: WritePlan;
  steps: readonly WriteStep[];
  /** False for a class of scalars, which need not be watched for cycles. */
  nests: boolean;
  readonly warmUp: WarmUp;
  /** Writes an object with these fields. Generated code takes its place once that pays. */
  write: Encode;
}

export interface WriteField {
  readonly kind: 'field';
  readonly model: FieldModel;
  /** The quoted key and its colon. */
  readonly prefix: Uint8Array;
  /** A comma and the prefix, eight bytes to a double. */
  readonly words: readonly number[];
  /** The plan's flags, with the field's own `omitEmpty` and `asString`. */
  readonly flags: number;
  readonly mayBeRecord: boolean;
  readonly encode: Encode;
  /** Set for `omitDefault`. `owner` is the object that has the field's property. */
  readonly isDefault: ((value: unknown, owner: object) => boolean) | undefined;
}

/** An inlined class. */
export interface WriteHolder {
  readonly kind: 'holder';
  readonly holder: Holder;
  /** For an instance of that very class, or a plain row. */
  readonly steps: readonly WriteStep[];
  readonly stepsFor: (value: object) => readonly WriteStep[];
}

/** The outer object of fields with paths. */
export interface WriteOuter {
  readonly kind: 'outer';
  /** Writes the key and the object, or nothing. Its value is the object that the steps around it are given. */
  readonly entry: WriteField;
  readonly table: WriteTable;
}

/** Entries whose keys only the value knows. */
interface WriteSpread {
  readonly kind: 'spread';
  /** Is given the object that the steps around it are given, and the outermost one. */
  readonly write: (writer: WriteState, object: object, root: object) => void;
}

export type WriteStep = WriteField | WriteHolder | WriteOuter | WriteSpread;
