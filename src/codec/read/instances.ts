import { creationFailed } from '../../registry/declarations/instances.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import type { Access, FieldModel, Holder } from '../../registry/fields/field-model.js';
import { isInView, isRead } from '../../registry/fields/view.js';
import { type ClassModel, instantiate, modelOf } from '../../registry/model/model.js';
import { changeable } from '../rules/defaults.js';
import { byClass, inlinedField, realClassHasSay } from '../rules/object-rule.js';
import type { ReadPlan, ReadSettings } from './contract.js';
import { defaultsRemover } from './partial.js';

export function instanceMaker(model: ClassModel, isPartial: boolean): () => object {
  const withoutDefaults = isPartial ? defaultsRemover(model) : undefined;
  return (): object => {
    try {
      return withoutDefaults === undefined ? instantiate(model) : withoutDefaults(instantiate(model));
    } catch (error) {
      throw creationFailed(model.prototype, error);
    }
  };
}

/** Makes what the values are read into: an instance, or for a class with `construct` a plain object. */
export function draftMaker(model: ClassModel, isPartial: boolean): () => object {
  return model.construct === undefined ? instanceMaker(model, isPartial) : (): object => ({});
}

/** Reaches what the values of an inlined class are read into. */
export function draftAccess({ field, waiting }: Holder): Access {
  return waiting ?? field.access;
}

/** What the values under these holders are read into, from the outermost draft. */
export function draftWithin(holders: readonly Holder[], root: object): object | undefined {
  let draft: object | undefined = root;
  for (const holder of holders) draft = draft && ((draftAccess(holder).get(draft) as object | null) ?? undefined);
  return draft;
}

/** Whether input may set the field. */
export function isSettable(field: FieldModel, { view }: ReadSettings): boolean {
  return isRead(field, view) && isInView(field, view);
}

/** Sets a field that is inlined, from its holder at `depth` on. A holder that is absent is made for its first value. */
function inlinedSetter(field: FieldModel, depth: number, settings: ReadPlan): Access['set'] {
  const holder: Holder | undefined = field.holders[depth];
  if (holder === undefined) return field.access.set;
  const access = draftAccess(holder);
  const create = draftMaker(modelOf(holder.type), settings.isPartial);
  const setInner = inlinedSetter(field, depth + 1, settings);
  const setterFor = byClass((inner: object): Access['set'] => {
    if (!realClassHasSay(inner, holder.type)) return setInner;
    const narrowed = inlinedField(field, depth, prototypeOf(inner));
    return isSettable(narrowed, settings) ? inlinedSetter(narrowed, depth + 1, settings) : (): void => {};
  });
  return (object: object, value: unknown): void => {
    const existing = (access.get(object) as object | null) ?? undefined;
    const inner = existing === undefined ? create() : changeable(existing, { owner: object, access });
    setterFor(inner)(inner, value);
    // A getter may have given a copy.
    if (access.get(object) !== inner) access.set(object, inner);
  };
}

/** Reaches a field from the outermost object. */
export function accessFromRoot(field: FieldModel, settings: ReadPlan): Access {
  if (field.holders.length === 0) return field.access;
  const get = (root: object): unknown => {
    const draft = draftWithin(field.holders, root);
    return draft && field.access.get(draft);
  };
  return { get, set: inlinedSetter(field, 0, settings) };
}
