// Parts of a parsed value may be shared, as by the aliases of YAML, so a small one can stand for JSON of any size.

/** A container is remembered once walking it again would take this many steps. */
const WORTH_NOTING = 64;

/** The JSON of the value has at least this many bytes. A part that leads back to itself counts once. */
export function leastSize(value: unknown, known: Map<object, number> = new Map()): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 0;
  let size = known.get(value);
  if (size !== undefined || ArrayBuffer.isView(value)) return size ?? 0;
  known.set(value, 0);
  size = 1;
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
  for (const part of isCollection ? value.values() : Object.values(value)) size += 1 + leastSize(part, known);
  if (size < WORTH_NOTING) known.delete(value);
  else known.set(value, size);
  return size;
}
