/** Splits rows into a trend, seasons and a remainder. A part is kept only if it earns its numbers. */
import { partialsOf, shockVariance } from "./autoregression.ts";
import { type Fitted, ownLines, profile, type Shape, sharedTrend, waves } from "./curves.ts";
import type { Part } from "./model.ts";
import { centred, countOf, mapRows, mean, meanProduct, type Rows, sum } from "./numbers.ts";
import { strongestPeriod } from "./periods.ts";
import type { Cycle } from "./timing.ts";

export interface Structure {
  readonly parts: readonly Part[];
  /** For each row, what its parts are added to. */
  readonly levels: readonly number[];
  readonly remainder: Rows;
  /** The share of the values that the estimates have not used up. */
  readonly freedom: number;
  /** Lower is better. */
  readonly deviance: number;
}

/** No part has more numbers than this share of the values, so that none gives them back. */
const MOST_SHARE = 1 / 3;
const PIECES = [1, 2, 3, 4, 6, 8];
const LEAST_PIECE = 8;
const KNOTS = { daily: [4, 8, 12, 24, 48], weekly: [28, 56, 168], yearly: [4, 6, 12, 24, 52] };
const MOST_PLAIN_CYCLES = 3;

function without(rows: Rows, { curves }: Fitted): Rows {
  return mapRows(rows, (x, row, t) => x - curves[row][t]);
}

function profilesOf(cycle: Cycle, count: number): Shape[] {
  const { name, period } = cycle;
  const steps = { daily: Math.min(period, 48), weekly: 7, yearly: Math.min(period, 12) }[name];
  const smooth = KNOTS[name].filter((knots) =>
    knots <= period && (knots < period || knots > steps)
  );
  // Business hours are a third of the day, and a profile is spread over all of it.
  const stepped = name === "daily" && period < 24 ? [steps, 24] : [steps];
  const isSmall = (knots: number): boolean =>
    Number.isInteger(knots) && knots <= MOST_SHARE * count;
  return [
    ...stepped.filter(isSmall).map((knots) => profile(cycle, knots, true)),
    ...smooth.filter(isSmall).map((knots) => profile(cycle, knots, knots === period)),
  ];
}

function wavesOf(period: number, isOwn: boolean): Shape[] {
  const counts = [1, 2, 4, 12].map((count) => Math.min(count, Math.floor(period / 2)));
  return [...new Set(counts)].filter(Boolean).map((count) => waves(period, count, isOwn));
}

/** About how far a row's mean strays by chance, in deviations of the `whole`. */
export function looseness(remainder: Rows, whole: Rows): number {
  const share = partialsOf(remainder, 3).reduce((product, k) => product * (1 - k) / (1 + k), 1);
  const independent = Math.max(1, countOf(remainder) * Math.min(1, share));
  return Math.sqrt(meanProduct(remainder, remainder) / meanProduct(whole, whole) / independent);
}

/** Parts that are fitted in turn, each to what the others leave. */
class Backfit {
  readonly fitted = new Map<readonly Shape[], Fitted>();
  remainder: Rows;
  readonly #count: number;
  /** Before any part is taken out. */
  readonly variance: number;

  constructor(rows: Rows) {
    this.remainder = centred(rows);
    this.#count = countOf(rows);
    this.variance = meanProduct(this.remainder, this.remainder);
  }

  deviance(rows: Rows): number {
    const rounding = 1e-10 * this.variance + Number.MIN_VALUE;
    return this.#count * Math.log(shockVariance(rows) + rounding);
  }

  /** Keeps the best of `shapes`, or none unless `isForced`, in place of what they last gave. */
  choose(shapes: readonly Shape[], isForced = false, only = shapes): void {
    const old = this.fitted.get(shapes)?.curves;
    const rows = old
      ? centred(mapRows(this.remainder, (x, i, t) => x + old[i][t]))
      : this.remainder;
    let least = isForced ? Infinity : this.deviance(rows);
    this.fitted.delete(shapes);
    this.remainder = rows;
    for (const shape of only) {
      const fitted = shape(rows);
      const left = centred(without(rows, fitted));
      const deviance = this.deviance(left) + fitted.cost;
      if (!(deviance < least)) continue;
      least = deviance;
      this.fitted.set(shapes, fitted);
      this.remainder = left;
    }
  }
}

/** Adds the cycles that the remainder still shows, and gives their shapes. */
function addPlainCycles(fit: Backfit, isPanel: boolean): Shape[][] {
  const found: Shape[][] = [];
  while (found.length < MOST_PLAIN_CYCLES) {
    const before = fit.remainder;
    const period = strongestPeriod(before);
    if (period === undefined) break;
    const shapes = [...wavesOf(period, false), ...isPanel ? wavesOf(period, true) : []];
    const left = centred(without(before, shapes[0](before)));
    const variance = meanProduct(before, before);
    const share = 1 - meanProduct(left, left) / variance;
    // A few faint swings are only what a trend's straight pieces leave.
    const isPlain = share > 0.4 && before[0].length > 8 * period;
    if (!isPlain && share * variance < 0.01 * fit.variance) break;
    const isLarge = share > 0.2;
    // The period was picked from many, so chance alone gains more than a part costs.
    const wanted = fit.deviance(before) - 2 * Math.log(countOf(before));
    fit.choose(shapes, isLarge);
    const cost = fit.fitted.get(shapes)?.cost ?? Infinity;
    if (!isLarge && fit.deviance(fit.remainder) + cost > wanted) {
      fit.choose(shapes, false, []);
      break;
    }
    found.push(shapes);
  }
  return found;
}

/** One short series cannot tell slow noise from a bending trend, and only a trend repeats it. */
function followSlowMoves(
  fit: Backfit,
  trends: Shape[],
  rows: Rows,
  cycles: readonly Cycle[],
): void {
  const whole = centred(rows);
  const isShort = rows[0].length < 100 * Math.max(2, cycles.at(-1)?.period ?? 0);
  const hasTrend = fit.fitted.has(trends);
  if (!hasTrend && !(isShort && looseness(fit.remainder, whole) > 0.25)) return;
  for (const [i, shape] of trends.entries()) {
    if (looseness(fit.remainder, whole) < 0.1) return;
    if (PIECES[i] > (fit.fitted.get(trends)?.size ?? 0)) fit.choose(trends, true, [shape]);
  }
}

export function structureOf(rows: Rows, cycles: readonly Cycle[]): Structure {
  const count = countOf(rows);
  const isPanel = rows.length > 1;
  const steps = count / rows.length;
  const isEven = rows.every(({ length }) => length === rows[0].length);
  const pieces = PIECES.filter((n) => n === 1 ? steps >= 5 : n * LEAST_PIECE <= steps);
  const trends = [
    ...isEven ? pieces.map(sharedTrend) : [],
    ...isPanel && steps >= 5 ? [ownLines] : [],
  ];
  const seasons = [
    ...cycles.map((cycle) => profilesOf(cycle, count)),
    ...isPanel ? cycles.map(({ period }) => wavesOf(period, true)) : [],
  ];

  const fit = new Backfit(rows);
  fit.choose(trends, true, isPanel ? trends.slice(-1) : trends.slice(0, 1));
  for (const shapes of [...seasons, trends]) fit.choose(shapes);
  const plain = addPlainCycles(fit, isPanel);
  for (const shapes of [...seasons, ...plain, trends]) fit.choose(shapes);
  if (!isPanel) followSlowMoves(fit, trends, rows, cycles);

  const kept = [trends, ...seasons, ...plain].flatMap((shapes) => fit.fitted.get(shapes) ?? []);
  const bare = kept.reduce(without, rows);
  return {
    parts: kept.map(({ part }) => part),
    levels: bare.map(mean),
    remainder: fit.remainder,
    freedom: Math.max(0.25, 1 - sum(kept.map(({ size }) => size)) / count),
    deviance: fit.deviance(fit.remainder) + sum(kept.map(({ cost }) => cost)),
  };
}
