/** Says what "better" means for a record's values. */
export interface Comparator<T> {
  /** What the first value is compared with. */
  getInitialBestValue(): T;
  /** Whether `newValue` replaces `oldValue`, the best so far. */
  isBetter(oldValue: T, newValue: T): boolean;
  /** Without this method, comparators of one class are equal, and a plain object only to itself. */
  equal?(other: unknown): boolean;
}

/** What the built-in comparators can order. */
export type RecordScalar = number | bigint;

/** Larger is better. A tie counts as better, and NaN never does. */
export class MaxScalarComparator<T extends RecordScalar = number> implements Comparator<T> {
  /** Minus infinity, so that any first value but NaN is the best. */
  getInitialBestValue(): T {
    return -Infinity as T;
  }

  /** Whether `newValue` is at least `oldValue`. */
  isBetter(oldValue: T, newValue: T): boolean {
    return newValue >= oldValue;
  }
}

/** Smaller is better. A tie counts as better, and NaN never does. */
export class MinScalarComparator<T extends RecordScalar = number> implements Comparator<T> {
  /** Infinity, so that any first value but NaN is the best. */
  getInitialBestValue(): T {
    return Infinity as T;
  }

  /** Whether `newValue` is at most `oldValue`. */
  isBetter(oldValue: T, newValue: T): boolean {
    return newValue <= oldValue;
  }
}

export function sameComparator(a: Comparator<unknown>, b: Comparator<unknown>): boolean {
  if (a.equal) return a.equal(b);
  if (a === b) return true;
  const isPlainObject = a.constructor === Object;
  return !isPlainObject && a.constructor === b.constructor;
}
