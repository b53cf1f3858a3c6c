// May a message that users' code has worded be shown? Not if it quotes a `writeOnly` value.
import { attempt } from '../../registry/attempt.js';
import { type FieldModel, fieldValue } from '../../registry/field-model.js';
import { declaredModelOf } from '../../registry/model.js';
import { isPlain, prototypeOf } from '../../registry/rules.js';
import { actsAsMap, itemsOf } from './collections.js';

/** The scalars inside a value, as text. */
export interface Texts {
  readonly all: string[];
  /** Those under a `writeOnly` field. */
  readonly secret: string[];
}

type Part = [value: unknown, isSecret: boolean];

function partsOf(object: object, isSecret: boolean): Part[] {
  const alike = (value: unknown): Part => [value, isSecret];
  const fields = declaredModelOf(prototypeOf(object))?.fields;
  if (fields !== undefined) {
    const own = (field: FieldModel): unknown => attempt((): unknown => fieldValue(field, object));
    return fields.map((field: FieldModel): Part => [own(field), isSecret || field.writeOnly]);
  }
  if (actsAsMap(object)) return [...object].flat().map(alike);
  const items = ArrayBuffer.isView(object) ? undefined : itemsOf(object);
  if (items !== undefined) return Array.from(items, alike);
  if (isPlain(object)) return Object.entries(object).flat().map(alike);
  return [String(object), (object as Partial<Date>).toJSON?.()].map(alike);
}

export function textsIn(value: unknown): Texts {
  const texts: Texts = { all: [], secret: [] };
  const visited = [new Set<unknown>(), new Set<unknown>()];
  for (const pending: Part[] = [[value, false]]; pending.length > 0; ) {
    const [item, isSecret] = pending.pop() as Part;
    const seen = visited[Number(isSecret)];
    if (item === null || item === undefined || item === '' || seen.has(item)) continue;
    seen.add(item);
    if (typeof item === 'object') {
      for (const part of attempt((): Part[] => partsOf(item, isSecret)) ?? []) pending.push(part);
    } else {
      texts.all.push(String(item));
      if (isSecret) texts.secret.push(String(item));
    }
  }
  return texts;
}

/** A shorter text is part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;

export function quotesAny(message: string, texts: readonly string[]): boolean {
  const said = message.toLowerCase();
  const words = new Set(said.split(/[^\p{L}\p{N}]+/u));
  return texts.some((text: string): boolean => {
    const own = (text.trim() || text).toLowerCase();
    if (own.length < SHORTEST_PART && /^[\p{L}\p{N}]+$/u.test(own)) return words.has(own);
    return said.includes(own) || said.includes(JSON.stringify(own).slice(1, -1));
  });
}
