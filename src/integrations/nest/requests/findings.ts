// The default 400: a flat list, by wire name.

import { MAX_ISSUES } from '../../../codec/read/problems.js';
import { isOfType } from '../../../codec/rules/object-rule.js';
import { type Place, placeOf } from '../../../codec/rules/place.js';
import type { CodedIssue } from '../../../errors/issue.js';
import { formatSegment, startsWithPath } from '../../../errors/path.js';
import { keysTo } from '../../../registry/fields/field-model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { isEnveloped, type TypeNode } from '../../../registry/types/type-node.js';
import { isObject } from '../../class-transformer/target.js';
import { WHITELIST } from '../../class-validator/package.js';
import type { ValidationError } from '../internals/optional-peers.js';
import { fieldsBehind, type Scope } from './validation.js';

/** One thing that is wrong with a request, in the shape of class-validator's errors. */
export interface Finding extends ValidationError {
  /** The whole path, as in `items[0].unit_price`. */
  readonly property: string;
  readonly constraints: Record<string, string>;
}

function withoutRoot(path: string): string {
  return path.replace(/^\$\.?/, '');
}

function reworded([rule, message]: [string, string], property: string, parent: string, path: string): string {
  if (rule === WHITELIST) return withoutRoot(`${parent}.${message}`);
  const words = message.split(' ');
  const place = words.indexOf(property);
  if (place >= 0) return words.with(place, withoutRoot(path)).join(' ');
  return parent === '$' ? message : `${withoutRoot(path)}: ${message}`;
}

/** The key that the wire has around a value, in a union with `content` or a `t.keyed`. */
function envelopeSegment({ types }: Place, value: unknown): string {
  const type = isObject(value) && types.find((own: TypeNode): boolean => isEnveloped(own) && isOfType(own, value));
  const envelope = type && isEnveloped(type) ? attempt((): unknown => type.encode(value, undefined)) : value;
  return isObject(envelope) && envelope !== value ? formatSegment(Object.keys(envelope)[0]) : '';
}

/** `outer` is the place of the object that the error's property is in. */
function ruleFindings(error: ValidationError, parent: string, outer: Place, inlined?: Scope): Finding[] {
  const { property, constraints = {}, children = [] } = error;
  const { named, inner } = fieldsBehind(error, inlined);
  const segments = named.length > 0 ? keysTo(named[0]) : [/^\d+$/.test(property) ? Number(property) : property];
  const path = inner ? parent : parent + segments.map(formatSegment).join('');
  const messages = Object.entries(constraints).map((entry: [string, string]): [string, string] => [
    entry[0],
    reworded(entry, property, parent, path),
  ]);
  const own = { property: withoutRoot(path), constraints: Object.fromEntries(messages), children: [] };
  const place = named.length > 0 ? placeOf([named[0].type]) : outer.below(segments[0]).place;
  const below = inner || children.length === 0 ? path : path + envelopeSegment(place, error.value);
  return [
    ...(messages.length > 0 ? [own] : []),
    ...children.flatMap((child: ValidationError): Finding[] => ruleFindings(child, below, place, inner)),
  ];
}

/** As an entry of class-validator's `constraints`. */
export function constraintOf({ rule = 'type', path, message }: CodedIssue): Record<string, string> {
  return { [rule]: startsWithPath(path, message) ? withoutRoot(message).replace(/^: /, '') : message };
}

function issueFinding({ issue }: Unread): Finding {
  return { property: withoutRoot(issue.path), constraints: constraintOf(issue), children: [] };
}

export interface Unread {
  readonly issue: CodedIssue;
  /** The value only breaks a rule, and class-validator is shown it as it was read. */
  readonly isAsRead: boolean;
}

function isExplainedBy({ property }: Finding, { issue, isAsRead }: Unread): boolean {
  const outer = withoutRoot(issue.path);
  return !isAsRead && property.startsWith(outer) && /^($|[.[])/.test(property.slice(outer.length));
}

/** What could not be read, and what class-validator says of the rest, which is a `value` of the `type`. */
export function findingsOf(
  unread: readonly Unread[],
  errors: readonly ValidationError[],
  type?: TypeNode,
  value?: unknown,
): Finding[] {
  const place = placeOf(type === undefined ? [] : [type]);
  const root = `$${envelopeSegment(place, value)}`;
  const isNew = (finding: Finding): boolean => !unread.some((own: Unread): boolean => isExplainedBy(finding, own));
  const broken = errors
    .flatMap((error: ValidationError): Finding[] => ruleFindings(error, root, place))
    .slice(0, MAX_ISSUES);
  return [...unread.map(issueFinding), ...broken.filter(isNew)];
}
