// The type of the values that a form library holds for a class.

type Method = (...args: never[]) => unknown;

/** These stand in a form as they are. */
type Whole =
  Date | ArrayBuffer | ArrayBufferView | Iterable<unknown> | { readonly [Symbol.toStringTag]: string } | Opaque;

/** A Blob or a URL, in a program whose types may have neither. */
type Opaque = { arrayBuffer(): unknown } | { readonly href: string; readonly searchParams: unknown };

/** An instance without its methods, at any depth. It is the type of a form's values under `keys: 'properties'`. */
export type DataOf<Value> = Value extends readonly unknown[]
  ? { [At in keyof Value]: DataOf<Value[At]> }
  : Value extends Whole | Method | string | number | boolean | bigint
    ? Value
    : Value extends object
      ? { -readonly [Key in keyof Value as Value[Key] extends Method | undefined ? never : Key]: DataOf<Value[Key]> }
      : Value;
