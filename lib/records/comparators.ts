/** Says what "better" means for a record's values. */
export interface Comparator<T> {
  /** What the first value is compared with. */
  getInitialBestValue(): T;
  isBetter(oldValue: T, newValue: T): boolean;
  /** Without this method, comparators of one class are equal, and a plain object only to itself. */
  equal?(other: unknown): boolean;
}

export type Scalar = number | bigint;

/** Larger is better. A tie counts as better, and NaN never does. */
export class MaxScalarComparator<T extends Scalar = number> implements Comparator<T> {
  getInitialBestValue(): T {
    return -Infinity as T;
  }

  isBetter(oldValue: T, newValue: T): boolean {
    return newValue >= oldValue;
  }
}

/** Smaller is better. A tie counts as better, and NaN never does. */
export class MinScalarComparator<T extends Scalar = number> implements Comparator<T> {
  getInitialBestValue(): T {
    return Infinity as T;
  }

  isBetter(oldValue: T, newValue: T): boolean {
    return newValue <= oldValue;
  }
}

export function sameComparator(a: Comparator<unknown>, b: Comparator<unknown>): boolean {
  if (a.equal) return a.equal(b);
  return a === b || a.constructor !== Object && a.constructor === b.constructor;
}
