// Which field gets a key that several want.
import { type FieldModel, isRest, namesOf } from './field-model.js';
import { remember } from './memo.js';

/** The shallowest win, and among inlined fields then those with a name of their own. */
function strongest(rivals: readonly FieldModel[]): readonly FieldModel[] {
  if (rivals.length === 1) return rivals;
  const depth = Math.min(...rivals.map(({ holders }: FieldModel): number => holders.length));
  const shallowest = rivals.filter(({ holders }: FieldModel): boolean => holders.length === depth);
  const named = shallowest.filter(({ options }: FieldModel): boolean => options.name !== undefined);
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

/** The fields that keep their keys. Clashes that no rule settles go to `problems`. */
export function settleClashes(fields: readonly FieldModel[], problems: string[]): FieldModel[] {
  const byKey = rivalsBy(fields, (field: FieldModel): unknown[] => [isRest(field) ? OTHER_KEYS : field.key]);
  const winners = new Set([...byKey.values()].flatMap(strongest));
  const kept = fields.filter((field: FieldModel): boolean => winners.has(field));
  const byName = rivalsBy(kept, (field: FieldModel): unknown[] => (isRest(field) ? [OTHER_KEYS] : namesOf(field)));
  for (const [name, rivals] of byName) {
    if (rivals.length === 1) continue;
    const labels = rivals.map(({ label }: FieldModel): string => label).join(' and ');
    const isRests = name === OTHER_KEYS;
    problems.push(
      `${labels} ${isRests ? 'are inlined records. Keep' : `use the key ${JSON.stringify(name)}. Rename all but`} one.`,
    );
  }
  return kept;
}
