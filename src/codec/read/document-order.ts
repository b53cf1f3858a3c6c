// A check reports at the start of its object. Beside other issues, one that blames a field takes the place of that field.

import type { PathSegment } from '../../errors/path.js';
import { remember } from '../../registry/support/memo.js';
import type { Mark, Run, Worded } from './run.js';

function placesOfKeys(run: Run, at: Mark): Map<string, number> {
  return new Map(run.keysOf(at).map((key: string, index: number): [string, number] => [key.toLowerCase(), index]));
}

/** For problems in the order of their marks. */
export function inDocumentOrder(run: Run, all: Worded[]): Worded[] {
  let known: Map<Mark, Map<string, number>> | undefined;
  for (let index = all.length - 2; index >= 0; index--) {
    const own = all[index];
    if (!own.problem.followsField) continue;
    const {
      toMark: outer,
      problem: { at },
    } = own;
    known ??= new Map();
    const places = remember(known, at, placesOfKeys.bind(undefined, run));
    const placeOf = ({ toMark, problem: { below = [] } }: Worded): number => {
      const key = toMark[outer.length] ?? below[0];
      return key === undefined ? -1 : (places.get(String(key).toLowerCase()) ?? Infinity);
    };
    const isEarlier = (other: Worded): boolean =>
      outer.every((segment: PathSegment, depth: number): boolean => segment === other.toMark[depth]) &&
      placeOf(other) < placeOf(own);
    let end = index;
    for (; end + 1 < all.length && isEarlier(all[end + 1]); end++) all[end] = all[end + 1];
    all[end] = own;
  }
  return all;
}
