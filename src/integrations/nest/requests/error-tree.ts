// class-validator's own tree of errors, for an application that makes its own exceptions. A value of the wrong type is
// shown to the rules, as it was before `@Json`, and gets an error of classwire's only where no rule objects.

import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { issuesOf } from '../../../codec/read/wording.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { setOwn } from '../../../codec/rules/entries.js';
import { placeOf } from '../../../codec/rules/place.js';
import { type JsonError, UnmarshalTypeError } from '../../../errors/errors.js';
import type { CodedIssue } from '../../../errors/issue.js';
import { startsWithPath } from '../../../errors/path.js';
import { prototypeOf } from '../../../registry/dispatch/rules.js';
import { type FieldModel, namesOf } from '../../../registry/fields/field-model.js';
import { fieldsUnder, hasPath } from '../../../registry/fields/paths.js';
import { declaredModelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import { isObject } from '../../class-transformer/target.js';
import { asUnlisted, WHITELIST } from '../../class-validator/package.js';
import type { ValidationError } from '../internals/optional-peers.js';
import type { ValidatorOptions } from '../internals/validation-pipe.js';
import { constraintOf, type Unread } from './findings.js';
import { secretErrors } from './validation.js';

/** One step from the DTO towards what could not be read. */
interface Link {
  readonly target: object | undefined;
  readonly property: string;
  readonly field?: FieldModel;
}

export interface Gap extends Unread {
  readonly links: readonly Link[];
  readonly sent: unknown;
}

function valueAt({ target, property }: Link): unknown {
  return target instanceof Map ? target.get(property) : attempt((): unknown => Reflect.get(Object(target), property));
}

function gapOf(issue: CodedIssue, partial: unknown, raw: unknown, type: TypeNode): Gap {
  let place = placeOf([type]);
  let isInSecret = false;
  const links: Link[] = [];
  let sent = raw;
  let owner = partial;
  const follow = (property: string, field?: FieldModel): void => {
    const link = { target: isObject(owner) ? owner : undefined, property, field };
    links.push(link);
    owner = valueAt(link);
  };
  /** The outer objects that have been entered, which no property stands for, and the fields in the last. */
  let outerKeys: string[] = [];
  let inOuter: readonly FieldModel[] | undefined;
  const followOuterKeys = (): void => {
    if (outerKeys.length > 0) owner = undefined;
    for (const key of outerKeys) follow(key);
  };
  for (const segment of issue.segments) {
    const key = String(segment);
    const step = place.below(segment);
    place = step.place;
    isInSecret ||= step.isSecret;
    sent = isObject(sent) && Object.hasOwn(sent, key) ? sent[key] : undefined;
    const fields = inOuter ?? (isObject(owner) ? declaredModelOf(prototypeOf(owner))?.fields : undefined) ?? [];
    const field = fields.find((candidate: FieldModel): boolean => namesOf(candidate).includes(key));
    inOuter = field && hasPath(field) ? fieldsUnder(fields, key) : undefined;
    if (field === undefined) followOuterKeys();
    outerKeys = inOuter === undefined ? [] : [...outerKeys, key];
    if (inOuter !== undefined) continue;
    for (const holder of field?.holders ?? []) follow(holder.field.property);
    follow(field?.property ?? key, field);
  }
  followOuterKeys();
  const isAsRead = issue.rule !== undefined && (isObject(owner) || place.has(typeof sent as TypeNode['kind']));
  // Only the value of a `writeOnly` field is known for a secret by the errors. Nothing guards the keys of raw JSON.
  const isGuarded = links.some(({ field }: Link): unknown => field?.writeOnly);
  return { links, sent: !isGuarded && (isInSecret || place.holdsSecret()) ? undefined : sent, issue, isAsRead };
}

/** A key in another letter case has the same code, but is no matter for the whitelist. */
function isUnknownKey({ issue }: Gap): boolean {
  return issue.received === 'unknown key';
}

/** Finds the places that could not be read, and puts there what was sent. The result must never reach a handler. */
export function fillGaps(failure: JsonError, raw: unknown, type: TypeNode, options: UnmarshalOptions): Gap[] {
  const partial = failure instanceof UnmarshalTypeError ? failure.partial : undefined;
  const gaps = issuesOf(failure, options).map((issue: CodedIssue): Gap => gapOf(issue, partial, raw, type));
  for (const gap of gaps) {
    const link = gap.links.at(-1);
    if (link?.target === undefined || gap.sent === undefined || isUnknownKey(gap)) continue;
    // A rule about a container or a class leaves what was read in its place.
    if (gap.issue.rule !== undefined && isObject(valueAt(link))) continue;
    const { target, property, field } = link;
    const isData = Array.isArray(target) || isBareRecord(target);
    if (field !== undefined) attempt((): void => field.access.set(target, gap.sent));
    else if (isData) attempt((): unknown => setOwn(target as Record<string, unknown>, property, gap.sent));
  }
  return gaps;
}

export function isAtGap(gaps: readonly Gap[], { target, property }: ValidationError): boolean {
  return gaps.some(({ links }: Gap): boolean =>
    links.some((link: Link): boolean => link.target === target && link.property === property),
  );
}

function addGap(tree: ValidationError[], gap: Gap, source: string): void {
  let siblings = tree;
  const links: readonly Link[] = gap.links.length > 0 ? gap.links : [{ target: undefined, property: source }];
  for (const [index, link] of links.entries()) {
    const { target, property, field } = link;
    const isLast = index === links.length - 1;
    let error = siblings.find((known: ValidationError): boolean => known.property === property);
    const isExplained =
      gap.issue.rule === undefined && error !== undefined && (isLast || error.constraints !== undefined);
    if (isExplained && gap.issue.code !== 'unknown_key') return;
    if (error === undefined) {
      error = { target, value: isLast ? gap.sent : valueAt(link), property, children: [] };
      if (field?.writeOnly) secretErrors.add(error);
      // class-validator lists unknown keys first.
      const isUnknown = ({ constraints }: ValidationError): boolean => constraints?.[WHITELIST] !== undefined;
      siblings.splice(isLast && isUnknownKey(gap) ? siblings.filter(isUnknown).length : siblings.length, 0, error);
    }
    if (isLast && isUnknownKey(gap)) {
      const { path, message } = gap.issue;
      Object.assign(
        error,
        asUnlisted(property),
        !startsWithPath(path, message) && { constraints: { [WHITELIST]: message } },
      );
    } else if (isLast) {
      error.constraints = { ...error.constraints, ...constraintOf(gap.issue) };
    } else {
      error.children ??= [];
      siblings = error.children;
    }
  }
}

function shaped(errors: ValidationError[], options: ValidatorOptions, isInSecret: boolean): ValidationError[] {
  for (const error of errors) {
    const isSecret = isInSecret || secretErrors.has(error);
    if (options.validationError?.target === false || isInSecret) delete error.target;
    if (options.validationError?.value === false || isSecret) delete error.value;
    shaped(error.children ?? [], options, isSecret);
  }
  return errors;
}

/** `source` names the whole, such as `body`. */
export function errorTree(
  errors: ValidationError[],
  gaps: readonly Gap[],
  source: string,
  options: ValidatorOptions,
): ValidationError[] {
  for (const gap of gaps) addGap(errors, gap, source);
  return shaped(errors, options, false);
}
