import { fromPlain } from '../codec/api/plain.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import type { UnmarshalIssue } from '../errors/errors.js';
import { isInputFault, issuesOf } from '../errors/input-fault.js';
import { type PathSegment, parsePath, withoutPath } from '../errors/path.js';
import type { Infer, TypeSpec } from '../registry/type-spec.js';
import type { JsonSchema, Target } from './dialect.js';
import { jsonSchema } from './json-schema.js';

interface Issue {
  readonly message: string;
  readonly path: readonly PathSegment[];
}

type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

type Converter = (options: { readonly target: string }) => JsonSchema;

/** Version 1 of Standard Schema and of Standard JSON Schema. */
export interface StandardSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'classwire';
    readonly validate: (value: unknown) => Result<T>;
    readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
    readonly types?: { readonly input: unknown; readonly output: T };
  };
}

function toIssue({ path, message }: Pick<UnmarshalIssue, 'path' | 'message'>): Issue {
  return { message: withoutPath(path, message), path: parsePath(path) };
}

/** A type as a Standard Schema, for frameworks that take one. It validates with `fromPlain`, under these options. */
export function schemaOf<S extends TypeSpec>(type: S, options: UnmarshalOptions = {}): StandardSchema<Infer<S>> {
  const { groups, version } = options;
  const converter = (direction: 'input' | 'output'): Converter => {
    return ({ target }: { readonly target: string }): JsonSchema =>
      jsonSchema(type, { direction, target: target as Target, groups, version });
  };
  const validate = (value: unknown): Result<Infer<S>> => {
    try {
      return { value: fromPlain(value, type, options) };
    } catch (error) {
      if (!isInputFault(error)) throw error;
      return { issues: issuesOf(error).map(toIssue) };
    }
  };
  const converters = { input: converter('input'), output: converter('output') };
  return { '~standard': { version: 1, vendor: 'classwire', validate, jsonSchema: converters } };
}
