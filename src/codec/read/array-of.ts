/**
 * Equals an array literal. V8 may decide to make all arrays of one literal in the old heap, once a large document has
 * outlived a collection, and that makes reading several times slower.
 */
export function arrayOf(...items: unknown[]): unknown[] {
  return items;
}
