// What an application is told as it starts. It is stopped only where a request would get past a class's rules.

import { ValidationPipe } from '@nestjs/common';
import { describeThrown } from '../../../errors/describe.js';
import { DefinitionError } from '../../../errors/errors.js';
import type { Member } from '../../../registry/declarations/members.js';
import { declaredPrototypes, isDeclared } from '../../../registry/declarations/store.js';
import { addExtension, type Extension } from '../../../registry/dispatch/extensions.js';
import { declaredModelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import type { Class, TypeNode } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { documentedProperties } from '../../swagger/metadata.js';
import { lineageOfEnhancer } from '../internals/enhancers.js';
import type { Handler } from '../internals/handlers.js';
import { validatedClasses } from '../internals/optional-peers.js';
import { checkValidationPipe, type Validating } from '../internals/validation-pipe.js';
import type { JsonModuleOptions } from '../options.js';
import { isByProperty } from '../requests/claim.js';
import { isClass } from '../requests/classes.js';
import { type Input, typesReached } from '../requests/inputs.js';
import type { Wiring } from '../wiring.js';
import { inputGuardProblems, inputRuleProblems, inputTypeProblems, objectTypeProblems } from './graphql.js';
import { decoratedClasses, legacyReplyProblems, plainRowProblems } from './legacy-replies.js';
import { parameterProblems, uncheckedProblems } from './parameters.js';
import { asyncProblems, fieldProblems, halfDeclaredProblems, whitelistProblems } from './request-fields.js';
import { lostGuardProblems, lostRuleProblems, mappedTypeProblems, strandedProblems } from './stranded.js';
import { replyClassesOf, toJSONProblems, vanishingProblems } from './vanishing.js';
import { warn, warnOnce } from './warn.js';

function isClaimed({ claim }: Input): boolean {
  return claim !== undefined;
}

function isOwnType(type: TypeNode): boolean {
  return type.kind !== 'class' || isDeclared(type.prototype);
}

function bypassProblems(inputs: readonly Input[]): string[] {
  const unread = inputs.filter((input: Input): boolean => !isClaimed(input) && input.parameter.type !== 'custom');
  return [
    ...typesReached(inputs.filter(isClaimed), isOwnType).flatMap(halfDeclaredProblems),
    ...strandedProblems(unread.map(({ parameter }: Input): unknown => parameter.metatype)),
  ];
}

function scopedPipeProblems({ pipes }: Input): string[] {
  return pipes
    .filter((pipe: unknown): pipe is Class => isClass(pipe) && lineageOfEnhancer(pipe).includes(ValidationPipe))
    .map(
      ({ name }: Class): string =>
        `${name} is a request-scoped ValidationPipe, whose options are not known before a request. ` +
        'Remove it, since JsonModule runs class-validator, or give it the default scope.',
    );
}

function noBytes({ handler }: Input): string {
  return (
    `${handler.label} reads a body, but the application's JSON parser does not keep its bytes, so large integers would be ` +
    'rounded. Leave the parsing to Nest, with app.useBodyParser for its options, or set request.rawBody in your ' +
    "parser and pass bodyParser: 'own'."
  );
}

/** For the inputs of HTTP routes. */
export function refuseToLeak(all: readonly Input[], keepsBytes: boolean): void {
  const inputs = all.filter(({ parameter }: Input): boolean => parameter.type !== 'custom');
  const claimed = inputs.filter(isClaimed);
  for (const { claim } of claimed) claim?.validating.forEach(checkValidationPipe);
  const problems = [...claimed.flatMap(scopedPipeProblems), ...bypassProblems(inputs)];
  const reader = claimed.find(({ parameter }: Input): boolean => parameter.type === 'body');
  if (reader !== undefined && !keepsBytes) problems.push(noBytes(reader));
  if (problems.length > 0) throw new DefinitionError(['JsonModule cannot start:', ...new Set(problems)].join('\n- '));
}

/** A class that is declared wrongly is one more thing to report, and so is any failure of the application's own code. */
function problemsOr(find: () => string[]): string[] {
  try {
    return find();
  } catch (error) {
    return error instanceof DefinitionError
      ? [error.message]
      : [`A class could not be checked: ${describeThrown(error)}`];
  }
}

function requestProblems(inputs: readonly Input[]): string[] {
  const on = (test: (input: Input) => unknown): Input[] => inputs.filter(test);
  const isWhitelisted = ({ claim }: Input): unknown =>
    claim?.validating.some(({ validatorOptions }: Validating): unknown => validatorOptions.whitelist);
  const byProperty = typesReached(on(({ handler }: Input): boolean => isByProperty(handler.transport)));
  const messages = on(({ handler: { transport } }: Input): boolean => transport === 'rpc' || transport === 'ws');
  return [
    ...messages.flatMap((input: Input): string[] => problemsOr((): string[] => bypassProblems([input]))),
    ...inputs.flatMap((input: Input): string[] => problemsOr((): string[] => parameterProblems(input))),
    ...on((input: Input): boolean => !isClaimed(input) && !isByProperty(input.handler.transport)).flatMap(
      ({ parameter }: Input): string[] => lostRuleProblems(parameter.metatype),
    ),
    ...(declaredPrototypes().length > 0 || inputs.some(isClaimed) ? uncheckedProblems(inputs) : []),
    ...typesReached(on(isClaimed)).flatMap(fieldProblems),
    ...typesReached(on(isWhitelisted)).flatMap(whitelistProblems),
    ...byProperty.flatMap(inputTypeProblems),
    ...byProperty.flatMap((type: TypeNode): string[] =>
      problemsOr((): string[] => [...inputGuardProblems(type), ...inputRuleProblems(type)]),
    ),
  ];
}

function classProblems(type: Class): string[] {
  const fields = declaredModelOf(type.prototype)?.fields ?? [];
  const mapped = mappedTypeProblems(type);
  return [
    ...vanishingProblems(type.prototype),
    ...toJSONProblems(type.prototype),
    ...(mapped.length > 0 ? mapped : lostGuardProblems(type, documentedProperties(type.prototype))),
    ...fields.flatMap(asyncProblems),
  ];
}

let hasStarted = false;

/** What is found before the application has started is said then. */
export function holdWarnings(): void {
  hasStarted = false;
}

/** No library keeps a list of the subclasses that have only `@ApiProperty`. Such a class is found when it is first used. */
const lateClasses: Extension = {
  members(members: readonly Member[], prototype: object): Member[] {
    if (hasStarted) warnOnce(problemsOr((): string[] => vanishingProblems(prototype)));
    return [...members];
  },
};

export function warnOfDifferences(
  handlers: readonly Handler[],
  wiring: Wiring,
  { classTransformer }: JsonModuleOptions,
): void {
  if (handlers.length === 0) return;
  const storage = bridgedStorage();
  const { replying } = wiring;
  const classes = new Set([
    ...declaredPrototypes().map((prototype: object): unknown => prototype.constructor),
    ...validatedClasses(),
    ...(storage ? decoratedClasses(storage) : []),
    ...(attempt((): Class[] => replyClassesOf(handlers)) ?? []),
  ]);
  const bare = handlers.find(
    (handler: Handler): boolean => !isByProperty(handler.transport) && !wiring.hasSerializer(handler),
  );
  const resolvers = handlers.filter(({ transport }: Handler): boolean => transport === 'graphql');
  const isSerialized = resolvers.some((handler: Handler): boolean => wiring.hasSerializer(handler));
  const ofClass = (type: Class): string[] => [
    ...classProblems(type),
    ...(bare ? plainRowProblems(type, replying) : []),
  ];
  warn([
    ...problemsOr((): string[] =>
      requestProblems(handlers.flatMap((handler: Handler): Input[] => wiring.inputsOf(handler))),
    ),
    ...[...classes].filter(isClass).flatMap((type: Class): string[] => problemsOr((): string[] => ofClass(type))),
    ...(storage && bare && classTransformer === undefined ? legacyReplyProblems(storage, bare.label, replying) : []),
    ...(resolvers.length > 0 ? objectTypeProblems(resolvers, isSerialized, replying) : []),
  ]);
  hasStarted = true;
  addExtension(lateClasses);
}
