// A redeclared field has none of its base's options. Where that lifts a protection unasked, a warning says so.

import type { FieldOptions } from '../fields/options.js';
import { className, isSampling } from './instances.js';
import { identityOf, type Member } from './members.js';
import type { FieldDeclaration, Level } from './store.js';

interface Protection {
  readonly name: string;
  readonly holds: (field: FieldDeclaration & Partial<Pick<Member, 'canGet' | 'canSet'>>) => boolean;
  /** Options that speak of it, if only to lift it. */
  readonly spokenOfBy: readonly (keyof FieldOptions)[];
  readonly lift: string;
}

function scope(name: 'groups' | 'since' | 'until'): Protection {
  const holds = ({ options }: FieldDeclaration): boolean => options[name] !== undefined;
  return { name, holds, spokenOfBy: [name], lift: `${name}: undefined` };
}

function direction(name: 'writeOnly' | 'readOnly', barred: 'canGet' | 'canSet'): Protection {
  const holds: Protection['holds'] = (field: Parameters<Protection['holds']>[0]): boolean =>
    field.options[name] === true || field[barred] === false;
  return { name, holds, spokenOfBy: [name], lift: `${name}: false` };
}

const PROTECTIONS: readonly Protection[] = [
  {
    name: "'-'",
    holds: ({ hidden }: FieldDeclaration): boolean => hidden,
    spokenOfBy: ['writeOnly', 'readOnly'],
    lift: 'writeOnly: false',
  },
  direction('writeOnly', 'canGet'),
  direction('readOnly', 'canSet'),
  scope('groups'),
  scope('since'),
  scope('until'),
];

/** The protections that a declaration in the list has, and no later one speaks of. */
function liftedUnasked(declarations: readonly FieldDeclaration[]): Protection[] {
  return PROTECTIONS.filter(({ holds, spokenOfBy }: Protection): boolean => {
    const speaks = (field: FieldDeclaration): boolean =>
      holds(field) || spokenOfBy.some((option: string): boolean => option in field.options);
    const last = declarations.findLast(speaks);
    return last !== undefined && holds(last);
  });
}

const warned = new WeakSet<FieldDeclaration>();

/** `members` are the settled ones, which another library's decorators may still protect. */
export function warnOfLiftedProtection(levels: readonly Level[], members: readonly Member[]): void {
  if (levels.length < 2 || isSampling()) return;
  const all = levels.flatMap(({ fields }: Level): FieldDeclaration[] => fields);
  for (const member of members) {
    const declarations = all.filter((field: FieldDeclaration): boolean => identityOf(field) === identityOf(member));
    const last = declarations.at(-1) as FieldDeclaration;
    if (declarations.length < 2 || member.hidden || warned.has(last)) continue;
    const lifted = liftedUnasked(declarations).filter(({ holds }: Protection): boolean => !holds(member));
    if (lifted.length === 0) continue;
    warned.add(last);
    console.warn(
      `classwire: ${className(member.declaredOn)} declares ${String(member.property)} again, without the ` +
        `${lifted.map(({ name }: Protection): string => name).join(' and ')} of its base, and so exposes it. Repeat ` +
        `that, or if this is meant, say ${lifted.map(({ lift }: Protection): string => lift).join(', ')}.`,
    );
  }
}
