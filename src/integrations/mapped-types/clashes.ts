// Where two sources of an `IntersectionType` have other libraries' decorators on one property, those of both hold.

import type { ExcludeMetadata, ExposeMetadata, TransformMetadata } from 'class-transformer';
import { isCondition, type Metadata as Rule } from '../class-validator/package.js';

type Condition = (object: object, value: unknown) => boolean;

function testOf({ constraints }: Rule): Condition {
  return constraints?.[0] as Condition;
}

/** A condition with groups may not apply to a call, so it spares nothing. */
function gateOf(rules: readonly Rule[]): Condition {
  const tests = rules.filter((rule: Rule): boolean => isCondition(rule) && !rule.groups?.length).map(testOf);
  return (object: object, value: unknown): boolean => tests.every((test: Condition): boolean => test(object, value));
}

/**
 * class-validator's rules of one property, from each source that has some. There `@IsOptional` and `@ValidateIf` switch
 * off the whole property, and here only the rules of their own source.
 */
export function rulesOfAll(bySource: readonly (readonly Rule[])[]): Rule[] {
  const conditions = bySource.map((rules: readonly Rule[]): Rule[] => rules.filter(isCondition));
  const isLikeFirst = (own: readonly Rule[]): boolean =>
    own.length === conditions[0].length &&
    own.every((rule: Rule, at: number): boolean => testOf(rule) === testOf(conditions[0][at]));
  if (conditions.every(isLikeFirst)) return bySource.flat();
  const gates = bySource.map(gateOf);
  const gated = bySource.flatMap((rules: readonly Rule[], at: number): Rule[] =>
    rules
      .filter((rule: Rule): boolean => !isCondition(rule))
      .map((rule: Rule): Rule => {
        const validateIf = (object: object, value: unknown): boolean =>
          gates[at](object, value) && (rule.validateIf?.(object, value) ?? true);
        return { ...rule, validateIf };
      }),
  );
  if (conditions.some((own: readonly Rule[]): boolean => own.length === 0)) return gated;
  // Older versions of class-validator ignore `validateIf`.
  const anyGate = (object: object, value: unknown): boolean =>
    gates.some((gate: Condition): boolean => gate(object, value));
  return [{ ...conditions[0][0], groups: undefined as never, always: true, constraints: [anyGate] }, ...gated];
}

/** What class-transformer's decorators say of one property, or of a class. */
export interface Decoration {
  readonly type?: object;
  /** In the order of the storage, whose last runs first. */
  readonly transforms?: readonly TransformMetadata[];
  readonly expose?: ExposeMetadata;
  readonly exclude?: ExcludeMetadata;
}

/** Nothing if no call would be shown it by both. */
function exposureOfBoth(earlier: ExposeMetadata, later: ExposeMetadata): ExposeMetadata | undefined {
  const [first, second] = [earlier.options ?? {}, later.options ?? {}];
  const hasTwo = Boolean(first.groups?.length && second.groups?.length);
  const listed = first.groups?.length ? first.groups : (second.groups ?? first.groups);
  const groups = hasTwo ? listed?.filter((group: string): unknown => second.groups?.includes(group)) : listed;
  const goes = (way: 'toPlainOnly' | 'toClassOnly', other: typeof way): boolean =>
    [first, second].every((options: typeof first): boolean => options[way] === true || !options[other]);
  const [isWritten, isRead] = [goes('toPlainOnly', 'toClassOnly'), goes('toClassOnly', 'toPlainOnly')];
  if ((hasTwo && groups?.length === 0) || !(isWritten || isRead)) return undefined;
  const bound = (name: 'since' | 'until', pick: typeof Math.max): number | undefined =>
    first[name] && second[name] ? pick(first[name], second[name]) : first[name] || second[name];
  const [since, until] = [bound('since', Math.max), bound('until', Math.min)];
  return { ...later, options: { ...second, groups, since, until, toPlainOnly: !isRead, toClassOnly: !isWritten } };
}

export function exclusionOfBoth(earlier: ExcludeMetadata, later: ExcludeMetadata): ExcludeMetadata {
  const isAlike = (way: 'toPlainOnly' | 'toClassOnly'): boolean => !earlier.options?.[way] === !later.options?.[way];
  return isAlike('toPlainOnly') && isAlike('toClassOnly') ? later : { ...later, options: {} };
}

export function decorationOfBoth(earlier: Decoration, later: Decoration): Decoration {
  // Two sources with one base both have its transforms.
  const isNew = ({ transformFn }: TransformMetadata): boolean =>
    !earlier.transforms?.some((known: TransformMetadata): boolean => known.transformFn === transformFn);
  const exposed = later.expose ?? earlier.expose;
  const expose = earlier.expose && later.expose ? exposureOfBoth(earlier.expose, later.expose) : exposed;
  const excluded =
    earlier.exclude && later.exclude
      ? exclusionOfBoth(earlier.exclude, later.exclude)
      : (later.exclude ?? earlier.exclude);
  const exclude = exposed && !expose ? { ...exposed, options: {} } : excluded;
  return {
    type: later.type ?? earlier.type,
    transforms: (later.transforms ?? earlier.transforms) && [
      ...(later.transforms ?? []).filter(isNew),
      ...(earlier.transforms ?? []),
    ],
    // On a class, the two decorators would cancel each other.
    expose: exclude !== undefined && exclude.propertyName === undefined ? undefined : expose,
    exclude,
  };
}
