// The type under which an instance holds a value, followed into that value.

import { ANY } from '../../registry/built-ins.js';
import { remember } from '../../registry/memo.js';
import { perRevision } from '../../registry/revision.js';
import type { ClassNode, TypeNode, UnionNode } from '../../registry/type-node.js';
import { actsAsMap, actsAsRecord, shapeOf } from '../rules/collections.js';
import { memberPicker } from '../rules/union-member.js';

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

type Picker = (object: object) => ClassNode | undefined;

const pickers = perRevision((): WeakMap<UnionNode, Picker> => new WeakMap());

export function memberOf(union: UnionNode, object: object): ClassNode | undefined {
  return remember(
    pickers(),
    union,
    (): Picker => memberPicker(union, (member: ClassNode): ClassNode => member),
  )(object);
}
