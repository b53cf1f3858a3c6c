// For `uniqueItems`: whether two items are equal at any depth.
//
// All items are taken apart in step, and each only as far as another is like it. So nested lists take no quadratic time.
// Sorting groups them, since a sender can make the keys of a Map collide.

import { timeIn } from '../../registry/constraints/keywords.js';
import { prototypeOf, readRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { allTagsRead } from '../../registry/model/tags-read.js';
import { attempt } from '../../registry/support/attempt.js';
import type { Tag } from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { RawMessage } from '../../values/raw-message.js';
import { wholeValue } from '../../wire/numbers/number-literal.js';
import { builtInTag } from '../../wire/text/platform.js';
import { actsAsMap, builtInItemsOf, isBareRecord } from '../rules/collections.js';

const END = '';

/** Whether a field can tell two instances apart. */
type Counts = (field: FieldModel) => boolean;

function tokenOfScalar(value: unknown): string {
  if (typeof value === 'string') return `"${value}`;
  return typeof value === 'bigint' || Number.isInteger(value) ? String(BigInt(value as number)) : String(value);
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

/** An item, as one token for each of its parts. */
class Tokens {
  token: string = END;
  /** It holds an object that may keep its state private, such as one that a codec has made. */
  isOpaque: boolean = false;
  readonly index: number;
  readonly #left: unknown[];
  readonly #counts: Counts;
  /** Ends a cycle, which users' code may have made. */
  #met: Set<object> | undefined;

  constructor(item: unknown, index: number, counts: Counts) {
    this.index = index;
    this.#left = [item];
    this.#counts = counts;
  }

  step(): void {
    if (this.#left.length === 0) {
      this.token = END;
      return;
    }
    const value = this.#left.pop();
    this.token = typeof value === 'object' && value !== null ? this.#open(value) : tokenOfScalar(value);
  }

  #open(object: object): string {
    if (object instanceof JsonNumber) return tokenOfScalar(wholeValue(object.text) ?? object.toNumber());
    if (!Number.isNaN(timeIn(object))) return `@${timeIn(object)}`;
    this.#met ??= new Set();
    if (this.#met.size === this.#met.add(object).size) return '^';
    const [name, parts] = this.#partsOf(object);
    for (let index = 0; index < parts.length; index++) this.#left.push(parts[index]);
    return `${name}${parts.length}`;
  }

  #partsOf(object: object): [name: string, parts: ArrayLike<unknown>] {
    const items = builtInItemsOf(object);
    if (items !== undefined) return ['[', items];
    const prototype = prototypeOf(object);
    const model = readRuleOf(prototype).kind === 'fields' ? declaredModelOf(prototype) : undefined;
    if (model !== undefined) {
      const fields = model.fields.filter(this.#counts);
      const own = (field: FieldModel): unknown => attempt((): unknown => fieldValue(field, object));
      return [`<${model.name}>`, [...allTagsRead(object).map(({ value }: Tag): string => value), ...fields.map(own)]];
    }
    const isMap = actsAsMap(object);
    this.isOpaque ||= !isMap && !isBareRecord(object) && builtInTag(object) !== 'URL';
    if (object instanceof RawMessage) return ['R', []];
    const entries = isMap ? [...object] : Object.entries(object);
    const named = entries.map(([key, value]: [unknown, unknown]): [string, unknown] => [
      String(key),
      isMap ? [key, value] : value,
    ]);
    const text = isMap || isBareRecord(object) ? '' : attempt((): string => String(object));
    return ['{', [text, ...named.sort(byKey).flat()]];
  }
}

function byToken(a: Tokens, b: Tokens): number {
  return a.token < b.token ? -1 : a.token > b.token ? 1 : 0;
}

/**
 * Gives the indexes of some items that are equal. Opaque ones that look alike go by `asSent`, and without that count as
 * equal.
 */
export function equalItems(
  items: ArrayLike<unknown>,
  counts: Counts,
  asSent?: () => ArrayLike<unknown>,
): number[] | undefined {
  const tokensOf = (item: unknown, index: number): Tokens => new Tokens(item, index, counts);
  const groups = items.length < 2 ? [] : [Array.from(items, tokensOf)];
  for (let group = groups.pop(); group !== undefined; group = groups.pop()) {
    for (const tokens of group) tokens.step();
    group.sort(byToken);
    for (let start = 0, end = 1; start < group.length; start = end++) {
      while (group[end]?.token === group[start].token) end++;
      if (end - start < 2) continue;
      const alike = group.slice(start, end);
      if (alike[0].token !== END) groups.push(alike);
      else if (asSent === undefined || !alike[0].isOpaque) return alike.map(({ index }: Tokens): number => index);
      else {
        const equal = equalItems(
          alike.map(({ index }: Tokens): unknown => asSent()[index]),
          counts,
        );
        if (equal !== undefined) return equal.map((at: number): number => alike[at].index);
      }
    }
  }
  return undefined;
}
