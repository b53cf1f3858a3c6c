// Finds parameters that get something else than they did, because of their pipes or of where their values come from.
import { DefaultValuePipe, ValidationPipe } from '@nestjs/common';
import { prototypeChain } from '../../../registry/declarations.js';
import type { FieldModel } from '../../../registry/field-model.js';
import { className } from '../../../registry/instances.js';
import { declaredModelOf } from '../../../registry/model.js';
import { containsType, type TypeNode } from '../../../registry/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { lineageOfEnhancer } from '../internals/enhancers.js';
import type { ValidationRule } from '../internals/optional-peers.js';
import { isValidating, type Validating } from '../internals/validation-pipe.js';
import { asksForInstance, isByProperty, isConverter } from '../requests/claim.js';
import { isDeclaredClass, reachedFrom, readTypeOf, rulesOn, settableFields } from '../requests/classes.js';
import type { Input } from '../requests/inputs.js';
import { isReadPartially, sourceSamples } from '../requests/partial-types.js';
import { JsonPipe } from '../requests/pipe.js';

function pipeOrderProblems({ handler, parameter, pipes, claim, types }: Input): string[] {
  const own = pipes.slice(pipes.length - parameter.pipes.length);
  const pipe = own.find(isConverter);
  const isSettled = own.some(asksForInstance) || pipes.some((other: unknown): boolean => other instanceof JsonPipe);
  const gotInstance = claim?.validating.some(({ isTransformEnabled }: Validating): boolean => isTransformEnabled);
  const takesText = parameter.type !== 'body' && parameter.data !== undefined;
  if (claim === undefined || types.length === 0 || pipe === undefined || isSettled || gotInstance || takesText)
    return [];
  return [
    `In ${handler.label}, the parameter's pipe ${lineageOfEnhancer(pipe)[0].name} now gets the DTO, and not what was sent. ` +
      'Put new JsonPipe() after it to give it the latter, or before it to keep it so.',
  ];
}

function defaultsOf(sample: object | undefined): string[] {
  return Object.entries(sample ?? {}).flatMap(([property, value]: [string, unknown]): string[] =>
    value === undefined ? [] : [property],
  );
}

function partialProblems({ claim, types: [type] }: Input): string[] {
  if (type?.kind !== 'class' || !isReadPartially(type) || claim?.options.partial !== undefined) return [];
  const inherited = prototypeChain(type.prototype).flatMap((link: object): string[] =>
    defaultsOf(sourceSamples.get(link)?.()),
  );
  const nested = (claim ? reachedFrom([type]).slice(1) : []).flatMap((inner: TypeNode): string[] => {
    const model = inner.kind === 'class' ? declaredModelOf(inner.prototype) : undefined;
    return defaultsOf(model?.sample()).map((property: string): string => `${model?.name}.${property}`);
  });
  if (inherited.length + nested.length === 0) return [];
  return [
    `${className(type.prototype)} is a PartialType of classwire's, which unlike Nest's gives no defaults for ` +
      `${[...inherited, ...nested].join(', ')}. Repeat a default in the subclass if it is needed. If none is, say so ` +
      'with new JsonPipe(undefined, { partial: true }).',
  ];
}

const NOT_FOR_TEXT = /^(is(Int|Number|Boolean|Positive|Negative|Date)|min|max|minDate|maxDate)$/;

/** Only a type converts a value, and `@Type` may have done that before. */
function unconvertedProblems({ parameter, claim, types }: Input): string[] {
  const isText = parameter.type === 'query' || parameter.type === 'param';
  const isNeverMet = ({ name = '' }: ValidationRule): boolean =>
    NOT_FOR_TEXT.test(name) && (isText || name.endsWith('Date'));
  const isUnconverted = (field: FieldModel): boolean =>
    containsType(readTypeOf(field), ({ kind }: TypeNode): boolean => kind === 'untyped') &&
    rulesOn(field.declaredOn, field.property).some(isNeverMet);
  return (claim ? reachedFrom(types).flatMap(settableFields) : [])
    .filter(isUnconverted)
    .map(
      ({ label }: FieldModel): string =>
        `No type is known for ${label}, so it stays text and fails its rules. Give it one, as in { type: [Number] }.`,
    );
}

function customDecoratorProblems({ handler, parameter: { type, metatype }, pipes, claim }: Input): string[] {
  const isValidated = pipes.some((pipe: unknown): boolean => isValidating(pipe) && pipe.validateCustomDecorators);
  if (type !== 'custom' || claim !== undefined || !isValidated || !isDeclaredClass(metatype)) return [];
  const isRenamed = ({ key, innerKeys, property }: FieldModel): boolean =>
    innerKeys !== undefined ||
    key !== (bridgedStorage()?.findExposeMetadata(metatype, property)?.options?.name ?? property);
  if (!declaredModelOf(metatype.prototype)?.fields.some(isRenamed)) return [];
  return [
    `In ${handler.label}, a ValidationPipe reads ${metatype.name} from a custom decorator by its property names. ` +
      `If that value has wire names, give the decorator new JsonPipe(${metatype.name}).`,
  ];
}

/** What a compiler records for `Partial<User>`, a union, an array, an interface or a class from `import type`. */
const NO_CLASS = new Set<unknown>([Object, Function, Array, undefined]);

function isUnchecked({ handler, parameter, claim }: Input): boolean {
  const { type, data, metatype, pipes, schema, isImplicit } = parameter;
  if (claim !== undefined || schema !== undefined || isByProperty(handler.transport) || type === 'custom') return false;
  if (pipes.some((pipe: unknown): boolean => !(pipe instanceof DefaultValuePipe || asksForClass(pipe)))) return false;
  // One key of a query or a path is a scalar.
  return NO_CLASS.has(metatype) && (type === 'body' || !data) && !(isImplicit && metatype === undefined);
}

/** Such a pipe goes by the parameter's class, and so does nothing without one. */
function asksForClass(pipe: unknown): boolean {
  const [own] = lineageOfEnhancer(pipe);
  return (own === ValidationPipe && (pipe as Validating).expectedType === undefined) || own === JsonPipe;
}

export function uncheckedProblems(inputs: readonly Input[]): string[] {
  const labels = new Set(inputs.filter(isUnchecked).map(({ handler }: Input): string => handler.label));
  if (labels.size === 0) return [];
  return [
    `Nothing checks what is sent to ${[...labels].join(', ')}. TypeScript records no class for a parameter such as ` +
      'Partial<User>, User | undefined or User[], nor for a class from import type. Import the class as a value, or name ' +
      'the type, as in @Body(new JsonPipe(User, { partial: true })). new JsonPipe(t.any) takes anything.',
  ];
}

export function parameterProblems(input: Input): string[] {
  return [pipeOrderProblems, partialProblems, unconvertedProblems, customDecoratorProblems].flatMap(
    (find: typeof partialProblems): string[] => find(input),
  );
}
