/** A symmetric matrix, read a column at a time. */
export interface Covariance {
  readonly diagonal: Float64Array;
  column(index: number): Float64Array;
}

/**
 * Vectors whose outer products add up to a positive semidefinite matrix, to within `tolerance`
 * on every entry: Cholesky's method, largest variance first. Undefined if more than `maxRank`
 * would be needed.
 */
export function pivotedCholesky(
  matrix: Covariance,
  tolerance: number,
  maxRank: number,
): Float64Array[] | undefined {
  const left = matrix.diagonal.slice();
  const vectors: Float64Array[] = [];
  const size = left.length;
  while (true) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (left[i] > left[pivot]) pivot = i;
    if (!(left[pivot] > tolerance)) return vectors;
    if (vectors.length === maxRank) return undefined;
    const vector = matrix.column(pivot);
    const scale = 1 / Math.sqrt(left[pivot]);
    for (const earlier of vectors) {
      const weight = earlier[pivot];
      for (let i = 0; i < size; i++) vector[i] -= weight * earlier[i];
    }
    for (let i = 0; i < size; i++) {
      vector[i] *= scale;
      left[i] -= vector[i] ** 2;
    }
    vectors.push(vector);
  }
}
