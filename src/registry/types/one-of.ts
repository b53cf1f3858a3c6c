import { DefinitionError } from '../../errors/errors.js';
import { intern, type OneOfNode, type TypeNode } from './type-node.js';

export function oneOfNode(...members: TypeNode[]): TypeNode {
  if (members.length === 0) throw new DefinitionError('t.oneOf needs at least one type.');
  return intern([...members, 'oneOf'], { kind: 'oneOf', options: members });
}

export function byKeysNode(options: readonly TypeNode[]): OneOfNode {
  return intern([...options, 'byKeys'], { kind: 'oneOf', options, isByKeys: true });
}
