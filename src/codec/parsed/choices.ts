// The converters that choose a type by the value, before anything inside it is read.

import { type FieldModel, topLevelKeys } from '../../registry/fields/field-model.js';
import { once, remember } from '../../registry/support/memo.js';
import {
  type EnumValue,
  type LazyNode,
  type NullableNode,
  type OneOfNode,
  type TypeNode,
  type UnionNode,
  type Variant,
  withoutLazy,
} from '../../registry/types/type-node.js';
import type { KeyIndex, Match } from '../../wire/input/key-index.js';
import type { JsonKind } from '../../wire/input/structure.js';
import type { Code } from '../generate/code.js';
import { kindInQuotes, optionsByKind } from '../kinds/one-of.js';
import { compileMembers } from '../kinds/union.js';
import { noRivalWords } from '../read/by-keys.js';
import type { ReadPlan } from '../read/contract.js';
import type { Finish } from '../read/run.js';
import { byProperty } from '../rules/in-view.js';
import { fieldKeys, hasNullAsValue, outranks } from '../rules/keys.js';
import { placeOf, RAW } from '../rules/place.js';
import { isByKeys, type Rival, rivalsOf } from '../rules/rivals.js';
import { unionCode } from './container-code.js';
import {
  type Converter,
  type ConverterOf,
  converting,
  finishing,
  giving,
  NULL,
  picking,
  refusing,
} from './converter.js';
import { type Entries, entriesIn, formOf, isJsonScalar, isNull, isWriteOnly, keeps, kindOf, textOf } from './given.js';
import { refuseAsObject } from './objects.js';
import { type Scope, withShortcut } from './shortcuts.js';
import type { ValueRun } from './value-run.js';

/** The key that counts among those that spell a name, and its value. */
function entryNamed({ keys, values }: Entries, names: KeyIndex<unknown>, run: ValueRun): [string, unknown] | undefined {
  let best: Match<unknown> | undefined;
  let entry: [string, unknown] | undefined;
  for (let index = 0; index < keys.length; index++) {
    const match = values[index] === undefined ? undefined : names.find(keys[index], run.caseSensitive);
    if (match !== undefined && outranks(match, best)) [best, entry] = [match, [keys[index], values[index]]];
  }
  return entry;
}

export function unionConverter(type: UnionNode, _: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const [rule, members] = compileMembers(
    type,
    (member: Variant, finish?: Finish): Converter => finishing(of(member, false, plan), finish),
    plan.view,
  );
  const noObject = converting(type, refuseAsObject);
  const noTag = converting(type, (_given: unknown, run: ValueRun): unknown => rule.reportMissing(run));
  const memberFor = (tag: unknown, run: ValueRun): Converter | undefined => {
    const given = run.given(tag, RAW);
    const form = formOf(given);
    // A fallback would show the tag that it gets.
    const skipsFallback = form === null || isWriteOnly(tag);
    return (
      members[rule.indexOf(isJsonScalar(form) ? String(form) : null, skipsFallback)] ?? rule.reportWrong(run, given)
    );
  };
  const usual = picking(type, (given: unknown, run: ValueRun): Converter => {
    if (kindOf(given) !== 'object') return noObject;
    const entry = entryNamed(entriesIn(given, rule.names), rule.key, run);
    if (entry === undefined) return members[rule.untagged] ?? noTag;
    return run.under(entry[0], (): Converter | undefined => memberFor(entry[1], run)) ?? giving(undefined);
  });
  const byTag = new Map(
    rule.tags.map((tag: EnumValue, at: number): [unknown, Converter | undefined] => [tag, members[at].shortcut]),
  );
  return withShortcut(usual, (scope: Scope): Code => unionCode(rule.names[0], byTag, usual, scope));
}

function byKeysConverter(type: OneOfNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const rivals = rivalsOf(type);
  const keyed = (field: FieldModel): FieldModel => (plan.view.keys === undefined ? field : byProperty(field));
  const names = new Map<FieldModel, KeyIndex<unknown>>();
  const namesOfField = (field: FieldModel): KeyIndex<unknown> => fieldKeys([keyed(field)], (): true => true);
  const required = [
    ...new Set(rivals.all.flatMap((rival: Rival): string[] => topLevelKeys(rival.required.map(keyed)))),
  ];
  const refuse = refusing(...noRivalWords(rivals, keyed));
  return picking(type, (given: unknown, run: ValueRun): Converter => {
    const entries = entriesIn(given, required);
    const rival = rivals.pick((field: FieldModel): boolean => {
      const entry = entryNamed(entries, remember(names, field, namesOfField), run);
      return entry !== undefined && (!isNull(entry[1]) || hasNullAsValue(field));
    }, plan.view);
    return rival === undefined ? refuse : of(rival.option, quoted, plan);
  });
}

export function oneOfConverter(type: OneOfNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  if (isByKeys(type)) return byKeysConverter(type, quoted, plan, of);
  const byKind = optionsByKind(type, plan);
  const converters = new Map<JsonKind | undefined, Converter>();
  for (const [kind, option] of byKind) converters.set(kind, of(option, quoted, plan));
  const refuse = refusing([...byKind.keys()].join(' or '));
  return picking(type, (given: unknown, run: ValueRun): Converter => {
    const kind = kindOf(given);
    if (kind !== undefined) {
      const other =
        kind === 'string' && !byKind.has(kind) ? kindInQuotes(byKind, quoted, run, textOf(given).charAt(0)) : kind;
      return converters.get(other) ?? refuse;
    }
    const mayKeep = (option: Converter): boolean =>
      placeOf([option.type]).types.some((inner: TypeNode): boolean => keeps(inner, given));
    return [...converters.values()].find(mayKeep) ?? refuse;
  });
}

export function nullableConverter(type: NullableNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const inner = of(type.inner, quoted, plan);
  return picking(type, (given: unknown): Converter => (formOf(given) === null ? NULL : inner));
}

export function lazyConverter(type: LazyNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  return picking(
    type,
    once((): Converter => of(withoutLazy(type), quoted, plan)),
  );
}
