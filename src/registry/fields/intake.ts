// Another library's conversion of a field on its way in, such as class-transformer's `@Transform`.
import type { TypeNode } from '../types/type-node.js';
import type { TypeSpec } from '../types/type-spec.js';

/** A field's value as it was sent. The types of the call are the codec's, which the registry does not know. */
export interface Sent<Options = never, Decode = never> {
  readonly value: unknown;
  /** The object that the value was sent in. */
  readonly holder: () => object;
  /** What `fromPlain` was given for that object. */
  readonly source: object | undefined;
  readonly options: Options;
  /** The type that the result must have, and the decoder that reads it as a value of the field. */
  readonly type: TypeNode;
  readonly decode: Decode;
  /** Holds a result that is not decoded to the rules of that type. */
  readonly verified: (result: unknown) => unknown;
}

export interface Intake {
  /** It also runs, on `undefined`, for an object that lacks the key. */
  readonly runsWhenAbsent: boolean;
  /** Without one, its result has the type that the compiler recorded. */
  readonly resultType: TypeSpec | undefined;
  /** Gives the checked result. */
  convert(sent: Sent): unknown;
}
