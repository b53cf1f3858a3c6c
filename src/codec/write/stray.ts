import { describeValue } from '../../errors/describe.js';
import { UnsupportedTypeError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { className } from '../../registry/declarations/instances.js';
import { prototypeOf, unwrapped, writeRuleOf } from '../../registry/dispatch/rules.js';
import { once } from '../../registry/support/memo.js';
import { UNTYPED } from '../../registry/types/built-ins.js';
import type { TypeNode, UntypedNode } from '../../registry/types/type-node.js';
import { endBatching } from '../../wire/output/text-batch.js';
import { CASE_BIT, OPEN_BRACE } from '../../wire/text/ascii.js';
import { shapeOf } from '../rules/collections.js';
import { type StrayRule, strayRule } from '../rules/object-rule.js';
import type { Encode, WritePlan } from './contract.js';
import { enterObject, leaveObject, type WriteState } from './state.js';

const GUARDED: UntypedNode = { kind: 'untyped', label: 'a field of another type', isGuarded: true };

function wrongShape(type: TypeNode, value: object, plan: WritePlan): Error {
  const expected = type.kind === 'class' ? className(type.prototype) : plan.wireKinds(type).join(' or ');
  const problem = `Expected ${expected}, but got ${describeValue(value)}.`;
  return aboutValue(
    new UnsupportedTypeError(
      `${problem} Under a call's type it is not written by its own rules. Correct the value or the type.`,
    ),
  );
}

function isSurelyContainer(value: object): boolean {
  return writeRuleOf(prototypeOf(value)).kind === 'fields' || shapeOf(value) !== undefined;
}

/** Writes a value that does not have the shape of its declared type. A scalar is written as it is. */
export function strayEncoder(
  type: TypeNode,
  flags: number,
  plan: WritePlan,
  rule: StrayRule = strayRule(type, plan.isTyped),
): Encode {
  const byValue = once((): Encode => plan.encoder(rule === 'own' ? UNTYPED : GUARDED, flags));
  return (writer: WriteState, value: unknown): void => {
    if (typeof value !== 'object' || value === null) {
      byValue()(writer, value);
      return;
    }
    const inner = unwrapped(value);
    if (inner !== value) {
      if (inner !== undefined) plan.encoder(type, flags)(writer, inner);
      return;
    }
    if (rule === 'refused' || (rule === 'scalar' && isSurelyContainer(value))) throw wrongShape(type, value, plan);
    if (!enterObject(writer, value, GUARDED)) return;
    if (rule === 'scalar') endBatching(writer);
    const start = writer.length;
    byValue()(writer, value);
    leaveObject(writer);
    const isContainer = writer.length > start && (writer.buffer[start] | CASE_BIT) === OPEN_BRACE;
    if (rule === 'scalar' && isContainer) throw wrongShape(type, value, plan);
  };
}
