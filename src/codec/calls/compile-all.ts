import { innerTypes, type TypeNode } from '../../registry/types/type-node.js';
import { writesFields } from '../rules/object-rule.js';
import type { WritePlan } from '../write/contract.js';

/** Compiles a type and all that it leads to, in any view or direction, and so throws if something is declared wrongly. */
export function compileAll(root: TypeNode, plan: WritePlan): void {
  const found = new Set([root]);
  for (const type of found) {
    plan.encoder(type, plan.flags);
    for (const inner of innerTypes(type)) found.add(inner);
    if (type.kind !== 'class' || !writesFields(type)) continue;
    const { model, warmUp } = plan.table(type);
    warmUp.finish();
    for (const field of model.fields) found.add(field.type);
  }
}
