// The fields that exist for a call, by its groups and version.

import { invalidArgument } from '../errors/errors.js';
import type { FieldModel } from './field-model.js';
import { type FieldOptions, isListOfStrings } from './options.js';

/** Chooses among fields that have `groups`, `since` or `until`. */
export interface ViewOptions {
  /** A field with groups exists only if one of them is named here. */
  groups?: readonly string[];
  /** A field exists only from its `since` up to, but not including, its `until`. With no version, all exist. */
  version?: number;
}

export interface View {
  readonly groups: readonly string[];
  readonly version: number | undefined;
  /** Equal for views that are equal, and empty for the default one. */
  readonly key: string;
}

export const DEFAULT_VIEW: View = { groups: [], version: undefined, key: '' };

export function viewOf({ groups, version }: ViewOptions): View {
  if (groups === undefined && version === undefined) return DEFAULT_VIEW;
  if (groups !== undefined && !isListOfStrings(groups)) throw invalidArgument("groups is a list, such as ['admin'].");
  if (version !== undefined && !Number.isFinite(version)) throw invalidArgument('version must be a finite number.');
  const sorted = [...new Set(groups)].sort();
  if (sorted.length === 0 && version === undefined) return DEFAULT_VIEW;
  return { groups: sorted, version, key: `${JSON.stringify(sorted)}${version}` };
}

function admits(view: View, { groups, since = -Infinity, until = Infinity }: FieldOptions): boolean {
  if (view.version !== undefined && (view.version < since || view.version >= until)) return false;
  return groups === undefined || groups.some((group: string): boolean => view.groups.includes(group));
}

export function isInView({ guards }: FieldModel, view: View): boolean {
  return guards.every((guard: FieldOptions): boolean => admits(view, guard));
}

/** Whether every call both writes and reads the field. */
export function isUnguarded({ guards, readOnly, writeOnly }: FieldModel): boolean {
  const isOpen = ({ groups, since, until }: FieldOptions): boolean => (groups ?? since ?? until) === undefined;
  return !readOnly && !writeOnly && guards.every(isOpen);
}
