// Has the reader judge one value of the wire by the keywords of its type.
import { fromPlain } from '../codec/api/plain.js';
import { isKeyword, type Rule } from '../registry/constraints/rule.js';
import { registeredReader } from '../registry/dispatch/custom.js';
import { ANY } from '../registry/types/built-ins.js';
import {
  arrayNode,
  containsType,
  intern,
  recordNode,
  setNode,
  type TypeNode,
  unrefined,
  withRules,
} from '../registry/types/type-node.js';
import { JsonType } from '../registry/types/type-spec.js';

export type Read = (value: unknown, context: unknown) => unknown;

const IS_READ_AS_ITSELF = /^(string|number|bigint|boolean|enum|any|nullable|oneOf)$/;

/** `coerce` takes the quotes of `asString`. */
export function readAs(type: TypeNode, quoted: boolean): Read {
  const spec = new JsonType((): TypeNode => withRules(unrefined(type), type.rules?.filter(isKeyword)));
  return (value: unknown, context: unknown): unknown =>
    fromPlain(value, spec, { coerce: quoted, context, asyncChecks: 'skip', isNested: true });
}

/** Runs no code of the user's, and leaves out what lies inside the value, which has tests of its own. */
export function readAlone(type: TypeNode, quoted: boolean): Read {
  const makesObjects = ({ kind }: TypeNode): boolean => !IS_READ_AS_ITSELF.test(kind);
  let base = unrefined(type);
  // Only the keys of these count.
  if (base.kind === 'record' || base.kind === 'map') base = recordNode(ANY);
  if (base.kind === 'list') base = (base.isSet && !containsType(base.item, makesObjects) ? setNode : arrayNode)(ANY);
  if (registeredReader(base.builtIn))
    base = intern([base, 'unregistered'], { ...base, builtIn: { constructor: base.builtIn?.constructor } });
  const read = readAs(withRules(base, type.rules), quoted);
  const seesInside = type.rules?.some(({ name }: Rule): boolean => name === 'uniqueItems');
  const emptied = (value: unknown): unknown => (Object(value) === value && !seesInside ? {} : value);
  const shallow = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(emptied);
    return Object(value) === value
      ? Object.fromEntries(Object.keys(value as object).map((key: string): [string, 0] => [key, 0]))
      : value;
  };
  return (value: unknown): unknown => read(shallow(value), undefined);
}
