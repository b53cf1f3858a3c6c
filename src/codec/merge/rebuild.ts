// An instance that `construct` has built is never changed. A merge goes into its values, and builds another of those.

import { type FieldModel, outermostField } from '../../registry/field-model.js';
import type { ClassModel } from '../../registry/model.js';
import { copyTags } from '../../registry/tags-read.js';
import { build } from '../read/building.js';
import type { Changes, Undo } from './changes.js';
import type { Property } from './properties.js';

/** A getter that input cannot feed is worked out anew. */
function isHeld({ readOnly, source, tag, storesTag }: FieldModel): boolean {
  return tag === undefined ? !readOnly || source?.canSet !== false : storesTag === true;
}

/** Also those that input may not set, since the new instance would lose them. */
export function valuesOf(instance: object, { fields }: ClassModel): object {
  const values = {};
  for (const { access } of new Set(fields.map(outermostField).filter(isHeld))) {
    const value = access.get(instance);
    if (value !== undefined) access.set(values, value);
  }
  copyTags(instance, values);
  return values;
}

interface Destination extends Pick<Property, 'set'> {
  readonly keyStart: number;
  readonly culprit: string;
}

/** Builds an instance after the changes so far, and puts it in its place. The result gives it from then on. */
export function addRebuild(
  changes: Changes,
  model: ClassModel,
  values: object,
  start: number,
  { keyStart, culprit, set }: Destination,
): () => object {
  let instance: object;
  changes.add(start, undefined, (): void => {
    instance = build(model, values, start);
  });
  changes.add(keyStart, culprit, (undoes: Undo[]): void => set(instance, undoes));
  return (): object => instance;
}
