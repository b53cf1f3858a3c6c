import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import { awaiting } from '../calls/awaiting.js';
import { type JsonData, NO_OPTIONS, readType } from '../calls/read-call.js';
import type { FromPlainOptions, UnmarshalOptions } from '../read/options.js';
import { fromPlain } from './plain.js';
import { unmarshal } from './unmarshal.js';

/** As `unmarshal`, but it awaits each `asyncCheck`. */
export function unmarshalAsync<S extends TypeSpec>(
  data: JsonData,
  type: S,
  options?: UnmarshalOptions,
): Promise<Infer<S>>;
export function unmarshalAsync(data: JsonData, type?: undefined, options?: UnmarshalOptions): Promise<unknown>;
export async function unmarshalAsync(data: JsonData, type?: TypeSpec, options?: UnmarshalOptions): Promise<unknown> {
  return awaiting(readType(type), options ?? NO_OPTIONS, (own: UnmarshalOptions): unknown =>
    unmarshal(data, type as TypeSpec, own),
  );
}

/** As `fromPlain`, but it awaits each `asyncCheck`. */
export function fromPlainAsync<S extends TypeSpec>(
  plain: unknown,
  type: S,
  options?: FromPlainOptions,
): Promise<Infer<S>>;
export async function fromPlainAsync(plain: unknown, type: TypeSpec, options?: UnmarshalOptions): Promise<unknown> {
  return awaiting(readType(type), options ?? NO_OPTIONS, (own: UnmarshalOptions): unknown =>
    fromPlain(plain, type, own),
  );
}
