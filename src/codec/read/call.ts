// The one core behind every function that reads.
import { describeValue } from '../../errors/describe.js';
import { DefinitionError, InvalidUnmarshalError } from '../../errors/errors.js';
import {
  DEFAULT_MAX_BYTES,
  DEFAULT_MAX_DEPTH,
  isStackOverflow,
  limitOption,
  stackExhausted,
} from '../../errors/limits.js';
import { ANY } from '../../registry/built-ins.js';
import type { TypeNode } from '../../registry/type-node.js';
import { resolveCallType, type TypeSpec } from '../../registry/type-spec.js';
import { RawMessage } from '../../values/raw-message.js';
import { asBytes } from '../../wire/platform.js';
import { closeDocument, openDocument } from '../../wire/structure.js';
import type { Decode, ReadPlan } from '../contracts.js';
import { choice } from '../options.js';
import { Spare } from '../pool.js';
import { reportDuplicateKeys } from './duplicates.js';
import type { UnmarshalOptions } from './options.js';
import { readPlan } from './plan.js';
import { typeError } from './problems.js';
import { Reader } from './reader.js';

/** JSON as text or as bytes. */
export type JsonData = string | ArrayBufferView | ArrayBuffer | RawMessage;

export const NO_OPTIONS: UnmarshalOptions = {};
const NAIVE_DATES = ['utc', 'local'] as const;
const INVALID_UTF8 = ['error', 'replace'] as const;

const readers = new Spare((): Reader => new Reader());

export function textOrBytes(data: unknown): string | Uint8Array {
  if (typeof data === 'string') return data;
  const bytes = data instanceof RawMessage ? data.data : asBytes(data);
  if (bytes !== undefined) return bytes;
  const advice = data instanceof Promise ? ' Await it first.' : '';
  throw new InvalidUnmarshalError(`Expected JSON as a string or bytes, but got ${describeValue(data)}.${advice}`);
}

export function readType(spec: TypeSpec | undefined): TypeNode {
  try {
    return spec === undefined ? ANY : resolveCallType(spec);
  } catch (error) {
    throw error instanceof DefinitionError ? new InvalidUnmarshalError(error.message) : error;
  }
}

export function planFor(options: UnmarshalOptions, isTrusted: boolean): ReadPlan {
  return readPlan({
    rejectsDuplicates: !isTrusted && (options.rejectDuplicateKeys ?? options.strict ?? false),
    isTrusted,
  });
}

/** A reader with the data loaded. Hand it to `readDocument`, which gives it back to the pool. */
export function openReader(data: string | Uint8Array, options: UnmarshalOptions): Reader {
  const reader = readers.take();
  const strict = options.strict ?? false;
  reader.caseSensitive = options.caseSensitive ?? strict;
  reader.disallowUnknownFields = options.disallowUnknownFields ?? strict;
  reader.rejectsNull = strict;
  reader.useNumber = options.useNumber ?? false;
  reader.naiveDates = choice('naiveDates', options.naiveDates, NAIVE_DATES);
  reader.replaceInvalidUtf8 = choice('invalidUtf8', options.invalidUtf8, INVALID_UTF8) === 'replace';
  reader.context = options.context;
  reader.maxDepth = limitOption('maxDepth', options.maxDepth, DEFAULT_MAX_DEPTH);
  reader.isSecret = false;
  reader.load(data, limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES));
  return reader;
}

/** `commit` runs once the whole document has proved sound. */
export function readDocument(reader: Reader, decode: Decode, plan: ReadPlan, commit?: () => void): unknown {
  try {
    openDocument(reader);
    const value = decode(reader);
    closeDocument(reader);
    if (plan.rejectsDuplicates) reportDuplicateKeys(reader);
    if (reader.problems.length > 0) throw typeError(reader, value);
    commit?.();
    return value;
  } catch (error) {
    reader.problems = [];
    throw isStackOverflow(error) ? stackExhausted() : error;
  } finally {
    reader.context = undefined;
    reader.origin = undefined;
    readers.give(reader);
  }
}
