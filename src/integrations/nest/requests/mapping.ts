/** One source of a mapped type. */
export interface Mapping {
  readonly from: object;
  readonly to: object;
  readonly keeps: (property: PropertyKey) => boolean;
  readonly isPartial: boolean;
  /** In a partial type, only a missing value is spared the rules. */
  readonly checksNull: boolean;
  /** A new instance of the source, if one can be made. */
  readonly sample: () => object;
}
