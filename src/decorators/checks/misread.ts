// Which properties would be read wrongly, and in silence, if `@Json` were given no type.

/** Values that JSON has as something else. An object is not among them, since reading one untyped is an error. */
type Converted = Date | bigint | ArrayBufferView | ArrayBuffer | ReadonlySet<unknown> | { searchParams: object };

/** The compiler records the class of a property, but not the members of a union or the items of a collection. */
export type IsMisread<Value, Whole = Value> =
  Value extends ReadonlyMap<infer Key, infer Item>
    ? ([Key] extends [string] ? false : unknown extends Key ? false : true) | HoldsConverted<Item>
    : Value extends ReadonlySet<infer Item> | readonly (infer Item)[]
      ? HoldsConverted<Item> | (Value extends readonly unknown[] ? false : IsAmongOthers<Value, Whole>)
      : Value extends Converted
        ? IsAmongOthers<Value, Whole>
        : false;

type IsAmongOthers<Value, Whole> = [Whole] extends [Value] ? false : true;

type HoldsConverted<Item, Depth extends unknown[] = []> = unknown extends Item
  ? false
  : Item extends Converted
    ? true
    : Depth['length'] extends 4
      ? false
      : Item extends readonly (infer Inner)[]
        ? HoldsConverted<Inner, [...Depth, 0]>
        : false;
