// Finishes what either engine has read: it stores a tag that was not sent, and runs `construct`, inner classes first.

import { DefinitionError } from '../../errors/errors.js';
import type { Construct } from '../../registry/declarations/instances.js';
import { type FieldModel, type Holder, isBuilt } from '../../registry/fields/field-model.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { copyTags } from '../../registry/model/tags-read.js';
import type { ReadTable } from './contract.js';
import { setterFailed } from './fields.js';
import { draftWithin } from './instances.js';
import { isSound } from './problems.js';
import { userCodeFailed } from './refusal.js';
import type { Finish, Mark, Run } from './run.js';

/** `at` marks the object that the values were sent in. */
export function build({ construct, name }: ClassModel, values: object, at: Mark): object {
  let instance: object;
  try {
    instance = (construct as Construct)(values);
  } catch (error) {
    throw error instanceof DefinitionError ? error : userCodeFailed(at, `The construct of ${name}`, error);
  }
  copyTags(values, instance);
  return instance;
}

type Step = (draft: object, at: Mark) => void;

function tagStep(model: FieldModel): Step {
  return (draft: object, at: Mark): void => {
    try {
      model.fillTag?.(draft);
    } catch (error) {
      throw setterFailed({ model }, at, error);
    }
  };
}

function inlinedStep(outer: readonly Holder[], { field, type, waiting }: Holder): Step {
  return (root: object, at: Mark): void => {
    const owner = draftWithin(outer, root);
    const values = owner && (waiting?.get(owner) as object | undefined);
    if (owner === undefined || values === undefined) return;
    waiting?.set(owner, undefined);
    const instance = build(modelOf(type), values, at);
    try {
      field.access.set(owner, instance);
    } catch (error) {
      throw setterFailed({ model: field }, at, error);
    }
  };
}

/** The deepest come first. */
function inlinedSteps(fields: readonly FieldModel[]): Step[] {
  const built = new Map<Holder, readonly Holder[]>();
  for (const { holders } of fields) {
    for (const [depth, holder] of holders.entries()) if (isBuilt(holder)) built.set(holder, holders.slice(0, depth));
  }
  type Entry = [Holder, readonly Holder[]];
  return [...built]
    .sort(([, a]: Entry, [, b]: Entry): number => b.length - a.length)
    .map(([holder, outer]: Entry): Step => inlinedStep(outer, holder));
}

function finishStep({ finish, name }: ClassModel): Step {
  return (draft: object, at: Mark): void => {
    try {
      finish?.(draft);
    } catch (error) {
      throw userCodeFailed(at, `Making a ${name}`, error);
    }
  };
}

/** Nothing for a class whose values are read into the finished instance. */
export function buildingFinish({ model, plan }: ReadTable): Finish | undefined {
  const isUnfinished = ({ fillTag, holders }: FieldModel): boolean => fillTag !== undefined || holders.some(isBuilt);
  if ((model.construct ?? model.finish) === undefined && !model.fields.some(isUnfinished)) return undefined;
  const tags = plan.isPartial ? [] : model.fields.filter(({ fillTag }: FieldModel): boolean => fillTag !== undefined);
  const steps = [...tags.map(tagStep), ...inlinedSteps(model.fields), ...(model.finish ? [finishStep(model)] : [])];
  const isBuiltItself = model.construct !== undefined;
  return (run: Run, value: unknown, at: Mark, problemCount: number): unknown => {
    const draft = value as object;
    if (!isSound(run, problemCount)) return isBuiltItself ? undefined : draft;
    for (let index = 0; index < steps.length; index++) steps[index](draft, at);
    return isBuiltItself ? build(model, draft, at) : draft;
  };
}
