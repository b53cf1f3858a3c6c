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
import { JsonType, resolveCallType, type TypeSpec } from '../../registry/type-spec.js';
import { viewOf } from '../../registry/view.js';
import { RawMessage } from '../../values/raw-message.js';
import { asBytes } from '../../wire/platform.js';
import { closeDocument, openDocument } from '../../wire/structure.js';
import { mayBeWide, WideDecoder } from '../../wire/wide-text.js';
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
    const isNoType = error instanceof DefinitionError && !(spec instanceof JsonType);
    throw isNoType ? new InvalidUnmarshalError(error.message) : error;
  }
}

export function planFor(options: UnmarshalOptions, isTrusted: boolean): ReadPlan {
  return readPlan({
    rejectsDuplicates: !isTrusted && (options.rejectDuplicateKeys ?? options.strict ?? false),
    isTrusted,
    isRelaxed: options.isRelaxed ?? false,
    isPartial: options.partial ?? false,
    view: viewOf(options),
  });
}

export function applyOptions(reader: Reader, options: UnmarshalOptions): void {
  const strict = options.strict ?? false;
  reader.caseSensitive = options.caseSensitive ?? strict;
  reader.disallowUnknownFields = options.disallowUnknownFields ?? strict;
  reader.rejectsNull = strict || (options.partial ?? false);
  reader.coerces = options.coerce ?? false;
  reader.isFromPlain = options.isFromPlain ?? false;
  reader.useNumber = options.useNumber ?? false;
  reader.naiveDates = choice('naiveDates', options.naiveDates, NAIVE_DATES);
  reader.replaceInvalidUtf8 = choice('invalidUtf8', options.invalidUtf8, INVALID_UTF8) === 'replace';
  reader.context = options.context;
  reader.maxDepth = limitOption('maxDepth', options.maxDepth, DEFAULT_MAX_DEPTH);
}

export function loadDocument(reader: Reader, data: unknown, options: UnmarshalOptions): void {
  applyOptions(reader, options);
  const maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES);
  const content = textOrBytes(data);
  const isWide = typeof content !== 'string' && mayBeWide(content) && content.length <= maxBytes;
  reader.load(isWide ? new WideDecoder(content).decode(content, true) : content, maxBytes);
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
    reader.isSecret = false;
    throw isStackOverflow(error) ? stackExhausted() : error;
  } finally {
    reader.knownEnds = undefined;
  }
}

/** Reads one whole document through a pooled reader. */
export function readData(
  data: unknown,
  options: UnmarshalOptions,
  decode: Decode,
  plan: ReadPlan,
  commit?: () => void,
): unknown {
  const reader = readers.take();
  try {
    loadDocument(reader, data, options);
    return readDocument(reader, decode, plan, commit);
  } finally {
    reader.context = undefined;
    readers.give(reader);
  }
}
