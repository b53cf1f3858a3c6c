import { DefinitionError } from '../errors/errors.js';
import { nodeOfClass } from './hierarchy.js';
import { innerTypes, type TypeNode, withRules } from './type-node.js';

/** Only a class that holds itself with an ever larger argument gets this deep, and it would never end. */
const DEEPEST_ARGUMENT = 24;

function nestingOf(type: TypeNode): number {
  const parts = type.kind === 'class' ? type.args : type.kind === 'lazy' ? (type.scope ?? []) : innerTypes(type);
  return 1 + Math.max(0, ...parts.map(nestingOf));
}

export function genericNode(generic: TypeNode, ...args: TypeNode[]): TypeNode {
  const type = generic.kind === 'union' ? generic.base : generic;
  if (type?.kind !== 'class') throw new DefinitionError('t.generic takes a class, and then its type arguments.');
  const node = nodeOfClass(type.prototype, args);
  if (nestingOf(node) <= DEEPEST_ARGUMENT) return withRules(node, generic.rules);
  throw new DefinitionError(
    'A generic class holds itself with an argument that grows at every level. Use t.any there.',
  );
}
