// The ways in which a request may read a class, as far as they change what is required, and the views of responses.

import { DEFAULT_VIEW, type View } from '../../../registry/fields/view.js';
import { remember } from '../../../registry/support/memo.js';
import { type Form, usualForm } from '../../../schema/form.js';

/** Each is the suffix of a component's name. `partial_validated` is `partial` where class-validator's rules run. */
export const MODES = ['whole', 'partial', 'partial_objects', 'partial_item', 'partial_validated'] as const;

/** A view stands for the whole class, with only the fields that it has. */
export type Mode = (typeof MODES)[number] | View;

/** Modes are told apart by identity. */
const views = new Map<string, View>();

export function modeOf({ partial, isInItem, view }: Form, isValidated: boolean): Mode {
  if (view !== DEFAULT_VIEW) return remember(views, view.key, (): View => view);
  if (partial === 'objects') return isInItem ? 'partial_item' : 'partial_objects';
  return !partial ? 'whole' : isValidated ? 'partial_validated' : 'partial';
}

export function isView(mode: Mode): mode is View {
  return typeof mode === 'object';
}

export function formIn(mode: Mode, isInput: boolean = false): Form {
  const form = usualForm(isInput ? 'input' : 'output');
  if (isView(mode)) return { ...form, view: mode };
  const isInItem = mode === 'partial_item';
  return { ...form, partial: isInItem || mode === 'partial_objects' ? 'objects' : mode !== 'whole', isInItem };
}

export function wordsFor(mode: Mode): string[] {
  return isView(mode) ? ['view', ...mode.groups, ...(mode.version === undefined ? [] : [`v${mode.version}`])] : [mode];
}
