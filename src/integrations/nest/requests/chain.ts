// Runs the pipes of a parameter, with classwire's reading in its place among them.

import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { DefinitionError } from '../../../errors/errors.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { remember, Trie } from '../../../registry/support/memo.js';
import { perRevision } from '../../../registry/support/revision.js';
import { firstResult, type Handover } from '../../class-transformer/handover.js';
import { type Direction, TO_COPY, TO_INSTANCE } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import { watchValidation } from '../internals/compiled-rules.js';
import { validationRulesOf } from '../internals/optional-peers.js';
import type { Chain } from '../internals/pipes-consumer.js';
import { byRealPackage } from '../internals/transformer.js';
import { TAKE_OVER, type TakenMetadata, type Validating } from '../internals/validation-pipe.js';
import { Argument } from './argument.js';
import { claimOf, isByProperty, isConverter, type Site } from './claim.js';
import { isDeclaredClass } from './classes.js';
import { withInnerKeys } from './keyed.js';
import { isOverridden, JsonPipe, READ, type ReadMetadata } from './pipe.js';
import { type Claim, isDto } from './read.js';
import { Enclosing, READING, type Step, stepsOf } from './steps.js';
import { withUploads } from './uploads.js';

/** By each value that pipes are at work on: what stands in for class-transformer. Parameters may share a value. */
const inPipes = new WeakMap<object, Set<Handover>>();

export const argumentHandover: Handover = (...call: Parameters<Handover>): unknown =>
  firstResult(inPipes.get(call[1]) ?? [], call);

function offer(value: object, handover: Handover): void {
  remember(inPipes, value, (): Set<Handover> => new Set()).add(handover);
}

async function runPipe(
  pipe: PipeTransform,
  value: unknown,
  metadata: ArgumentMetadata,
  handover?: Handover,
): Promise<unknown> {
  if (handover === undefined || !isObject(value)) return pipe.transform(value, metadata);
  offer(value, handover);
  try {
    return await pipe.transform(value, metadata);
  } finally {
    inPipes.get(value)?.delete(handover);
  }
}

async function runAsUsual({ value, metadata, before, after }: Chain, handover?: Handover): Promise<unknown> {
  let result = await value;
  for (const pipe of [...before, ...after]) result = await runPipe(pipe, result, { ...metadata }, handover);
  return result;
}

/** For the pipes of one argument, in which classwire's drop-in would go by wire names. */
async function runByPropertyNames(chain: Chain): Promise<unknown> {
  const made: object[] = [];
  const handover: Handover = (...[direction, value, type, options]: Parameters<Handover>): unknown => {
    if (direction === TO_COPY) return undefined;
    inPipes.delete(value);
    const result = byRealPackage(direction, value, type, options);
    // A ValidationPipe may flatten its instance again.
    if (isObject(result)) {
      offer(result, handover);
      made.push(result);
    }
    return result;
  };
  try {
    return await runAsUsual(chain, handover);
  } finally {
    for (const result of made) inPipes.delete(result);
  }
}

/**
 * A hand-written pipe may want to make the instance and run the rules itself, with options of its own. Only its call of
 * `plainToInstance` shows that. So where classwire would refuse a request, such a pipe gets this stand-in. Until it is
 * open, any look at it throws the refusal, so that no other pipe works on a value that was refused.
 */
function standInFor(sent: object, refusal: unknown, isOpen: () => boolean): object {
  const noTrap = (): undefined => {
    if (!isOpen()) throw refusal;
    return undefined;
  };
  return new Proxy(sent, new Proxy({}, { get: noTrap }));
}

/** The way of one argument that classwire reads through its steps. */
class Passage {
  readonly #claim: Claim;
  readonly #metadata: ArgumentMetadata;
  readonly #argument: Argument;
  /** A pipe runs class-validator, with options of its own, so classwire does not. */
  #isValidated: boolean;

  constructor(claim: Claim, { metadata, value }: Chain) {
    this.#claim = claim;
    this.#metadata = metadata;
    this.#argument = new Argument(claim, metadata, value);
    this.#isValidated = claim.validating.length > 0;
  }

  async run(steps: readonly Step[], sent: unknown): Promise<unknown> {
    let value = sent;
    if (this.#argument.needsContext) await this.#argument.fetchContext();
    for (let index = 0; index < steps.length; index++) {
      const step: Step = steps[index];
      if (step instanceof Enclosing) value = await this.#runEnclosing(step, value);
      else if (step !== READING) value = await this.#runPipe(step, value, value);
      else if (!this.#mayBorrow(steps[index + 1], value)) value = await this.#read(value);
      else value = await this.#readFor(steps[++index] as PipeTransform, value as object);
    }
    return value;
  }

  #read(value: unknown): Promise<unknown> {
    return this.#argument.take(value, this.#isValidated ? 'none' : 'own');
  }

  #takeOver(pipe: Validating, value: unknown, given: ArgumentMetadata): Promise<unknown> | undefined {
    const metatype = pipe.expectedType ?? given.metatype;
    if (!isDeclaredClass(metatype)) return pipe.expectedType ? undefined : this.#argument.take(value, pipe);
    return pipe.toValidate(metatype === given.metatype ? given : { ...given, metatype })
      ? this.#argument.take(value, pipe)
      : undefined;
  }

  /** The pipe gets `given`. Its `plainToInstance` reads `sent`, after it has called `onBorrow`. */
  async #runPipe(pipe: PipeTransform, given: unknown, sent: unknown, onBorrow?: () => void): Promise<unknown> {
    let hasValidated: (() => boolean) | undefined;
    const handover = (direction: Direction, _: object, type: unknown, options?: ClassTransformOptions): unknown => {
      if (direction !== TO_INSTANCE || type !== this.#claim.type) return undefined;
      onBorrow?.();
      const instance = this.#argument.lend(sent as object, options);
      hasValidated ??= watchValidation(instance);
      return instance;
    };
    const metadata: TakenMetadata = Object.assign({ [TAKE_OVER]: this.#takeOver.bind(this) }, this.#metadata);
    // `plainToInstance` cannot wait for the application's exceptionFactory, and so may throw a promise of the exception.
    const result = await runPipe(pipe, given, metadata, handover).catch(async (error: unknown): Promise<never> => {
      throw await error;
    });
    this.#argument.settle(result);
    this.#isValidated ||= hasValidated?.() === true;
    return result;
  }

  /** Whether the step after the reading may be a hand-written pipe that wants to do it. */
  #mayBorrow(next: Step | undefined, value: unknown): boolean {
    const isPipe = typeof next === 'object' && !(next instanceof Enclosing) && isConverter(next);
    return (
      isPipe && !this.#isValidated && !this.#argument.isRead && isObject(value) && isDeclaredClass(this.#claim.type)
    );
  }

  /** The pipe gets the DTO. If it calls `plainToInstance`, the reading becomes its own. */
  async #readFor(pipe: PipeTransform, sent: object): Promise<unknown> {
    let hasBorrowed = false;
    let refused: { readonly refusal: unknown } | undefined;
    let given: unknown;
    try {
      given = await this.#read(sent);
    } catch (refusal) {
      if (validationRulesOf(this.#claim.type).length === 0) throw refusal;
      refused = { refusal };
      given = standInFor(sent, refusal, (): boolean => hasBorrowed);
    }
    const borrow = (): void => {
      if (!hasBorrowed) this.#argument.rewind();
      hasBorrowed = true;
    };
    const result = await this.#runPipe(pipe, given, sent, borrow).catch((error: unknown): never => {
      throw refused === undefined || hasBorrowed ? error : refused.refusal;
    });
    if (refused !== undefined && !hasBorrowed) throw refused.refusal;
    if (!hasBorrowed || (refused === undefined && result === given)) return result;
    return this.#read(result === given ? sent : result);
  }

  /** What a subclass gives without a call of `super.transform` is read all the same. */
  async #runEnclosing({ pipe, steps }: Enclosing, value: unknown): Promise<unknown> {
    const wasRead = this.#argument.isRead;
    let hasRead = false;
    const read = (sent: unknown, { metatype }: ArgumentMetadata): Promise<unknown> | undefined => {
      if (pipe.type === undefined && metatype !== this.#metadata.metatype) return undefined;
      if (wasRead && !Object.is(sent, value)) {
        throw new DefinitionError(
          `${pipe.constructor.name} gives super.transform a new value, but an earlier pipe has read the parameter ` +
            'already. Put this pipe before that one.',
        );
      }
      hasRead = true;
      return this.run(steps, sent);
    };
    const result = await pipe.transform(value, { ...this.#metadata, [READ]: read } as ReadMetadata);
    return hasRead ? result : this.run(steps, result);
  }
}

function runClaimed(chain: Chain, claim: Claim, isEncoded: boolean): Promise<unknown> {
  return new Passage(claim, chain).run(stepsOf(chain, claim, isEncoded), chain.value);
}

/** A scalar cannot be an object of fields, so it is meant for a pipe: the parameter's, or any for a part of the path. */
function isForConverter({ value, metadata, before, after }: Chain, { type }: Claim): boolean {
  const pipes = metadata.type === 'param' ? [...before, ...after] : after;
  if (isObject(value) || value === undefined || value === null || !pipes.some(isConverter)) return false;
  const node = resolveCallType(type);
  return node.kind === 'list' || isDto(node);
}

/** A JsonPipe with no type is meant for the parameters that classwire reads. */
function withoutReading(pipe: PipeTransform): PipeTransform[] {
  if (!(pipe instanceof JsonPipe) || pipe.type !== undefined) return [pipe];
  const transform = (value: unknown, metadata: ArgumentMetadata): unknown =>
    pipe.transform(value, { ...metadata, [READ]: async (same: unknown): Promise<unknown> => same } as ReadMetadata);
  return isOverridden(pipe) ? [{ transform }] : [];
}

function runChain(given: Chain, site: Site, claimFor: (chain: Chain) => Claim | undefined): unknown {
  const { metadata, before, after } = given;
  if (isByProperty(site.transport) && metadata.type !== 'custom') {
    return runByPropertyNames({ ...given, before: before.flatMap(withoutReading) });
  }
  const claim = claimFor(given);
  if (claim === undefined) return runAsUsual(given);
  const chain = withUploads(withInnerKeys(given, claim), claim);
  const { value } = chain;
  if (before.length + after.length === 0) return new Argument(claim, metadata, value).takeAtOnce(value, 'own');
  if (!isForConverter(chain, claim)) return runClaimed(chain, claim, false);
  // What a pipe parses out of JSON text is still the sender's. What it looks up by an id is the application's.
  const isEncoded =
    /^\s*[[{]/.test(String(value)) || after.some((pipe: PipeTransform): boolean => pipe instanceof JsonPipe);
  return isEncoded ? runClaimed(chain, claim, true) : runAsUsual(chain);
}

/** For the parameters of one handler. */
export function chainRunner(site: Site): (chain: Chain) => unknown {
  // Pipes are held weakly, since a request-scoped one holds its request.
  const known = perRevision((): Trie<[Claim | undefined]> => new Trie());
  const claimFor = ({ metadata, before, after }: Chain): Claim | undefined => {
    const pipes = [...before, ...after];
    let entry = known().child(metadata.type).child(metadata.metatype).child(metadata.schema);
    for (const pipe of pipes) entry = entry.child(pipe);
    entry.value ??= [claimOf(metadata, pipes, site)];
    return entry.value[0];
  };
  return (chain: Chain): unknown => runChain(chain, site, claimFor);
}
