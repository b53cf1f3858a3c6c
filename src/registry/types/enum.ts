import { DefinitionError } from '../../errors/errors.js';
import { Recent, textOfScalar } from '../support/memo.js';
import type { EnumNode, EnumValue } from './type-node.js';

/** A numeric TypeScript enum also maps each number back to its name. Those entries are no members. */
function membersOf(source: Record<string, unknown>): unknown[] {
  const isReverse = (key: string): boolean => {
    const back = source[source[key] as string];
    return typeof source[key] === 'string' && typeof back === 'number' && String(back) === key;
  };
  return Object.keys(source).flatMap((key: string): unknown[] => (isReverse(key) ? [] : [source[key]]));
}

function isEnumValue(value: unknown): value is EnumValue {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** Members may come from requests, so only this many lists of them stay compiled. */
const recent = new Recent<EnumNode>(256);
/** An enum that the program holds on to is one type, however many others come and go. */
const bySource = new WeakMap<object, { readonly text: string; readonly node: EnumNode }>();

export function enumNode(source: object, fallback?: unknown): EnumNode {
  const values: unknown[] = Array.isArray(source) ? [...source] : membersOf(Object(source));
  if (values.length === 0 || !values.every(isEnumValue)) {
    throw new DefinitionError('t.enum needs an enum, or a list of strings, finite numbers, booleans or null.');
  }
  if (fallback !== undefined && !values.includes(fallback as EnumValue))
    throw new DefinitionError('The fallback of a t.enum must be one of its members. Add it to them.');
  const text = [fallback, ...values].map(textOfScalar).join();
  const known = bySource.get(source);
  if (known?.text === text) return known.node;
  const node = recent.find(
    text,
    (): EnumNode => ({ kind: 'enum', values, fallback: fallback as EnumValue | undefined }),
  );
  bySource.set(Object(source), { text, node });
  return node;
}
