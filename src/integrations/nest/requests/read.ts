// Reads what was sent as the type of its parameter.

import type { ClassTransformOptions } from 'class-transformer';
import { fromPlain } from '../../../codec/api/plain.js';
import { unmarshal } from '../../../codec/api/unmarshal.js';
import { namesAt } from '../../../codec/form/keys.js';
import { parsedForm } from '../../../codec/form/parts.js';
import { Sent } from '../../../codec/form/sent.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { keysOfModel } from '../../../codec/rules/keys.js';
import { placeOf } from '../../../codec/rules/place.js';
import { UnsupportedValueError } from '../../../errors/errors.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { prototypeOf, readsFields } from '../../../registry/dispatch/rules.js';
import { isRest } from '../../../registry/fields/field-model.js';
import { declaredModelOf } from '../../../registry/model/model.js';
import { remember } from '../../../registry/support/memo.js';
import { classNode, type TypeNode } from '../../../registry/types/type-node.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { transformedCopies } from '../../class-transformer/intake.js';
import { on } from '../../class-transformer/occasion.js';
import { isObject } from '../../class-transformer/target.js';
import { partialOf } from '../../mapped-types/partial-types.js';
import type { Transport } from '../internals/handlers.js';
import type { Validating } from '../internals/validation-pipe.js';
import type { JsonModuleOptions, JsonPipeOptions } from '../options.js';
import { someObject } from '../walk.js';
import { type Arrival, originalJson } from './arrivals.js';
import { isDeclaredClass } from './classes.js';
import { RequestDialect } from './dialect.js';
import { readParsedBody } from './parsed.js';

/** How a parameter is read. */
export interface Claim {
  readonly type: TypeSpec;
  readonly options: JsonPipeOptions;
  readonly transport: Transport;
  /** The application's say in the exception. */
  readonly answers?: Pick<JsonModuleOptions, 'exceptionFactory' | 'problemDetails'>;
  /** Its ValidationPipes, whose settings for reading carry over. */
  readonly validating: readonly Validating[];
  /** An absent value is left for a later pipe, or for the handler. */
  readonly isOptional: boolean;
  /** An absent key is an error, as it is for a ParseArrayPipe. */
  readonly isNeeded?: boolean;
}

/** Whether the type is that of a DTO: a class that is read by its fields, or the union of its subclasses. */
export function isDto(type: TypeNode): boolean {
  return type.kind === 'union' ? type.base !== undefined : type.kind === 'class' && readsFields(type);
}

/** An object may be absent where it could be empty. */
function orEmpty(value: unknown, type: TypeSpec): unknown {
  const node = resolveCallType(type);
  return value ?? (isDto(node) || node.kind === 'record' || node.kind === 'map' ? {} : null);
}

function settledOptions(
  { type, options, validating }: Claim,
  isText: boolean,
  given?: ClassTransformOptions,
): UnmarshalOptions {
  const foreign: ClassTransformOptions =
    given ?? Object.assign({}, ...validating.map(({ transformOptions }: Validating): unknown => transformOptions));
  // A later pipe would find nothing left to forbid.
  const whitelisting = validating.find(({ validatorOptions }: Validating): unknown => validatorOptions.whitelist);
  const settled: UnmarshalOptions = {
    partial: partialOf(resolveCallType(type)),
    coerce: isText || foreign.enableImplicitConversion,
    disallowUnknownFields: whitelisting?.validatorOptions.forbidNonWhitelisted ? true : undefined,
    groups: foreign.groups,
    version: foreign.version,
    ...options,
  };
  settled.dialect = new RequestDialect(settled, isText, foreign);
  return settled;
}

/** For each claim: those for JSON, and those for text. */
const knownOptions = new WeakMap<Claim, UnmarshalOptions[]>();

/** `given` are the options of a hand-written pipe's `plainToInstance`. */
export function readOptionsOf(claim: Claim, isText: boolean, given?: ClassTransformOptions): UnmarshalOptions {
  if (given !== undefined) return settledOptions(claim, isText, given);
  const known = remember(knownOptions, claim, (): UnmarshalOptions[] => []);
  known[Number(isText)] ??= settledOptions(claim, isText);
  return known[Number(isText)];
}

function holdsUnsafeInteger(object: object): boolean {
  return Object.values(object).some(
    (value: unknown): boolean => Number.isInteger(value) && !Number.isSafeInteger(value),
  );
}

function readParsed(value: unknown, type: TypeSpec, options: UnmarshalOptions, isForm: boolean): unknown {
  if (someObject(value, holdsUnsafeInteger)) {
    throw new UnsupportedValueError('An integer above 2^53 may have been rounded on its way. Send it as a string.');
  }
  if (!isObject(value) || !isDeclaredClass(value.constructor)) {
    const sent = orEmpty(value, type);
    return fromPlain(isForm && options.coerce ? new Sent(parsedForm(sent)) : sent, type, options);
  }
  // class-transformer has copied the keys into an instance as they came, and has run the transforms.
  const copy = { ...value };
  transformedCopies.add(copy);
  return on('check', (): unknown => fromPlain(copy, type, options));
}

export function readSent(
  value: unknown,
  arrival: Arrival | undefined,
  type: TypeSpec,
  options: UnmarshalOptions,
  isForm: boolean,
): unknown {
  const read = arrival?.bytes?.length ? readParsedBody(value, arrival.bytes, type, options) : undefined;
  if (read !== undefined) return read[0];
  const json = originalJson(value, arrival);
  return json === undefined ? readParsed(value, type, options, isForm) : unmarshal(json, type, options);
}

/** A pipe's own `forbidNonWhitelisted` has to find the keys that no field claims. Gives those that were added. */
export function addUnknownKeys(instance: unknown, sent: object, isForm: boolean): string[] {
  const model = isObject(instance) ? declaredModelOf(prototypeOf(instance)) : undefined;
  if (model === undefined || model.fields.some(isRest)) return [];
  const nameIn = (key: string): string =>
    isForm ? namesAt(placeOf([classNode(model.prototype)])).cut({ path: `.${key}`, value: '', isAtTop: true })[0] : key;
  const isUnknown = (key: string): boolean =>
    !(key in (instance as object)) && keysOfModel(model).find(nameIn(key), true) === undefined;
  return Object.keys(sent).filter(
    (key: string): boolean => isUnknown(key) && Reflect.set(instance as object, key, Reflect.get(sent, key)),
  );
}
