// The checks of a source, as a mapped type keeps them.

import { className } from '../../registry/declarations/instances.js';
import type { Member } from '../../registry/declarations/members.js';
import type { DeclaredCheck } from '../../registry/declarations/store.js';
import type { Source } from './state.js';

function warnOfLoss({ from, to }: Source, omitted: readonly string[], settable: readonly string[]): void {
  console.warn(
    `classwire: ${className(to)} leaves out ${omitted.join(', ')}, which a check of ${className(from)} needs in order to ` +
      `judge ${settable.join(', ')}. Give the subclass a check of its own if it needs one, and pass { dropChecks: true }.`,
  );
}

/** `left` are the properties that an instance of the mapped type may lack. */
export function copiedChecks(
  source: Source,
  checks: readonly DeclaredCheck[],
  left: readonly string[],
): DeclaredCheck[] {
  const { keeps, isPartial, members, dropChecks } = source;
  const isSettable = (name: string): boolean =>
    keeps(name) &&
    members.some(({ property, hidden, options }: Member): boolean => property === name && !hidden && !options.readOnly);
  return checks.flatMap((own: DeclaredCheck): DeclaredCheck[] => {
    const { name, check, fields, lacks } = own;
    if (fields === undefined) return [{ ...own, lacks: [...lacks, ...left] }];
    const omitted = fields.filter((property: string): boolean => !keeps(property));
    if (omitted.length === 0) return [{ ...own, isPartial: own.isPartial || isPartial }];
    const settable = fields.filter(isSettable);
    if (settable.length === 0 || dropChecks) return [];
    warnOfLoss(source, omitted, settable);
    // It goes on as a check with no names, whose verdict counts unless it reads an absent field. Nothing can watch an
    // async one for that.
    return name === 'check' ? [{ name, check, omitted, lacks: [...left, ...(own.isPartial ? fields : [])] }] : [];
  });
}
