// What a handler is sent, as far as that is known before a request.

import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import { isUnparsed } from '../internals/body-parsers.js';
import { pipesOf } from '../internals/enhancers.js';
import type { Handler, Parameter } from '../internals/handlers.js';
import { isUnreadable, type Request } from '../internals/platform.js';
import { arrayPipeOf } from '../internals/validation-pipe.js';
import type { JsonModuleOptions } from '../options.js';
import { Argument } from './argument.js';
import { noteArrival } from './arrivals.js';
import { claimOf, isConverter } from './claim.js';
import { reachedFrom, typesOf } from './classes.js';
import type { Claim } from './read.js';

export interface Input {
  readonly handler: Handler;
  readonly parameter: Parameter;
  readonly pipes: readonly unknown[];
  /** Set where classwire reads it. */
  readonly claim: Claim | undefined;
  /** What the sender's data becomes. It is empty where the value is the application's, such as an entity that a pipe loads. */
  readonly types: readonly TypeNode[];
}

export function inputsOf(handler: Handler, config: ApplicationConfig, module: JsonModuleOptions): Input[] {
  return handler.parameters.map((parameter: Parameter): Input => {
    const pipes = pipesOf(handler, parameter.pipes, config);
    const claim = claimOf(parameter, pipes, { transport: handler.transport, module });
    const items = pipes.map((pipe: unknown): unknown => arrayPipeOf(pipe)?.item);
    const isLookup = parameter.type === 'param' && parameter.data !== undefined && pipes.some(isConverter);
    const isOwn = isLookup || (parameter.type === 'custom' && claim === undefined);
    const types = claim ? [resolveCallType(claim.type)] : typesOf([parameter.metatype, ...items]);
    return { handler, parameter, pipes, claim, types: isOwn ? [] : types };
  });
}

export function typesReached(inputs: readonly Input[], isPassed?: (type: TypeNode) => boolean): TypeNode[] {
  return reachedFrom(
    inputs.flatMap(({ types }: Input): readonly TypeNode[] => types),
    isPassed,
  );
}

/** The parameters of an HTTP route that take its body. */
export class BodyInputs {
  readonly #claimed: readonly Input[];
  /** Set where nothing else in the handler takes the body. */
  readonly #sole: Input | undefined;

  constructor(inputs: readonly Input[]) {
    const all = inputs.filter(({ parameter }: Input): boolean => parameter.type === 'body');
    this.#claimed = all.filter(({ claim }: Input): boolean => claim !== undefined);
    this.#sole = all.length === 1 && !all[0].parameter.data ? this.#claimed[0] : undefined;
  }

  /** Runs just before the pipes. A DTO of defaults must not stand for a body that was sent. */
  note(request: Request): void {
    if (this.#claimed.length > 0 && isUnreadable(request)) {
      const type = request.headers['content-type'];
      const problem =
        type === undefined ? 'The body has no Content-Type.' : `A body of type ${type} cannot be read here.`;
      throw new UnsupportedMediaTypeException(`${problem} Send JSON, with the Content-Type application/json.`);
    }
    for (const { parameter } of this.#claimed) noteArrival(request, parameter.data);
  }

  /** With `bodyParser: 'once'`, makes the DTO the request's body. Gives nothing where there is no such work. */
  readUnparsed(args: readonly unknown[]): Promise<unknown> | undefined {
    const request = args[0] as Request;
    if (this.#sole === undefined || !isUnparsed(request)) return undefined;
    const argument = new Argument(this.#sole.claim as Claim, this.#sole.parameter, undefined, args);
    return argument.takeBytes(request.rawBody as Uint8Array).then((body: unknown): void => {
      request.body = body;
    });
  }
}
