// One type has many schemas. A form says which of them is meant.
import { partialOption, type UnmarshalOptions } from '../codec/read/options.js';
import { choice } from '../codec/settings/choice.js';
import { isPatch } from '../registry/dispatch/extensions.js';
import { DEFAULT_VIEW, type View, type ViewOptions, viewOf } from '../registry/fields/view.js';
import { isEnveloped, type TypeNode } from '../registry/types/type-node.js';

/**
 * What is described:
 * - `input`: what reading takes.
 * - `output`: what writing gives.
 * - `instance`: what writing gives of a value that has just been read, and so has no `readOnly` field set.
 * - `row`: what writing takes, where that is plain data under the names of the properties.
 */
export type Role = 'input' | 'output' | 'instance' | 'row';

export interface Form {
  readonly role: Role;
  readonly view: View;
  /** For parsed values, which have no number beyond a double. Otherwise for JSON text. */
  readonly isParsed: boolean;
  readonly partial: boolean | 'objects';
  /** Under `partial: 'objects'`: it lies in an item, and so is whole. */
  readonly isInItem: boolean;
  /** Unknown keys are refused. */
  readonly isClosed: boolean;
  /** A field is refused under two of its names at once. */
  readonly rejectsDuplicates: boolean;
}

/** The options of reading that narrow what is taken, or that make less of it required. */
export type ReadingOptions = Pick<
  UnmarshalOptions,
  'partial' | 'strict' | 'disallowUnknownFields' | 'rejectDuplicateKeys'
>;

/** The form of JSON text under no options. */
export function usualForm(role: Role): Form {
  return {
    role,
    view: DEFAULT_VIEW,
    isParsed: false,
    partial: false,
    isInItem: false,
    isClosed: false,
    rejectsDuplicates: false,
  };
}

export function formOf(role: Role, options: ViewOptions & ReadingOptions, isParsed: boolean, keys?: string): Form {
  const { strict = false, disallowUnknownFields = strict, rejectDuplicateKeys = strict } = options;
  return {
    role,
    view: viewOf(options, keys),
    isParsed,
    partial: (role === 'input' || role === 'instance') && partialOption(options),
    isInItem: false,
    isClosed: disallowUnknownFields && role === 'input',
    rejectsDuplicates: rejectDuplicateKeys && role === 'input',
  };
}

export function isPartial({ partial, isInItem }: Form): boolean {
  return partial !== false && !isInItem;
}

export function itemForm(form: Form): Form {
  return form.partial === 'objects' ? { ...form, isInItem: true } : form;
}

const COLLECTIONS = new Set<TypeNode['kind']>(['list', 'tuple', 'record', 'map']);

/** The form of what a type holds, where the type itself stands in `form`. It follows `forItems` of a read plan. */
export function formInside(type: TypeNode, form: Form): Form {
  if (type.kind === 'class') return form.isInItem && isPatch(type.prototype) ? { ...form, isInItem: false } : form;
  return COLLECTIONS.has(type.kind) || (type.kind === 'codec' && !isEnveloped(type)) ? itemForm(form) : form;
}

export function directionOf({ direction }: { readonly direction?: string }): 'input' | 'output' | undefined {
  return choice('direction', direction as 'input', ['input', 'output']);
}
