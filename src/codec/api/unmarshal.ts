import { borrow, giveBack, viewOf } from '../../registry/fields/view.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import { refuseToWait } from '../calls/async-types.js';
import { decodeDocument } from '../calls/native.js';
import { type JsonData, NO_OPTIONS, planFor, readingOf, readType, tryData, unlessRefused } from '../calls/read-call.js';
import type { UnmarshalOptions } from '../read/options.js';

function read(data: JsonData, type: TypeSpec | undefined, options: UnmarshalOptions, isTrusted: boolean): unknown {
  // As `withPlan`, whose closure would show in the time of a small document.
  const view = borrow(viewOf(options));
  try {
    const plan = planFor(options, isTrusted, view);
    const node = readType(type);
    refuseToWait(node, options);
    const reading = node === ANY ? { type: ANY, decode: decodeDocument, plan } : readingOf(node, plan);
    return tryData(data, options, reading);
  } finally {
    giveBack(view);
  }
}

/** Reads JSON as a type, and checks every value. With no type, it gives what `JSON.parse` gives. */
export function unmarshal<S extends TypeSpec>(data: JsonData, type: S, options?: UnmarshalOptions): Infer<S>;
export function unmarshal(data: JsonData, type?: undefined, options?: UnmarshalOptions): unknown;
export function unmarshal(data: JsonData, type?: TypeSpec, options?: UnmarshalOptions): unknown {
  return unlessRefused(read(data, type, options ?? NO_OPTIONS, false));
}

/**
 * As `unmarshal`, for input that is known to be valid. It does not look for missing, unknown or repeated keys,
 * nor check the values that it skips.
 */
export function unmarshalTrusted<S extends TypeSpec>(data: JsonData, type: S, options?: UnmarshalOptions): Infer<S>;
export function unmarshalTrusted(data: JsonData, type?: undefined, options?: UnmarshalOptions): unknown;
export function unmarshalTrusted(data: JsonData, type?: TypeSpec, options?: UnmarshalOptions): unknown {
  return unlessRefused(read(data, type, options ?? NO_OPTIONS, true));
}
