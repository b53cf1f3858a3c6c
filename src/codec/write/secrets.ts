// A client writes `writeOnly` fields. No error may show their values, or the keys inside them.

import { type JsonError, MarshalerError } from '../../errors/errors.js';
import { aboutValue, takeTrail, within } from '../../errors/trail.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { RAW } from '../rules/place.js';
import { shownValue } from '../rules/row-getters.js';
import { mayBeJson, userCodeError } from '../rules/secrecy.js';

function withheld(thrown: unknown): JsonError {
  const error = within(thrown, undefined);
  // An error without a trail is about the program or a limit, and not about a value.
  if (takeTrail(error) === undefined) return error;
  return aboutValue(
    error instanceof MarshalerError ? userCodeError('A getter, hook or codec', error, 'secret') : error,
  );
}

/** For a function that gets or writes the value of a field. */
export function guardedFor<Args extends unknown[], Result>(
  { writeOnly }: FieldModel,
  job: (...args: Args) => Result,
): (...args: Args) => Result {
  if (!writeOnly) return job;
  return (...args: Args): Result => {
    try {
      return job(...args);
    } catch (error) {
      throw withheld(error);
    }
  };
}

/** The field for generated code, which has no shortcut for raw JSON and so leaves a secret to the guarded functions. */
export function withoutShortcuts(field: FieldModel): FieldModel {
  if (!field.writeOnly) return field;
  const get = guardedFor(field, shownValue.bind(undefined, field));
  return { ...field, type: RAW, access: { get, set: field.access.set }, source: undefined };
}

/** The key of a Map may be an object with such a field. The path ends before it. */
export function withoutObjectKeys(error: JsonError): JsonError {
  const trail = takeTrail(error);
  if (trail === undefined) return error;
  const shown = trail.slice(trail.findLastIndex((segment: unknown): boolean => mayBeJson(String(segment))) + 1);
  return shown.reduce(within, aboutValue(error));
}
