// The exception for what a sender has got wrong, and what the server's log gets of it.

import { STATUS_CODES } from 'node:http';
import { HttpException, Logger } from '@nestjs/common';
import { type CodedIssue, forClient, movedUnder } from '../../../errors/issue.js';
import { type PathSegment, parsePath, withoutPath } from '../../../errors/path.js';
import { remember } from '../../../registry/support/memo.js';
import { isPromise } from '../../../wire/text/platform.js';
import { markProblem } from '../internals/adapter.js';
import { refusalOn } from '../internals/message-errors.js';
import type { Validating } from '../internals/validation-pipe.js';
import type { Finding, Unread } from './findings.js';
import type { Claim } from './read.js';

/** The findings start with those of what was unread. The rest are class-validator's. */
function issuesIn(findings: readonly Finding[], unread: readonly Unread[]): CodedIssue[] {
  const ofRules = findings.slice(unread.length).flatMap(({ property, constraints }: Finding): CodedIssue[] => {
    const path = /^(\[|$)/.test(property) ? `$${property}` : `$.${property}`;
    const rest = {
      path,
      segments: parsePath(path),
      expected: 'a value that keeps its rules',
      received: 'another value',
    };
    return Object.entries(constraints).map(
      ([code, message]: [string, string]): CodedIssue => ({ code, ...rest, message, rule: code }),
    );
  });
  return [...unread.map(({ issue }: Unread): CodedIssue => issue), ...ofRules];
}

/** A JSON Pointer as a fragment, after RFC 6901. */
function pointerTo(segments: readonly PathSegment[]): string {
  const tokenOf = (segment: PathSegment): string =>
    String(segment)
      .replaceAll('~', '~0')
      .replaceAll('/', '~1')
      .replace(/[\ud800-\udfff]/gu, '\ufffd');
  return [
    '#',
    ...segments.map((segment: PathSegment): string => encodeURI(tokenOf(segment)).replaceAll('#', '%23')),
  ].join('/');
}

function problemOf(issues: readonly CodedIssue[], status: number): HttpException {
  const errors = issues.map(({ code, path, segments, message }: CodedIssue): object => ({
    pointer: pointerTo(segments),
    code,
    detail: withoutPath(path, message),
  }));
  return new HttpException(markProblem({ type: 'about:blank', title: STATUS_CODES[status], status, errors }), status);
}

/** Senders choose the paths, and must not fill the log. */
const MOST_LOGGED = 100;
const logged = new WeakMap<object, Set<string>>();

/** Each once for a parameter. */
export function logHints({ options }: Claim, unread: readonly Unread[]): void {
  for (const { issue } of unread) {
    if (issue.hint === undefined) continue;
    const known = remember(logged, options, (): Set<string> => new Set());
    const line = `A value at ${issue.path.replace(/\[\d+\]/g, '[]')} was refused. ${issue.hint}`;
    if (known.size < MOST_LOGGED && known.size < known.add(line).size) new Logger('JsonModule').warn(line);
  }
}

/**
 * `key` is the one that the parameter takes, if any, and `pipe` its ValidationPipe, which has no exceptions of its own.
 * It gives a promise only if the application's factory does.
 */
export function refusalOf(
  claim: Claim,
  findings: Finding[],
  unread: readonly Unread[],
  key?: string,
  pipe?: Validating,
): unknown {
  const { transport, answers: { exceptionFactory, problemDetails } = {} } = claim;
  const issues = issuesIn(findings, unread).map(
    (issue: CodedIssue): CodedIssue => (key ? movedUnder([key], issue) : issue),
  );
  const exception = (): unknown => {
    if (problemDetails && transport === 'http' && !pipe?.isDetailedOutputDisabled)
      return problemOf(issues, pipe?.errorHttpStatusCode ?? 400);
    if (pipe !== undefined) return pipe.exceptionFactory(findings);
    return refusalOn(
      transport,
      findings.flatMap(({ constraints }: Finding): string[] => Object.values(constraints)),
    );
  };
  const usual = (): unknown =>
    Object.defineProperty(exception(), 'cause', { value: issues, writable: true, configurable: true });
  if (exceptionFactory === undefined) return usual();
  // The transports of messages would answer an HttpException with "Internal server error".
  const ifSendable = (own: unknown): unknown => (transport !== 'http' && own instanceof HttpException ? usual() : own);
  const own = exceptionFactory(issues.map(forClient));
  return isPromise(own) ? own.then(ifSendable) : ifSendable(own);
}
