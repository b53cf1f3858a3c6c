import { DefinitionError } from '../errors/errors.js';
import { type Infer, JsonType, type TypeSpec } from '../registry/types/type-spec.js';

function refuse(): never {
  throw new DefinitionError(
    't.optional is only for the last items of a t.tuple. A field is optional unless it is required.',
  );
}

/** What `t.optional` gives. Only `t.tuple` can make anything of it. */
export class OptionalItem<T> extends JsonType<T> {
  readonly isOptional: true = true;
  readonly item: TypeSpec;

  /** @internal */
  constructor(item: TypeSpec) {
    super(refuse);
    this.item = item;
  }
}

/** `t.optional` gives this shape and not the class, which a program's declarations could not name. */
type Marked = { readonly isOptional: true };

export type InferEach<S> = { -readonly [Place in keyof S]: Infer<S[Place]> };

type WithOptional<S, Optional extends unknown[]> = S extends readonly [...infer Before, infer Last extends Marked]
  ? WithOptional<Before, [Infer<Last>?, ...Optional]>
  : S extends readonly unknown[]
    ? [...InferEach<S>, ...Optional]
    : never;

/** The values of a tuple with these items. */
export type InferItems<S extends readonly unknown[]> = S extends readonly [...unknown[], Marked]
  ? WithOptional<S, []>
  : InferEach<S>;
