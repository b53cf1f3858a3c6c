import { DefinitionError } from '../../errors/errors.js';
import { type CodecNode, intern } from '../types/type-node.js';
import type { Infer, Scope, TypeSpec } from '../types/type-spec.js';
import { resolveType } from './resolve-type.js';

/** A conversion between values of `T` and values of the type `wire`. `context` is the call's option of that name. */
export interface Codec<T, W extends TypeSpec = TypeSpec, Context = unknown> {
  readonly wire: W;
  encode(value: T, context: Context): Infer<W>;
  decode(wire: Infer<W>, context: Context): T;
}

export function checkCodec(codec: unknown): asserts codec is Codec<unknown> {
  const { encode, decode } = Object(codec) as Partial<Codec<unknown>>;
  if (typeof encode !== 'function' || typeof decode !== 'function' || !('wire' in Object(codec))) {
    throw new DefinitionError('A codec needs a type in wire, and the functions encode and decode.');
  }
}

/** Whether another object with the same three properties would convert alike. A proxy shows no source, hence the count. */
function isInterchangeable(codec: Codec<unknown>): boolean {
  const seesOwner = (method: unknown): boolean =>
    /\b(this|super|eval)\b/.test(Function.prototype.toString.call(method));
  return (
    Object.getPrototypeOf(codec) === Object.prototype &&
    Reflect.ownKeys(codec).length === 3 &&
    !seesOwner(codec.encode) &&
    !seesOwner(codec.decode)
  );
}

export function codecNode(codec: unknown, scope: Scope): CodecNode {
  checkCodec(codec);
  const wire = resolveType(codec.wire, scope);
  const { encode, decode } = codec as unknown as CodecNode;
  return intern([isInterchangeable(codec) || codec, encode, decode, wire, 'codec'], {
    kind: 'codec',
    wire,
    encode: encode.bind(codec),
    decode: decode.bind(codec),
  });
}
