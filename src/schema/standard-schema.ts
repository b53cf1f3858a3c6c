import { NO_OPTIONS } from '../codec/calls/read-call.js';
import type { FromPlainOptions, UnmarshalOptions } from '../codec/read/options.js';
import { resolveCallType } from '../registry/declared-types/resolve-type.js';
import type { Infer, TypeSpec } from '../registry/types/type-spec.js';
import type { DataOf } from './data-of.js';
import { withDefinitions } from './definitions.js';
import { type JsonSchema, targetOf } from './dialect.js';
import { directionOf, type Form, formOf, type Role } from './form.js';
import { inputValidator, outputValidator, type Result, type WritingOptions } from './validators.js';
import { Variants } from './variants.js';

type Converter = (options: { readonly target: string }) => JsonSchema;

/** Version 1 of Standard Schema and of Standard JSON Schema. */
export interface StandardSchema<T, Input = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'classwire';
    /** For a type that has an `asyncCheck`, it gives a promise of this result. */
    readonly validate: (value: unknown) => Result<T>;
    readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
    readonly types?: { readonly input: Input; readonly output: T };
  };
}

/** What travels: the input of a schema that reads, or the output of one that writes. */
interface WireSide {
  readonly type: TypeSpec;
  readonly form: Form;
}

/** On the function `validate`, where a copy of the schema and a second copy of classwire find it too. */
const WIRE_SIDE = Symbol.for('classwire.wireSide');

/** Gives nothing for anything but a result of `schemaOf`. */
export function wireSideOf(schema: unknown): WireSide | undefined {
  return Object(schema)['~standard']?.validate?.[WIRE_SIDE]?.();
}

/** For a form library: it reads the class's data by the names of the properties, and reports paths that way. */
export function schemaOf<S extends TypeSpec>(
  type: S,
  options: UnmarshalOptions & { keys: 'properties'; direction?: 'input' },
): StandardSchema<Infer<S>, DataOf<Infer<S>>>;
/** A type as a Standard Schema, for frameworks that take one. It validates with `fromPlain`, under these options. */
export function schemaOf<S extends TypeSpec>(
  type: S,
  options: FromPlainOptions & { direction: 'input' },
): StandardSchema<Infer<S>>;
/**
 * With the direction `'output'`, it takes an instance or a plain row, and gives its wire form as `toPlain` does under
 * that type. TypeScript does not know the names and forms on the wire, so the result is `unknown`.
 */
export function schemaOf<S extends TypeSpec>(
  type: S,
  options: WritingOptions & { direction: 'output' | (string & {}) },
): StandardSchema<unknown>;
/** A type as a Standard Schema, for frameworks that take one. It validates with `fromPlain`, under these options. */
export function schemaOf<S extends TypeSpec>(type: S, options?: FromPlainOptions): StandardSchema<Infer<S>>;
export function schemaOf(
  type: TypeSpec,
  options: FromPlainOptions & WritingOptions & { direction?: string } = NO_OPTIONS,
): StandardSchema<unknown> {
  const direction = directionOf(options) ?? 'input';
  // An instance is no JSON value, so it is described as the text that it is written as.
  const form = (role: Role): Form =>
    formOf(role, options, role !== 'instance', direction === 'input' ? options.keys : undefined);
  // The definitions stay under `$defs` even for OpenAPI 3.0, since Swagger makes components of them.
  const converter = (role: Role): Converter => {
    return (given: { readonly target: string }): JsonSchema => {
      const target = targetOf(given);
      return withDefinitions(resolveCallType(type), form(role), target, new Variants(target));
    };
  };
  const reads = direction === 'input';
  const validate = (reads ? inputValidator : outputValidator)(type, options);
  const jsonSchema = { input: converter(reads ? 'input' : 'row'), output: converter(reads ? 'instance' : 'output') };
  Object.defineProperty(validate, WIRE_SIDE, { value: (): WireSide => ({ type, form: form(direction) }) });
  return { '~standard': { version: 1, vendor: 'classwire', validate, jsonSchema } };
}
