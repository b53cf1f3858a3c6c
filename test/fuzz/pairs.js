/** The keys and texts that a form has for a parsed document, with brackets for each level. */
export function* pairsOf(value, key = '') {
  if (typeof value !== 'object' || value === null) yield [key, String(value ?? '')];
  else for (const [name, inner] of Object.entries(value)) yield* pairsOf(inner, key === '' ? name : `${key}[${name}]`);
}
