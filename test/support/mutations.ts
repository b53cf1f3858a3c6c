import fc from 'fast-check';

/** Changes one scalar of a document, or drops one entry. */
export function mutated(value, choices) {
  if (typeof value !== 'object' || value === null) return choices.scalar;
  const keys = Object.keys(value);
  if (keys.length === 0) return choices.scalar;
  const [place, ...path] = choices.path;
  const chosen = keys[(place ?? 0) % keys.length];
  const entries = keys.map((key) => [key, key === chosen ? mutated(value[key], { ...choices, path }) : value[key]]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

const scalars = [undefined, null, true, 1.5, -129, 128, 2 ** 63, -(2 ** 63), '', '1', '-129', '1e999', 'true', [], {}];
export const mutations = fc.record({ path: fc.array(fc.nat(), { minLength: 4 }), scalar: fc.constantFrom(...scalars) });
