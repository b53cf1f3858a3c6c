// A `@ResolveField` may need a property of its parent that is never sent, such as a foreign key.

/** Copies that have only what is visible. Their properties that are not enumerable are for field resolvers alone. */
const copies = new WeakSet<object>();

export function keepForResolvers(copy: object, original: object, isKept: (key: string) => boolean = Boolean): void {
  copies.add(copy);
  for (const [property, value] of Object.entries(original)) {
    if (isKept(property) && !(property in copy)) Object.defineProperty(copy, property, { value, writable: true });
  }
}

export function isMaskedCopy(source: object): boolean {
  return copies.has(source);
}

export function isForResolvers(source: object, property: string): boolean {
  return copies.has(source) && Object.getOwnPropertyDescriptor(source, property)?.enumerable === false;
}
