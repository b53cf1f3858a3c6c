// A Map's key is written as its text form if it has one, and else as its JSON text.
import { describeValue } from '../../errors/describe.js';
import { UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue, within } from '../../errors/trail.js';
import { writeRuleOf } from '../../registry/rules.js';
import type { TypeNode } from '../../registry/type-node.js';
import type { Encode, WritePlan } from '../contracts.js';
import { Flags } from '../flags.js';
import type { Writer } from './writer.js';

type TextKeyed = (writer: Writer, map: ReadonlyMap<unknown, unknown>) => ReadonlyMap<string, unknown>;

/** Kinds that write a string as itself. */
const KEEPS_STRINGS = new Set<TypeNode['kind']>(['string', 'any', 'untyped']);

function keyText(writer: Writer, key: unknown, encode: Encode, plan: WritePlan): string {
  const { length, plan: outerPlan } = writer;
  writer.plan = plan;
  try {
    if (key !== undefined) encode(writer, key);
  } finally {
    writer.plan = outerPlan;
  }
  const json = writer.text.utf8(length, writer.length);
  writer.length = length;
  if (json === '') {
    throw aboutValue(new UnsupportedValueError(`A key of this Map is ${describeValue(key)}, which has no text.`));
  }
  if (!json.startsWith('"')) return json;
  return json.includes('\\') ? JSON.parse(json) : json.slice(1, -1);
}

function hasOnlyStringKeys(map: ReadonlyMap<unknown, unknown>): boolean {
  let isSo = true;
  // Unlike an iterator, this allocates nothing, even before it is optimised.
  map.forEach((_: unknown, key: unknown): void => {
    isSo &&= typeof key === 'string';
  });
  return isSo;
}

/** Gives the same Map, by the texts of its keys. */
export function mapKeyTexts(keyType: TypeNode, plan: WritePlan): TextKeyed {
  // The text is escaped when it is written as a key, and is the same in pretty output.
  const flags = (plan.flags & ~(Flags.EscapeHTML | Flags.PrettySpaces)) | Flags.CompactMarshaler;
  const keepsStrings = KEEPS_STRINGS.has(keyType.kind) && writeRuleOf(String.prototype).kind === 'builtIn';
  return (writer: Writer, map: ReadonlyMap<unknown, unknown>): ReadonlyMap<string, unknown> => {
    if (keepsStrings && hasOnlyStringKeys(map)) return map as ReadonlyMap<string, unknown>;
    const keyPlan = plan.withFlags(flags);
    const encode = keyPlan.encoder(keyType, flags);
    const byText = new Map<string, unknown>();
    for (const [key, value] of map) {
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
