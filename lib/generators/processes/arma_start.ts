/** How an ARMA process comes to be stationary at its first step. */
import { demand } from "../../errors.ts";
import { concat, iota, type Sym } from "../../graph/mod.ts";
import { autoregression, movingAverage } from "../../ops/lags.ts";
import { normal } from "../../random/mod.ts";
import { sizeOf } from "../../tensor/tensor.ts";
import type { Frame } from "../frame.ts";
import { stationaryValues, stationaryVariance } from "./stationary.ts";

export const MAX_BURN_IN = 2 ** 17;
/** A shock is forgotten once its effect is this share of its peak: a millionth of the variance. */
const FORGOTTEN = 1e-3;
/** A burn-in is too short if it leaves out more than this share of the variance. */
const LACKING = 1e-3;
/** Past this variance, rounding makes a recurrence that is done in blocks explode. */
const DELICATE = 1e12;
/** Past this, float32 overflows on the way to a value. */
const OVERFLOW = 1e30;

/** What a burn-in does for weights that are numbers. */
export interface Settling {
  /** Its steps. A process that is not stationary has none. */
  readonly steps: number;
  /** Whether the process has a stationary law to draw from, and a usual burn-in misses it. */
  readonly isSlow: boolean;
  /** The share of the stationary variance that the longest burn-in reaches, if it falls short. */
  readonly reached?: number;
  /** Whether it has so many roots near 1 that it stays bounded only a step at a time, in float64. */
  readonly isDelicate: boolean;
}

function sumOfSquares(values: readonly number[]): number {
  return values.reduce((sum, x) => sum + x ** 2, 0);
}

/** Follows one shock until it is forgotten. Refuses weights that overflow within `steps`. */
export function settlingOf(ar: readonly number[], steps: number): Settling {
  const variance = stationaryVariance(ar);
  const isStationary = variance < Infinity;
  const isDelicate = variance > DELICATE;
  const effects = [1];
  const terms = [...ar.entries()].filter(([, weight]) => weight !== 0);
  let peak = 1;
  let lastFelt = 0;
  for (let t = 1; t <= MAX_BURN_IN && peak < OVERFLOW; t++) {
    let effect = 0;
    for (const [lag, weight] of terms) effect += weight * (effects[t - 1 - lag] ?? 0);
    effects.push(effect);
    peak = Math.max(peak, Math.abs(effect));
    demand(peak < OVERFLOW || t > steps, "ar", `is explosive: values overflow by step ${t}`);
    if (Math.abs(effect) > FORGOTTEN * peak) lastFelt = t;
    // A slow swing is small for a while as it crosses 0, so the quiet has to last.
    if (t <= 2 * lastFelt + ar.length) continue;
    const felt = sumOfSquares(effects.slice(0, lastFelt + 1));
    const isSlow = isStationary && felt < (1 - LACKING) * variance;
    return { steps: isSlow ? MAX_BURN_IN : lastFelt, isSlow, isDelicate };
  }
  if (isStationary) {
    const reached = sumOfSquares(effects) / variance;
    return {
      steps: lastFelt,
      isSlow: true,
      isDelicate,
      reached: reached < 1 - LACKING ? reached : undefined,
    };
  }
  // Several roots near 1 can put the law out of float64's reach, though a shock plainly fades.
  const quarter = MAX_BURN_IN / 4;
  const earlier = sumOfSquares(effects.slice(-2 * quarter, -quarter));
  const fades = peak < OVERFLOW && sumOfSquares(effects.slice(-quarter)) < earlier / 4;
  if (fades) return { steps: lastFelt, isSlow: false, isDelicate };
  const gap = 1 - ar.reduce((sum, weight) => sum + weight, 0);
  const isAlmostUnitRoot = peak < OVERFLOW && gap > 1e-14 * ar.length && gap < 1e-6;
  return { steps: 0, isSlow: false, isDelicate: false, reached: isAlmostUnitRoot ? 0 : undefined };
}

/** Values of x in a row, `[rows, order, ...]`, and its variance, as `stationaryValues` has them. */
export function stationaryPast(lags: Sym, at: Frame): { values: Sym; variance: Sym } {
  const { shape } = lags;
  const [rows, order, ...features] = shape;
  const columns = (x: Sym): Sym => x.moveAxis(1, 0).reshape([order, -1]);
  const restored = (x: Sym): Sym => {
    const [steps] = x.shape;
    const all = x.broadcastTo([steps, rows * sizeOf(features)]);
    return all.reshape([steps, rows, ...features]).moveAxis(0, 1);
  };
  const isShared = sizeOf(lags.compact().shape.with(1, 1)) === 1;
  const weights = isShared ? columns(lags).slice(1, 0, 1) : columns(lags);
  const draws = normal(at.random.split("start"), shape.slice(1)).cast("float64");
  const { values, variance } = stationaryValues(weights, columns(draws));
  return { values: restored(values), variance: restored(variance) };
}

/** bool `[rows, 1, ...]`: the stationary series that `burn` steps leave short of their `variance`. */
export function unsettled(ar: readonly Sym[], lags: Sym, variance: Sym, burn: number): Sym {
  const shock = iota(burn + 1, 1, lags.rank).eq(0).cast("float64");
  const effects = autoregression(shock.broadcastTo(lags.shape.with(1, burn + 1)), ar);
  const isShort = effects.mul(effects).sum(1).lt(variance.mul(1 - LACKING));
  // Weights that add up to 1 but for their rounding to float32 are meant as a unit root.
  const rounding = lags.abs().sum(1).mul(2 ** -24);
  return isShort.and(lags.sum(1).sub(1).abs().gt(rounding));
}

/**
 * The values of y before its first step. It is the moving average of x, so x goes on from its `past`
 * through the `shocks` that the first step remembers.
 */
export function stateBefore(past: Sym, ar: readonly Sym[], ma: readonly Sym[], shocks: Sym): Sym {
  if (ma.length === 0) return past;
  const remembered = shocks.slice(1, 0, ma.length).cast("float64");
  return movingAverage(concat([past, autoregression(remembered, ar, past)], 1), ma);
}
