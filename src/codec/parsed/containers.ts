// The converters of lists, tuples, records and Maps, and of values that no type describes.

import { ANY } from '../../registry/types/built-ins.js';
import {
  type AnyNode,
  isArrayType,
  type ListNode,
  type MapNode,
  type NodeOf,
  type RecordNode,
  type TupleNode,
  type TypeNode,
  type UntypedNode,
} from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { withoutPatch } from '../calls/read-plan.js';
import type { Code } from '../generate/code.js';
import { noObjectWords } from '../kinds/any.js';
import { collected } from '../kinds/list.js';
import { asTuple, expectedTuple } from '../kinds/tuple.js';
import type { ReadPlan } from '../read/contract.js';
import { AS_USUAL } from '../read/dialect.js';
import { jsonKeyReader, keyIn, typeOfKeys } from '../read/map-key.js';
import { duplicateKey, invalid } from '../read/problems.js';
import { collided } from '../read/refusal.js';
import type { Mark, Run } from '../read/run.js';
import { hasRows, ROWS_ADVICE } from '../read/single-item.js';
import { addEntry, MapBuilder } from '../rules/entries.js';
import { RAW } from '../rules/place.js';
import { unsupported } from '../write/entries.js';
import { listCode, recordCode } from './container-code.js';
import {
  type Converter,
  type ConverterOf,
  converting,
  convertValue,
  finishing,
  picking,
  refusing,
} from './converter.js';
import { formOf, isNull, isWriteOnly, jsonOfScalar, keeps, kindOf, Live, Misfit, textOf, unreadable } from './given.js';
import { type Scope, withShortcut } from './shortcuts.js';
import type { ValueRun } from './value-run.js';

function convertItems(item: Converter, given: unknown, run: ValueRun, depth: number): unknown {
  if (kindOf(given) !== 'array') return invalid(run, given, 'array');
  const items = run.items(given, depth, item);
  for (let index = 0; index < items.length; index++)
    items[index] = convertValue(item, items[index], run, depth + 1, index);
  return items;
}

/** Whether an entry is as if it had not been sent. */
function isLeftOut(value: unknown, isPatch: boolean): boolean {
  return value === undefined || isWriteOnly(value) || (isPatch && isNull(value));
}

function convertRecord(
  inner: Converter,
  isPatch: boolean,
  keepsUndefined: boolean,
  given: unknown,
  run: ValueRun,
  depth: number,
): unknown {
  if (kindOf(given) !== 'object') return invalid(run, given, 'object');
  const { keys, values } = run.entries(given, depth, inner);
  const record = {};
  for (let index = 0; index < keys.length; index++) {
    const value = isLeftOut(values[index], isPatch)
      ? undefined
      : convertValue(inner, values[index], run, depth + 1, keys[index]);
    if (value !== undefined || (keepsUndefined && values[index] === undefined)) addEntry(record, keys[index], value);
  }
  return record;
}

export function listConverter(type: ListNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const { forItems } = withoutPatch(plan);
  const ofItem = (inner: TypeNode): Converter => of(inner, quoted, forItems);
  const item = ofItem(type.item);
  const several = converting(type, convertItems.bind(undefined, item));
  const ofInput = converting(type, (given: unknown, run: ValueRun, depth: number): unknown =>
    convertValue(item, given, run, depth),
  );
  const single = finishing(plan.view.keys === undefined ? item : ofInput, (_: Run, value: unknown): unknown => [value]);
  const rows = refusing('array', ROWS_ADVICE);
  const usual = picking(type, (given: unknown, run: ValueRun): Converter => {
    const kind = kindOf(given);
    if (!run.coerces || kind === 'array' || kind === 'null' || given instanceof Misfit) return several;
    return hasRows(run, given, type.item) ? rows : single;
  });
  const array = withShortcut(
    usual,
    (scope: Scope): Code => listCode(item, usual, { scope, plan: forItems, of: ofItem }),
  );
  const collect = (_: Run, items: unknown, at: Mark): unknown => items && collected(type, items as unknown[], at);
  return isArrayType(type) ? array : finishing(array, collect);
}

export function tupleConverter(type: TupleNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const converters = type.items.map((item: TypeNode): Converter => of(item, quoted, withoutPatch(plan).forItems));
  return converting(type, (given: unknown, run: ValueRun, depth: number): unknown => {
    if (kindOf(given) !== 'array') return invalid(run, given, expectedTuple(type));
    const items = run.items(given, depth, type);
    for (let index = 0; index < items.length && index < converters.length; index++)
      items[index] = convertValue(converters[index], items[index], run, depth + 1, index);
    return asTuple(type, items, items.length, run, given);
  });
}

export function recordConverter(type: RecordNode, quoted: boolean, plan: ReadPlan, of: ConverterOf): Converter {
  const ofValue = (inner: TypeNode): Converter => of(inner, quoted, plan.forItems);
  const inner = ofValue(type.value);
  const usual = converting(type, convertRecord.bind(undefined, inner, plan.isMergePatch, false));
  return withShortcut(usual, (scope: Scope): Code | undefined =>
    recordCode(inner, usual, false, { scope, plan: plan.forItems, of: ofValue }),
  );
}

export function mapConverter(type: MapNode, quoted: boolean, outer: ReadPlan, of: ConverterOf): Converter {
  const [plan, keyPlan, keyType] = [outer.forItems, withoutPatch(outer).forItems, typeOfKeys(type.key)];
  const [inner, scalarKey, readJson] = [
    of(type.value, quoted, plan),
    of(keyType, true, keyPlan),
    jsonKeyReader(keyType, keyPlan),
  ];
  const convertKey = (builder: MapBuilder, text: string, live: unknown, run: ValueRun, depth: number): unknown =>
    run.under(text, (): unknown => {
      run.depth = depth;
      let key = readJson === undefined ? AS_USUAL : readJson(run, text, text);
      if (key === AS_USUAL) key = convertValue(scalarKey, text, run, depth);
      if (live !== undefined && live !== text) key = live;
      else if (typeof key === 'object' && key !== null) key = keyIn(builder, key, type.key, run, plan, text);
      if (plan.rejectsDuplicates && builder.map.has(key)) duplicateKey(run, text);
      return key;
    });
  return converting(type, (given: unknown, run: ValueRun, depth: number): unknown => {
    if (kindOf(given) !== 'object') return invalid(run, given, 'object');
    const { keys, values, liveKeys } = run.entries(given, depth, type);
    const builder = new MapBuilder();
    for (let index = 0; index < keys.length; index++) {
      if (isLeftOut(values[index], plan.isMergePatch)) continue;
      const key = convertKey(builder, keys[index], liveKeys?.[index], run, depth + 1);
      const value = convertValue(inner, values[index], run, depth + 1, keys[index]);
      if (key !== undefined && value !== undefined && !builder.set(key, value))
        throw run.thrownUnder(collided(given), keys[index]);
    }
    return builder.map;
  });
}

/** It copies data, and keeps any other value. Without a plan, it leaves numbers as they are under any option. */
export function byValueConverter(type: NodeOf<'any' | 'untyped'>, _?: boolean, plan?: ReadPlan): Converter {
  const isPatch = type.kind === 'any' && plan?.isMergePatch === true;
  const keepsUndefined = type.kind === 'any' && !type.isExact;
  const scalar = converting(type, (given: unknown, run: ValueRun): unknown => {
    if (keeps(type, given)) return given.value;
    if (given instanceof Misfit) return invalid(run, given, 'one value');
    const kind = kindOf(given);
    if (kind === 'object' || kind === undefined) return invalid(run, given, ...noObjectWords(type as UntypedNode, run));
    return kind === 'number' && run.useNumber && plan !== undefined ? new JsonNumber(textOf(given)) : formOf(given);
  });
  const self = picking(type, (given: unknown): Converter => {
    if (typeof given !== 'object' || keeps(type, given)) return scalar;
    const kind = kindOf(given);
    return kind === 'array' ? array : kind === 'object' && type.kind === 'any' ? record : scalar;
  });
  const item = isPatch ? byValueConverter(type, false, withoutPatch(plan)) : self;
  const items = converting(type, convertItems.bind(undefined, item));
  const entries = converting(type, convertRecord.bind(undefined, self, isPatch, keepsUndefined));
  const of = (): Converter => self;
  const array = withShortcut(
    items,
    (scope: Scope): Code | undefined => plan && listCode(item, items, { scope, plan, of }),
  );
  const record = withShortcut(
    entries,
    (scope: Scope): Code | undefined => plan && recordCode(self, entries, keepsUndefined, { scope, plan, of }),
  );
  return self;
}

/** Gives a value as it was sent, for another library's code. */
export const AS_SENT: Converter = byValueConverter(ANY as AnyNode);

/** Gives the JSON text of a value, for a `RawMessage` or a hook. */
export const AS_TEXT: Converter = converting(RAW, (given: unknown, run: ValueRun, depth: number): unknown => {
  const kind = kindOf(given);
  if (given instanceof Misfit) return invalid(run, given, 'one value');
  if (kind === undefined) throw unreadable(unsupported((given as Live).value, 'Give data in its place.'));
  if (given instanceof Live && given.json !== undefined) return given.json;
  if (kind === 'array') return `[${(convertItems(AS_TEXT, given, run, depth) as string[]).join()}]`;
  if (kind !== 'object') return jsonOfScalar(given);
  const { keys, values } = run.entries(given, depth, AS_TEXT);
  const texts: string[] = [];
  for (let index = 0; index < keys.length; index++) {
    if (isLeftOut(values[index], false)) continue;
    texts.push(`${JSON.stringify(keys[index])}:${convertValue(AS_TEXT, values[index], run, depth + 1, keys[index])}`);
  }
  return `{${texts.join()}}`;
});
