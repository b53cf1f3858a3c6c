import { attempt } from './attempt.js';
import type { FieldDeclaration, Level } from './declarations.js';
import { namedKey } from './field-model.js';
import { identityOf, type Member, plainName } from './members.js';
import type { Naming } from './naming.js';

/** The keys that a hidden member could be taken for: its name, as it is and under the naming, and those of its bases. */
function keysOfHidden(member: Member, levels: readonly Level[], naming: Naming | undefined): string[] {
  const declarations = levels
    .flatMap(({ fields }: Level): FieldDeclaration[] => fields)
    .filter((field: FieldDeclaration): boolean => identityOf(field) === identityOf(member));
  const declared = [member, ...declarations].flatMap(({ options }: FieldDeclaration): unknown[] =>
    [options.name, options.aliases].flat(),
  );
  const name = plainName(member);
  return [name, attempt((): string => namedKey(name, naming)), ...declared].filter(
    (key: unknown): key is string => typeof key === 'string',
  );
}

export function hiddenKeysOf(
  members: readonly Member[],
  levels: readonly Level[],
  naming: Naming | undefined,
): string[] {
  return [
    ...members.flatMap((member: Member): string[] => (member.hidden ? keysOfHidden(member, levels, naming) : [])),
    ...levels.flatMap(({ copiedHiddenKeys = [] }: Level): readonly string[] => copiedHiddenKeys),
  ];
}
