// For interceptors that copy or store a result, and so would lose its class: the result as the client gets it.
import { marshalToString } from '../../codec/api/marshal.js';
import { unmarshal } from '../../codec/api/unmarshal.js';
import type { MarshalOptions } from '../../codec/write/options.js';
import { JsonNumber } from '../../values/json-number.js';
import { survivesDouble } from '../../wire/numbers/number-literal.js';
import { isObject } from '../class-transformer/target.js';

/** It is written as bare digits. A cache that stores JSON gets a string, which loses none of them. */
class LongNumber extends JsonNumber {
  toJSON(): string {
    return this.text;
  }
}

function withDoubles(value: unknown): unknown {
  if (value instanceof JsonNumber) return survivesDouble(value.text) ? value.toNumber() : new LongNumber(value.text);
  if (isObject(value)) for (const key of Object.keys(value)) value[key] = withDoubles(value[key]);
  return value;
}

export function wireForm(value: unknown, options: MarshalOptions): unknown {
  const json = marshalToString(value, options);
  const limits = { maxDepth: options.maxDepth, maxBytes: options.maxBytes };
  return /\d{16}/.test(json)
    ? withDoubles(unmarshal(json, undefined, { ...limits, useNumber: true }))
    : JSON.parse(json);
}
