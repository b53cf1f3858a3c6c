// What a field would hold if a patch did not send it.

import {
  type FieldModel,
  fieldValue,
  type Holder,
  isBuilt,
  outermostField,
} from '../../registry/fields/field-model.js';
import { isInView, isWritten, type View } from '../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { holderValue } from '../write/spread.js';

declare const structuredClone: (value: unknown) => unknown;

export class InitialValues {
  readonly #view: View;
  readonly #built = new Map<object, [object | undefined]>();

  constructor(view: View) {
    this.#view = view;
  }

  /**
   * The instance that shows what reading leaves in the fields that `goal` has no value for. A `construct` may fill
   * those from the others, so it is asked. It gets copies, since it may change what it is given.
   */
  #blank({ construct, sample, fields }: ClassModel, goal: object): object | undefined {
    if (construct === undefined) return sample();
    const isSent = (field: FieldModel): boolean =>
      field.tag === undefined && !field.readOnly && isWritten(field, this.#view) && isInView(field, this.#view);
    const build = (): object => {
      const values = {};
      for (const { access } of new Set(fields.filter(isSent).map(outermostField))) {
        const value = access.get(goal);
        if (value !== undefined) access.set(values, structuredClone(value));
      }
      return construct(values);
    };
    return remember(this.#built, goal, (): [object | undefined] => [attempt(build)])[0];
  }

  /** What the field has in an object that is read anew. `held` is the initial value that reading goes into. */
  whenMade(field: FieldModel, model: ClassModel, goal: object, held?: object): unknown {
    const owner = held ?? this.#blank(model, goal);
    const [holder, ...holders] = field.holders;
    if (holder === undefined) return owner && attempt((): unknown => field.access.get(owner));
    const wanted = holderValue(holder.field, goal);
    const isNew = wanted !== undefined && (isBuilt(holder) || model.construct !== undefined);
    const inner = isNew ? undefined : owner && heldBy(holder, owner);
    return (inner ?? wanted) && this.whenMade({ ...field, holders }, modelOf(holder.type), wanted ?? {}, inner);
  }

  /** Whether a `construct` gives the field a value, as a merge builds the instance and its `changed` holders anew. */
  isRefilled(field: FieldModel, model: ClassModel, goal: object, changed: ReadonlySet<Holder>): boolean {
    const [holder, ...holders] = field.holders;
    if (changed.has(holder))
      return this.isRefilled(
        { ...field, holders },
        modelOf(holder.type),
        holderValue(holder.field, goal) ?? {},
        changed,
      );
    const built = model.construct && this.#blank(model, goal);
    return built !== undefined && attempt((): unknown => fieldValue(field, built)) !== undefined;
  }
}

function heldBy({ field }: Holder, owner: object): object | undefined {
  return attempt((): object | undefined => holderValue(field, owner));
}

/** What a merge finds in the field, once it has made each inlined object that `goal` has and `target` lacks. */
export function onceInlined(field: FieldModel, target: object, goal: object): unknown {
  let [owner, wanted]: (object | undefined)[] = [target, goal];
  for (const holder of field.holders) {
    wanted = wanted && holderValue(holder.field, wanted);
    owner =
      (owner && heldBy(holder, owner)) ?? (wanted && !isBuilt(holder) ? modelOf(holder.type).sample() : undefined);
  }
  return owner && attempt((): unknown => field.access.get(owner));
}
