import { UnmarshalTypeError } from '../../errors/errors.js';
import { borrow, giveBack, viewOf } from '../../registry/fields/view.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import { decodeDocument } from '../calls/native.js';
import { type JsonData, NO_OPTIONS, planFor, type Reading, readData, readType } from '../calls/read-call.js';
import type { UnmarshalOptions } from '../read/options.js';

function read(data: JsonData, type: TypeSpec | undefined, options: UnmarshalOptions, isTrusted: boolean): unknown {
  // As `withPlan`, whose closure would show in the time of a small document.
  const view = borrow(viewOf(options));
  let reading: Reading;
  let value: unknown;
  try {
    const plan = planFor(options, isTrusted, view);
    const node = readType(type);
    reading = { type: node, decode: node === ANY ? decodeDocument : plan.decoder(node, false), plan, issues: null };
    value = readData(data, options, reading);
  } finally {
    giveBack(view);
  }
  if (reading.issues) throw new UnmarshalTypeError(reading.issues, value);
  return value;
}

/** Reads JSON as a type, and checks every value. With no type, it gives what `JSON.parse` gives. */
export function unmarshal<S extends TypeSpec>(data: JsonData, type: S, options?: UnmarshalOptions): Infer<S>;
export function unmarshal(data: JsonData, type?: undefined, options?: UnmarshalOptions): unknown;
export function unmarshal(data: JsonData, type?: TypeSpec, options?: UnmarshalOptions): unknown {
  return read(data, type, options ?? NO_OPTIONS, false);
}

/**
 * As `unmarshal`, for input that is known to be valid. It does not look for missing, unknown or repeated keys,
 * nor check the values that it skips.
 */
export function unmarshalTrusted<S extends TypeSpec>(data: JsonData, type: S, options?: UnmarshalOptions): Infer<S>;
export function unmarshalTrusted(data: JsonData, type?: undefined, options?: UnmarshalOptions): unknown;
export function unmarshalTrusted(data: JsonData, type?: TypeSpec, options?: UnmarshalOptions): unknown {
  return read(data, type, options ?? NO_OPTIONS, true);
}
