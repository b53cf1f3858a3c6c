// Calls a `check`, and makes one list of whatever form its answer has.
import { describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { type Check, isSchema } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue, type Holder, isRest, keysTo } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';

export interface Objection {
  readonly message: string;
  /** From the value that was checked, by the names of properties. */
  readonly path: readonly unknown[];
}

interface SchemaIssue {
  readonly message: string;
  readonly path?: Iterable<unknown>;
}

export const NONE: readonly Objection[] = [];

/** Runs users' code, and nothing else that could throw. */
export function callCheck(check: Check, value: unknown, context: unknown): unknown {
  return isSchema(check) ? check['~standard'].validate(value) : check(value, context);
}

function fromSchema({ message, path = [] }: SchemaIssue): Objection {
  const keyOf = (step: unknown): unknown => (Object(step) === step ? (step as { key: unknown }).key : step);
  return { message: String(message), path: Array.from(path, keyOf) };
}

/** Enough of its source to find it by. */
function named(check: Check): string {
  return isSchema(check)
    ? 'A schema that serves as a check'
    : `The check \`${String(check).replace(/\s+/g, ' ').slice(0, 80)}\``;
}

function fromFunction(verdict: unknown, check: Check): Objection {
  const { field, message } = typeof verdict === 'string' ? { field: undefined, message: verdict } : Object(verdict);
  if (typeof message === 'string') return { message, path: field === undefined ? [] : [field] };
  // `false` could mean either, and a wrong guess would let bad values through.
  throw new DefinitionError(
    `${named(check)} returned ${describeValue(verdict)}. Return nothing for a good value, and else a message or { field, message }.`,
  );
}

export function objectionsIn(verdict: unknown, check: Check): readonly Objection[] {
  if (verdict === undefined || verdict === null) return NONE;
  if (typeof (verdict as PromiseLike<unknown>).then === 'function') {
    // Nobody else will await it.
    (verdict as PromiseLike<unknown>).then(undefined, (): void => {});
    throw new DefinitionError(
      `${named(check)} returned a Promise, but reading cannot wait. Do that work after reading.`,
    );
  }
  if (!isSchema(check)) return [verdict].flat().map((one: unknown): Objection => fromFunction(one, check));
  const { issues } = verdict as { issues?: Iterable<SchemaIssue> };
  if (!issues) return NONE;
  const objections = Array.from(issues, fromSchema);
  return objections.length > 0 ? objections : [{ message: '', path: [] }];
}

function propertiesTo({ holders, property }: FieldModel): string[] {
  return [...holders.map((holder: Holder): string => holder.field.property), property];
}

/** The path in wire names. A name that is no field stays as it is. Unless the value has that entry, it joins `strangers`. */
export function wirePath(value: unknown, path: readonly unknown[], strangers: string[]): PathSegment[] {
  if (path.length === 0) return [];
  const fields = (Object(value) === value && declaredModelOf(prototypeOf(value))?.fields) || [];
  const sharedBy = (field: FieldModel): number => {
    const own = propertiesTo(field);
    const differs = own.findIndex((property: string, depth: number): boolean => property !== path[depth]);
    return differs < 0 ? own.length : differs;
  };
  const field = fields.find((candidate: FieldModel): boolean => sharedBy(candidate) > candidate.holders.length);
  if (field !== undefined) {
    const inner = attempt((): unknown => fieldValue(field, value as object));
    return [
      ...(isRest(field) ? [] : keysTo(field)),
      ...wirePath(inner, path.slice(field.holders.length + 1), strangers),
    ];
  }
  // An inlined object has no key.
  const [key, ...below] = path.slice(Math.max(0, ...fields.map(sharedBy)));
  if (key === undefined) return [];
  const inner = attempt((): unknown => (value instanceof Map ? value.get(key) : Object(value)[key as string]));
  const segment = typeof key === 'number' ? key : String(key);
  const isEntry = value instanceof Map || Object.prototype.propertyIsEnumerable.call(Object(value), segment);
  if (inner === undefined || !isEntry) strangers.push(String(segment));
  return [segment, ...wirePath(inner, below, strangers)];
}
