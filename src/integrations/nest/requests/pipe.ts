import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { type JsonPipeOptions, refuseSide } from '../options.js';
import { Argument, isRead } from './argument.js';
import { isDeclaredClass } from './classes.js';
import type { Claim } from './read.js';

export const READ = Symbol('read');

export interface ReadMetadata extends ArgumentMetadata {
  /** Reads the value with the application's options and its other pipes. Gives nothing where the pipe is to do it alone. */
  readonly [READ]?: (value: unknown, metadata: ArgumentMetadata) => Promise<unknown> | undefined;
}

/**
 * Reads a body, a query, path parameters or a message as a type, and runs class-validator. `JsonModule` does that for
 * each parameter of a declared class. Add a pipe yourself to name a type that TypeScript does not record, such as an
 * array, or to give options: `@Body(new JsonPipe([User]))`.
 */
export class JsonPipe implements PipeTransform {
  /** @internal */
  readonly type: TypeSpec | undefined;
  /** @internal */
  readonly options: JsonPipeOptions;

  constructor(type?: TypeSpec, options: JsonPipeOptions = {}) {
    refuseSide(options);
    this.type = type;
    this.options = options;
  }

  /** Called by Nest. */
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const reading = (metadata as ReadMetadata)[READ]?.(value, metadata);
    if (reading !== undefined) return reading;
    const { type: source, metatype } = metadata;
    const type = this.type ?? (source !== 'custom' && isDeclaredClass(metatype) ? metatype : undefined);
    if (type === undefined || isRead(value)) return value;
    const claim: Claim = { type, options: this.options, transport: 'http', validating: [], isOptional: false };
    return new Argument(claim, metadata, value).take(value, 'own');
  }
}

export function isOverridden(pipe: JsonPipe): boolean {
  return pipe.transform !== JsonPipe.prototype.transform;
}
