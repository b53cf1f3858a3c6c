// Where a framework's requests are read differently from other documents. Its integration supplies the answers.
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { UntypedNode } from '../../registry/types/type-node.js';

export const AS_USUAL = Symbol('as usual');

export interface Dialect {
  /** A key in another letter case is an error, and does not set its field. */
  readonly refusesOtherCase: boolean;
  /** For the other library that makes undeclared classes and runs intakes. */
  readonly foreignOptions: object;
  /**
   * What a scalar stands for in a field: a value, `undefined` for an absent key, or `AS_USUAL`. Generated code does not
   * ask about a scalar that fits the field's type, so the answer for one must be `AS_USUAL`.
   */
  scalarIn(field: FieldModel, scalar: unknown): unknown;
  /** What a blank in a form is for a field, where that differs from `fromForm`. */
  blankIn(field: FieldModel): 'absent' | 'text' | undefined;
  /** Makes an instance of a class that has no declared fields, from a parsed object, if it can. */
  makerOf(prototype: object): ((plain: object, options: never) => unknown) | undefined;
  /** What to tell the sender of an object for a field with no type. It throws if the fault is the program's. */
  adviceFor(type: UntypedNode): string;
  /** Whether what the other library's code has thrown reaches the caller as it is. It may quote a secret value. */
  passesOn(thrown: unknown, isSecret: boolean): boolean;
}
