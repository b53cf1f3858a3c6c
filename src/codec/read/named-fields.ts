// Which of the checks that name their fields are to run on an object.

import type { PathSegment } from '../../errors/path.js';
import { type FieldModel, fieldValue, isRest, propertiesTo } from '../../registry/fields/field-model.js';
import type { ClassCheck } from '../../registry/model/class-checks.js';
import type { ClassModel } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { keysOfModel } from '../rules/keys.js';
import type { ReadPlan } from './contract.js';
import { reportMissingField } from './fields.js';
import { draftWithin, isSettable } from './instances.js';
import type { Mark, Problem, Run } from './run.js';

/** How a field has fared in the object that has just been read. A `missing` one has been reported. */
export type Fate = 'sound' | 'faulty' | 'absent' | 'missing';

/** Those that input may set. An inlined record has no key that could be missed. */
function fieldsOf({ through, fields: names = [] }: ClassCheck, { fields }: ClassModel, plan: ReadPlan): FieldModel[] {
  return fields.filter((field: FieldModel): boolean => {
    const properties = propertiesTo(field);
    const isInside = through.every(
      ({ property }: FieldModel, depth: number): boolean => property === properties[depth],
    );
    return isInside && names.includes(properties[through.length]) && isSettable(field, plan);
  });
}

/** Gives the checks to run, and reports the fields that a patch should have sent beside others. */
export type Selector = (run: Run, fateOf: (field: FieldModel) => Fate, needsAll?: boolean) => ClassCheck[];

export function selectorOf(checks: readonly ClassCheck[], model: ClassModel, plan: ReadPlan): Selector {
  const named = checks.map((check: ClassCheck): FieldModel[] => fieldsOf(check, model, plan));
  return (run: Run, fateOf: (field: FieldModel) => Fate, needsAll: boolean = false): ClassCheck[] => {
    const lacking = new Set<FieldModel>();
    const isDue = ({ fields, isPartial }: ClassCheck, index: number): boolean => {
      if (fields === undefined) return true;
      const fates = named[index].map(fateOf);
      const absent = named[index].filter(
        (field: FieldModel, at: number): boolean => fates[at] === 'absent' && !isRest(field),
      );
      const isSound = !fates.includes('faulty') && !fates.includes('missing');
      if (!plan.isPartial && !isPartial) return isSound && !(needsAll && absent.length > 0);
      if (!fates.includes('sound') && !fates.includes('faulty')) return false;
      for (const field of absent) lacking.add(field);
      return isSound && absent.length === 0;
    };
    const due = checks.filter(isDue);
    for (const field of model.fields) if (lacking.has(field)) reportMissingField(run, field);
    return due;
  };
}

/** For an object that has been read into `draft`. Fields whose paths share their first key fail together. */
export function fatesIn(
  run: Run,
  model: ClassModel,
  draft: object,
  at: Mark,
  problemCount: number,
): (field: FieldModel) => Fate {
  const problems = run.problems.slice(problemCount);
  const isOwn = ({ at: mark, trail }: Problem): boolean => trail === undefined && (mark === at || mark === run.closing);
  const inner = problems.filter((problem: Problem): boolean => !isOwn(problem));
  // A key that names no field may be one of the inlined record.
  const keyOf = (sent: PathSegment): string | undefined => keysOfModel(model).find(String(sent), false)?.value?.key;
  const faulty = new Set(inner.length === 0 ? [] : run.keysAbove(at, inner).map(keyOf));
  const missing = new Set(problems.filter(isOwn).map(({ below }: Problem): unknown => below?.[0]));
  const heldBy = (field: FieldModel): unknown => {
    // An inlined class with `construct` waits in a draft of its own until it is built.
    const owner = draftWithin(field.holders, draft);
    return owner === undefined ? fieldValue(field, draft) : field.access.get(owner);
  };
  return (field: FieldModel): Fate => {
    if (faulty.has(isRest(field) ? undefined : field.key)) return 'faulty';
    if (missing.has(field.key)) return 'missing';
    return attempt((): boolean => heldBy(field) === undefined) ? 'absent' : 'sound';
  };
}
