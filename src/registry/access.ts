/** How a field's value is got and set. */
export interface Access {
  get(object: object): unknown;
  set(object: object, value: unknown): void;
  /** Set when the two functions do no more than `object[name]`. */
  readonly name?: string;
}

export type Properties = Record<PropertyKey, unknown>;

export function publicAccess(property: string | symbol): Access {
  return {
    get: (object: object): unknown => (object as Properties)[property],
    set: (object: object, value: unknown): void => {
      (object as Properties)[property] = value;
    },
    name: typeof property === 'string' ? property : undefined,
  };
}

/** Keeps a value for each object, without touching that. */
export function accessAside(): Access {
  const values = new WeakMap<object, unknown>();
  return { get: values.get.bind(values), set: values.set.bind(values) };
}
