// The type under which an instance holds a value, followed into that value.

import { ANY } from '../../registry/types/built-ins.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { actsAsMap, actsAsRecord, shapeOf } from '../rules/collections.js';

export function innerType(held: TypeNode, index: number): TypeNode {
  if (held.kind === 'list') return held.item;
  if (held.kind === 'tuple') return held.items[index] ?? ANY;
  if (held.kind === 'record' || held.kind === 'map') return held.value;
  return held.kind === 'class' || held.kind === 'union' ? held : ANY;
}

/** A class also stands for a list of its instances. */
export function fitsAsContainer(value: object, { kind }: TypeNode): boolean {
  if (kind === 'record' || kind === 'map') return actsAsMap(value) || actsAsRecord(value);
  return kind !== 'oneOf' && shapeOf(value) === 'list';
}
