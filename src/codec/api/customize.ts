import type { Codec } from '../../registry/declared-types/codec.js';
import { registerCodec, registerEncoder } from '../../registry/dispatch/custom.js';
import type { Class } from '../../registry/types/type-node.js';
import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import type { Writer } from '../calls/writer.js';

/** Runs at compile time, with the flags of the position. The function that it returns writes each value. */
export type EncoderFactory<T> = (flags: number) => (dst: Writer, value: T) => void;

/** A class, even one with a private constructor, or `BigInt`. */
type Customizable = Class | BigIntConstructor | { readonly prototype: unknown };
type ValueOf<C> = C extends Class | BigIntConstructor ? Infer<C> : C extends { prototype: infer T } ? T : never;

/** Writes the instances of a class and its subclasses. An encoder that writes nothing leaves its field out. */
export function addValueEncoder<C extends Customizable>(type: C, factory: EncoderFactory<ValueOf<C>>): void {
  registerEncoder(type, factory, true);
}

/** As `addValueEncoder`, but what the encoder writes is never checked, escaped or indented. */
export function addUnsafeEncoder<C extends Customizable>(type: C, factory: EncoderFactory<ValueOf<C>>): void {
  registerEncoder(type, factory, false);
}

/** Writes and reads the instances of a class as another type. */
export function addCodec<C extends Customizable, W extends TypeSpec, Context = unknown>(
  type: C,
  codec: Codec<ValueOf<C>, W, Context>,
): void {
  registerCodec(type, codec);
}
