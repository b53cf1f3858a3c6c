// Gives a value that is no data its form, for the type that is about to read it.
//
// `held` is the type under which an instance holds the value. It is `t.any` for a value that no field holds.

import { DEFAULT_MAX_DEPTH, MAX_NUMBER_LENGTH, numberTooLong } from '../../errors/limits.js';
import { aboutValue } from '../../errors/trail.js';
import { builtInOf, isBuiltIn, isCustom, prototypeOf, unwrapped, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type View, viewOf } from '../../registry/fields/view.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { ANY, DATE } from '../../registry/types/built-ins.js';
import { ALL_DIGITS, dateWithDigits } from '../../registry/types/date-digits.js';
import {
  classNode,
  type DateNode,
  isByValue,
  isDay,
  isEnveloped,
  type MapNode,
  namesClass,
  type TypeNode,
  takesNull,
  type UnionNode,
  withoutLazy,
} from '../../registry/types/type-node.js';
import { isoText, timeOf } from '../../wire/output/write-date.js';
import { builtInTag } from '../../wire/text/platform.js';
import { writeDocument } from '../calls/write-call.js';
import { Writer } from '../calls/writer.js';
import { optionsByKind } from '../kinds/one-of.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { fitsAsContainer, innerType } from '../plain/held.js';
import type { FromPlainOptions } from '../read/options.js';
import type { Run } from '../read/run.js';
import { actsAsMap, actsAsRecord, itemsOf, shapeOf } from '../rules/collections.js';
import { isOfType, objectRule, optionFor, writesFields } from '../rules/object-rule.js';
import { type Place, passesOn } from '../rules/place.js';
import { memberOf } from '../rules/union-member.js';
import { Spare } from '../settings/pool.js';
import type { WritePlan } from '../write/contract.js';
import { wireValue } from '../write/convert.js';
import { mapKeyTexts } from '../write/map-key.js';
import type { WriteState } from '../write/state.js';
import {
  type Entries,
  entriesIn,
  Failed,
  type Form,
  Held,
  heldAs,
  isData,
  isJsonScalar,
  isKeptAs,
  kindOf,
  Live,
  unreadable,
} from './given.js';
import { instanceEntries } from './instance-entries.js';

const writers = new Spare((): Writer => new Writer());

/** Gives the text that the job has written. It writes as a server, on either side, so that the text has no secret. */
function withWriter({ options }: Run, job: (writer: WriteState, plan: WritePlan) => void): string {
  const { groups, version, keys, context, maxDepth = DEFAULT_MAX_DEPTH, maxBytes } = options as FromPlainOptions;
  let failure: unknown;
  const encode = (state: WriteState): void => {
    try {
      job(state, state.settings as WritePlan);
    } catch (error) {
      // The call would make a path of the trail, which goes on outside it.
      failure = unreadable(error);
      throw error;
    }
  };
  const writer = writers.take();
  try {
    writeDocument(writer, null, 0, undefined, {
      groups,
      version,
      viewKeys: keys,
      context,
      maxDepth,
      maxBytes,
      isForPlain: true,
      encode,
    });
    return writer.toString();
  } catch (error) {
    throw failure ?? error;
  } finally {
    writer.reset();
    writers.give(writer);
  }
}

/** For a value that only its encoder knows, such as bytes, a URL or what has a hook. */
function encoded(value: unknown, type: TypeNode, run: Run, mayBeKept: boolean = false): Live {
  const json = withWriter(run, (writer: WriteState, plan: WritePlan): void => plan.encoder(type, 0)(writer, value));
  const parsed: unknown = JSON.parse(json);
  return new Live(value, kindOf(parsed) === 'object' ? entriesIn(parsed) : (parsed as Form), mayBeKept, json);
}

/** A Blob or a RegExp, for example, would come out as {}. */
function hasForm(value: object): boolean {
  if (builtInOf(value) === DATE_PROTOTYPE) return !Number.isNaN(timeOf(value as Date));
  const { kind } = writeRuleOf(prototypeOf(value));
  if (kind !== 'properties') return kind !== 'unsupported';
  return builtInTag(value) === 'Object' || shapeOf(value) !== undefined || Object.keys(value).length > 0;
}

function isKeptAt({ types }: Place, value: unknown): boolean {
  return types.every((type: TypeNode): boolean => passesOn(type) || isKeptAs(type, value));
}

/** The type that writes a Date. */
function dateTypeAt({ types }: Place, held: TypeNode): TypeNode {
  const dates = types.filter((type: TypeNode): type is DateNode => type.kind === 'date');
  if (dates.length === 0) return held;
  if (dates.every(({ form }: DateNode): boolean => form.startsWith('unix'))) return dates[0];
  // No decimal is cut off, and a codec for Date has no say.
  if (dates.every(({ digits }: DateNode): boolean => digits !== undefined)) return dateWithDigits(ALL_DIGITS);
  // The two forms of a day have different midnights, so a day goes as its date.
  return isDay(held) && dates.every(isDay) ? held : ANY;
}

/** A key that a `URLSearchParams` or a `FormData` repeats holds a list, as it does in a framework's parsed query. */
function queryEntries(query: Iterable<[string, unknown]>): Entries {
  const lists = new Map<string, unknown[]>();
  for (const [key, value] of query) remember(lists, key, (): unknown[] => []).push(value);
  const values = [...lists.values()].map((list: unknown[]): unknown => (list.length === 1 ? list[0] : list));
  return { keys: [...lists.keys()], values };
}

function mapEntries(map: Map<unknown, unknown>, held: TypeNode, place: Place, run: Run): Entries {
  if (/^(URLSearchParams|FormData)$/.test(builtInTag(map))) return queryEntries(map as Map<string, unknown>);
  const wanted = place.types.find((type: TypeNode): type is MapNode => type.kind === 'map')?.key;
  const keyType = held.kind === 'map' ? held.key : wanted?.kind === 'date' ? wanted : ANY;
  let byText: ReadonlyMap<string, unknown> = map as Map<string, unknown>;
  withWriter(run, (writer: WriteState, plan: WritePlan): void => {
    byText = mapKeyTexts(keyType, plan)(writer, map);
  });
  const keepsKeys = wanted?.kind === 'any' && !namesClass(keyType) && isBuiltIn(map, Map.prototype);
  return { keys: [...byText.keys()], values: [...byText.values()], liveKeys: keepsKeys ? [...map.keys()] : undefined };
}

function containerForm(value: object, held: TypeNode, place: Place, run: Run): Form {
  const hold = (inner: unknown, index: number): unknown => {
    const type = innerType(held, index);
    return type === ANY ? inner : heldAs(inner, type);
  };
  const items = actsAsRecord(value) ? undefined : itemsOf(value);
  if (items !== undefined) return Array.from(items).map(hold);
  const entries = actsAsMap(value) ? mapEntries(value, held, place, run) : entriesIn(value);
  return { ...entries, values: entries.values.map((inner: unknown): unknown => hold(inner, 0)) };
}

function objectAs(value: object, held: TypeNode, place: Place, run: Run): unknown {
  const prototype = prototypeOf(value);
  const rule = writeRuleOf(prototype);
  const envelope = place.types.find(isEnveloped);
  if (envelope !== undefined && isOfType(envelope, value)) return asHeld(value, envelope, place, run);
  if (rule.kind === 'fields') {
    const union = place.types.find((type: TypeNode): type is UnionNode => type.kind === 'union');
    const member = union && memberOf(union, value);
    const tags = member !== undefined && inherits(value, member.prototype) ? member.tags : [];
    return new Live(value, instanceEntries(classNode(prototype, [], tags), value, viewOfRun(run)), true);
  }
  // The wire type of a codec is promised its wire form, even if that type is `t.any`.
  const mayBeKept = !isCustom(rule);
  const takesItems = place.has('list') || place.has('tuple');
  if (actsAsMap(value) || actsAsRecord(value) || (takesItems ? itemsOf(value) : shapeOf(value)) !== undefined)
    return new Live(value, containerForm(value, held, place, run), mayBeKept);
  if (builtInTag(value) !== 'Date') return encoded(value, held, run, mayBeKept);
  const type = dateTypeAt(run.coerces && place.has('list') ? place.below(0).place : place, held);
  const isUsual = rule.kind === 'builtIn' && (type === ANY || type === DATE);
  return isUsual ? new Live(value, isoText(timeOf(value as Date)), true) : encoded(value, type, run, mayBeKept);
}

function viewOfRun({ options }: Run): View {
  return viewOf(options as FromPlainOptions, (options as FromPlainOptions).keys);
}

function byValue(value: unknown, held: TypeNode, place: Place, run: Run): unknown {
  if (isJsonScalar(value) || (isData(value) && innerType(held, 0) === ANY && held.kind !== 'tuple')) return value;
  if (isData(value)) return new Live(value, containerForm(value as object, held, place, run), false);
  if (isKeptAt(place, value)) return new Live(value, undefined, true);
  const inner = unwrapped(value);
  if (!Object.is(inner, value)) return asHeld(inner, held, place, run);
  // It counts as `null`, but a message calls it by its name.
  if (value === undefined) return new Live(value, null, true);
  if (typeof value === 'bigint') {
    if (String(value).length > MAX_NUMBER_LENGTH) throw aboutValue(numberTooLong());
    const isText = place.has('string') && !place.has('bigint') && !place.has('number');
    return isText ? new Live(value, String(value), true) : new Live(value, Number(value), true, String(value));
  }
  const isObject = typeof value === 'object' && hasForm(value as object);
  return isObject ? objectAs(value as object, held, place, run) : new Live(value, undefined, true);
}

/** The type that holds the value names classes, whose rules apply to all that is inside. */
function underClasses(value: object, held: TypeNode, place: Place, run: Run): Live {
  const declared = held.kind === 'union' ? memberOf(held, value) : held;
  const rule = declared?.kind === 'class' && writesFields(declared) ? objectRule(declared, value, false) : undefined;
  if (rule?.kind === 'class' && writesFields(rule.type)) {
    const isWhole = prototypeOf(value) === rule.type.prototype && rule.type.limits.length === 0;
    return new Live(value, instanceEntries(rule.type, value, viewOfRun(run)), isWhole);
  }
  if (fitsAsContainer(value, held)) return new Live(value, containerForm(value, held, place, run), false);
  const isKept = held.kind === 'class' && isKeptAt(place, value) && inherits(value, held.prototype);
  return isKept ? new Live(value, undefined, true) : encoded(value, held, run);
}

/** Deals with the types that choose among others, convert a value, or give a row its fields. */
function asHeld(value: unknown, held: TypeNode, place: Place, run: Run): unknown {
  if (held.kind === 'lazy') return asHeld(value, withoutLazy(held), place, run);
  if (isByValue(held) || value === undefined || (value === null && !takesNull(held)))
    return byValue(value, held, place, run);
  if (held.kind === 'codec') return asHeld(wireValue(held.encode, value, run.context), held.wire, place, run);
  const inner = unwrapped(value);
  if (!Object.is(inner, value)) return asHeld(inner, held, place, run);
  if (value === null) return null;
  if (held.kind === 'nullable') return asHeld(value, held.inner, place, run);
  const option = held.kind === 'oneOf' ? optionFor(held, optionsByKind(held, { wireKinds }), value) : undefined;
  if (option !== undefined) return asHeld(value, option, place, run);
  if (isJsonScalar(value)) return heldAs(value, held) === value ? value : encoded(value, held, run);
  if (!namesClass(held)) return byValue(value, held, place, run);
  return typeof value === 'object' ? underClasses(value, held, place, run) : encoded(value, held, run);
}

/** Gives data or a `Live`, for any value that is read at this place. */
export function liveAt(value: unknown, place: Place, run: Run): unknown {
  try {
    if (value instanceof Held && value.at !== undefined) return value.at(place, run);
    const [own, held] = value instanceof Held ? [value.value, value.type] : [value, ANY];
    if (own instanceof Failed) throw own.thrown;
    return asHeld(own, held, place, run);
  } catch (error) {
    throw unreadable(error);
  }
}
