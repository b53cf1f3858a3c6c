// Copies the values that no class describes: records, and what stands under `t.any`.

import { within } from '../../errors/trail.js';
import { prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { ANY } from '../../registry/types/built-ins.js';
import { type ClassNode, classNode } from '../../registry/types/type-node.js';
import { isoText, timeOf } from '../../wire/output/write-date.js';
import { BY_VALUE } from '../write/by-rule.js';
import type { OwnTest, WritePlan } from '../write/contract.js';
import { checkIsNoEntity } from '../write/entries.js';
import { hasNoHook, isInstance } from '../write/plain-data.js';
import { enterObject, leaveObject } from '../write/state.js';
import { addPlainEntry, byText, type Copy, type Copying, ENTRY_SIZE, entrySize, UNIT_SIZE } from './copying.js';

/** Equals `writeProperties`. */
export function copyProperties(copying: Copying, object: Record<string, unknown>, copy: Copy): object {
  checkIsNoEntity(object);
  const plain = {};
  copying.open(0);
  let key: string | undefined;
  try {
    for (key of Object.keys(object)) {
      copying.size += entrySize(key);
      const value = object[key];
      const copied = value === undefined ? undefined : copy(copying, value);
      if (copied !== undefined) addPlainEntry(plain, key, copied);
    }
  } catch (error) {
    throw within(error, key);
  }
  copying.close();
  return plain;
}

/** How the instances of one class are copied. */
interface ClassCopy {
  readonly test: OwnTest;
  readonly copy: Copy;
}

/** Equals the encoder of `t.any` wherever `isPlainDataUsual` holds. `fieldsCopy` gives nothing to ask for text. */
export function anyCopy(plan: WritePlan, fieldsCopy: (type: ClassNode) => Copy | undefined): Copy {
  const otherwise = byText(plan.encoder(ANY, plan.flags));
  const copyDate = (copying: Copying, date: unknown): unknown => {
    const time = timeOf(date as Date);
    return Number.isNaN(time) ? otherwise(copying, date) : isoText(time);
  };
  const classCopies = new WeakMap<object, ClassCopy>();
  const makeClassCopy = (prototype: object): ClassCopy => {
    const { kind } = writeRuleOf(prototype);
    const isDate = kind === 'builtIn' && prototype === DATE_PROTOTYPE;
    const own = kind === 'fields' ? fieldsCopy(classNode(prototype)) : isDate ? copyDate : undefined;
    return { test: plan.ownTest(prototype), copy: own ?? otherwise };
  };
  const classCopyOf = (value: object): ClassCopy => remember(classCopies, prototypeOf(value), makeClassCopy);

  function copyItems(copying: Copying, items: readonly unknown[]): unknown {
    const count = items.length;
    const plain: unknown[] = [];
    let known: ClassCopy | undefined;
    copying.open(count * ENTRY_SIZE);
    try {
      while (plain.length < count) {
        const item = items[plain.length];
        if (!isInstance(item)) known = undefined;
        else if (!known?.test.holds(item)) known = classCopyOf(item);
        plain.push((known === undefined || known.copy === otherwise ? copy : known.copy)(copying, item) ?? null);
      }
    } catch (error) {
      throw within(error, plain.length);
    }
    copying.close();
    return plain;
  }

  /** One text for a whole list is parsed sooner than one for each item. */
  function isForText(items: readonly unknown[]): boolean {
    // An error is left to the walk, which knows its place.
    const first = attempt((): unknown => items[0]);
    return isInstance(first) && classCopyOf(first).copy === otherwise;
  }

  function copyObject(copying: Copying, value: object): unknown {
    const isArray = Array.isArray(value) && value.constructor === Array;
    if (isArray && isForText(value)) return otherwise(copying, value);
    if (!isArray && (prototypeOf(value) !== Object.prototype || !hasNoHook(value)))
      return classCopyOf(value).copy(copying, value);
    enterObject(copying.writer, value, BY_VALUE);
    const plain = isArray ? copyItems(copying, value) : copyProperties(copying, value as never, copy);
    leaveObject(copying.writer);
    return plain;
  }

  function copy(copying: Copying, value: unknown): unknown {
    if (typeof value === 'string') copying.size += UNIT_SIZE * value.length;
    else if (typeof value === 'object' && value !== null) return copyObject(copying, value);
    else if (value !== null && typeof value !== 'boolean' && !Number.isFinite(value)) return otherwise(copying, value);
    return value;
  }
  return copy;
}
