// Types that hold themselves with no class in between. Only the way back is a node of its own, so whoever looks at
// the top of such a type sees what it is.
import { DefinitionError } from '../errors/errors.js';
import { innerTypes, intern, type LazyNode, type TypeNode, unrefined } from './type-node.js';

interface Resolving {
  readonly spec: object;
  /** It is a `t.lazy`, and so may lead back. */
  isLazy?: boolean;
  wayBack?: LazyNode;
}

/** Outermost first. */
const resolving: Resolving[] = [];
const targets = new WeakMap<LazyNode, TypeNode>();

/** Only a function that makes a new type at each call gets this deep. */
const DEEPEST = 200;

/** Whether one JSON value may be read as both, so that reading would never get anywhere. */
function leadsTo(type: TypeNode, wayBack: LazyNode): boolean {
  if (unrefined(type) === wayBack) return true;
  const isSameValue = type.kind === 'oneOf' || type.kind === 'nullable' || type.kind === 'codec';
  return isSameValue && innerTypes(type).some((inner: TypeNode): boolean => leadsTo(inner, wayBack));
}

function wayBackTo(index: number, scope: readonly TypeNode[]): LazyNode {
  if (!resolving.slice(index).some(({ isLazy }: Resolving): unknown => isLazy))
    throw new DefinitionError('A type can only hold itself through the field of a class, or through t.lazy.');
  const node: LazyNode = intern([resolving[index].spec, ...scope, 'lazy'], {
    kind: 'lazy',
    target: (): TypeNode | undefined => targets.get(node),
  });
  resolving[index].wayBack = node;
  // What an earlier resolution has left would make this one come out differently.
  targets.delete(node);
  return node;
}

/** For the type that is being resolved. */
export function allowRecursion(): void {
  (resolving.at(-1) as Resolving).isLazy = true;
}

/** `scope` has the types that the result depends on besides `spec`. */
export function resolveOnce(spec: object, scope: readonly TypeNode[], resolve: () => TypeNode): TypeNode {
  const index = resolving.findIndex((entry: Resolving): boolean => entry.spec === spec);
  if (index >= 0) return wayBackTo(index, scope);
  if (resolving.length >= DEEPEST)
    throw new DefinitionError('This type never ends. Keep it in a constant, and name that in t.lazy.');
  const entry: Resolving = { spec };
  resolving.push(entry);
  try {
    const type = resolve();
    if (entry.wayBack === undefined) return type;
    if (leadsTo(type, entry.wayBack))
      throw new DefinitionError('A type can only hold itself inside an array or an object. Put the t.lazy into one.');
    targets.set(entry.wayBack, type);
    return type;
  } finally {
    resolving.pop();
  }
}
