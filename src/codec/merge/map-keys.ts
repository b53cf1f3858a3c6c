import type { TypeNode } from '../../registry/types/type-node.js';
import type { ReadPlan } from '../read/contract.js';
import { atValues } from '../read/irregular.js';
import { mapKeyReader } from '../read/map-key.js';
import { duplicateKey } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { collided } from '../read/refusal.js';
import { MapBuilder } from '../rules/entries.js';
import type { Entry } from '../rules/keys.js';

/** The keys of a Map that count, by their places. Two texts may be one key. */
export function lastKeys(
  reader: Reader,
  entries: readonly Entry<never>[],
  type: TypeNode,
  plan: ReadPlan,
): Map<number, unknown> {
  const readMapKey = mapKeyReader(type, plan);
  const places = new MapBuilder<number>();
  for (const { keyStart } of atValues(reader, entries)) {
    reader.pos = keyStart;
    const key = readMapKey(reader, places);
    if (key === undefined) continue;
    const last = Math.max(keyStart, places.map.get(key) ?? 0);
    if (plan.rejectsDuplicates && places.map.has(key)) duplicateKey(reader, last);
    if (!places.set(key, last)) throw collided(keyStart);
  }
  return new Map(Array.from(places.map, ([key, place]: [unknown, number]): [number, unknown] => [place, key]));
}
