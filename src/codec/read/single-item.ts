// Under `coerce`, one value may stand for a list. But qs makes an object of a long list, and that is no single item.

import type { Advice } from '../../errors/issue.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { placeOf } from '../rules/place.js';
import type { Mark, Run } from './run.js';

export const ROWS_ADVICE: Advice = [
  'Its keys are indexes. Send the items as an array.',
  'A query parser may have made this of a long list. Read the query or the form with fromForm.',
];

export function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}

/** Whether the value at the mark is an object with an index for a key, where the item has no such key. */
export function hasRows(run: Run, at: Mark, item: TypeNode): boolean {
  const indexes = run.keysOf(at).filter(isIndex);
  const place = indexes.length === 0 ? undefined : placeOf([item]);
  return place?.has('map') === false && indexes.some((key: string): boolean => !place.below(key).isField);
}
