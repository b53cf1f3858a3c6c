// For `uniqueItems`: whether two items are equal at any depth.
//
// All items are taken apart in step, and each only as far as another is like it. So nested lists take no quadratic time.
// Sorting groups them, since a sender can make the keys of a Map collide.

import { timeIn } from '../../registry/constraints/keywords.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue } from '../../registry/fields/field-model.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { JsonNumber } from '../../values/json-number.js';
import { wholeValue } from '../../wire/numbers/number-literal.js';
import { actsAsMap, actsAsRecord, builtInItemsOf } from '../rules/collections.js';

const END = '';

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
  readonly #left: unknown[];
  readonly #seesReadOnly: boolean;
  /** Ends a cycle, which users' code may have made. */
  #met: Set<object> | undefined;

  constructor(item: unknown, seesReadOnly: boolean) {
    this.#left = [item];
    this.#seesReadOnly = seesReadOnly;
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
    const model = declaredModelOf(prototypeOf(object));
    const fields = model?.fields.filter(({ readOnly }: FieldModel): boolean => this.#seesReadOnly || !readOnly) ?? [];
    const own = (field: FieldModel): unknown => attempt((): unknown => fieldValue(field, object));
    if (fields.length > 0) return [`<${model?.name}>`, fields.map(own)];
    const isMap = actsAsMap(object);
    const entries = isMap ? [...object] : Object.entries(object);
    const named = entries.map(([key, value]: [unknown, unknown]): [string, unknown] => [
      String(key),
      isMap ? [key, value] : value,
    ]);
    // A value such as a URL or a Decimal may keep its state private, and show it only as text.
    const text =
      isMap || actsAsRecord(object)
        ? []
        : [attempt((): string => String(object)), attempt((): string => JSON.stringify(object))];
    return ['{', [...text, ...named.sort(byKey).flat()]];
  }
}

function byToken(a: Tokens, b: Tokens): number {
  return a.token < b.token ? -1 : a.token > b.token ? 1 : 0;
}

/** Input sets no `readOnly` field, so one counts only where `areStored` says that the items were there before. */
export function hasEqualItems(items: ArrayLike<unknown>, areStored: boolean): boolean {
  const groups = items.length < 2 ? [] : [Array.from(items, (item: unknown): Tokens => new Tokens(item, areStored))];
  for (let group = groups.pop(); group !== undefined; group = groups.pop()) {
    for (const tokens of group) tokens.step();
    group.sort(byToken);
    for (let start = 0, end = 1; start < group.length; start = end++) {
      while (group[end]?.token === group[start].token) end++;
      if (end - start < 2) continue;
      if (group[start].token === END) return true;
      groups.push(group.slice(start, end));
    }
  }
  return false;
}
