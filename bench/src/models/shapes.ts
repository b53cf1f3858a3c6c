// Many different classes, as data that needs no library.
import { Random } from '../random.js';

export type FieldKind = 'string' | 'number' | 'boolean' | 'date' | 'strings';

export interface AssortedShape {
  readonly fields: Record<string, FieldKind>;
  readonly value: Record<string, unknown>;
}

const VALUES: Record<FieldKind, unknown> = {
  string: 'Zoë said "hi"',
  number: 12.5,
  boolean: true,
  date: new Date(1e12),
  strings: ['a', 'bc'],
};

export function makeShapes(count: number): AssortedShape[] {
  const random = new Random(6);
  const kinds: FieldKind[] = ['string', 'string', 'string', 'number', 'number', 'boolean', 'date', 'strings'];
  return random.list(count, count, (): AssortedShape => {
    const fields = random.list(5, 15, (): [string, FieldKind] => [
      `f${random.int(1e3, 1e12).toString(36)}`,
      random.pick(kinds),
    ]);
    const values = fields.map(([key, kind]: [string, FieldKind]): [string, unknown] => [key, VALUES[kind]]);
    return { fields: Object.fromEntries(fields), value: Object.fromEntries(values) };
  });
}

export function mapFields<T>({ fields }: AssortedShape, byKind: Record<FieldKind, T>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(fields).map(([key, kind]: [string, FieldKind]): [string, T] => [key, byKind[kind]]),
  );
}

export const FIELD_OPTIONS = {
  string: { type: String },
  number: { type: Number },
  boolean: { type: Boolean },
  date: { type: Date },
  strings: { type: [String] },
};
