import { innerTypes, type TypeNode } from '../../registry/types/type-node.js';
import { writesFields } from '../rules/object-rule.js';
import type { WritePlan } from '../write/contract.js';
import { writtenOf } from '../write/table.js';

/** Compiles a type and each class that it leads to, with their code, and so throws if one is declared wrongly. */
export function compileAll(root: TypeNode, plan: WritePlan): void {
  plan.encoder(root, plan.flags);
  const found = new Set([root]);
  for (const type of found) {
    for (const inner of innerTypes(type)) found.add(inner);
    if (type.kind !== 'class' || !writesFields(type)) continue;
    const { model, warmUp } = plan.table(type);
    warmUp.finish();
    for (const field of writtenOf(model.fields, plan)) found.add(field.type);
  }
}
