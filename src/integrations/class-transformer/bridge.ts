// Makes `marshal` and `unmarshal` honour class-transformer's decorators.

import { writtenKeyText } from '../../codec/calls/key-text.js';
import { writePlan } from '../../codec/calls/write-plan.js';
import { undeclaredDecoder } from '../../codec/kinds/class.js';
import { brought } from '../../codec/read/brought.js';
import { intakeDecoder } from '../../codec/read/intake.js';
import { withIntakes } from '../../codec/read/intake-table.js';
import type { Encode } from '../../codec/write/contract.js';
import type { WriteSettings, WriteState } from '../../codec/write/state.js';
import type { Member } from '../../registry/declarations/members.js';
import { addExtension } from '../../registry/dispatch/extensions.js';
import type { ReadRule, WriteRule } from '../../registry/dispatch/rule-contract.js';
import { writeRuleOf } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { remember } from '../../registry/support/memo.js';
import type { ClassNode } from '../../registry/types/type-node.js';
import { bridgedRules, DecoratedEncoder } from './encoder.js';
import { link } from './link.js';
import { amendMembers } from './members.js';
import { decoratedPlaces, type Storage, TO_INSTANCE, watchStorage } from './metadata.js';
import { NO_TARGET } from './target.js';
import { Transformation } from './transformation.js';

/** The storage of the installed class-transformer, once an entry has loaded it. */
export function bridgedStorage(): Storage | undefined {
  return link.storage;
}

export function bridgeTo(storage: Storage): void {
  if (link.storage !== undefined) return;
  link.storage = storage;
  for (const job of link.waiting.splice(0)) job(storage);
  watchStorage(storage);
  const isDecorated = (prototype: object): boolean => decoratedPlaces(storage, prototype.constructor).size > 0;
  const encoders = new WeakMap<WriteSettings, DecoratedEncoder>();
  const makeEncoder = (settings: WriteSettings): DecoratedEncoder => new DecoratedEncoder(storage, writePlan(settings));

  brought.undeclaredDecoder = undeclaredDecoder;
  brought.intakeDecoder = intakeDecoder;
  brought.withIntakes = withIntakes;
  addExtension({
    writeRule(prototype: object): WriteRule | undefined {
      const encode: Encode = (writer: WriteState, value: unknown): void => {
        // The getters and transforms that run from here on have not been given the writer.
        writer.isLent = false;
        const encoder = remember(encoders, writer.settings as WriteSettings, makeEncoder);
        encoder.writeObject(writer, value as Record<string, unknown>, prototype.constructor, NO_TARGET);
      };
      if (!isDecorated(prototype)) return undefined;
      const rule: WriteRule = { kind: 'encoder', factory: (): Encode => encode, isChecked: false };
      bridgedRules.add(rule);
      return rule;
    },

    readRule(prototype: object): ReadRule | undefined {
      const convert = (plain: unknown, view: View): unknown =>
        Transformation.forView(storage, TO_INSTANCE, view).run(plain, { type: prototype.constructor });
      return isDecorated(prototype) ? { kind: 'foreign', convert } : undefined;
    },

    keyText: (type: ClassNode, key: unknown, context: unknown, view: View): string | undefined =>
      bridgedRules.has(writeRuleOf(type.prototype)) ? writtenKeyText(type, key, context, view) : undefined,

    members: (members: readonly Member[], prototype: object): Member[] => amendMembers(storage, members, prototype),
  });
}
