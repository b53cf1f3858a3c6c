// Which values of `fromPlain` go into its text, and what stands there for the others.

import { builtInOf, prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { DATE_PROTOTYPE } from '../../registry/support/stand-ins.js';
import { ANY } from '../../registry/types/built-ins.js';
import { ALL_DIGITS, dateWithDigits } from '../../registry/types/date-digits.js';
import { type DateNode, isDay, type TypeNode, unrefined } from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { timeOf } from '../../wire/output/write-date.js';
import { builtInTag } from '../../wire/text/platform.js';
import { isKeptAs } from '../read/live.js';
import { isBareRecord, shapeOf } from '../rules/collections.js';
import { type Place, passesOn } from '../rules/place.js';
import type { Shapes } from '../settings/shapes.js';
import { unsupported } from '../write/entries.js';

export function isJsonScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

/** An array or an object as `JSON.parse` makes them, in any realm. */
export function isData(value: unknown): boolean {
  return Array.isArray(value) ? Array.isArray(prototypeOf(value)) : isBareRecord(value);
}

/** A Blob or a RegExp, for example, which would come out as {}. */
function hasHiddenContent(value: object): boolean {
  return builtInTag(value) !== 'Object' && shapeOf(value) === undefined && Object.keys(value).length === 0;
}

/** Whether anything but a stand-in could be written for it. */
export function hasJsonForm(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  if (builtInOf(value) === DATE_PROTOTYPE) return !Number.isNaN(timeOf(value as Date));
  const { kind } = writeRuleOf(prototypeOf(value));
  return kind !== 'unsupported' && !(kind === 'properties' && hasHiddenContent(value));
}

/** The types of a place that would look at the text of a value, and not take the value itself. */
function readersAt({ types }: Place, value: unknown): TypeNode[] {
  return types.filter((type: TypeNode): boolean => !passesOn(type) && !isKeptAs(type, value));
}

export function isKeptAt(place: Place, value: unknown): boolean {
  return readersAt(place, value).length === 0;
}

/** The type that writes a Date. Where a union leaves its form open, it goes as text, which all forms take for a Date. */
export function dateTypeAt({ types }: Place, held: TypeNode): TypeNode {
  const dates = types.filter((type: TypeNode): type is DateNode => type.kind === 'date');
  if (dates.length === 0) return held;
  const [first] = dates;
  const isUnix = first.form.startsWith('unix');
  if (isUnix && dates.every(({ form }: DateNode): boolean => form === first.form)) return first;
  // No decimal is cut off, and a codec for Date has no say.
  if (dates.every(({ digits }: DateNode): boolean => digits !== undefined)) return dateWithDigits(ALL_DIGITS);
  // The two forms of a day have different midnights, so a day goes as its date.
  return isDay(held) && (dates.every(isDay) || dates.map<TypeNode>(unrefined).includes(unrefined(held))) ? held : ANY;
}

type StandIn = readonly [JsonKind, string];
const STAND_INS: readonly StandIn[] = [
  ['object', '{}'],
  ['array', '[]'],
  ['boolean', 'false'],
];

/** A decoder that does not keep the value has to refuse its stand-in. */
export function standInAt(place: Place, value: unknown, shapes: Shapes): string {
  const kinds = readersAt(place, value).flatMap((type: TypeNode): readonly JsonKind[] => shapes.wireKinds(type));
  const refused = STAND_INS.find(([kind]: StandIn): boolean => !kinds.includes(kind));
  if (refused === undefined) throw unsupported(value, 'Give data in its place.');
  return refused[1];
}
