/** Seasonal ARIMA: an ARMA process whose polynomials are products, summed. */
import * as z from "zod";
import { demand } from "../../errors.ts";
import type { Sym } from "../../graph/mod.ts";
import { seasonalSum, stacked } from "../../ops/lags.ts";
import { defineGenerator, type GeneratorTarget } from "../define.ts";
import type { Frame } from "../frame.ts";
import { count, featureSize, natural, nonNegative } from "../params.ts";
import { warnOfLostSpread } from "../precision.ts";
import { aligned, valueOf, type Varying, varying } from "../varying.ts";
import { armaSeries, lifted, MAX_ORDER, USUAL_BURN_IN, type Weight, weightOf } from "./arma.ts";
import { MAX_BURN_IN, stationaryPast } from "./arma_start.ts";
import { noiseParameter } from "./shocks.ts";
import { stationaryVariance } from "./stationary.ts";

const MAX_DIFFERENCES = 3;
/** From this period on, two short recurrences are quicker than their product. */
const LONG_PERIOD = { fixed: 32, drawn: 6 };
/** Drawn seasonal weights with a `noise` get a burn-in of this many times their longest lag. */
const SEASONS_OF_BURN_IN = 32;

/** `sum + sign * a * b`, which stays a number if they all are. */
function plusProduct(sum: Weight, a: Weight, b: Weight, sign: number, at: Frame): Weight {
  if (a === 0 || b === 0) return sum;
  if (typeof sum === "number" && typeof a === "number" && typeof b === "number") {
    return sum + sign * a * b;
  }
  const [, total, x, y] = aligned(at, [], [sum, a, b].map(lifted));
  return total.add(x.mul(y).mul(sign));
}

/** The w for which 1 + sign * w(B) = (1 + sign * near(B)) * (1 + sign * seasonal(B^period)). */
export function multiplied(
  near: readonly Weight[],
  seasonal: readonly Weight[],
  period: number,
  sign: 1 | -1,
  at: Frame,
): Weight[] {
  const weights = [...near, ...Array<Weight>(seasonal.length * period).fill(0)];
  for (const [cycle, outer] of seasonal.entries()) {
    for (const [lag, inner] of [sign, ...near].entries()) {
      const place = (cycle + 1) * period + lag - 1;
      weights[place] = plusProduct(weights[place], outer, inner, sign, at);
    }
  }
  return weights;
}

/** Refuses the weights `key` unless they are stationary. `instead` is the key for unit roots. */
function requireStationary(ar: readonly Weight[], key: string, instead: string, at: Frame): void {
  const reason =
    `is explosive or has a unit root; lower it, and use \`${instead}\` for a unit root`;
  if (ar.every((weight) => typeof weight === "number")) {
    demand(stationaryVariance(ar) < Infinity, key, reason);
    return;
  }
  const [shape, ...weights] = aligned(at, [], ar.map(lifted));
  at.require(stationaryPast(stacked(weights, shape), at).variance.gt(0), key, reason);
}

function weights(what: string): z.ZodType<Varying[]> {
  return z.array(varying()).max(MAX_ORDER).default([]).describe(`the weights of ${what}`);
}

export const sarima: GeneratorTarget = defineGenerator("sequence", "datagen.SARIMA", {
  doc: "mean + y, where y differenced `d` times, and `seasonal_d` times by `period`, " +
    "is drift + std * a seasonal ARMA process",
  params: () => ({
    ar: weights("past values"),
    ma: weights("past shocks"),
    seasonal_ar: weights("the values of past seasons"),
    seasonal_ma: weights("the shocks of past seasons"),
    period: count.default(12).describe("the steps of a season"),
    d: natural.max(MAX_DIFFERENCES).default(0).describe("the order of differencing"),
    seasonal_d: natural.max(MAX_DIFFERENCES).default(0).describe("that of seasonal differencing"),
    mean: varying().default(0).describe("the mean, or with differencing the level to start from"),
    drift: varying().default(0).describe("the mean of the differenced series"),
    std: varying(nonNegative).default(1).describe("the scale of the shocks"),
    noise: noiseParameter(),
    burn_in: natural.max(MAX_BURN_IN).nullable().default(null)
      .describe("the steps made and dropped before summing; by default enough to be stationary"),
    feature_size: featureSize(),
  }),
  example: { ar: [0.5], ma: [0.3], seasonal_ma: [-0.6], period: 4, seasonal_d: 1 },
  check({ ar, ma, seasonal_ar, seasonal_ma, period }): void {
    const longest = Math.max(
      ar.length + seasonal_ar.length * period,
      ma.length + seasonal_ma.length * period,
    );
    demand(longest <= MAX_ORDER, "period", `makes a lag of ${longest}; the most is ${MAX_ORDER}`);
  },
  build({ period, noise, ...params }, at): Sym {
    const [ar, ma, seasonalAr, seasonalMa] = (["ar", "ma", "seasonal_ar", "seasonal_ma"] as const)
      .map((key) => params[key].map((weight) => weightOf(at, weight)));
    requireStationary(ar, "ar", "d", at);
    requireStationary(seasonalAr, "seasonal_ar", "seasonal_d", at);
    const levels = [params.mean, params.drift, params.std].map((x) => valueOf(at, x));
    const factors = { near: ar.map(lifted), seasonal: seasonalAr.map(lifted), period };
    const isFixed = [...ar, ...seasonalAr].every((weight) => typeof weight === "number");
    const isLong = period >= LONG_PERIOD[isFixed ? "fixed" : "drawn"];
    const series = armaSeries({
      factors: seasonalAr.length > 0 && isLong ? factors : undefined,
      ar: multiplied(ar, seasonalAr, period, -1, at),
      ma: multiplied(ma, seasonalMa, period, 1, at),
      noise,
      features: aligned(at, params.feature_size, levels)[0].slice(2),
      burnIn: params.burn_in,
      drawnBurnIn: noise ? USUAL_BURN_IN + SEASONS_OF_BURN_IN * seasonalAr.length * period : 0,
    }, at);
    const [, standard, mean, drift, std] = aligned(at, [], [series, ...levels]);
    at.require(std.ge(0), "std", "must be at least 0");
    warnOfLostSpread(at, "mean", params.mean, params.std);
    let y = standard.mul(std.cast(at.float));
    if (params.drift !== 0) y = y.add(drift.cast(at.float));
    for (let i = 0; i < params.seasonal_d; i++) y = seasonalSum(y, period);
    for (let i = 0; i < params.d; i++) y = seasonalSum(y, 1);
    return y.add(mean.cast(at.float));
  },
});
