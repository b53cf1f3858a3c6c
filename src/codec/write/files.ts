// JSON has no form for a file. For `toForm` and `diff`, each is written as a token, which the caller replaces after parsing.

import { writeString } from '../../wire/output/write-string.js';
import type { Encode } from './contract.js';
import type { WriteState } from './state.js';

let files: Map<unknown, unknown> | undefined;

export function fileEncoder(otherwise: Encode): Encode {
  return (writer: WriteState, file: unknown): void => {
    if (files === undefined) {
      otherwise(writer, file);
      return;
    }
    // No string of the data may be taken for a token.
    const token = `file ${Math.random()} ${Math.random()}`;
    files.set(token, file);
    writeString(writer, token, 0);
  };
}

/** Runs a call that writes, and gives its files by their tokens. */
export function withFiles<T>(write: (files: ReadonlyMap<unknown, unknown>) => T): [T, Map<unknown, unknown>] {
  const outer = files;
  files = new Map();
  try {
    return [write(files), files];
  } finally {
    files = outer;
  }
}
