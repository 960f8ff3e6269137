/** What a remainder shows that the config's normal noise does not have. */
import { partialsOf, shocksOf } from "./autoregression.ts";
import { centred, correlation, countOf, deviation, mapRows, mean, meanOver } from "./numbers.ts";
import { median, present, type Rows } from "./numbers.ts";

const LEAST_STEPS = 30;
/** In robust deviations. */
const FAR = 6;

/** The step at which the level jumps by far more than it does elsewhere, and stays. */
function breakIn(row: Float64Array): number | undefined {
  const width = 6;
  const jumps = row.subarray(0, 2 ** 16).map((_, t) => {
    if (t < width || t + width > row.length) return NaN;
    const before = row.subarray(t - width, t);
    const after = row.subarray(t, t + width);
    // The gap between all the values before and all those after, which an outlier does not open.
    return Math.max(
      Math.min(...after) - Math.max(...before),
      Math.min(...before) - Math.max(...after),
    );
  });
  const changes = present(row.map((x, t) => Math.abs(x - row[t - 1]))).sort();
  const large = changes[Math.floor(0.95 * changes.length)];
  const largest = jumps.reduce((most, x) => x > most ? x : most, 0);
  const step = jumps.indexOf(largest);
  return large > 0 && largest > 2.5 * large ? step : undefined;
}

function changesSize(row: Float64Array): boolean {
  const halves = [row.subarray(0, row.length >> 1), row.subarray(row.length >> 1)];
  const [early, late] = halves.map(deviation);
  return Math.max(early / late, late / early) > 2;
}

/** Counts and bounded values have tails of their own, so those are judged only where the noise `isNormal`. */
export function shortfallsOf(remainder: Rows, isNormal: boolean): string[] {
  const rows = remainder.filter((row) => countOf([row]) >= LEAST_STEPS && deviation(row) > 0);
  if (rows.length === 0) return [];
  const raw = centred(shocksOf(rows, partialsOf(rows, 2)));
  const sizes = raw.map((row) => 1.48 * median(present(row).map(Math.abs)) || NaN);
  const shocks = mapRows(raw, (x, row) => x / sizes[row]);
  const outliers = Math.round(meanOver(shocks, (x) => Number(Math.abs(x) > FAR)) * countOf(shocks));
  const tails = meanOver(shocks, (x) => Number(Math.abs(x) > 3));
  const breaks = rows.map(breakIn).filter((step) => step !== undefined);
  const where = remainder.length > 1 ? `in ${breaks.length} series` : `near step ${breaks[0]}`;
  const pairs = shocks.slice(1).map((row, i) => correlation([row], [shocks[i]]));
  const together = mean(pairs);
  return [
    breaks.length > 0 && `a sudden change of level ${where}`,
    isNormal && outliers > 0 && `outliers: ${outliers} changes of over ${FAR} deviations`,
    isNormal && tails > 0.015 + 1 / countOf(shocks) && "heavy tails: the config's noise is normal",
    2 * shocks.filter(changesSize).length > shocks.length && "noise whose size changes over time",
    together > 0.1 + 3 / Math.sqrt(countOf(shocks)) &&
    `series that move together (correlation ${together.toFixed(2)}): the config's are independent`,
  ].filter((text) => text !== false);
}
