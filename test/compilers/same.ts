type Same<A, B> = [A, 0 extends 1 & A ? 'any' : 0] extends [B, 0] ? ([B] extends [A] ? true : false) : false;
export declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;
