// A Map's key is written as its text form if it has one, and else as its JSON text.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue, within } from '../../errors/trail.js';
import { isBuiltIn, writeRuleOf } from '../../registry/dispatch/rules.js';
import { ANY, STRING } from '../../registry/types/built-ins.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { entriesOf } from '../rules/collections.js';
import { jsonAside, planAside } from './aside.js';
import type { Encode, WritePlan } from './contract.js';
import { unsupported } from './entries.js';
import type { WriteState } from './state.js';

type TextKeyed = (writer: WriteState, map: ReadonlyMap<unknown, unknown>) => ReadonlyMap<string, unknown>;

/** Kinds that write a string as itself. */
const KEEPS_STRINGS = new Set<TypeNode['kind']>(['string', 'any', 'untyped']);

export function keyTextOf(json: string): string {
  if (!json.startsWith('"')) return json;
  return json.includes('\\') ? JSON.parse(json) : json.slice(1, -1);
}

function keyText(writer: WriteState, key: unknown, encode: Encode, plan: WritePlan): string {
  const json = jsonAside(writer, key, encode, plan);
  if (json !== '') return keyTextOf(json);
  throw aboutValue(new UnsupportedValueError(`A key of this Map is ${describeValue(key)}, which has no text.`));
}

function hasOnlyStringKeys(map: ReadonlyMap<unknown, unknown>): boolean {
  let isSo = true;
  // Unlike an iterator, this allocates nothing, even before it is optimised.
  map.forEach((_: unknown, key: unknown): void => {
    isSo &&= typeof key === 'string';
  });
  return isSo;
}

/** The type of the keys of a Map that stands in for a record. A call's type names no object there. */
export function recordKeyType({ isTyped }: WritePlan): TypeNode {
  return isTyped ? STRING : ANY;
}

/** Gives the same Map, by the texts of its keys. */
export function mapKeyTexts(keyType: TypeNode, plan: WritePlan): TextKeyed {
  const keepsStrings = KEEPS_STRINGS.has(keyType.kind) && writeRuleOf(String.prototype).kind === 'builtIn';
  return (writer: WriteState, map: ReadonlyMap<unknown, unknown>): ReadonlyMap<string, unknown> => {
    // Only a real Map is sure to have each key once.
    if (keepsStrings && isBuiltIn(map, Map.prototype) && hasOnlyStringKeys(map))
      return map as ReadonlyMap<string, unknown>;
    // The text is escaped when it is written as a key, and is the same in pretty output.
    const keyPlan = planAside(plan);
    const encode = keyPlan.encoder(keyType, keyPlan.flags);
    const byText = new Map<string, unknown>();
    const entries = entriesOf(map);
    if (entries === undefined) throw unsupported(map, 'Its toJSON does not give its entries. Give a Map in its place.');
    for (const [key, value] of entries) {
      const text = keyText(writer, key, encode, keyPlan);
      if (byText.has(text)) {
        const message = 'Two keys of this Map have the same text, so one would be lost. Make them differ.';
        throw within(aboutValue(new UnsupportedValueError(message)), text);
      }
      byText.set(text, value);
    }
    return byText;
  };
}
