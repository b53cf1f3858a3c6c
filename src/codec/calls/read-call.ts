// The one core behind every function that reads.

import { describeValue } from '../../errors/describe.js';
import { DefinitionError, InvalidUnmarshalError, UnmarshalTypeError } from '../../errors/errors.js';
import type { UnmarshalIssue } from '../../errors/issue.js';
import {
  DEFAULT_MAX_BYTES,
  DEFAULT_MAX_DEPTH,
  isStackOverflow,
  limitOption,
  stackExhausted,
} from '../../errors/limits.js';
import { retrySamples } from '../../registry/declarations/samples.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { resolveCallType } from '../../registry/declared-types/resolve-type.js';
import { type View, viewOf, withView } from '../../registry/fields/view.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { isJsonType, JsonType, type TypeSpec } from '../../registry/types/type-spec.js';
import { RawMessage } from '../../values/raw-message.js';
import { disclosureAt } from '../../wire/input/locate.js';
import { closeDocument, openDocument } from '../../wire/input/structure.js';
import { asBytes, isPromise } from '../../wire/text/platform.js';
import { mayBeWide, WideDecoder } from '../../wire/text/wide-text.js';
import { brought } from '../read/brought.js';
import type { Decode, MergeSettings, ReadPlan } from '../read/contract.js';
import { reportDuplicateKeys } from '../read/duplicates.js';
import { issuesIn } from '../read/issues.js';
import { partialOption, type UnmarshalOptions } from '../read/options.js';
import { Reader } from '../read/reader.js';
import { Recursion, Refusal } from '../read/refusal.js';
import type { Ending, Run } from '../read/run.js';
import { checkWording } from '../read/wording.js';
import type { Subject } from '../rules/secrecy.js';
import { choice } from '../settings/choice.js';
import { Spare } from '../settings/pool.js';
import { readPlan } from './read-plan.js';

/** JSON as text or as bytes. */
export type JsonData = string | ArrayBufferView | ArrayBuffer | RawMessage;

export const NO_OPTIONS: UnmarshalOptions = {};
const NAIVE_DATES = ['utc', 'local'] as const;
const ASYNC_CHECKS = ['skip'] as const;
const INVALID_UTF8 = ['error', 'replace'] as const;

const readers = new Spare((): Reader => new Reader());

export function textOrBytes(data: unknown): string | Uint8Array {
  if (typeof data === 'string') return data;
  const bytes = data instanceof RawMessage ? data.data : asBytes(data);
  if (bytes !== undefined) return bytes;
  const advice = isPromise(data) ? ' Await it first.' : '';
  throw new InvalidUnmarshalError(`Expected JSON as a string or bytes, but got ${describeValue(data)}.${advice}`);
}

export function readType(spec: TypeSpec | undefined): TypeNode {
  try {
    return spec === undefined ? ANY : resolveCallType(spec);
  } catch (error) {
    const inner: unknown = [spec].flat(Infinity as 1)[0];
    const { prototype } = Object(inner);
    const isOfSecondCopy = isJsonType(inner) && !(inner instanceof JsonType);
    const isType = spec instanceof JsonType || isOfSecondCopy || (prototype !== undefined && isDeclared(prototype));
    const isNoType = error instanceof DefinitionError && !isType;
    throw isNoType ? new InvalidUnmarshalError(error.message) : error;
  }
}

export function planFor(
  options: UnmarshalOptions,
  isTrusted: boolean,
  view: View = viewOf(options),
  merging?: MergeSettings,
): ReadPlan {
  retrySamples();
  const plan = readPlan({
    rejectsDuplicates: !isTrusted && (options.rejectDuplicateKeys ?? options.strict ?? false),
    isTrusted,
    isRelaxed: options.isRelaxed ?? false,
    partial: partialOption(options),
    awaits: options.defer !== undefined,
    view,
    merging,
  });
  return options.isInItem ? plan.forItems : plan;
}

/** Lends a job the plan that all calls share whose groups and version select the same fields. */
export function withPlan<T>(
  options: UnmarshalOptions,
  isTrusted: boolean,
  job: (plan: ReadPlan) => T,
  merging?: MergeSettings,
): T {
  return withView(viewOf(options), (view: View): T => job(planFor(options, isTrusted, view, merging)));
}

export function applyRunOptions(run: Run, options: UnmarshalOptions): void {
  const strict = options.strict ?? false;
  run.caseSensitive = options.caseSensitive ?? strict;
  run.disallowUnknownFields = options.disallowUnknownFields ?? strict;
  run.rejectsNull = strict || Boolean(options.partial);
  run.coerces = options.coerce ?? false;
  run.useNumber = options.useNumber ?? false;
  run.bigIntegers = options.bigIntegers ?? false;
  run.naiveDates = choice('naiveDates', options.naiveDates, NAIVE_DATES);
  if (options.asyncChecks !== undefined) choice('asyncChecks', options.asyncChecks, ASYNC_CHECKS);
  checkWording(options.message);
  run.options = options;
  run.dialect = options.dialect;
  run.context = options.context;
  run.maxDepth = limitOption('maxDepth', options.maxDepth, DEFAULT_MAX_DEPTH);
}

export function applyOptions(reader: Reader, options: UnmarshalOptions): void {
  applyRunOptions(reader, options);
  reader.replaceInvalidUtf8 = choice('invalidUtf8', options.invalidUtf8, INVALID_UTF8) === 'replace';
}

export function loadDocument(reader: Reader, data: unknown, options: UnmarshalOptions, needsUtf8: boolean): void {
  applyOptions(reader, options);
  const maxBytes = limitOption('maxBytes', options.maxBytes, DEFAULT_MAX_BYTES);
  const content = textOrBytes(data);
  const isWide = typeof content !== 'string' && mayBeWide(content) && content.length <= maxBytes;
  if (typeof content === 'string' && !needsUtf8) reader.loadText(content, maxBytes);
  else reader.load(isWide ? new WideDecoder(content).decode(content, true) : content, maxBytes);
}

/** One document's worth of work. */
export interface Reading extends Subject {
  readonly decode: Decode;
  readonly plan: ReadPlan;
  /** `decode` copies bytes of the input, which so has to be UTF-8. */
  readonly copiesBytes?: boolean;
  /** Runs once the whole document has proved sound. */
  readonly commit?: (reader: Reader) => void;
}

export function readingOf(type: TypeNode, plan: ReadPlan): Reading {
  return { type, decode: plan.decoder(type, false), plan };
}

/** The document that users' code was called for, while that code reads another. */
let enclosing: Reader | undefined;
/** How often in a row the two were the same. Each such call holds a copy, so the stack's own limit would come too late. */
let repeats = 0;
export const MOST_REPEATS = 16;

function isSameDocument(reader: Reader, other: Reader): boolean {
  // A shadow may have a third of the bytes of its text.
  const ratio = (reader.end - reader.start) / (other.end - other.start);
  if (ratio > 3 || ratio < 1 / 3) return false;
  const [own, others] = [reader, other].map((one: Reader): Uint8Array => one.utf8(one.start, one.end));
  return own.length === others.length && own.every((byte: number, index: number): boolean => byte === others[index]);
}

/** A document with issues. It is returned and not thrown, since each `finally` on the way would cost microseconds. */
export class Refused {
  readonly issues: UnmarshalIssue[];
  readonly partial: unknown;

  constructor(issues: UnmarshalIssue[], partial: unknown) {
    this.issues = issues;
    this.partial = partial;
  }
}

export function unlessRefused(result: unknown): unknown {
  if (result instanceof Refused) throw new UnmarshalTypeError(result.issues, result.partial);
  return result;
}

export function readDocument(reader: Reader, reading: Reading): unknown {
  return unlessRefused(tryDocument(reader, reading));
}

export function readData(data: unknown, options: UnmarshalOptions, reading: Reading): unknown {
  return unlessRefused(tryData(data, options, reading));
}

function explained(error: unknown, reader: Reader): unknown {
  if (!(error instanceof Refusal)) return isStackOverflow(error) ? stackExhausted() : error;
  const offset = error.at as number;
  return error.toError(disclosureAt(reader, offset), reader.origin?.originalPositions([offset])[0]);
}

/** The reader has to keep its document until the async checks have run. */
function endingOf(reader: Reader, value: unknown): Ending {
  const conclude = (): unknown => {
    try {
      return reader.problems.length === 0 ? value : unlessRefused(new Refused(issuesIn(reader), value));
    } finally {
      reader.startDocument();
    }
  };
  return { conclude, explain: (refusal: unknown): unknown => explained(refusal, reader) };
}

function tryDocument(reader: Reader, reading: Reading): unknown {
  const outer = enclosing;
  const outerRepeats = repeats;
  reader.subject = reading;
  try {
    enclosing = reader;
    repeats = outer !== undefined && isSameDocument(reader, outer) ? repeats + 1 : 0;
    if (repeats > MOST_REPEATS) throw new Recursion();
    if (reading.plan.awaits) reader.waiting = brought.waitingFor(reader);
    openDocument(reader);
    const value = reading.decode(reader);
    closeDocument(reader);
    if (reading.plan.rejectsDuplicates) reportDuplicateKeys(reader);
    reader.waiting?.handOver(endingOf(reader, value));
    if (reader.problems.length > 0) return new Refused(issuesIn(reader), value);
    reading.commit?.(reader);
    return value;
  } catch (error) {
    throw explained(error, reader);
  } finally {
    enclosing = outer;
    repeats = outerRepeats;
    reader.startDocument();
  }
}

/** Reads one whole document through a pooled reader. It gives the value, or `Refused`. */
export function tryData(data: unknown, options: UnmarshalOptions, reading: Reading): unknown {
  const { awaits } = reading.plan;
  const reader = awaits ? new Reader() : readers.take();
  try {
    loadDocument(reader, data, options, reading.copiesBytes === true);
    return tryDocument(reader, reading);
  } finally {
    if (!awaits) {
      reader.release();
      readers.give(reader);
    }
  }
}
