// Types that hold themselves with no class in between. Only the way back is a node of its own, so whoever looks at
// the top of such a type sees what it is.

import { DefinitionError } from '../../errors/errors.js';
import { innerTypes, intern, type LazyNode, type TypeNode, unrefined } from './type-node.js';
import { isVariant, withoutEnvelope } from './unions.js';

interface Resolving {
  readonly spec: object;
  /** It is a `t.lazy`, and so may lead back. */
  isLazy?: boolean;
  /** It has a way back in it, to itself or to a type around it. */
  isRecursive?: boolean;
  wayBack?: LazyNode;
}

/** The work on one outermost type. */
interface Resolution {
  /** Outermost first. */
  readonly stack: Resolving[];
  /** The recursive types that are finished. Spelling each out again would take exponential time. */
  readonly finished: Map<object, TypeNode>;
  /** What the ways back depend on, besides their types. */
  readonly scope: readonly TypeNode[];
  usesScope: boolean;
  hasWaysBack?: boolean;
}

let current: Resolution | undefined;
const targets = new WeakMap<LazyNode, TypeNode>();

/** Only a function that makes a new type at each call gets this deep. */
const DEEPEST = 200;

/** Whether one JSON value may be read as both, so that reading would never get anywhere. */
function leadsTo(type: TypeNode, wayBack: LazyNode): boolean {
  if (unrefined(type) === wayBack) return true;
  const isSameValue = /^(oneOf|nullable|codec|lazy)$/.test(type.kind);
  return isSameValue && innerTypes(type).some((inner: TypeNode): boolean => leadsTo(inner, wayBack));
}

function wayBackTo(spec: object, resolution: Resolution, target: TypeNode | undefined): LazyNode {
  const { stack, scope } = resolution;
  resolution.hasWaysBack = true;
  for (const entry of stack) entry.isRecursive = true;
  const node: LazyNode = intern([spec, ...scope, 'lazy'], {
    kind: 'lazy',
    scope,
    target: (): TypeNode | undefined => targets.get(node),
  });
  // What an earlier resolution has left would make this one come out differently.
  if (target === undefined) targets.delete(node);
  else targets.set(node, target);
  return node;
}

function finish({ finished }: Resolution, entry: Resolving, type: TypeNode): TypeNode {
  // A union needs its members spelled out, and a class ends the spelling anyway.
  if (!isVariant(withoutEnvelope(type))) finished.set(entry.spec, type);
  if (entry.wayBack === undefined) return type;
  if (leadsTo(type, entry.wayBack))
    throw new DefinitionError('A type can only hold itself inside an array or an object. Put the t.lazy into one.');
  targets.set(entry.wayBack, type);
  return type;
}

/** Only a `t.lazy` leads to these, so a bundle without one leaves them out. */
const ways = {} as { backTo: typeof wayBackTo; finish: typeof finish };

/** For the type that is being resolved. */
export function allowRecursion(): void {
  ways.backTo = wayBackTo;
  ways.finish = finish;
  (current?.stack.at(-1) as Resolving).isLazy = true;
}

/** The type that is being resolved has taken a type from its scope. */
export function usingScope(type: TypeNode): TypeNode {
  if (current !== undefined) current.usesScope = true;
  return type;
}

function resolveWithin(resolution: Resolution, spec: object, resolve: () => TypeNode): TypeNode {
  const { stack, finished } = resolution;
  if (finished.has(spec)) return ways.backTo(spec, resolution, finished.get(spec));
  const index = stack.findIndex((entry: Resolving): boolean => entry.spec === spec);
  if (index >= 0) {
    if (!stack.slice(index).some(({ isLazy }: Resolving): unknown => isLazy))
      throw new DefinitionError('A type can only hold itself through the field of a class, or through t.lazy.');
    stack[index].wayBack = ways.backTo(spec, resolution, undefined);
    return stack[index].wayBack;
  }
  if (stack.length >= DEEPEST)
    throw new DefinitionError('This type never ends. Keep it in a constant, and name that in t.lazy.');
  const entry: Resolving = { spec };
  stack.push(entry);
  const type = resolve();
  stack.pop();
  return entry.isRecursive ? ways.finish(resolution, entry, type) : type;
}

/** A recursive type that takes nothing from `scope` is one type wherever it stands. Only another is resolved twice. */
export function resolveOnce(spec: object, scope: readonly TypeNode[], resolve: () => TypeNode): TypeNode {
  if (current !== undefined) return resolveWithin(current, spec, resolve);
  try {
    const first: Resolution = { stack: [], finished: new Map(), scope: [], usesScope: false };
    current = first;
    const type = resolveWithin(first, spec, resolve);
    if (!first.usesScope || !first.hasWaysBack) return type;
    current = { stack: [], finished: new Map(), scope, usesScope: true };
    return resolveWithin(current, spec, resolve);
  } finally {
    current = undefined;
  }
}
