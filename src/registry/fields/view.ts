// The fields that exist for a call, by its groups and version, and the way that each goes, by its side.

import { invalidArgument } from '../../errors/errors.js';
import { remember } from '../support/memo.js';
import { perRevision } from '../support/revision.js';
import type { FieldModel } from './field-model.js';
import { type FieldOptions, isListOfStrings } from './options.js';

/** Chooses among fields that have `groups`, `since` or `until`. */
export interface ViewOptions {
  /** A field with groups exists only if one of them is named here. */
  groups?: readonly string[];
  /** A field exists only from its `since` up to, but not including, its `until`. With no version, all exist. */
  version?: number;
  /** A client writes the `writeOnly` fields and reads the `readOnly` ones. By default `'server'`, which does the reverse. */
  side?: 'client' | 'server';
}

export interface View {
  readonly groups: readonly string[];
  readonly version: number | undefined;
  readonly side?: 'client' | undefined;
  /** Set where fields go by the names of their properties. */
  readonly keys?: 'properties' | undefined;
  /** Equal for views that are equal, and empty for the default one. */
  readonly key: string;
}

export const DEFAULT_VIEW: View = { groups: [], version: undefined, key: '' };

/** Gives nothing for the usual one of the two words. */
function unusual<Word extends string>(name: string, given: unknown, usual: string, other: Word): Word | undefined {
  if (given === other) return other;
  if (given === undefined || given === usual) return undefined;
  throw invalidArgument(`${name} must be '${usual}' or '${other}', but is ${String(given)}.`);
}

/** Only some functions have the option `keys`, and they pass it on. */
export function viewOf({ groups, version, side: givenSide }: ViewOptions, givenKeys?: string): View {
  if (groups === undefined && version === undefined && givenSide === undefined && givenKeys === undefined)
    return DEFAULT_VIEW;
  const side = unusual('side', givenSide, 'server', 'client');
  const keys = unusual('keys', givenKeys, 'wire', 'properties');
  if (groups !== undefined && !isListOfStrings(groups)) throw invalidArgument("groups is a list, such as ['admin'].");
  if (version !== undefined && !Number.isFinite(version)) throw invalidArgument('version must be a finite number.');
  const sorted = [...new Set(groups)].sort();
  if (sorted.length === 0 && (version ?? side ?? keys) === undefined) return DEFAULT_VIEW;
  return { groups: sorted, version, side, keys, key: `${JSON.stringify(sorted)}${version}${side ?? ''}${keys ?? ''}` };
}

function admits(view: View, { groups, since = -Infinity, until = Infinity }: FieldOptions): boolean {
  if (view.version !== undefined && (view.version < since || view.version >= until)) return false;
  return groups === undefined || groups.some((group: string): boolean => view.groups.includes(group));
}

function isOpen({ groups, since, until }: FieldOptions): boolean {
  return (groups ?? since ?? until) === undefined;
}

export function isInView({ guards }: FieldModel, view: View): boolean {
  return guards.every(
    (guard: FieldOptions): boolean =>
      isOpen(guard) || (view instanceof SharedView ? view.admits(guard) : admits(view, guard)),
  );
}

/** Whether the side reads the field, where it is in the view. */
export function isRead(field: FieldModel, { side }: Pick<ViewOptions, 'side'>): boolean {
  return side === 'client' ? !(field.writeOnly || field.cannotSet) : !field.readOnly;
}

/** Whether the side writes the field, where it is in the view. */
export function isWritten(field: FieldModel, { side }: Pick<ViewOptions, 'side'>): boolean {
  return side === 'client' ? !(field.readOnly || field.cannotGet) : !field.writeOnly;
}

/** Whether every call both writes and reads the field. */
export function isUnguarded({ guards, readOnly, writeOnly }: FieldModel): boolean {
  return !readOnly && !writeOnly && guards.every(isOpen);
}

/** Groups and versions may come from requests, so only this many views stay compiled. */
export const MOST_VIEWS = 64;

interface Answer {
  readonly guard: FieldOptions;
  readonly isAdmitted: boolean;
}

const guardTexts = new WeakMap<FieldOptions, string>();

function textOf({ groups, since, until }: FieldOptions): string {
  return `${JSON.stringify(groups)}${since} ${until}`;
}

let sharedCount = 0;

/**
 * What code is compiled for. It serves each view that agrees with it on the guards that it has been asked about. It is
 * lent to one view at a time, which answers for any further guard, so a class may be met or declared at any moment.
 */
class SharedView implements View {
  /** Means nothing outside this process. */
  readonly key: string = `#${++sharedCount}`;
  borrower: View = DEFAULT_VIEW;
  loans: number = 0;
  readonly side: View['side'];
  readonly keys: View['keys'];
  readonly #answers = new Map<string, Answer>();

  constructor({ side, keys }: View) {
    this.side = side;
    this.keys = keys;
  }

  get groups(): readonly string[] {
    return this.borrower.groups;
  }

  get version(): number | undefined {
    return this.borrower.version;
  }

  admits(guard: FieldOptions): boolean {
    return remember(this.#answers, remember(guardTexts, guard, textOf), (): Answer => {
      // The other options would keep classes alive.
      const { groups, since, until } = guard;
      const isAdmitted = this.loans > 0 && admits(this.borrower, guard);
      return { guard: { groups: groups?.slice(), since, until }, isAdmitted };
    }).isAdmitted;
  }

  serves(view: View): boolean {
    if (this.loans > 0) return this.borrower.key === view.key;
    if (view.side !== this.side || view.keys !== this.keys) return false;
    for (const { guard, isAdmitted } of this.#answers.values()) if (admits(view, guard) !== isAdmitted) return false;
    return true;
  }
}

/** The one that was used last comes first. */
const sharedViews = perRevision((): SharedView[] => []);

/** The view to compile a call for. Nothing that was compiled for it may run after `giveBack`. */
export function borrow(view: View): View {
  return view === DEFAULT_VIEW ? view : lentTo(view);
}

function lentTo(view: View): SharedView {
  const all = sharedViews();
  let at = 0;
  while (at < all.length && !all[at].serves(view)) at++;
  const shared = all[at] ?? new SharedView(view);
  for (at = Math.min(at, MOST_VIEWS - 1); at > 0; at--) all[at] = all[at - 1];
  all[0] = shared;
  shared.borrower = view;
  shared.loans++;
  return shared;
}

export function giveBack(view: View): void {
  if (view !== DEFAULT_VIEW && view instanceof SharedView && --view.loans === 0) view.borrower = DEFAULT_VIEW;
}

export function withView<T>(view: View, job: (shared: View) => T): T {
  const shared = borrow(view);
  try {
    return job(shared);
  } finally {
    giveBack(shared);
  }
}

/** The view of the call that a plan's view serves at the moment. */
export function borrowerOf(view: View): View {
  return view instanceof SharedView ? view.borrower : view;
}
