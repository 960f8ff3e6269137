/** Autoregressions, held as their partial autocorrelations. */
import { clamp, mapRows, meanProduct, type Rows, sum } from "./numbers.ts";

export const MOST_PARTIAL = 0.9999;

/** Burg's estimates for rows whose means are 0. They stay true near a unit root, and skip gaps. */
export function partialsOf(rows: Rows, order: number): number[] {
  const forward = rows.map((row) => row.slice());
  const backward = rows.map((row) => row.slice());
  const partials: number[] = [];
  for (let lag = 1; lag <= order; lag++) {
    let cross = 0;
    let energy = 0;
    for (const [i, ahead] of forward.entries()) {
      const behind = backward[i];
      for (let t = lag; t < ahead.length; t++) {
        const product = ahead[t] * behind[t - lag];
        if (Number.isNaN(product)) continue;
        cross += product;
        energy += ahead[t] ** 2 + behind[t - lag] ** 2;
      }
    }
    const partial = clamp(2 * cross / energy || 0, -MOST_PARTIAL, MOST_PARTIAL);
    partials.push(partial);
    if (lag === order) break;
    for (const [i, ahead] of forward.entries()) {
      const behind = backward[i];
      for (let t = lag; t < ahead.length; t++) {
        const error = ahead[t];
        ahead[t] -= partial * behind[t - lag];
        behind[t - lag] -= partial * error;
      }
    }
  }
  return partials;
}

/** The weights of past values, by Levinson's recursion. */
export function weightsOf(partials: readonly number[]): number[] {
  return partials.reduce<number[]>(
    (weights, k) => [...weights.map((x, i) => x - k * weights.at(-1 - i)!), k],
    [],
  );
}

/** The share of the variance that the past does not foretell. */
export function freshShare(partials: readonly number[]): number {
  return partials.reduce((share, k) => share * (1 - k ** 2), 1);
}

/** What the past does not foretell of each value. */
export function shocksOf(rows: Rows, partials: readonly number[]): Rows {
  const weights = weightsOf(partials);
  return mapRows(rows, (x, row, t) => {
    if (t < weights.length) return NaN;
    return x - sum(weights.map((weight, i) => weight * rows[row][t - 1 - i]));
  });
}

/** The variance of the shocks, if the rows were an autoregression of order 2. */
export function shockVariance(rows: Rows): number {
  return meanProduct(rows, rows) * freshShare(partialsOf(rows, 2));
}

/** The factor by which a `weight` at the lag `period` raises the variance of the process. */
export function seasonalGain(partials: readonly number[], period: number, weight: number): number {
  const weights = weightsOf(partials);
  const curve = [1];
  let total = 1;
  for (let lag = 1; Math.abs(weight) ** (lag / period) > 1e-4; lag++) {
    const known = partials.slice(0, lag);
    const own = lag < partials.length ? weightsOf(known) : weights;
    curve.push(sum(own.map((x, i) => x * curve[lag - 1 - i])));
    if (lag % period === 0) total += 2 * weight ** (lag / period) * curve[lag];
  }
  return total / (1 - weight ** 2);
}
