/** Formulas for what differs between series. */
import { gcd } from "../formats/series/survey.ts";
import type { Spread } from "./model.ts";
import { deviation, mean, normalQuantile, range } from "./numbers.ts";
import { near, short } from "./spell.ts";

/** A uniform draw reaches this many deviations from its mean. */
export const REACH = Math.sqrt(3);
/** More series than this have the same moments as these. */
const MOST_RANKS = 20_000;

export function uniformPerSeries(low: string, high: string): string {
  return low === high ? low : `per_series(uniform(${low}, ${high}))`;
}

/** The rows' numbers below `count` in a scattered order, of which `turn` picks one. */
export function shuffled(count: number, turn: number): string {
  const share = Math.sqrt([2, 3, 5, 7, 11, 13, 19][turn % 7]) % 1;
  let stride = Math.max(1, Math.round(count * share));
  while (gcd(stride, count) !== 1) stride += 1;
  return `${stride === 1 ? "series" : `series * ${stride}`} % ${count}`;
}

/** A share from 0 to 1, which `count` series cover evenly, as mere draws would not. */
export function rankFormula(count: number, turn: number): string {
  return `per_series((${shuffled(count, turn)} + uniform(0.48, 0.52)) / ${count})`;
}

/** A formula of the normal `score` that has `spread` over `count` series. */
export function spreadFormula(
  spread: Spread,
  isSkewed: boolean,
  count: number,
  score: string,
): string {
  const ranks = Math.min(count, MOST_RANKS);
  const scores = range(ranks).map((i) => normalQuantile((i + 0.5) / ranks));
  if (!isSkewed) {
    const width = short(spread.deviation / deviation(scores));
    return `${near(spread.mean, spread.deviation)} + ${width} * ${score}`;
  }
  const wanted = spread.deviation / spread.mean;
  const valuesAt = (width: number): number[] => scores.map((x) => Math.exp(width * x));
  let width = 0;
  for (let step = 2; step > 1e-4 * width && step > 1e-12; step /= 2) {
    const values = valuesAt(width + step);
    if (deviation(values) / mean(values) < wanted) width += step;
  }
  const middle = spread.mean / mean(valuesAt(width));
  return `${near(middle, Math.min(middle, spread.deviation))} * exp(${short(width)} * ${score})`;
}

/** Lengths with the least, the mean and the most of `lengths`; undefined if they are all alike. */
export function lengthFormula(lengths: readonly number[]): string | undefined {
  const least = lengths.reduce((a, b) => Math.min(a, b));
  const most = lengths.reduce((a, b) => Math.max(a, b));
  if (least === most) return undefined;
  const power = short((most - least) / (mean(lengths) - least) - 1, 2);
  const rank = `${shuffled(lengths.length, 6)} / ${lengths.length - 1}`;
  return `round(${least} + ${most - least} * (${rank}) ** ${power})`;
}
