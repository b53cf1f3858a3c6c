// The `validate` of a Standard Schema, for each direction.

import { fromPlain, toPlain } from '../codec/api/plain.js';
import { type Asynchrony, asynchronyOf } from '../codec/calls/async-types.js';
import { awaiting } from '../codec/calls/awaiting.js';
import { readType } from '../codec/calls/read-call.js';
import { valueReader } from '../codec/parsed/call.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { CannotWait } from '../codec/read/refusal.js';
import type { Worded } from '../codec/read/run.js';
import { issuesOf } from '../codec/read/wording.js';
import { disclose } from '../codec/rules/secrecy.js';
import type { MarshalOptions } from '../codec/write/options.js';
import { type JsonError, UnsupportedTypeError } from '../errors/errors.js';
import { asIssue, isInputFault } from '../errors/input-fault.js';
import { type CodedIssue, forClient } from '../errors/issue.js';
import { isStackOverflow, stackExhausted } from '../errors/limits.js';
import { withoutPath } from '../errors/path.js';
import { mayHaveAsyncChecks } from '../registry/constraints/async-use.js';
import { resolveCallType } from '../registry/declared-types/resolve-type.js';
import { perRevision } from '../registry/support/revision.js';
import { isEnveloped, type TypeNode } from '../registry/types/type-node.js';
import type { TypeSpec } from '../registry/types/type-spec.js';
import { type Issue, issuesUnder } from './conformance.js';
import type { JsonSchema } from './dialect.js';
import { formOf } from './form.js';
import { testedSchema } from './tested-schema.js';

export type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

type Validate = (value: unknown) => Result<unknown>;

/** The options of writing that leave the form of each value as its schema has it. */
export type WritingOptions = Pick<
  MarshalOptions,
  'groups' | 'version' | 'side' | 'context' | 'cycles' | 'maxDepth' | 'maxBytes'
>;

function schemaIssue({ path, segments, message, expected: _, received: __, ...others }: CodedIssue): Issue {
  return forClient({ message: withoutPath(path, message), path: segments, ...others });
}

function wordedIssue({ problem, segments, words }: Worded): Issue {
  const { text, hint, cause = problem.cause } = words;
  const issue = { message: text, path: segments, ...cause };
  return hint === undefined && typeof cause.limit !== 'bigint' ? (issue as Issue) : forClient({ ...issue, hint });
}

/** The type of `validate` tells of no promise, and one without issues would pass for a success. */
const NOT_AWAITED = { value: [{ message: 'This schema has an asyncCheck. Await the result of validate.', path: [] }] };

/** It gives a promise only for a type that has an `asyncCheck`. */
export function inputValidator(type: TypeSpec, options: UnmarshalOptions): Validate {
  const read = valueReader(type, options);
  const node = perRevision((): TypeNode => readType(type));
  const asynchrony = (): Asynchrony => (mayHaveAsyncChecks() ? asynchronyOf(node(), options) : 'never');
  const success = (value: unknown): Result<unknown> => ({ value });
  const failure = (error: unknown): Result<never> => {
    if (!isInputFault(error)) throw error;
    return { issues: issuesOf(error, options).map(schemaIssue) };
  };
  const validateAwaiting = (value: unknown): Result<unknown> | Promise<Result<unknown>> => {
    try {
      const result = awaiting(node(), options, (own: UnmarshalOptions): unknown => fromPlain(value, type, own));
      return result instanceof Promise ? result.then(success, failure) : success(result);
    } catch (error) {
      return failure(error);
    }
  };
  const validateLater = async (value: unknown): Promise<Result<unknown>> => validateAwaiting(value);
  return (value: unknown): Result<unknown> => {
    try {
      if (asynchrony() === 'never') {
        const outcome = read(value);
        return outcome.problems === undefined ? outcome : { issues: outcome.problems.map(wordedIssue) };
      }
    } catch (error) {
      // As in `deferring`, only this reading may have come upon the program's first async check.
      if (!(error instanceof CannotWait) || asynchrony() === 'never') return failure(error);
    }
    const result = (asynchrony() === 'always' ? validateLater : validateAwaiting)(value);
    return (
      result instanceof Promise ? Object.defineProperty(result, 'issues', NOT_AWAITED) : result
    ) as Result<unknown>;
  };
}

/** Writing refuses an object that is no member of a union as it does any value, so the place tells the two apart. */
function codeOfFailure({ code }: JsonError, types: readonly TypeNode[] = []): string {
  const isTagged = types.some((type: TypeNode): boolean => type.kind === 'union' || isEnveloped(type));
  if (code === 'UNSUPPORTED_VALUE' && isTagged) return 'tag';
  return code.startsWith('UNSUPPORTED') ? 'type' : code.toLowerCase();
}

export function outputValidator(type: TypeSpec, given: WritingOptions): Validate {
  const { groups, version, side, context, cycles, maxDepth, maxBytes } = given;
  const options = { type, groups, version, side, context, cycles, maxDepth, maxBytes };
  const schema = perRevision((): JsonSchema => testedSchema(resolveCallType(type), formOf('output', options, true)));
  const refusal = (issues: readonly Issue[] = [], error?: JsonError): Result<never> => ({
    issues: issues.map((issue: Issue): Issue => {
      const { segments, place } = disclose({ type: resolveCallType(type) }, issue.path);
      return { ...issue, path: segments, ...(error && { code: codeOfFailure(error, place?.types) }) };
    }),
  });
  return (value: unknown): Result<unknown> => {
    const expected = schema();
    try {
      const plain = toPlain(value, options);
      const issues = issuesUnder(expected, plain, context);
      return issues.length === 0 ? { value: plain } : refusal(issues);
    } catch (thrown) {
      const error = isStackOverflow(thrown) ? stackExhausted() : thrown;
      // In writing, an unsupported type is that of a value, such as a Promise.
      if (!(error instanceof UnsupportedTypeError || isInputFault(error))) throw error;
      return refusal([schemaIssue(asIssue(error))], error);
    }
  };
}
