/** Whether it is the prototype of a Blob or a File, or one of those itself, in any realm. */
export function isFile(value: unknown): boolean {
  const tag: unknown = typeof value === 'object' && value !== null && Reflect.get(value, Symbol.toStringTag);
  return tag === 'Blob' || tag === 'File';
}
