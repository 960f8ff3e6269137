/** The statistics by which real and synthetic series are compared. */
import { autocorrelations, countOf, deviation, mean, meanOver } from "./numbers.ts";
import { pooledDeviation, type Rows, sum } from "./numbers.ts";

export interface Statistic {
  readonly name: string;
  /** NaN where the rows have none. */
  readonly value: number;
  /** How far from a real `value` is near enough. */
  readonly tolerance: number;
}

/** Autocorrelations are means over the series, and the mean and deviation are of all values. */
export function statisticsOf(rows: Rows, lags: readonly number[], isPanel: boolean): Statistic[] {
  const std = pooledDeviation(rows);
  const within = mean(rows.map(deviation));
  const steps = sum(rows.map(({ length }) => length));
  const each = rows.map((row) => autocorrelations(row, lags));
  return [
    { name: "mean", value: meanOver(rows), tolerance: 0.3 * std },
    { name: "deviation", value: std, tolerance: 0.2 * std },
    ...isPanel ? [{ name: "deviation in a series", value: within, tolerance: 0.3 * within }] : [],
    ...lags.map((lag, i) => ({
      name: `autocorrelation at ${lag}`,
      value: mean(each.map((values) => values[i])),
      tolerance: 0.1,
    })),
    { name: "zeros", value: meanOver(rows, (x) => Number(x === 0)), tolerance: 0.1 },
    { name: "missing", value: 1 - countOf(rows) / steps, tolerance: 0.1 },
  ];
}

/** How far each of `synthetic` is from the `real` one, in its tolerances. */
export function missesOf(real: readonly Statistic[], synthetic: readonly number[]): number[] {
  return real.map(({ value, tolerance }, i) =>
    tolerance > 1e-12 * Math.abs(value) ? (synthetic[i] - value) / tolerance || 0 : 0
  );
}
