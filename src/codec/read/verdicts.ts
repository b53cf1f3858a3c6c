// Calls a `check`, and makes one list of whatever form its answer has.
import { describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import type { IssueParams } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import { type AsyncCheck, isSchema } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue, isRest, keysTo, propertiesTo } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';

export interface Objection {
  readonly message?: string;
  readonly code?: string;
  readonly params?: IssueParams;
  /** From the value that was checked, by the names of properties. */
  readonly path: readonly unknown[];
}

interface SchemaIssue {
  readonly message: string;
  readonly path?: Iterable<unknown>;
}

export const NONE: readonly Objection[] = [];

/** Runs users' code, and nothing else that could throw. */
export function callCheck(check: AsyncCheck, value: unknown, context: unknown): unknown {
  return isSchema(check) ? check['~standard'].validate(value) : check(value, context);
}

function fromSchema({ message, path = [] }: SchemaIssue): Objection {
  const keyOf = (step: unknown): unknown => (Object(step) === step ? (step as { key: unknown }).key : step);
  return { message: String(message), path: Array.from(path, keyOf) };
}

/** Enough of its source to find it by. */
function named(check: AsyncCheck): string {
  return isSchema(check)
    ? 'A schema that serves as a check'
    : `The check \`${String(check).replace(/\s+/g, ' ').slice(0, 80)}\``;
}

function fromFunction(verdict: unknown, check: AsyncCheck): Objection {
  const { field, message, code, params } = Object(typeof verdict === 'string' ? { message: verdict } : verdict);
  const objection = {
    message,
    code: typeof code === 'string' && code !== '' ? code : undefined,
    params: typeof params === 'object' && params !== null ? params : undefined,
    path: field === undefined ? [] : [field],
  };
  if (typeof (message ?? objection.code) === 'string') return { ...objection, message: message ?? undefined };
  // `false` could mean either, and a wrong guess would let bad values through.
  throw new DefinitionError(
    `${named(check)} returned ${describeValue(verdict)}. Return nothing for a good value, and else a message or { message, code, params, field }.`,
  );
}

export function objectionsIn(verdict: unknown, check: AsyncCheck): readonly Objection[] {
  if (verdict === undefined || verdict === null) return NONE;
  if (typeof (verdict as PromiseLike<unknown>).then === 'function') {
    // Nobody else will await it.
    (verdict as PromiseLike<unknown>).then(undefined, (): void => {});
    throw new DefinitionError(`${named(check)} returned a Promise, but a check cannot wait. Give it as an asyncCheck.`);
  }
  if (!isSchema(check)) return [verdict].flat().map((one: unknown): Objection => fromFunction(one, check));
  const { issues } = verdict as { issues?: Iterable<SchemaIssue> };
  if (!issues) return NONE;
  const objections = Array.from(issues, fromSchema);
  return objections.length > 0 ? objections : [{ message: '', path: [] }];
}

/** An objection to an inlined object, as one to the object that these properties lead from. */
export function under(steps: readonly string[], objection: Objection): Objection {
  return { ...objection, path: [...steps, ...objection.path] };
}

/** What a path of properties leads to. */
export interface Blamed {
  value: unknown;
  /** Set where the path ends in a field. */
  field?: FieldModel;
  /** The names on the way that are neither fields nor entries, and so may spell anything. */
  readonly strangers: string[];
}

export function segmentOf(key: unknown): PathSegment {
  return typeof key === 'number' ? key : String(key);
}

/** The path in wire names. A name that is no field stays as it is. */
export function wirePath(value: unknown, path: readonly unknown[], blamed: Blamed): PathSegment[] {
  blamed.value = value;
  if (path.length === 0) return [];
  const fields = (Object(value) === value && declaredModelOf(prototypeOf(value))?.fields) || [];
  const sharedBy = (field: FieldModel): number => {
    const own = propertiesTo(field);
    const differs = own.findIndex((property: string, depth: number): boolean => property !== path[depth]);
    return differs < 0 ? own.length : differs;
  };
  const field = fields.find((candidate: FieldModel): boolean => sharedBy(candidate) > candidate.holders.length);
  blamed.field = field;
  if (field !== undefined) {
    const inner = attempt((): unknown => fieldValue(field, value as object));
    return [...(isRest(field) ? [] : keysTo(field)), ...wirePath(inner, path.slice(field.holders.length + 1), blamed)];
  }
  // An inlined object has no key.
  const [key, ...below] = path.slice(Math.max(0, ...fields.map(sharedBy)));
  if (key === undefined) return [];
  const inner = attempt((): unknown => (value instanceof Map ? value.get(key) : Object(value)[key as string]));
  const segment = segmentOf(key);
  const isEntry = value instanceof Map || Object.prototype.propertyIsEnumerable.call(Object(value), segment);
  if (inner === undefined || !isEntry) blamed.strangers.push(String(segment));
  return [segment, ...wirePath(inner, below, blamed)];
}
