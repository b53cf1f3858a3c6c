// One argument of one call, on its way from what was sent to the handler. It is read once, and validated once for each
// ValidationPipe that it passes.

import type { ArgumentMetadata } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { unmarshal } from '../../../codec/api/unmarshal.js';
import { deferring } from '../../../codec/calls/awaiting.js';
import type { Settle, UnmarshalOptions } from '../../../codec/read/options.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { UnmarshalTypeError } from '../../../errors/errors.js';
import { isInputFault } from '../../../errors/input-fault.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { attempt } from '../../../registry/support/attempt.js';
import { once } from '../../../registry/support/memo.js';
import { formOf } from '../../../schema/form.js';
import { isObject } from '../../class-transformer/target.js';
import { addOwnDefaults } from '../../mapped-types/partial-types.js';
import { argumentsInHand } from '../internals/interceptors-consumer.js';
import { isValidatorInUse, type ValidationError } from '../internals/optional-peers.js';
import { isFormRequest } from '../internals/platform.js';
import {
  hasOwnExceptions,
  runWithErrors,
  type Validating,
  type ValidatorOptions,
} from '../internals/validation-pipe.js';
import { type Arrival, arrivalOf } from './arrivals.js';
import { isDeclaredClass } from './classes.js';
import { contextOf } from './context.js';
import { errorTree, fillGaps, type Gap, isAtGap } from './error-tree.js';
import { findingsOf } from './findings.js';
import { addUnknownKeys, type Claim, isDto, readOptionsOf, readSent } from './read.js';
import { logHints, refusalOf } from './refusals.js';
import { brokenRules } from './validation.js';

/** What has been read, so that no later pipe reads it again. */
const readValues = new WeakSet<object>();

export function isRead(value: unknown): boolean {
  return isObject(value) && readValues.has(value);
}

/** class-transformer fills in its defaults, of which only this one is set. */
function hasSettings({ exposeUnsetFields = true, ...others }: ClassTransformOptions = {}): boolean {
  return !exposeUnsetFields || Object.values(others).some((value: unknown): boolean => (value ?? false) !== false);
}

type Checker = Validating | 'own' | 'none';

/** A reading that has failed, or may yet. */
interface Failure {
  /** What could not be read, with what was sent in its place. */
  readonly gaps: readonly Gap[];
  /** Runs the async checks, once, and gives the gaps with theirs. */
  readonly withAsync: (() => Promise<readonly Gap[]>) | undefined;
}

export class Argument {
  readonly #claim: Claim;
  readonly #metadata: ArgumentMetadata;
  readonly #arrival: Arrival | undefined;
  /** Those of the handler's call. */
  readonly #args: readonly unknown[] | undefined;
  #context: { readonly context: unknown } | undefined;
  #isRead: boolean;
  #reading: { readonly from: unknown; readonly result: unknown } | undefined;
  #earlier: { readonly from: unknown; readonly result: unknown; readonly failure: Failure | undefined } | undefined;
  #readWith: UnmarshalOptions | undefined;
  #failure: Failure | undefined;
  /** What a hand-written pipe has been given for its `plainToInstance`. */
  #lent:
    | { readonly value: unknown; readonly failure: Failure | undefined; readonly unknownKeys: readonly string[] }
    | undefined;

  constructor(
    claim: Claim,
    metadata: ArgumentMetadata,
    value: unknown,
    args: readonly unknown[] | undefined = argumentsInHand(),
  ) {
    this.#args = args;
    this.#claim = claim;
    this.#metadata = metadata;
    this.#arrival = arrivalOf(value);
    this.#isRead = isRead(value);
  }

  get isRead(): boolean {
    return this.#isRead;
  }

  get needsContext(): boolean {
    return this.#context === undefined && this.#claim.options.contextFor !== undefined;
  }

  async fetchContext(): Promise<void> {
    const { options, transport } = this.#claim;
    this.#context = { context: options.contextFor && (await contextOf(options.contextFor, this.#args, transport)) };
  }

  /** Reads the value, unless that is done, and runs the rules for a ValidationPipe, or for classwire itself. */
  async take(value: unknown, checker: Checker): Promise<unknown> {
    return this.takeAtOnce(value, checker);
  }

  /** As `take`, but it gives a promise only if there is something to wait for, or the value is refused. */
  takeAtOnce(value: unknown, checker: Checker): unknown {
    if (this.needsContext) return this.fetchContext().then((): unknown => this.takeAtOnce(value, checker));
    const isAbsent = value === undefined || value === null;
    this.#isRead ||= isRead(value);
    if (isAbsent && (this.#claim.isOptional || this.#isRead)) return value;
    if (value === undefined && this.#mayLackKey()) return value;
    if (!this.#isRead) this.#reading = { from: value, result: this.#read(value) };
    // A subclass of ValidationPipe may give on what it got, and not what was read from it.
    const result = this.#reading !== undefined && this.#reading.from === value ? this.#reading.result : value;
    const transforms = typeof checker !== 'string' && checker.isTransformEnabled;
    // As in ValidationPipe, an absent key has to pass as an empty object. Without `transform` it then stays absent.
    const staysAbsent = isAbsent && Boolean(this.#metadata.data) && !transforms && isObject(result);
    this.#isRead = !staysAbsent;
    const taken = (): unknown => (staysAbsent ? value : transforms ? this.#asInstance(result) : result);
    if (this.#failure === undefined && (checker === 'none' || !isValidatorInUse())) return taken();
    return this.#check(result, checker).then(taken);
  }

  /** For a body that nothing has parsed. The rules run later, with the pipes. */
  async takeBytes(bytes: Uint8Array): Promise<unknown> {
    const json = bytes.length > 0 ? bytes : '{}';
    if (this.needsContext) await this.fetchContext();
    const value = this.#attempt(
      this.#options(),
      (options: UnmarshalOptions): unknown => unmarshal(json, this.#claim.type, options),
      (): unknown => attempt((): unknown => unmarshal(json)),
    );
    if (this.#failure !== undefined) await this.#check(value, 'own');
    return value;
  }

  /** Stands in for `plainToInstance`. A value of the wrong type is left for the pipe's own rules to find. */
  lend(value: object, options: ClassTransformOptions | undefined): unknown {
    if (isRead(value) || value === this.#lent?.value) return value;
    if (this.#isRead) return this.#asInstance(value);
    const instance = this.#read(value, options);
    const failure = this.#failure;
    this.#failure = undefined;
    if (instance === undefined && failure !== undefined)
      throw refusalOf(this.#claim, findingsOf(failure.gaps, []), failure.gaps, this.#metadata.data);
    this.#lent = { value: instance, failure, unknownKeys: addUnknownKeys(instance, value, this.#isForm()) };
    return instance;
  }

  /** A pipe has finished. If it gives on the instance that it has borrowed, that is the argument. */
  settle(result: unknown): void {
    const lent = this.#lent;
    this.#lent = undefined;
    for (const key of lent?.unknownKeys ?? []) Reflect.deleteProperty(lent?.value as object, key);
    if (lent !== undefined && result === lent.value) {
      this.#isRead = true;
      this.#failure = lent.failure;
    }
  }

  /** Takes back a reading, which a pipe turns out to want for itself. With the same options it gets the same result. */
  rewind(): void {
    this.#earlier = this.#reading && { ...this.#reading, failure: this.#failure };
    this.#isRead = false;
    this.#failure = undefined;
  }

  /** The rules of a DTO speak of its absence. Any other type has no value for a key that was not sent. */
  #mayLackKey(): boolean {
    return Boolean(this.#metadata.data) && !this.#claim.isNeeded && !isDto(resolveCallType(this.#claim.type));
  }

  #isText(): boolean {
    if (this.#arrival !== undefined) return this.#arrival.isText;
    return this.#metadata.type !== 'body' || (this.#claim.transport === 'http' && isFormRequest(this.#args?.[0]));
  }

  /** What a decorator of the application's gives is no form. */
  #isForm(): boolean {
    return this.#isText() && this.#metadata.type !== 'custom';
  }

  #options(foreign?: ClassTransformOptions): UnmarshalOptions {
    this.#readWith = readOptionsOf(this.#claim, this.#isText(), foreign);
    return this.#context === undefined ? this.#readWith : { ...this.#readWith, ...this.#context };
  }

  #read(value: unknown, foreign?: ClassTransformOptions): unknown {
    const earlier = hasSettings(foreign) ? undefined : this.#earlier;
    if (earlier !== undefined && earlier.from === value) {
      this.#failure = earlier.failure;
      return earlier.result;
    }
    return this.#attempt(
      this.#options(foreign),
      (options: UnmarshalOptions): unknown => readSent(value, this.#arrival, this.#claim.type, options, this.#isForm()),
      (): unknown => value,
    );
  }

  #attempt(options: UnmarshalOptions, read: (options: UnmarshalOptions) => unknown, sent: () => unknown): unknown {
    const type = resolveCallType(this.#claim.type);
    const gapsOf = (error: unknown): Gap[] => {
      if (!isInputFault(error)) throw error;
      return fillGaps(error, sent(), type, options);
    };
    let withAsync: Failure['withAsync'];
    const defer = (settle: Settle): void => {
      withAsync = once((): Promise<Gap[]> => settle().then((): Gap[] => [], gapsOf));
    };
    try {
      const value = deferring(type, options, read, defer);
      if (withAsync !== undefined) this.#failure = { gaps: [], withAsync };
      if (isObject(value)) readValues.add(value);
      if (this.#claim.options.partial === undefined) addOwnDefaults(value);
      return value;
    } catch (error) {
      this.#failure = { gaps: gapsOf(error), withAsync };
      return error instanceof UnmarshalTypeError ? error.partial : undefined;
    }
  }

  /** A pipe may have copied the instance. The rules are those of its class. */
  #asInstance(value: unknown): unknown {
    const { type } = this.#claim;
    return isBareRecord(value) && isDeclaredClass(type) ? Object.assign(Object.create(type.prototype), value) : value;
  }

  #brokenRules(value: unknown, pipe: Validating | undefined, gaps: readonly Gap[]): Promise<ValidationError[]> | [] {
    const { validation = pipe?.validatorOptions ?? {} } = this.#claim.options;
    if (validation === false) return [];
    const isUnread = (error: ValidationError): boolean => isAtGap(gaps, error);
    const form = formOf('input', this.#readWith ?? this.#options(), true);
    const checking = brokenRules(this.#asInstance(value), { pipe, options: validation, form, isUnread });
    // A custom rule may trip over the gaps, and the request is refused anyway.
    return gaps.length > 0 ? checking.catch((): ValidationError[] => []) : checking;
  }

  async #check(value: unknown, checker: Checker): Promise<void> {
    const claim = this.#claim;
    const pipe: Validating | undefined = typeof checker === 'string' ? claim.validating[0] : checker;
    const { gaps: known = [], withAsync } = this.#failure ?? {};
    const errors = checker === 'none' && known.length === 0 ? [] : await this.#brokenRules(value, pipe, known);
    // An async check is for values that have passed class-validator too.
    const gaps = errors.length === 0 && withAsync !== undefined ? await withAsync() : known;
    if (gaps.length + errors.length === 0) {
      this.#failure = undefined;
      return;
    }
    logHints(claim, gaps);
    if (pipe !== undefined && hasOwnExceptions(pipe)) {
      const source = this.#metadata.data || this.#metadata.type;
      await runWithErrors(pipe, (shape: ValidatorOptions): ValidationError[] => errorTree(errors, gaps, source, shape));
    }
    throw await refusalOf(
      claim,
      findingsOf(gaps, errors, resolveCallType(claim.type), value),
      gaps,
      this.#metadata.data,
      pipe,
    );
  }
}
