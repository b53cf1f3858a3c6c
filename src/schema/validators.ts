// The `validate` of a Standard Schema, for each direction.

import { toPlain } from '../codec/api/plain.js';
import { valueReader } from '../codec/parsed/call.js';
import type { Worded } from '../codec/read/issues.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { disclose } from '../codec/rules/secrecy.js';
import type { MarshalOptions } from '../codec/write/options.js';
import { type JsonError, UnsupportedTypeError } from '../errors/errors.js';
import { isInputFault, issuesOf } from '../errors/input-fault.js';
import type { CodedIssue } from '../errors/issue.js';
import { isStackOverflow, stackExhausted } from '../errors/limits.js';
import { withoutPath } from '../errors/path.js';
import { resolveCallType } from '../registry/declared-types/resolve-type.js';
import { perRevision } from '../registry/support/revision.js';
import { isEnveloped, type TypeNode } from '../registry/types/type-node.js';
import type { TypeSpec } from '../registry/types/type-spec.js';
import { type Issue, issuesUnder, shownCause } from './conformance.js';
import type { JsonSchema } from './dialect.js';
import { formOf } from './form.js';
import { testedSchema } from './tested-schema.js';

export type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

type Validate = (value: unknown) => Result<unknown>;

/** The options of writing that leave the form of each value as its schema has it. */
export type WritingOptions = Pick<
  MarshalOptions,
  'groups' | 'version' | 'context' | 'cycles' | 'maxDepth' | 'maxBytes'
>;

function failure(error: JsonError): Result<never> {
  const toIssue = ({ code, path, segments, message }: Omit<CodedIssue, 'expected' | 'received'>): Issue => ({
    message: withoutPath(path, message),
    path: segments,
    code,
  });
  return { issues: issuesOf(error).map(toIssue) };
}

export function inputValidator(type: TypeSpec, options: UnmarshalOptions): Validate {
  const read = valueReader(type, options);
  const toIssue = ({ problem, segments, message }: Worded): Issue => ({
    message,
    path: segments,
    ...shownCause(problem.cause),
  });
  return (value: unknown): Result<unknown> => {
    try {
      const outcome = read(value);
      return outcome.problems === undefined ? outcome : { issues: outcome.problems.map(toIssue) };
    } catch (error) {
      if (!isInputFault(error)) throw error;
      return failure(error);
    }
  };
}

/** Writing refuses an object that is no member of a union as it does any value, so the place tells the two apart. */
function codeOfFailure({ code }: JsonError, types: readonly TypeNode[] = []): string {
  const isTagged = types.some((type: TypeNode): boolean => type.kind === 'union' || isEnveloped(type));
  if (code === 'UNSUPPORTED_VALUE' && isTagged) return 'tag';
  return code.startsWith('UNSUPPORTED') ? 'type' : code.toLowerCase();
}

export function outputValidator(type: TypeSpec, given: WritingOptions): Validate {
  const { groups, version, context, cycles, maxDepth, maxBytes } = given;
  const options = { type, groups, version, context, cycles, maxDepth, maxBytes };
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
      return refusal(failure(error).issues, error);
    }
  };
}
