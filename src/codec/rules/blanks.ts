// An input that is left empty still sends something. These say where that stands for no value.

import type { Rule } from '../../registry/constraints/rule.js';
import { isFile } from '../../registry/support/files.js';
import { innerTypes, isByValue, type TypeNode } from '../../registry/types/type-node.js';
import { passesOn } from './place.js';

/** A browser sends a file with no name for an input in which none was chosen. */
export function isBlankValue(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  const { name, size } = (isFile(value) ? value : {}) as { name?: unknown; size?: unknown };
  return name === '' && size === 0;
}

/** Whether an empty text is a value of the type. */
export function keepsBlank(type: TypeNode): boolean {
  if (type.kind === 'enum') return type.values.includes('');
  if (type.rules?.some(({ name }: Rule): boolean => name === 'format')) return false;
  if (passesOn(type)) return type.kind !== 'codec' && innerTypes(type).some(keepsBlank);
  return type.kind === 'string' || type.kind === 'raw' || isByValue(type);
}
