import { UNTYPED } from '../../registry/built-ins.js';
import { once } from '../../registry/memo.js';
import { unwrapped } from '../../registry/rules.js';
import { containsType, type TypeNode, type UntypedNode } from '../../registry/type-node.js';
import type { Encode, WritePlan } from '../contracts.js';
import { enterObject, leaveObject } from './state.js';
import type { Writer } from './writer.js';

const GUARDED: UntypedNode = { kind: 'untyped', label: 'a field of another type', isGuarded: true };

/**
 * Writes a value that is not of its declared type, as it is. Where that type names classes, a plain object is
 * refused: it would show what those classes hide.
 */
export function strayEncoder(type: TypeNode, flags: number, plan: WritePlan): Encode {
  const namesClass = containsType(type, ({ kind }: TypeNode): boolean => kind === 'class');
  const byValue = once((): Encode => plan.encoder(namesClass || plan.isTyped ? GUARDED : UNTYPED, flags));
  return (writer: Writer, value: unknown): void => {
    if (typeof value !== 'object' || value === null) {
      byValue()(writer, value);
      return;
    }
    const inner = unwrapped(value);
    if (inner !== value) {
      if (inner !== undefined) plan.encoder(type, flags)(writer, inner);
    } else if (enterObject(writer, value, GUARDED)) {
      byValue()(writer, value);
      leaveObject(writer);
    }
  };
}
