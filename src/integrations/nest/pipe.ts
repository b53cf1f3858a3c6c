import { type ArgumentMetadata, BadRequestException, type PipeTransform } from '@nestjs/common';
import { fromPlain } from '../../codec/api/plain.js';
import { unmarshal } from '../../codec/api/unmarshal.js';
import type { UnmarshalOptions } from '../../codec/read/options.js';
import { MAX_ISSUES } from '../../codec/read/problems.js';
import { type JsonError, type UnmarshalIssue, UnmarshalTypeError, UnsupportedValueError } from '../../errors/errors.js';
import { isInputFault, issuesOf } from '../../errors/input-fault.js';
import { isDeclared } from '../../registry/declarations.js';
import type { Class } from '../../registry/type-node.js';
import { resolveCallType, type TypeSpec } from '../../registry/type-spec.js';
import { viewOf } from '../../registry/view.js';
import { isObject } from '../class-transformer/target.js';
import { arrivalOf, originalJson } from './arrivals.js';
import type { JsonPipeOptions } from './options.js';
import { isReadPartially } from './partial-types.js';
import { type Finding, validate, withoutRoot } from './validation.js';
import { someObject } from './walk.js';

export function isDeclaredClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined && isDeclared(type.prototype);
}

/** What has been read and validated, so that no later pipe reads it again. */
const finished = new WeakSet<object>();

/** What was read in place of a ValidationPipe, with the application's options, and the value that it came from. */
export const readBySubstitute = new WeakMap<object, unknown>();

export function isFinished(value: unknown): boolean {
  return isObject(value) && finished.has(value);
}

function holdsUnsafeInteger(object: object): boolean {
  return Object.values(object).some(
    (value: unknown): boolean => Number.isInteger(value) && !Number.isSafeInteger(value),
  );
}

function readParsed(value: unknown, type: TypeSpec, options: UnmarshalOptions): unknown {
  if (someObject(value, holdsUnsafeInteger)) {
    throw new UnsupportedValueError('An integer above 2^53 may have been rounded on its way. Send it as a string.');
  }
  // An earlier pipe may have copied the keys into an instance as they came.
  const isInstance = isObject(value) && isDeclaredClass(value.constructor);
  return fromPlain(isInstance ? { ...value } : (value ?? {}), type, options);
}

function typeFinding({ path, message }: Pick<UnmarshalIssue, 'path' | 'message'>): Finding {
  return { property: withoutRoot(path), constraints: { type: withoutRoot(message).replace(/^: /, '') }, children: [] };
}

function badRequest(findings: Finding[]): unknown {
  return new BadRequestException(findings.flatMap(({ constraints }: Finding): string[] => Object.values(constraints)));
}

function isWithin({ property }: Finding, outer: Finding): boolean {
  return property.startsWith(outer.property) && /^($|[.[])/.test(property.slice(outer.property.length));
}

/**
 * Reads a body, a query or path parameters as a type, and runs class-validator. `JsonModule` adds one to each
 * parameter of a declared class. Add it yourself to name a type that TypeScript does not record, such as an array,
 * or to give options: `@Body(new JsonPipe([User]))`.
 */
export class JsonPipe implements PipeTransform {
  /** @internal */
  readonly type: TypeSpec | undefined;
  /** @internal */
  readonly options: JsonPipeOptions;
  /** @internal */
  hasOwnOptions: boolean = false;
  /** @internal An absent value is left for a later pipe, or for the handler. */
  isOptional: boolean = false;
  /** @internal */
  makeException: (findings: Finding[]) => unknown = badRequest;

  constructor(type?: TypeSpec, options: JsonPipeOptions = {}) {
    this.type = type;
    this.options = options;
  }

  /** Called by Nest. */
  transform(given: unknown, metadata: ArgumentMetadata): unknown {
    const { type: source, metatype, data: key } = metadata;
    const readsAgain = this.hasOwnOptions && readBySubstitute.has(given as object);
    const value = readsAgain ? readBySubstitute.get(given as object) : given;
    const type = this.type ?? (source !== 'custom' && isDeclaredClass(metatype) ? metatype : undefined);
    const isAbsent = value === undefined || value === null;
    if (type === undefined || isFinished(value) || (isAbsent && this.isOptional)) return value;
    const coerce = arrivalOf(value)?.isText ?? source !== 'body';
    const reading = this.#finish(type, (options: UnmarshalOptions): unknown => {
      const json = originalJson(value);
      return json === undefined ? readParsed(value, type, { coerce, ...options }) : unmarshal(json, type, options);
    });
    // As in ValidationPipe, an absent key has to pass as an empty object, and then stays absent.
    return isAbsent && key ? reading.then((): unknown => value) : reading;
  }

  /** @internal */
  readBytes(bytes: Uint8Array): Promise<unknown> {
    const type = this.type as TypeSpec;
    return this.#finish(type, (options: UnmarshalOptions): unknown =>
      unmarshal(bytes.length > 0 ? bytes : '{}', type, options),
    );
  }

  async #finish(type: TypeSpec, read: (options: UnmarshalOptions) => unknown): Promise<unknown> {
    let value: unknown;
    try {
      value = read({ partial: isReadPartially(resolveCallType(type)), ...this.options });
    } catch (error) {
      if (!isInputFault(error)) throw error;
      throw await this.makeException(await this.#allFindings(error));
    }
    const findings = await this.#validate(value);
    if (findings.length > 0) throw await this.makeException(findings);
    if (isObject(value)) finished.add(value);
    return value;
  }

  /** The wrong types, and what class-validator says of the rest. */
  async #allFindings(error: JsonError): Promise<Finding[]> {
    const wrongTypes = issuesOf(error).map(typeFinding);
    if (!(error instanceof UnmarshalTypeError)) return wrongTypes;
    // A custom rule may trip over the gaps, and the request is refused anyway.
    const broken = await this.#validate(error.partial).catch((): Finding[] => []);
    const isNew = (finding: Finding): boolean =>
      !wrongTypes.some((known: Finding): boolean => isWithin(finding, known));
    return [...wrongTypes, ...broken.filter(isNew)];
  }

  async #validate(value: unknown): Promise<Finding[]> {
    const { validation = {} } = this.options;
    return validation === false ? [] : (await validate(value, validation, viewOf(this.options))).slice(0, MAX_ISSUES);
  }
}
