// The ways in which a request may read a class, as far as they change what is required.

import { type Form, usualForm } from '../../../schema/form.js';

/** Each is the suffix of a component's name. `partial_validated` is `partial` where class-validator's rules run. */
export const MODES = ['whole', 'partial', 'partial_objects', 'partial_item', 'partial_validated'] as const;

export type Mode = (typeof MODES)[number];

export function modeOf({ partial, isInItem }: Form, isValidated: boolean): Mode {
  if (partial === 'objects') return isInItem ? 'partial_item' : 'partial_objects';
  return !partial ? 'whole' : isValidated ? 'partial_validated' : 'partial';
}

export function formIn(mode: Mode, isInput: boolean = false): Form {
  const isInItem = mode === 'partial_item';
  const partial = isInItem || mode === 'partial_objects' ? 'objects' : mode !== 'whole';
  return { ...usualForm(isInput ? 'input' : 'output'), partial, isInItem };
}
