// A wide record: 66 keys and about 1.5 KB of strings, integers, booleans and dates.
import { defineClass, type TypeSpec } from 'classwire';
import { Random } from '../random.js';
import { TAGS } from './users.js';

const SUBJECTS = ['order', 'buyer', 'seller', 'parcel', 'invoice', 'payment', 'carrier', 'region'];

type Column = readonly [suffix: string, type: TypeSpec, make: (random: Random) => unknown];

const COLUMNS: readonly Column[] = [
  ['Id', Number, (random: Random): number => random.int(1, 99_999_999)],
  ['Code', String, (random: Random): string => random.int(1e9, 1e12).toString(36)],
  ['Label', String, (random: Random): string => [random.pick(TAGS), random.pick(SUBJECTS)].join(' ')],
  ['Count', Number, (random: Random): number => random.int(0, 500)],
  ['Active', Boolean, (random: Random): boolean => random.chance(0.5)],
  ['Kind', String, (random: Random): string => random.pick(TAGS)],
  ['Rank', Number, (random: Random): number => random.int(-100, 100_000)],
  ['Locked', Boolean, (random: Random): boolean => random.chance(0.1)],
];

export const WIDE_FIELDS: readonly Column[] = [
  ...SUBJECTS.flatMap((subject: string): Column[] =>
    COLUMNS.map(([suffix, type, make]: Column): Column => [subject + suffix, type, make]),
  ),
  ['createdAt', Date, (random: Random): Date => random.date()],
  ['updatedAt', Date, (random: Random): Date => random.date()],
];

// Spelled out as source, so that instances have the same compact layout as those of a class in a file.
const source = `return class WideRecord { ${WIDE_FIELDS.map(([name]: Column): string => `${name};`).join(' ')} }`;
export const WideRecord: new () => Record<string, unknown> = defineClass(
  new Function(source)(),
  Object.fromEntries(WIDE_FIELDS.map(([name, type]: Column): [string, object] => [name, { type }])),
);

export function makeWideRecords(count: number): Map<string, object> {
  const random = new Random(3);
  const records = new Map<string, object>();
  for (let index = 0; index < count; index++) {
    const record = new WideRecord();
    for (const [name, , make] of WIDE_FIELDS) record[name] = make(random);
    records.set(`key${index}`, record);
  }
  return records;
}
