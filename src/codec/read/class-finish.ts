// What happens to an instance once its fields are read: it is built, checked, and given to `afterRead`.

import type { AfterRead, ClassCheck } from '../../registry/model/class-checks.js';
import type { ClassModel } from '../../registry/model/model.js';
import { buildingFinish } from './building.js';
import { afterReadsFor, checksFor, runAfterRead, runClassChecks, subjectRead } from './checks.js';
import type { ReadPlan, ReadTable } from './contract.js';
import { fatesIn, selectorOf } from './named-fields.js';
import { isFull, isSound } from './problems.js';
import type { Finish, Mark, Run } from './run.js';

type Conclude = (run: Run, instance: unknown, at: Mark, problemCount: number, due?: readonly ClassCheck[]) => unknown;

/** Nothing for a class that has neither checks nor an `afterRead`. `due` takes the place of all its checks. */
export function classFinish(model: ClassModel, plan: ReadPlan): Conclude | undefined {
  const checks = checksFor(model, plan);
  const hooks = afterReadsFor(model, plan);
  if (checks.length + hooks.length === 0) return undefined;
  const runHook = (run: Run, hook: AfterRead, instance: object, at: Mark): void => {
    const object = subjectRead(hook, instance);
    if (object !== undefined) runAfterRead(run, hook, object, at);
  };
  return (run: Run, instance: unknown, at: Mark, problemCount: number, due?: readonly ClassCheck[]): unknown => {
    if (Object(instance) !== instance || (due === undefined && !isSound(run, problemCount))) return instance;
    runClassChecks(run, due ?? checks, instance as object, at, problemCount, plan);
    if (isSound(run, problemCount)) for (const hook of hooks) runHook(run, hook, instance as object, at);
    return instance;
  };
}

/** `construct` is only given sound values. This has those that were sent and no defaults, under the class's wire names. */
function standInFor(draft: object, { prototype }: ClassModel): object {
  return Object.create(prototype, Object.getOwnPropertyDescriptors(draft));
}

/** For what either engine has read by the table. Nothing where that is the finished instance. */
export function tableFinish(table: ReadTable): Finish | undefined {
  const { model, plan } = table;
  const [build, conclude] = [buildingFinish(table), classFinish(model, plan)];
  if (conclude === undefined) return build;
  const checks = checksFor(model, plan);
  if (checks.every(({ fields }: ClassCheck): boolean => fields === undefined)) {
    if (build === undefined) return conclude;
    return (run: Run, draft: unknown, at: Mark, count: number): unknown =>
      conclude(run, build(run, draft, at, count), at, count);
  }
  const select = selectorOf(checks, model, plan);
  return (run: Run, draft: unknown, at: Mark, count: number): unknown => {
    const isRead = draft !== undefined && !isFull(run);
    const isUnbuilt = model.construct !== undefined && !isSound(run, count);
    const due = isRead ? select(run, fatesIn(run, model, draft as object, at, count), isUnbuilt) : [];
    const instance = build === undefined ? draft : build(run, draft, at, count);
    if (isRead) conclude(run, instance ?? standInFor(draft as object, model), at, count, due);
    return instance;
  };
}
