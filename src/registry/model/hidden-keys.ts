import { identityOf, type Member, plainName } from '../declarations/members.js';
import type { Level } from '../declarations/store.js';
import { type FieldModel, isRest, namesOf, outermostField } from '../fields/field-model.js';
import { type Naming, namedKey } from '../fields/naming.js';
import { attempt } from '../support/attempt.js';

interface Relative {
  readonly fields: readonly FieldModel[];
  readonly hiddenKeys: () => readonly string[];
}

/**
 * The keys that could be taken for a member that the class hides: its name, as it is and under the naming, and the keys of
 * the fields that its bases and the sources of a mapped type have beyond its own.
 */
export function hiddenKeysOf(
  members: readonly Member[],
  levels: readonly Level[],
  naming: Naming | undefined,
  relativeOf: (prototype: object) => Relative | undefined,
): string[] {
  const names = members.flatMap((member: Member): string[] => {
    const name = plainName(member);
    return member.hidden ? [name, attempt((): string => namedKey(name, naming)) ?? name] : [];
  });
  const shown = new Set(members.filter(({ hidden }: Member): boolean => !hidden).map(identityOf));
  const isGone = (field: FieldModel): boolean =>
    field.tag === undefined && !isRest(field) && !shown.has(outermostField(field).identity);
  const keysOf = (prototype: object): string[] => {
    const relative = attempt((): Relative | undefined => relativeOf(prototype));
    return relative === undefined ? [] : [...relative.fields.filter(isGone).flatMap(namesOf), ...relative.hiddenKeys()];
  };
  const relatives = levels.flatMap(({ prototype, sources = [] }: Level): object[] => [prototype, ...sources]);
  return [...names, ...relatives.flatMap(keysOf)];
}
