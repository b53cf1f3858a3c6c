// The checks and hooks that run once all the fields of an instance have been read.
import type { Rule } from '../constraints/rule.js';
import type { Member } from '../declarations/members.js';
import {
  type AfterReadHook,
  afterReadHooksOf,
  checksOf,
  type DeclaredCheck,
  type Level,
  levelsOf,
} from '../declarations/store.js';
import { type FieldModel, type Holder, isRest } from '../fields/field-model.js';
import { withoutNull } from '../types/type-node.js';

export interface ClassCheck extends DeclaredCheck {
  /** The inlined fields that lead to the object that it is about. */
  readonly through: readonly FieldModel[];
}

/** One function may serve as several checks, which this tells apart. */
export function useOf({ name, fields }: DeclaredCheck): string {
  return JSON.stringify([name, fields]);
}

/** For each inlined field, the inlined fields up to it. Deeper ones come first. */
function inlinedPaths(fields: readonly FieldModel[]): FieldModel[][] {
  const paths = new Map<FieldModel, FieldModel[]>();
  for (const field of fields) {
    if (field.holders.length === 0 && !isRest(field)) continue;
    const path = field.holders.map((holder: Holder): FieldModel => holder.field).concat(isRest(field) ? field : []);
    for (const [depth, inlined] of path.entries()) paths.set(inlined, path.slice(0, depth + 1));
  }
  return [...paths.values()].sort((a: FieldModel[], b: FieldModel[]): number => b.length - a.length);
}

/** An inlined value has no decoder of its own, so its checks are the outer class's. It can have no other rule. */
function inlinedChecks({ type: given }: FieldModel): DeclaredCheck[] {
  const type = withoutNull(given);
  const own = (type.rules ?? []).flatMap((rule: Rule): DeclaredCheck[] =>
    rule.kind === 'check' ? [{ name: rule.name, check: rule.check, lacks: [] }] : [],
  );
  return type.kind === 'class' ? [...checksOf(levelsOf(type.prototype)), ...own] : own;
}

export function classChecks(prototype: object, fields: readonly FieldModel[]): ClassCheck[] {
  return [...inlinedPaths(fields), []].flatMap((through: FieldModel[]): ClassCheck[] => {
    const inlined = through.at(-1);
    const checks = inlined === undefined ? checksOf(levelsOf(prototype)) : inlinedChecks(inlined);
    return checks.map((check: DeclaredCheck): ClassCheck => ({ ...check, through }));
  });
}

/** A check that names no field of the class would never run on a PATCH. */
export function namedFieldProblems(levels: readonly Level[], members: readonly Member[]): string[] {
  if (levels.every(({ options, copiedChecks }: Level): boolean => (options.checks ?? copiedChecks) === undefined))
    return [];
  const isReadable = (name: string): boolean =>
    members.some(({ property, canGet }: Member): boolean => property === name && canGet);
  return checksOf(levels)
    .flatMap(({ fields = [] }: DeclaredCheck): readonly string[] => fields)
    .filter((name: string): boolean => !isReadable(name))
    .map(
      (name: string): string =>
        `A check names ${name}, but no field has that property, or it has no getter. Correct the name.`,
    );
}

export interface AfterRead {
  readonly run: AfterReadHook;
  /** The function that the user wrote. A mapped type runs it inside one of its own. */
  readonly given: unknown;
  /** As for a check. */
  readonly through: readonly FieldModel[];
}

/** Those of inlined classes come first, and that of a base before that of its subclass. */
export function afterReadsOf(prototype: object, fields: readonly FieldModel[]): AfterRead[] {
  return [...inlinedPaths(fields), []].flatMap((through: FieldModel[]): AfterRead[] => {
    const inlined = through.at(-1);
    const type = inlined && withoutNull(inlined.type);
    const levels = type === undefined ? levelsOf(prototype) : type.kind === 'class' ? levelsOf(type.prototype) : [];
    return afterReadHooksOf(levels).map(
      ([given, run]: [unknown, AfterReadHook]): AfterRead => ({ run, given, through }),
    );
  });
}
