// For a wire form that still has its promises. Each is written as a token, which the caller replaces after parsing.

import { writeString } from '../../wire/output/write-string.js';
import { isPromise } from '../../wire/text/platform.js';
import type { Encode } from './contract.js';
import type { WriteState } from './state.js';

export interface Pending {
  readonly promise: Promise<unknown>;
  /** Writes its result as the promise's place requires. */
  readonly encode: Encode;
}

let pending = new Map<unknown, Pending>();

export function keepingPromises(usual: Encode, later: Encode): Encode {
  return (writer: WriteState, value: unknown): void => {
    if (!isPromise(value)) {
      usual(writer, value);
      return;
    }
    // No string of the data may be taken for a token.
    const token = `promise ${Math.random()} ${Math.random()}`;
    pending.set(token, { promise: value, encode: later });
    writeString(writer, token, 0);
  };
}

/** Runs a call that has `keepsPromises`, and gives its promises by their tokens. */
export function withPromises<T>(write: () => T): [T, ReadonlyMap<unknown, Pending>] {
  const outer = pending;
  pending = new Map();
  try {
    return [write(), pending];
  } finally {
    pending = outer;
  }
}

/** Changes the parsed JSON of that call in place. */
export function withTokensReplaced(
  plain: unknown,
  promises: ReadonlyMap<unknown, Pending>,
  replace: (found: Pending) => unknown,
): unknown {
  const found = promises.get(plain);
  if (found !== undefined) return replace(found);
  if (typeof plain !== 'object' || plain === null) return plain;
  const container = plain as Record<string, unknown>;
  for (const key of Object.keys(container)) container[key] = withTokensReplaced(container[key], promises, replace);
  return container;
}
