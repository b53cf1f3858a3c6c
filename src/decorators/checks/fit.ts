// The lenient check of the `type` option. Programs rely on all that it lets pass.

/** Holds `false` if some value that is read fits no member of the property's type. */
export type Fits<Read, Property> = unknown extends Read
  ? true
  : unknown extends Property
    ? true
    : FitsEach<boolean extends Read ? Exclude<Read, boolean> | AnyBoolean : Read, Property>;

/** Stands for `boolean`, which would otherwise be split into `true` and `false`. */
interface AnyBoolean {
  readonly isAnyBoolean: true;
}

type FitsEach<Read, Property> = Read extends Property ? true : true extends FitsOne<Read, Property> ? true : false;

export type Primitive = string | number | bigint | boolean | null | undefined;

/** A property may be narrower than its wire type, as a literal or a branded id is, or be an ORM's wrapper of it. */
type FitsOne<Read, Property> = Read extends AnyBoolean
  ? Property extends boolean
    ? true
    : false
  : Property extends Primitive
    ? Property extends Read
      ? true
      : false
    : Property extends PromiseLike<infer Inner> | { unwrap(): infer Inner }
      ? All<Fits<Read, Inner>>
      : Read extends Primitive
        ? false
        : FitsObject<Read, Property>;

export type All<Results> = false extends Results ? false : true;

type FitsObject<Read, Property> =
  Read extends ReadonlyMap<infer Key, infer Item>
    ? Property extends ReadonlyMap<infer OwnKey, infer OwnItem>
      ? All<Fits<Key, OwnKey> | Fits<Item, OwnItem>>
      : false
    : Read extends ReadonlySet<infer Item>
      ? Property extends ReadonlySet<infer OwnItem>
        ? All<Fits<Item, OwnItem>>
        : false
      : Read extends readonly (infer Item)[]
        ? Property extends ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayBufferView
          ? false
          : Property extends Iterable<infer OwnItem>
            ? All<Fits<Exclude<Item, undefined>, OwnItem>>
            : false
        : Property extends Iterable<unknown> | Date
          ? Property extends Read
            ? All<keyof Property extends keyof Read ? true : false>
            : false
          : string extends keyof Read
            ? All<Fits<Read[keyof Read], Property[keyof Property]>>
            : Property extends Read
              ? All<keyof Property extends keyof Read ? true : false>
              : false;
