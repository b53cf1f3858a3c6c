// Which field gets a key that several want.
import { type FieldModel, isRest, keysTo, namesOf } from '../fields/field-model.js';
import { byOuterKey, hasPath, isOuter, type Outer } from '../fields/paths.js';
import { remember } from '../support/memo.js';

/** The shallowest win, and among inlined fields then those with a name of their own. */
function strongest(rivals: readonly FieldModel[]): readonly FieldModel[] {
  if (rivals.length === 1) return rivals;
  const depth = Math.min(...rivals.map(({ holders }: FieldModel): number => holders.length));
  const shallowest = rivals.filter(({ holders }: FieldModel): boolean => holders.length === depth);
  const named = shallowest.filter(({ options }: FieldModel): boolean => (options.name ?? options.path) !== undefined);
  return depth > 0 && named.length > 0 ? named : shallowest;
}

function rivalsBy(fields: readonly FieldModel[], claims: (field: FieldModel) => unknown[]): Map<unknown, FieldModel[]> {
  const rivals = new Map<unknown, FieldModel[]>();
  for (const field of fields) {
    for (const claim of new Set(claims(field))) remember(rivals, claim, (): FieldModel[] => []).push(field);
  }
  return rivals;
}

const OTHER_KEYS = Symbol('the keys that no field claims');

function labelsOf(fields: readonly FieldModel[]): string {
  return fields.map(({ label }: FieldModel): string => label).join(' and ');
}

/** For the fields of one object of the wire, which lies under the keys `above`. */
function clashesIn(fields: readonly FieldModel[], above: readonly string[]): string[] {
  const own = fields.filter((field: FieldModel): boolean => !hasPath(field));
  const byName = rivalsBy(own, (field: FieldModel): unknown[] => (isRest(field) ? [OTHER_KEYS] : namesOf(field)));
  const spelled = (name: unknown): string =>
    above.length === 0 ? `the key ${JSON.stringify(name)}` : `the path ${JSON.stringify([...above, name])}`;
  const shared = [...byName].flatMap(([name, rivals]: [unknown, FieldModel[]]): string[] => {
    if (rivals.length === 1) return [];
    const problem = name === OTHER_KEYS ? 'are inlined records. Keep' : `use ${spelled(name)}. Rename all but`;
    return [`${labelsOf(rivals)} ${problem} one.`];
  });
  const inside = ({ key, fields: inner }: Outer): string[] => {
    const owners = byName.get(key);
    if (owners === undefined) return clashesIn(inner, [...above, key]);
    return [
      `${labelsOf(owners)} has ${spelled(key)}, so the path of ${labelsOf(inner)} cannot lead through it. Rename one.`,
    ];
  };
  return [...shared, ...byOuterKey(fields).filter(isOuter).flatMap(inside)];
}

/** The fields that keep their keys. Clashes that no rule settles go to `problems`. */
export function settleClashes(fields: readonly FieldModel[], problems: string[]): FieldModel[] {
  const hasOneName = (field: FieldModel): boolean => field.aliases.length === 0 && !isRest(field) && !hasPath(field);
  const keys = new Set(fields.map(({ key }: FieldModel): string => key));
  if (keys.size === fields.length && fields.every(hasOneName)) return [...fields];
  const byKey = rivalsBy(fields, (field: FieldModel): unknown[] => [
    isRest(field) ? OTHER_KEYS : JSON.stringify(keysTo(field)),
  ]);
  const winners = new Set([...byKey.values()].flatMap(strongest));
  const kept = fields.filter((field: FieldModel): boolean => winners.has(field));
  problems.push(...clashesIn(kept, []));
  return kept;
}
