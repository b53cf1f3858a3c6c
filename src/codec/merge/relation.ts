// Merges into a property that holds entities. An entity only takes the values that were sent for its own key, and the
// property only takes what a `save` of its owner will store.

import type { Advice } from '../../errors/issue.js';
import type { Rule } from '../../registry/constraints/rule.js';
import { keyFields, type Relation, withKey } from '../../registry/dispatch/entities.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { modelOf } from '../../registry/model/model.js';
import { once } from '../../registry/support/memo.js';
import { isOrExtends } from '../../registry/support/prototypes.js';
import {
  type ClassNode,
  classNode,
  type TypeNode,
  unrefined,
  type Variant,
  withoutNull,
  withRules,
} from '../../registry/types/type-node.js';
import { classesOf } from '../../registry/types/unions.js';
import { OPEN_BRACKET } from '../../wire/text/ascii.js';
import type { Decode, ReadField, ReadPlan } from '../read/contract.js';
import { instanceMaker } from '../read/instances.js';
import { readItems } from '../read/items.js';
import type { Reader } from '../read/reader.js';
import { applyRules } from '../read/refined.js';
import { memberOf } from '../rules/union-member.js';
import type { Changes } from './changes.js';
import { checkByRules } from './checks.js';
import { sentMember, variantFor } from './choice.js';
import { isBareKey, keyText, keyValues, unsavable } from './identity.js';
import { checkKeys, readSentKey, type SentKey } from './sent-key.js';

/** What a relation needs of the merge that has come to it. */
export interface Merging {
  readonly plan: ReadPlan;
  readonly changes: Changes;
  /** Consumes an object, and gives the entity that will have its values. Nothing if the entity cannot be of the type. */
  into(reader: Reader, type: ClassNode, entity: object, isNew: boolean): object | undefined;
}

const REFUSALS = {
  noList: 'This relation holds a list of entities. Send an array.',
  noKeyField: [
    'Send an object.',
    'The type here has no field for a key of one part. To accept one, declare the key with @Json.',
  ],
  guardedKey: [
    'This key names another entity, but the key is read-only. Send the present key, or none.',
    'For input to choose the entity, declare a key that may be set, or the foreign key as a field.',
  ],
  notLoaded: 'This entity is not loaded, so it can take no values here. Send only its key.',
  notCreated: 'This object has no key, and a new entity would not be saved from here. Send the key of one that exists.',
  otherClass: 'The entity here is of another class, or is not loaded. Send its own tag, or only a key.',
  notDeclared: [
    'This would be saved over a stored entity, with the defaults of its class. Leave it out.',
    'To merge into it, declare its fields with @Json.',
  ],
} as const;

function refuse(reader: Reader, offset: number, advice: Advice): undefined {
  return unsavable(reader, offset, 'an entity that can be saved', 'another entity', advice);
}

/** Whether another library makes the instances, each with all of its defaults. */
function isForeign(declared: TypeNode | undefined): boolean {
  const type = declared && withoutNull(declared);
  return type?.kind === 'class' && readRuleOf(type.prototype).kind === 'foreign';
}

export class RelationReader {
  readonly #merging: Merging;
  readonly #relation: Relation;
  readonly #heldByKey: () => Map<string, unknown>;

  constructor(merging: Merging, relation: Relation) {
    this.#merging = merging;
    this.#relation = relation;
    const byKey = (held: unknown): [string, unknown] => [keyText(keyValues(held, relation.key)), held];
    this.#heldByKey = once((): Map<string, unknown> => new Map(relation.held?.map(byKey)));
  }

  /** Consumes the property's value, and gives what to set. `type` is absent where only `decode` can read it. */
  read(reader: Reader, type: TypeNode | undefined, quoted: boolean, decode: Decode): unknown {
    const { isMany, held, refusal } = this.#relation;
    const [start, problemCount] = [reader.pos, reader.problems.length];
    const value = isMany ? this.#list(reader, type, quoted, decode) : this.#one(reader, type, decode);
    if (value === undefined || reader.problems.length > problemCount) return undefined;
    const isList = typeof value === 'object' && Symbol.iterator in Object(value);
    if (isMany && value !== null && !isList) return refuse(reader, start, REFUSALS.noList);
    const entities = value === null ? [] : isMany ? [...(value as unknown[])] : [value];
    const isHeld = (entity: unknown, index: number): boolean => entity === held?.[index];
    if (entities.length === held?.length && entities.every(isHeld)) return undefined;
    return refusal === undefined ? value : refuse(reader, start, refusal);
  }

  #list(reader: Reader, declared: TypeNode | undefined, quoted: boolean, decode: Decode): unknown {
    const { plan } = this.#merging;
    const type = declared && withoutNull(declared);
    if (type?.kind !== 'list' || reader.bytes[reader.pos] !== OPEN_BRACKET) return decode(reader);
    const [start, problemCount] = [reader.pos, reader.problems.length];
    const decodeItem = plan.decoder(type.item, quoted);
    const items = readItems(reader, (): unknown => this.#one(reader, type.item, decodeItem));
    const whole = type.isSet ? new Set(items) : items;
    // The items get their values with the other changes, so the list's checks wait for those.
    checkByRules(this.#merging.changes, { reader, start, target: whole }, type);
    const keywords = type.rules?.filter(({ name }: Rule): boolean => /^(m..Items|messages)$/.test(name)) ?? [];
    if (keywords.length > 0) applyRules(reader, withRules(unrefined(type), keywords), whole, start, problemCount);
    return items;
  }

  #one(reader: Reader, declared: TypeNode | undefined, decode: Decode): unknown {
    const { plan } = this.#merging;
    const variant = declared && variantFor(reader, declared, this.#present(), plan);
    if (variant === undefined) return this.#decoded(reader, declared, decode);
    const [start, problemCount] = [reader.pos, reader.problems.length];
    const member = variant.kind === 'class' ? variant : sentMember(reader, variant);
    const table = plan.table(member ?? classesOf(variant)[0]);
    const sent = readSentKey(reader, table, this.#relation.key);
    if (reader.problems.length > problemCount) return undefined;
    if (sent.values !== undefined && !sent.hasMore) {
      checkKeys(reader, table, sent);
      return this.#withKey(sent.values) ?? this.#pointAt(reader, start, member ?? variant, sent.values);
    }
    if (sent.survey === undefined) return refuse(reader, start, REFUSALS.noKeyField);
    if (member !== undefined) return this.#withValues(reader, start, variant, member, sent);
    // The union's decoder says what is wrong with the tag.
    reader.pos = start;
    return decode(reader);
  }

  /** For a value that is not read by fields, and so is not merged. */
  #decoded(reader: Reader, declared: TypeNode | undefined, decode: Decode): unknown {
    const start = reader.pos;
    const value = decode(reader);
    if (value === null || value === undefined) return value;
    if (isBareKey(value)) return this.#withKey([value]) ?? value;
    const { cascades, key } = this.#relation;
    const isStored = this.#present() !== undefined || !keyValues(value, key).includes(undefined);
    return cascades && isStored && isForeign(declared) ? refuse(reader, start, REFUSALS.notDeclared) : value;
  }

  /** What a relation to one entity holds. */
  #present(): unknown {
    return this.#relation.isMany ? undefined : this.#relation.held?.[0];
  }

  #withKey(values: readonly unknown[]): unknown {
    return this.#heldByKey().get(keyText(values));
  }

  #mayChoose(variant: Variant): boolean {
    const isSettable = ({ model }: ReadField): boolean => !model.readOnly;
    return classesOf(variant).every(
      (type: ClassNode): boolean =>
        keyFields(this.#merging.plan.table(type).fields, this.#relation.key)?.every(isSettable) === true,
    );
  }

  /** For a key alone, of an entity that the property does not hold. */
  #pointAt(reader: Reader, start: number, variant: Variant, values: readonly unknown[]): unknown {
    if (!this.#mayChoose(variant)) return refuse(reader, start, REFUSALS.guardedKey);
    const target = withKey({}, this.#relation.key, values);
    checkByRules(this.#merging.changes, { reader, start, target }, variant);
    return this.#relation.reference(values, variant.kind === 'class' ? variant.prototype : undefined);
  }

  /** For an object that has just been surveyed, and that is more than a key. */
  #withValues(reader: Reader, start: number, variant: Variant, type: ClassNode, { values }: SentKey): unknown {
    const relation = this.#relation;
    const known = values === undefined ? this.#present() : this.#withKey(values);
    const into = (entity: object, isNew: boolean): unknown => {
      const end = reader.pos;
      reader.pos = start;
      const merged = this.#merging.into(reader, type, entity, isNew);
      reader.pos = end;
      return merged ?? refuse(reader, start, REFUSALS.otherClass);
    };
    if (known !== undefined && !isBareKey(known)) {
      const isOfType = variant.kind === 'class' || memberOf(variant, known as object)?.prototype === type.prototype;
      return isOfType ? into(known as object, false) : refuse(reader, start, REFUSALS.otherClass);
    }
    if (known === undefined && values !== undefined && !this.#mayChoose(type))
      return refuse(reader, start, REFUSALS.guardedKey);
    const key = known === undefined ? values : [known];
    if (key !== undefined && relation.unloaded === undefined) return refuse(reader, start, REFUSALS.notLoaded);
    if (key !== undefined && relation.unloaded === 'reference')
      return into(relation.reference(key, type.prototype), false);
    const { creates } = relation;
    if (creates === undefined) return refuse(reader, start, REFUSALS.notCreated);
    const { plan } = this.#merging;
    const model = isOrExtends(type.prototype, creates) ? plan.table(type).model : modelOf(classNode(creates));
    return into(instanceMaker(model, plan.isPartial)(), true);
  }
}
