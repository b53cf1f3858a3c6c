// Runs class-validator, and words its findings by wire name.

import { formatSegment } from '../../errors/path.js';
import type { FieldModel } from '../../registry/field-model.js';
import { declaredModelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { isInView, type View } from '../../registry/view.js';
import { isObject } from '../class-transformer/target.js';
import { type ValidationError, validator } from './optional-peers.js';

/** One thing that is wrong with a request, in the shape of class-validator's errors. */
export interface Finding extends ValidationError {
  /** The whole path, as in `items[0].unit_price`. */
  readonly property: string;
  readonly constraints: Record<string, string>;
}

export function withoutRoot(path: string): string {
  return path.replace(/^\$\.?/, '');
}

/** The fields that a class-validator error may speak of: those of a class, or of one inlined `depth` times. */
interface Scope {
  readonly fields: readonly FieldModel[];
  readonly depth: number;
}

function scopeOf(target: object | undefined): Scope {
  const model = target && declaredModelOf(prototypeOf(target));
  return { fields: model?.fields ?? [], depth: 0 };
}

function reworded(message: string, property: string, parent: string, path: string): string {
  const words = message.split(' ');
  const place = words.indexOf(property);
  if (place >= 0) return words.with(place, withoutRoot(path)).join(' ');
  return parent === '$' ? message : `${withoutRoot(path)}: ${message}`;
}

function findingsOf(error: ValidationError, parent: string, view: View, inlined?: Scope): Finding[] {
  const { property, target, constraints = {}, children = [] } = error;
  const { fields, depth } = inlined ?? scopeOf(target);
  const named = fields.filter(
    (field: FieldModel): boolean => (field.holders[depth]?.field ?? field).property === property,
  );
  // The sender has no way to set such a field.
  if (named.length > 0 && named.every((field: FieldModel): boolean => field.readOnly || !isInView(field, view)))
    return [];

  const isHolder = named[0]?.holders[depth] !== undefined;
  const segment = named[0]?.key ?? (/^\d+$/.test(property) ? Number(property) : property);
  const path = isHolder ? parent : parent + formatSegment(segment);
  const messages = Object.entries(constraints).map(([rule, message]: [string, string]): [string, string] => [
    rule,
    reworded(message, property, parent, path),
  ]);
  const own = { property: withoutRoot(path), constraints: Object.fromEntries(messages), children: [] };
  const inner = isHolder ? { fields: named, depth: depth + 1 } : undefined;
  return [
    ...(messages.length > 0 ? [own] : []),
    ...children.flatMap((child: ValidationError): Finding[] => findingsOf(child, path, view, inner)),
  ];
}

export async function validate(value: unknown, options: object, view: View, path: string = '$'): Promise<Finding[]> {
  const rules = validator();
  if (rules === undefined || !isObject(value)) return [];
  if (Array.isArray(value)) {
    const each = (item: unknown, index: number): Promise<Finding[]> =>
      validate(item, options, view, `${path}[${index}]`);
    return (await Promise.all(value.map(each))).flat();
  }
  // The declared fields are the whitelist. class-validator's own would delete those that have no rule.
  const fixed = { whitelist: false, forbidUnknownValues: false, validationError: { target: true, value: false } };
  const errors = await rules.validate(value, { ...options, ...fixed });
  return errors.flatMap((error: ValidationError): Finding[] => findingsOf(error, path, view));
}
