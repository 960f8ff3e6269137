/** Moments of series in which NaN is a missing value. */

/** One column's series. */
export type Rows = readonly Float64Array[];
type Values = Float64Array | readonly number[];

export function clamp(x: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, x));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, x) => total + x, 0);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** The mean of `term` over the values that are there, or NaN if there is none. */
export function meanOver(rows: readonly Values[], term: (x: number) => number = (x) => x): number {
  let total = 0;
  let count = 0;
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) {
      if (Number.isNaN(row[i])) continue;
      total += term(row[i]);
      count += 1;
    }
  }
  return total / count;
}

export function mean(values: Values): number {
  return meanOver([values]);
}

export function pooledDeviation(rows: readonly Values[]): number {
  const centre = meanOver(rows);
  return Math.sqrt(meanOver(rows, (x) => (x - centre) ** 2));
}

export function deviation(values: Values): number {
  return pooledDeviation([values]);
}

export function present(values: Float64Array): Float64Array {
  return values.filter((x) => !Number.isNaN(x));
}

export function countOf(rows: Rows): number {
  return sum(rows.map((row) => row.reduce((count, x) => count + Number(!Number.isNaN(x)), 0)));
}

export function median(values: Values): number {
  const sorted = present(Float64Array.from(values)).sort();
  return sorted[sorted.length >> 1] ?? NaN;
}

export function mapRows(rows: Rows, each: (x: number, row: number, t: number) => number): Rows {
  return rows.map((row, i) => {
    const mapped = new Float64Array(row.length);
    for (let t = 0; t < row.length; t++) mapped[t] = each(row[t], i, t);
    return mapped;
  });
}

export function centred(rows: Rows): Rows {
  const means = rows.map(mean);
  return mapRows(rows, (x, row) => x - means[row]);
}

/** The mean product of `a` and of `b`, `lag` steps later. */
export function meanProduct(a: Rows, b: Rows, lag = 0): number {
  let total = 0;
  let count = 0;
  for (const [i, row] of a.entries()) {
    const other = b[i];
    for (let t = Math.min(row.length, other.length - lag) - 1; t >= 0; t--) {
      const product = row[t] * other[t + lag];
      if (Number.isNaN(product)) continue;
      total += product;
      count += 1;
    }
  }
  return total / count;
}

/** Of rows whose means are 0. */
export function correlation(a: Rows, b: Rows, lag = 0): number {
  return meanProduct(a, b, lag) / Math.sqrt(meanProduct(a, a) * meanProduct(b, b)) || 0;
}

/** The usual estimates, which shrink with the lag. NaN where the row is constant or too short. */
export function autocorrelations(row: Float64Array, lags: readonly number[]): number[] {
  const own = centred([row]);
  const variance = meanProduct(own, own);
  return lags.map((lag) => meanProduct(own, own, lag) * (1 - lag / row.length) / variance);
}

/** Tukey's approximation of the normal quantile, which is short enough for a formula. */
const TUKEY = { scale: 4.91, power: 0.14 };

export function normalQuantile(share: number): number {
  return TUKEY.scale * (share ** TUKEY.power - (1 - share) ** TUKEY.power);
}

/** `normalQuantile` of the formula `share`, as a formula. */
export function scoreFormula(share: string): string {
  return `${TUKEY.scale} * (${share} ** ${TUKEY.power} - (1 - ${share}) ** ${TUKEY.power})`;
}

/** Solves equations whose matrix is positive definite. Each line ends with its right side. */
export function solve(lines: readonly Float64Array[]): number[] {
  for (const [i, pivot] of lines.entries()) {
    for (const line of lines) {
      const factor = line[i] / pivot[i];
      if (line === pivot || factor === 0) continue;
      for (let j = i; j < line.length; j++) line[j] -= factor * pivot[j];
    }
  }
  return lines.map((line, i) => line[lines.length] / line[i]);
}
