// Finds parameters that get something else than they did, because of their pipes or of where their values come from.
import { DefaultValuePipe, ValidationPipe } from '@nestjs/common';
import { isEnvelope } from '../../../codec/rules/envelopes.js';
import { className } from '../../../registry/declarations/instances.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { declaredModelOf } from '../../../registry/model/model.js';
import { Trie } from '../../../registry/support/memo.js';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import { containsType, type TypeNode } from '../../../registry/types/type-node.js';
import { type Form, formInside, usualForm } from '../../../schema/form.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { choiceOf, patchOf, sourceSamples } from '../../mapped-types/partial-types.js';
import { lineageOfEnhancer } from '../internals/enhancers.js';
import type { ValidationRule } from '../internals/optional-peers.js';
import { isValidating, type Validating } from '../internals/validation-pipe.js';
import { asksForInstance, isByProperty, isConverter } from '../requests/claim.js';
import { isDeclaredClass, reachedFrom, readTypeOf, rulesOn, settableFields, typesInside } from '../requests/classes.js';
import type { Input } from '../requests/inputs.js';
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

/** The defaults that Nest's `PartialType` would apply. */
function lostDefaults(patch: object, reached: readonly TypeNode[]): string[] {
  const inherited = prototypeChain(patch).flatMap((link: object): string[] => defaultsOf(sourceSamples.get(link)?.()));
  const nested = reached.flatMap((inner: TypeNode): string[] => {
    const model = inner.kind === 'class' && inner.prototype !== patch ? declaredModelOf(inner.prototype) : undefined;
    return defaultsOf(model?.sample()).map((property: string): string => `${model?.name}.${property}`);
  });
  return [...inherited, ...nested];
}

/** The nearest field that `partial: 'objects'` would require, and `partial: true` does not. */
function requiredInItems(root: TypeNode): FieldModel | undefined {
  const visited = new Trie<boolean>();
  const pending: [TypeNode, Form][] = [[root, { ...usualForm('input'), partial: 'objects' }]];
  for (const [type, outer] of pending) {
    const form = formInside(type, outer);
    const entry = visited.child(type).child(form.isInItem);
    if (entry.value) continue;
    entry.value = true;
    const fields = form.isInItem && type.kind === 'class' && !isEnvelope(type) ? settableFields(type) : [];
    const found = fields.find(({ required, staysRequired }: FieldModel): boolean => required && !staysRequired);
    if (found !== undefined) return found;
    for (const inner of typesInside(type)) pending.push([inner, form]);
  }
  return undefined;
}

function partialProblems({ claim, types: [type] }: Input): string[] {
  const patch = type && patchOf(type);
  if (patch === undefined || (claim?.options.partial ?? choiceOf(patch)) !== undefined) return [];
  const defaults = lostDefaults(patch, claim ? reachedFrom([type]) : []);
  const required = claim && requiredInItems(type);
  if (defaults.length === 0 && required === undefined) return [];
  const sentences = [
    `${className(patch)} is a PartialType of classwire's with no choice of partial.`,
    required && `It takes an item without the required ${required.label}, although items replace what is stored.`,
    defaults.length > 0 &&
      `Unlike Nest's, it gives no defaults for ${defaults.join(', ')}. Repeat a default in the subclass if it is needed.`,
    "Give PartialType { partial: 'objects' } to have whole items, or { partial: true } to keep it as it is.",
  ];
  return [sentences.filter(Boolean).join(' ')];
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
      "the type, as in @Body(new JsonPipe(User, { partial: 'objects' })). new JsonPipe(t.any) takes anything.",
  ];
}

export function parameterProblems(input: Input): string[] {
  return [pipeOrderProblems, partialProblems, unconvertedProblems, customDecoratorProblems].flatMap(
    (find: typeof partialProblems): string[] => find(input),
  );
}
