import { type CodedIssue, coded, type UnmarshalIssue } from './issue.js';
import { atPath, startsWithPath } from './path.js';

/** What went wrong, in a form that stays the same between releases. */
export type JsonErrorCode =
  | 'SYNTAX'
  | 'UNEXPECTED_END'
  | 'INVALID_UTF8'
  | 'TYPE_MISMATCH'
  | 'INVALID_ARGUMENT'
  | 'UNSUPPORTED_TYPE'
  | 'UNSUPPORTED_VALUE'
  | 'CYCLE'
  | 'USER_CODE_FAILED'
  | 'INVALID_DEFINITION'
  | 'MAX_DEPTH'
  | 'MAX_BYTES'
  | 'MAX_NUMBER_LENGTH';

/** The base of every error that classwire throws. */
export class JsonError extends Error {
  override name: string = 'JsonError';
  readonly code: JsonErrorCode;
  /** Where in the document, in wire names: `$.items[3].unit_price`. */
  declare readonly path?: string;

  constructor(code: JsonErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A place in the input. Lines and columns count from 1. */
export interface TextPosition {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** The input is not JSON. */
export class JsonSyntaxError extends JsonError implements TextPosition {
  override name: string = 'JsonSyntaxError';
  /** From 0: in bytes, or in UTF-16 code units where the input was a string. */
  readonly offset: number;
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;

  constructor(code: JsonErrorCode, message: string, position: TextPosition) {
    super(code, message);
    this.offset = position.offset;
    this.line = position.line;
    this.column = position.column;
  }
}

/** The message with its path, its position and its hint. One without segments is a program's, and stays as it is. */
function inFull(issue: UnmarshalIssue): string {
  const { path, segments, message, hint, line } = issue;
  const isPlaced = segments === undefined || startsWithPath(path, message);
  const text = isPlaced
    ? message
    : atPath(path, line === undefined ? message : message + seeLine(issue as TextPosition));
  return hint === undefined ? text : `${text} ${hint}`;
}

/** The input is JSON, but does not fit the type. */
export class UnmarshalTypeError extends JsonError {
  override name: string = 'UnmarshalTypeError';
  declare readonly path: string;
  /** The first hundred problems, in document order. */
  readonly issues: readonly CodedIssue[] & readonly UnmarshalIssue[];
  // Private, so that logging the error does not print the document's values.
  readonly #partial: unknown;

  constructor(issues: readonly UnmarshalIssue[], partial: unknown) {
    const more = issues.length > 1 ? ` (The error's \`issues\` list ${issues.length - 1} more.)` : '';
    super('TYPE_MISMATCH', inFull(issues[0]) + more);
    this.path = issues[0].path;
    this.issues = issues.map(coded);
    this.#partial = partial;
  }

  /** The result, as far as it could be read. */
  get partial(): unknown {
    return this.#partial;
  }
}

/** A reading function was given something other than data, a type or a target. */
export class InvalidUnmarshalError extends JsonError {
  override name: string = 'InvalidUnmarshalError';

  constructor(message: string) {
    super('INVALID_ARGUMENT', message);
  }
}

/** No rule says how values of this type are written or read. */
export class UnsupportedTypeError extends JsonError {
  override name: string = 'UnsupportedTypeError';

  constructor(message: string) {
    super('UNSUPPORTED_TYPE', message);
  }
}

/** The type is supported, but JSON cannot hold this value of it. */
export class UnsupportedValueError extends JsonError {
  override name: string = 'UnsupportedValueError';

  constructor(message: string, code: JsonErrorCode = 'UNSUPPORTED_VALUE') {
    super(code, message);
  }
}

/** A hook, encoder, codec, getter or setter failed. `cause` is what it threw. */
export class MarshalerError extends JsonError {
  override name: string = 'MarshalerError';
  /** From a `Decoder` or rjson: where the value starts in the input, counted as in a `JsonSyntaxError`. */
  declare readonly offset?: number;
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(message: string, cause: unknown) {
    super('USER_CODE_FAILED', message, { cause });
  }
}

/** A class or a type is declared wrongly. */
export class DefinitionError extends JsonError {
  override name: string = 'DefinitionError';

  constructor(message: string, options?: { cause?: unknown }) {
    super('INVALID_DEFINITION', message, options);
  }
}

/** A document is deeper or larger than the limits allow. */
export class LimitError extends JsonError {
  override name: string = 'LimitError';
  /** From a `Decoder` or rjson: where the value starts in the input, counted as in a `JsonSyntaxError`. */
  declare readonly offset?: number;
  declare readonly line?: number;
  declare readonly column?: number;
}

/** Symbols from the global registry, by which each copy of classwire knows the errors of the others. */
const brands = new Map<unknown, symbol>();

function hasInstance(this: unknown, value: unknown): boolean {
  if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
  // A user's subclass inherits this function, but has no brand of its own.
  const brand = brands.get(this);
  return brand !== undefined && brand in Object(Object.getPrototypeOf(value ?? 0));
}

for (const [name, type] of Object.entries({
  JsonError,
  JsonSyntaxError,
  UnmarshalTypeError,
  InvalidUnmarshalError,
  UnsupportedTypeError,
  UnsupportedValueError,
  MarshalerError,
  DefinitionError,
  LimitError,
})) {
  const brand = Symbol.for(`classwire.${name}`);
  brands.set(type, brand);
  Object.defineProperty(type.prototype, brand, { value: true });
}
Object.defineProperty(JsonError, Symbol.hasInstance, { value: hasInstance, writable: true, configurable: true });

/** A logged error shows its stack, which starts with the message that it was made with. */
function reworded<E extends JsonError>(error: E, message: string): E {
  return Object.assign(error, { message, stack: error.stack?.replace(error.message, (): string => message) });
}

/** Gives an error its path, and puts the path before its message. */
export function withPath<E extends JsonError>(error: E, path: string): E {
  return Object.assign(reworded(error, atPath(path, error.message)), { path });
}

function seeLine({ line, column }: TextPosition): string {
  return ` (line ${line}, column ${column})`;
}

/** Gives an error its position, if there is one, and puts that after its message. */
export function withPosition<E extends JsonError>(error: E, position: TextPosition | undefined): E {
  return position === undefined ? error : Object.assign(reworded(error, error.message + seeLine(position)), position);
}

/** As `withPosition`, for an issue. The program's own words stay as they are. */
export function issueAt(issue: UnmarshalIssue, position: TextPosition | undefined): UnmarshalIssue {
  if (position === undefined) return issue;
  const { path, message } = issue;
  return { ...issue, message: startsWithPath(path, message) ? message + seeLine(position) : message, ...position };
}

/** For an argument or option that the calling program got wrong. */
export function invalidArgument(message: string): JsonError {
  return new JsonError('INVALID_ARGUMENT', message);
}
