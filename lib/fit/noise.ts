/** The noise that a remainder is like. */
import { partialsOf, shocksOf } from "./autoregression.ts";
import type { Model, Noise } from "./model.ts";
import { clamp, correlation, countOf, deviation, mapRows } from "./numbers.ts";
import { meanOver, meanProduct, range, type Rows, sum } from "./numbers.ts";
import type { Structure } from "./structure.ts";

const MOST_ORDER = 10;
const LONGEST_SEASON = 60;
/** A lag that foretells less than this adds a number, and nothing that can be seen. */
const LEAST_PARTIAL = 0.1;

/** The partial autocorrelations up to the order that Schwarz's criterion picks. */
function usefulPartials(rows: Rows): number[] {
  const count = countOf(rows);
  const most = Math.min(rows.length > 1 ? 3 : MOST_ORDER, Math.floor(count / rows.length / 8));
  const partials = partialsOf(rows, Math.max(1, most));
  const filled = count / sum(rows.map(({ length }) => length));
  let order = 0;
  let gain = 0;
  for (const [i, k] of partials.entries()) {
    const isSeen = Math.abs(k) > (i === 0 ? 0.02 : LEAST_PARTIAL);
    // An estimate rests on the steps whose whole past is there.
    const usable = count * filled ** (i + 1);
    gain += (isSeen ? -usable * Math.log(1 - k ** 2) : 0) - Math.log(count) - 1;
    if (gain <= 0) continue;
    order = i + 1;
    gain = 0;
  }
  return partials.slice(0, order);
}

/** The deviation of some estimates, less what their errors of variance `chance` give. */
function trueSpread(estimates: readonly number[], chance: number): number {
  const variance = deviation(estimates.filter(Number.isFinite)) ** 2;
  return variance > 2 * chance + 0.002 ? Math.sqrt(variance - chance) : 0;
}

/** The column of `earlier` remainders that is most like `rows`, if any is clearly so. */
function linkOf(rows: Rows, earlier: readonly (Rows | undefined)[]): Noise["link"] {
  const least = Math.max(0.2, 4 / Math.sqrt(countOf(rows)));
  return range(earlier.length).slice(-20)
    .map((column) => ({
      column,
      correlation: earlier[column] ? correlation(rows, earlier[column]) : 0,
    }))
    .filter((link) => Math.abs(link.correlation) > least)
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation))
    .map((link) => ({ ...link, correlation: clamp(link.correlation, -0.999, 0.999) }))[0];
}

/** `season` is the shortest, in steps. */
export function noiseOf(
  { remainder, freedom }: Structure,
  earlier: readonly (Rows | undefined)[],
  season = Infinity,
): Noise {
  const link = linkOf(remainder, earlier);
  let own = remainder;
  if (link) {
    const other = earlier[link.column]!;
    const weight = meanProduct(remainder, other) / meanProduct(other, other);
    own = mapRows(remainder, (x, row, t) => x - weight * (other[row][t] || 0));
  }
  const partials = usefulPartials(own);
  const count = countOf(own);
  const steps = count / own.length;
  const [memory = 0] = partials;
  const shocks = shocksOf(own, partials);
  const weight = season <= LONGEST_SEASON ? correlation(shocks, shocks, season) : 0;
  const isSeasonal = weight > Math.max(LEAST_PARTIAL, 3 / Math.sqrt(count));
  return {
    std: Math.sqrt(meanProduct(remainder, remainder) / freedom),
    unevenness: trueSpread(shocks.map((row) => Math.log(deviation(row))), 0.5 / steps),
    partials,
    partialSpread: trueSpread(own.map((row) => partialsOf([row], 1)[0]), (1 - memory ** 2) / steps),
    seasonal: isSeasonal ? { period: season, weight: Math.min(weight, 0.9) } : undefined,
    link,
    isHeld: false,
  };
}

/**
 * Splits the remainder of counts, as a share of their level, into Poisson's own variance, a rate
 * that wanders, and dispersion. Undefined where they are steadier than Poisson's.
 */
export function countNoiseOf(
  { remainder, freedom }: Structure,
  relative: Rows,
  levels: readonly number[],
): Pick<Model, "noise"> & { dispersion: number } | undefined {
  const count = countOf(remainder);
  const rates = mapRows(relative, (x, row, t) => x - remainder[row][t]);
  const poisson = meanOver(mapRows(rates, (x, row) => levels[row] > 0 ? x / levels[row] : 0));
  const variance = meanProduct(remainder, remainder) / freedom;
  const error = poisson * Math.max(0.03, 4 / Math.sqrt(count));
  if (variance < poisson - Math.max(error, 0.15 * poisson)) return undefined;
  if (variance < poisson + error) return { dispersion: 0 };
  const energy = meanProduct(rates, rates);
  const excess = (variance - poisson) / energy;
  const [first, second] = [1, 2].map((lag) => correlation(remainder, remainder, lag));
  if (first < Math.max(0.03, 3 / Math.sqrt(count))) return { dispersion: excess };
  const shared = first * variance / energy;
  const memory = clamp(Math.max(second / first, shared / excess), 0.05, 0.99);
  const wandering = Math.min(excess, shared / memory);
  const std = Math.sqrt(Math.log1p(wandering));
  const dispersion = (excess - wandering) / (1 + wandering);
  return {
    noise: { std, unevenness: 0, partials: [memory], partialSpread: 0, isHeld: false },
    dispersion: dispersion < 0.1 * excess ? 0 : dispersion,
  };
}

/** The mean length of the runs of missing values, and their share. */
export function missingOf(rows: Rows): Model["missing"] {
  const absent = mapRows(rows, (x) => Number(Number.isNaN(x)));
  const share = meanOver(absent);
  if (!(share > 0)) return undefined;
  const starts = mapRows(absent, (x, row, t) => absent[row][t - 1] ? 0 : x);
  return { share, length: share / meanOver(starts) };
}
