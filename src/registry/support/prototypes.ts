// Questions about a chain of prototypes.

export function prototypeChain(prototype: object | null): object[] {
  return prototype === null ? [] : [prototype, ...prototypeChain(Object.getPrototypeOf(prototype))];
}

/** The descriptor of a property, from the object itself or its nearest prototype that has one. */
export function descriptorOf(object: object, property: PropertyKey): PropertyDescriptor | undefined {
  for (let link: object | null = object; link !== null; link = Object.getPrototypeOf(link)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, property);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

export function inherits(object: object, prototype: object): boolean {
  return Object.prototype.isPrototypeOf.call(prototype, object);
}

/** Whether the first prototype is that of the second class, or of a subclass of it. */
export function isOrExtends(prototype: object, base: object): boolean {
  return prototype === base || inherits(prototype, base);
}
