// Whether a value has the content that another once had. In doubt it has not, which only costs the bytes to write it.

import { builtInOf, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { isInView, isWritten, type View } from '../../registry/fields/view.js';
import { type ClassModel, declaredModelOf } from '../../registry/model/model.js';
import { allTagsRead } from '../../registry/model/tags-read.js';
import { timeOf } from '../../wire/output/write-date.js';
import { builtInTag } from '../../wire/text/platform.js';
import { builtInItemsOf, isBareRecord } from './collections.js';

/** Only the fields that the view shows count, so that no output tells anything of the others. */
export type Likeness = (value: unknown, view: View) => boolean;

type Inner = (value: unknown) => Likeness;

const NEVER: Likeness = (): boolean => false;
const NEAR_MILLIS = 400 * 24 * 60 * 60 * 1000;

/** Two readings of the clock may be equal, so a time near the present is taken for one: in milliseconds, seconds or text. */
function mayBeClock(value: unknown): boolean {
  const isNear = (millis: number): boolean => Math.abs(millis - Date.now()) < NEAR_MILLIS;
  if (typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value)) return isNear(Date.parse(value.slice(0, 10)));
  return /number|bigint|string/.test(typeof value) && (isNear(Number(value)) || isNear(Number(value) * 1000));
}

/** What a built-in value holds, in its order. */
function partsOf(value: object): ArrayLike<unknown> | undefined {
  if (builtInOf(value) === Map.prototype) return [...(value as Map<unknown, unknown>)];
  if (builtInTag(value) === 'Date') return [timeOf(value as Date)];
  return builtInTag(value) === 'URL' ? [String(value)] : builtInItemsOf(value);
}

function likeParts(parts: ArrayLike<unknown>, inner: Inner): Likeness {
  const tests = Array.from(parts, inner);
  return (value: unknown, view: View): boolean => {
    const own = partsOf(value as object);
    return own?.length === tests.length && tests.every((test: Likeness, at: number): boolean => test(own[at], view));
  };
}

function likeRecord(record: object, inner: Inner): Likeness {
  const tests = new Map(
    Object.entries(record).map(([key, item]: [string, unknown]): [string, Likeness] => [key, inner(item)]),
  );
  return (value: unknown, view: View): boolean => {
    const keys = Object.keys(value as object);
    const isAlike = (key: string): unknown => tests.get(key)?.(Reflect.get(value as object, key), view);
    return keys.length === tests.size && keys.every(isAlike);
  };
}

function likeInstance(instance: object, { fields, knownProperties }: ClassModel, inner: Inner): Likeness {
  const written = [...new Set(fields.map(outermostField))].filter(({ cannotGet }: FieldModel): boolean => !cannotGet);
  const tests = written.map(({ access }: FieldModel): Likeness => inner(access.get(instance)));
  const hasMore = (object: object): boolean =>
    allTagsRead(object).length > 0 ||
    (knownProperties !== undefined && Object.keys(object).some((key: string): boolean => !knownProperties.has(key)));
  if (hasMore(instance)) return NEVER;
  return (value: unknown, view: View): boolean =>
    !hasMore(value as object) &&
    written.every(
      (field: FieldModel, at: number): boolean =>
        !isInView(field, view) || !isWritten(field, view) || tests[at](field.access.get(value as object), view),
    );
}

function likeContent(object: object, inner: Inner): Likeness {
  if (isBareRecord(object)) return likeRecord(object, inner);
  const prototype = prototypeOf(object);
  const model = writeRuleOf(prototype).kind === 'fields' ? declaredModelOf(prototype) : undefined;
  if (model !== undefined) return likeInstance(object, model, inner);
  const parts = partsOf(object);
  return parts === undefined ? NEVER : likeParts(parts, inner);
}

/** Takes note of the content now, so that a later change to the original does not reach the test. */
export function likenessTo(original: unknown, ancestors: readonly unknown[] = []): Likeness {
  if (typeof original !== 'object' || original === null)
    return mayBeClock(original) ? NEVER : (value: unknown): boolean => Object.is(value, original);
  if (ancestors.includes(original)) return NEVER;
  const prototype = prototypeOf(original);
  const test = likeContent(original, (item: unknown): Likeness => likenessTo(item, [...ancestors, original]));
  return (value: unknown, view: View): boolean =>
    typeof value === 'object' && value !== null && prototypeOf(value) === prototype && test(value, view);
}
