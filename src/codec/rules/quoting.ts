// May a message that users' code has worded be shown? Not if it quotes a `writeOnly` value.
import { attempt } from '../../registry/attempt.js';
import { type FieldModel, fieldValue, namesOf } from '../../registry/field-model.js';
import { declaredModelOf } from '../../registry/model.js';
import { hasPath, innerField } from '../../registry/paths.js';
import { isPlain, prototypeOf } from '../../registry/rules.js';
import { actsAsMap, itemsOf } from './collections.js';

/** The scalars inside a value, as text. */
export interface Texts {
  readonly all: string[];
  /** Those under a `writeOnly` field. */
  readonly secret: string[];
}

/** `sent` is the JSON that it was read from. A setter or a codec may have left no trace of that in the value. */
type Part = [value: unknown, isSecret: boolean, sent?: unknown];

function sentFor(field: FieldModel, sent: unknown): unknown {
  const names = namesOf(field).map((name: string): string => name.toLowerCase());
  const entries = Object.entries(isPlain(sent) ? sent : {});
  const given = entries.findLast(([key]: [string, unknown]): boolean => names.includes(key.toLowerCase()))?.[1];
  return hasPath(field) ? sentFor(innerField(field), given) : given;
}

function fieldParts(field: FieldModel, [object, isSecret, sent]: Part): Part[] {
  const given = sentFor(field, sent);
  const own = attempt((): unknown => fieldValue(field, object as object));
  return field.writeOnly
    ? [
        [own, true],
        [given, true],
      ]
    : [[own, isSecret, given]];
}

function partsOf(object: object, isSecret: boolean, sent: unknown): Part[] {
  const fields = declaredModelOf(prototypeOf(object))?.fields;
  if (fields !== undefined)
    return fields.flatMap((field: FieldModel): Part[] => fieldParts(field, [object, isSecret, sent]));
  const under = (value: unknown, key: unknown): Part => [value, isSecret, Object(sent)[String(key)]];
  const entry = ([key, value]: [unknown, unknown]): Part[] => [[key, isSecret], under(value, key)];
  if (actsAsMap(object)) return [...object].flatMap(entry);
  const items = ArrayBuffer.isView(object) ? undefined : itemsOf(object);
  if (items !== undefined) return Array.from(items, under);
  if (isPlain(object)) return Object.entries(object).flatMap(entry);
  return [String(object), (object as Partial<Date>).toJSON?.()].map((text: unknown): Part => [text, isSecret]);
}

export function textsIn(value: unknown, json: unknown): Texts {
  const texts: Texts = { all: [], secret: [] };
  const visited = [new Set<unknown>(), new Set<unknown>()];
  const pending: Part[] = [
    [json, false],
    [value, false, json],
  ];
  while (pending.length > 0) {
    const [item, isSecret, sent] = pending.pop() as Part;
    const seen = visited[Number(isSecret)];
    if (item === null || item === undefined || item === '' || seen.has(item)) continue;
    seen.add(item);
    if (typeof item === 'object') {
      // Where the class cannot be asked, as one of a second copy, all that was sent for it may be secret.
      const parts = attempt((): Part[] => partsOf(item, isSecret, sent)) ?? [[sent, true] as Part];
      for (const part of parts) pending.push(part);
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
